//! Chapter 5 opens on the live scene: a ragged LED beside a paced one.

use super::frame::Frame;
use crate::live_scene::{
    Act, ModelPlayer, SETTLED_TICK, play_button, single_steps, use_chart, use_model,
};
use crate::widgets::block;
use ringside_timing::Settings;
use yew::prelude::*;

#[component]
pub fn TwoLeds(Frame { chapters, words, controls }: &Frame) -> Html {
    let story = block("story", [words.clone()]);
    block(
        "stack live-beat",
        [chapters.clone(), story, html! { <Scene /> }, block("stage-controls", [controls.clone()])],
    )
}

#[component]
fn Scene() -> Html {
    let (player, send) =
        use_model(|| ModelPlayer::paused_at(Settings::watchable(), SETTLED_TICK).playing());
    let chart = use_chart();
    let player = player.borrow();
    let footage = player.footage(None);
    let controls = [
        player.hold_button(&send),
        play_button(player.playhead.is_playing, &send.reform(Act::Move)),
        single_steps(&footage, player.position(), None),
    ];
    player.scene(footage, &send, controls.into_iter().collect()).html(&chart)
}
