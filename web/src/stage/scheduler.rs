//! The stage, with the learner choosing who runs next.

use super::layout::Stage;
use super::session::Command;
use crate::figures::actor_class;
use crate::widgets::hooks::{use_keys, use_ticker};
use crate::widgets::{Button, alert, block, button, text, when};
use ringside_scene::{Move, Scene};
use ringside_scheduler::device::{Dma, Transmitter};
use ringside_scheduler::{Actor, Choice, MAX_STEPS};
use ringside_teaching::course::Reveal;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct SchedulerProps {
    pub scene: Scene,
    /// The time between steps, while playing.
    pub step_ms: Option<u32>,
    pub send: Callback<Command>,
    pub top: Html,
    #[prop_or_default]
    pub more_moves: Html,
    #[prop_or(true)]
    pub has_languages: bool,
}

#[component]
pub fn Scheduler(props: &SchedulerProps) -> Html {
    let SchedulerProps { scene, step_ms, send, .. } = props;
    use_ticker(*step_ms, send.reform(|()| Command::Tick));
    use_keys(Callback::from({
        let (send, moves) = (send.clone(), scene.moves.clone());
        move |key: String| shortcut(&key, &moves).map(|command| send.emit(command)).is_some()
    }));
    let (cursor, total) = (scene.timeline.cursor, scene.timeline.total);
    let at_limit = (cursor >= MAX_STEPS)
        .then(|| format!("A run holds at most {MAX_STEPS} steps. Undo or reset to go on."));
    let choice = |offered: &Move| {
        move_button(offered.choice, offered.actor, offered.label.clone())
            .enabled(offered.is_allowed)
            .sends(send, Command::Choose(offered.choice))
    };
    let history = [
        button("Undo").enabled(cursor > 0).sends(send, Command::Move(-1)),
        button("Redo").enabled(cursor < total).sends(send, Command::Move(1)),
        button(if step_ms.is_some() { "Pause" } else { "Play" })
            .class("play")
            .enabled(total > 0)
            .sends(send, Command::TogglePlay),
        button("Reset").enabled(total > 0).sends(send, Command::Reset),
    ];
    let controls = block(
        "toolbar",
        [
            block("group moves", scene.moves.iter().map(choice).chain([props.more_moves.clone()])),
            block("group history", history),
        ],
    );
    let stage = Stage {
        has_languages: props.has_languages,
        on_seek: send.reform(Command::Seek),
        checklist: when(!scene.rules.is_empty(), || rules(scene)),
        ..Stage::new(scene.clone(), Reveal::Timeline, props.top.clone(), controls)
    };
    block("stack", [stage.html(), alert(at_limit.as_deref()), inspector(scene)])
}

/// A button in the colour of whoever it moves.
pub fn move_button(choice: Choice, actor: Actor, label: impl Into<AttrValue>) -> Button {
    let style = match choice {
        Choice::ISR => "solid fire",
        Choice::Main | Choice::Run(_) | Choice::Device(_) => "solid",
        Choice::Step(_) | Choice::Reenter(_) | Choice::Burst { .. } => "tinted",
        Choice::Drain(_) | Choice::OtherWay | Choice::Flush | Choice::Input(_) => "tinted drain",
    };
    let button = button(label).class(classes!(style, actor_class(actor)));
    match KEYS.iter().find(|entry| entry.1 == choice) {
        Some(&(key, _)) => button.shortcut(key),
        None => button,
    }
}

const KEYS: [(&str, Choice); 6] = [
    ("M", Choice::Main),
    ("I", Choice::ISR),
    ("S", Choice::ISR_ACCESS),
    ("R", Choice::Run(1)),
    ("F", Transmitter::FINISHES),
    ("X", Dma::WRITES),
];

fn shortcut(key: &str, moves: &[Move]) -> Option<Command> {
    match key {
        "p" => Some(Command::TogglePlay),
        "arrowleft" | "pageup" => Some(Command::Move(-1)),
        "arrowright" | "pagedown" => Some(Command::Move(1)),
        // Keys can come faster than scenes do, so the session decides whether the move is allowed.
        _ => {
            let (_, choice) = KEYS.into_iter().find(|entry| entry.0.eq_ignore_ascii_case(key))?;
            moves.iter().any(|offered| offered.choice == choice).then_some(Command::Choose(choice))
        }
    }
}

fn rules(scene: &Scene) -> Html {
    let rule = |(rule, holds): &(String, bool)| match holds {
        // Beside a fault, green would say that all is well.
        true if scene.has_fault => {
            text("span", "muted", format!("Still true: {}", rule.to_ascii_lowercase()))
        }
        true => text("span", "holds", format!("✓ {rule}")),
        false => text("span", "violated", format!("No longer true: {}", rule.to_ascii_lowercase())),
    };
    block("rules", scene.rules.iter().map(rule))
}

fn inspector(scene: &Scene) -> Html {
    let nothing =
        when(scene.copies.is_empty(), || text("span", "muted", "Main holds no copies now."));
    let copies = scene.copies.iter().map(|copy| text("span", "variable main copy", copy.clone()));
    let registers =
        [text("strong", "", "Main's registers"), block("variables", copies.chain([nothing]))];
    when(!scene.rules.is_empty(), || {
        block("inspector card", [block("registers", registers), rules(scene)])
    })
}
