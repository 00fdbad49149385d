//! Chapter 4's stage: one large picture, and the few lines that the step is about.

use super::frame::scrubber;
use super::player::{Action, Player};
use crate::stage::{Stage, code_line};
use crate::state::progress::use_progress;
use crate::widgets::{block, slider, text, when};
use ringside_scheduler::Actor;
use ringside_teaching::course::{Focus, Position, Press, Sweep};
use ringside_teaching::view::{Sheet, territory_scene};
use yew::prelude::*;

pub fn stage(
    player: &Player,
    sheet: &Sheet,
    focus: Focus,
    send: &Callback<Action>,
    [top, controls]: [Html; 2],
) -> Html {
    let position = &player.position;
    let mut scene = territory_scene(position, &player.shown_run(), sheet, focus);
    player.keep_the_answer_back(&mut scene);
    let is_main = scene.actor == Some(Actor::Main);
    let first_pane = when(focus == Focus::Gaps, || {
        html! { <Gaps position={position.clone()} {is_main} on_move={send.reform(Action::Gap)} /> }
    });
    let stage = Stage {
        shows_territories: true,
        shows_variables: true,
        has_languages: focus == Focus::Everything,
        on_seek: send.reform(Action::Rewind),
        first_pane,
        ..Stage::new(scene, position.beat().reveal, top, controls)
    };
    let class = match focus {
        Focus::Everything => "",
        Focus::Summary => "argument summary",
        Focus::Gaps => "argument with-gaps",
        _ => "argument",
    };
    block(class, [stage.html()])
}

/// What follows from the interrupt's place, step by step.
pub fn scrubber_of(position: &Position, send: &Callback<Action>) -> Html {
    scrubber(position.presses().len(), position.script().len(), send.reform(Action::Scrub))
}

#[derive(Properties, PartialEq)]
struct GapsProps {
    position: Position,
    /// Whether main made the latest step.
    is_main: bool,
    on_move: Callback<usize>,
}

/// Main's steps, with the interrupt between two of them. An unseen slider lies over them all, which
/// is what a mouse, a finger, the keys and a screen reader move.
#[component]
fn Gaps(GapsProps { position, is_main, on_move }: &GapsProps) -> Html {
    let language = use_progress().language();
    let lines = use_memo((*position.run().setup(), language), |&(setup, language)| {
        Sweep::lines(setup, language)
    });
    let gap = position.gap();
    let made = position.presses().iter().filter(|&&press| press == Press::StepMain).count();
    let line = |(number, line): (usize, &String)| {
        code_line(if *is_main && number == made { "latest" } else { "" }, line)
    };
    let spoken = match gap.checked_sub(1) {
        Some(before) => format!("After {}", lines[before]),
        None => "Before main begins".into(),
    };
    let interrupt = html! {
        <div class="interrupt isr" style={format!("--gap-number:{gap}")} aria-hidden="true">{text("span", "", "↕ interrupt")}</div>
    };
    let handle = slider("Where the interrupt comes", gap, lines.len(), spoken, on_move.clone());
    block(
        "pane card main gaps",
        [
            block("pane-title", [text("strong", "", "main"), text("span", "muted", "enqueue")]),
            block("code", [block("steps", (1..).zip(lines.iter()).map(line)), handle, interrupt]),
        ],
    )
}
