//! A ragged LED beside a paced one.

use super::frame::Frame;
use crate::browser;
use crate::figures::css_colour;
use crate::widgets::hooks::use_ticker;
use crate::widgets::{block, button, text};
use ringside_sim::teaching::course::two_leds;
use yew::prelude::*;

const TICK_MS: u32 = 170;
const SLOW_TICK_MS: u32 = 700;
const TICKS_SHOWN: usize = 30;

#[component]
pub fn TwoLeds(Frame { chapters, words, controls }: &Frame) -> Html {
    let ticks = use_memo((), |()| two_leds());
    let (now, is_slow, is_running) =
        (use_state(|| 0), use_state(|| false), use_state(|| !browser::prefers_reduced_motion()));
    let advance = Callback::from(now.setter()).reform({
        let next = (*now + 1) % ticks.len();
        move |()| next
    });
    use_ticker(is_running.then_some(if *is_slow { SLOW_TICK_MS } else { TICK_MS }), advance);
    let led = |(side, (title, spoken)): (usize, (&'static str, &'static str))| {
        let recent =
            || {
                ticks.iter().cycle().skip(*now).take(TICKS_SHOWN).map(move |tick| {
                    tick[side].map(|colour| format!("--item:{}", css_colour(colour)))
                })
            };
        let strip = html! { <div class="strip" role="img" aria-label={spoken}>{for recent().map(|style| html! { <span {style} /> })}</div> };
        block(
            "card lamp",
            [
                text("h2", "", title),
                html! { <div class="bulb" style={recent().flatten().last()} /> },
                strip,
                text("span", "muted small", "Each mark is a new colour."),
            ],
        )
    };
    let leds = [
        ("Straight from main", "The colours come at uneven times."),
        ("Through the ring", "The colours come at even times."),
    ];
    let buttons = [
        button(if *is_slow { "Full speed" } else { "Slow it down" })
            .sends(&is_slow.setter().into(), !*is_slow),
        button(if *is_running { "Pause" } else { "Play" })
            .sends(&is_running.setter().into(), !*is_running),
    ];
    let story = block("story", [words.clone(), block("group", buttons)]);
    block(
        "spread",
        [
            chapters.clone(),
            story,
            block("sweeps", leds.into_iter().enumerate().map(led)),
            block("stage-controls", [controls.clone()]),
        ],
    )
}
