//! A run of the stepper, drawn: the ring, the memory, the code and the timeline.

mod code;
mod flow;
mod inspector;
mod memory;
mod scheduler;
mod timeline;

pub use code::{LanguageSwitch, code_line};
pub use scheduler::{Action, Scheduler, Session};

use crate::figures::{RingFigure, SlotLook};
use crate::naming::Naming;
use crate::widgets::{block, status, text};
use code::CodePanes;
use ringside_sim::stepper::{Actor, Fault, Machine, Run, Tag, Taken};
use ringside_sim::view::{SlotState, ghosts, narrate, slot_states};
use std::rc::Rc;
use timeline::Timeline;
use yew::prelude::*;

/// The parts that differ from page to page are passed in.
pub struct Stage {
    pub run: Rc<Run>,
    pub naming: Naming,
    pub top: Html,
    /// In place of the sentence on the latest step.
    pub sentence: Option<&'static str>,
    pub below_code: Html,
    pub controls: Html,
    pub on_seek: Callback<usize>,
}

/// The class that gives an actor its colour.
fn actor_class(actor: Actor) -> &'static str {
    match actor {
        Actor::Main | Actor::Buffer => "main",
        Actor::Isr => "isr",
        Actor::Rival => "rival",
    }
}

impl Stage {
    pub fn html(self) -> Html {
        let Self { run, naming, on_seek, .. } = self;
        let fault = run.fault();
        let states = slot_states(run.machine());
        let speaker = match run.past().last() {
            _ if fault.is_some() => "fault",
            Some(step) if self.sentence.is_none() => actor_class(step.actor),
            _ => "",
        };
        let sentence = self.sentence.map_or_else(|| naming.apply(&narrate(&run)), str::to_owned);
        let picture = [
            ring(run.machine(), &states, fault, naming),
            legend(run.machine(), &states),
            memory::strip(&run, naming),
            flow::rows(&run),
        ];
        block(
            "stage",
            [
                block("stage-top", [self.top]),
                status("narration", text("p", speaker, sentence)),
                block("stage-picture card", picture),
                html! { <CodePanes run={run.clone()} {naming} /> },
                block("stage-below-code", [self.below_code]),
                html! { <Timeline {run} {naming} {on_seek} /> },
                block("stage-controls", [self.controls]),
            ],
        )
    }
}

fn ring(machine: &Machine, states: &[SlotState], fault: Option<Fault>, naming: Naming) -> Html {
    let has_room_for_words = machine.setup.slots <= 4;
    let look = |(slot, state): (&Taken, SlotState)| {
        let bytes = slot.bytes().map(|tag| (tag != Tag::NEVER_WRITTEN).then(|| tag.colour()));
        let label = match (state, slot.whole()) {
            (SlotState::Damaged, _) => "✗".into(),
            (SlotState::Free | SlotState::Spare, _) if has_room_for_words => state.name().into(),
            (SlotState::Free | SlotState::Spare, _) | (_, None) => String::new(),
            (_, Some(tag)) if has_room_for_words => format!("item {tag}"),
            (_, Some(tag)) => tag.to_string(),
        };
        // While a slot is being written, the mix of old and new bytes is nobody's business.
        let is_mixing = state == SlotState::Writing && slot.whole().is_none();
        SlotLook {
            state,
            bytes,
            colour: (bytes != [None; 3] && !is_mixing).then(|| slot.colour()),
            label,
        }
    };
    let slots: Vec<_> = machine.memory.slots.iter().zip(states.iter().copied()).map(look).collect();
    let (head, tail, producer) = (machine.memory.head, machine.memory.tail, machine.setup.producer);
    html! { <RingFigure {slots} {head} {tail} length={machine.length()} ghosts={ghosts(machine)} {fault} {producer} {naming} /> }
}

fn legend(machine: &Machine, states: &[SlotState]) -> Html {
    let last = match machine.setup.capacity() < machine.setup.slots {
        _ if states.contains(&SlotState::Damaged) => "damaged",
        true => "spare",
        false => "",
    };
    let keys = [
        ("free", "free"),
        ("writing", "being written"),
        ("published", "published"),
        ("reading", "being read"),
        (last, last),
    ];
    let class =
        if machine.produces(Actor::Main) { "legend main-produces" } else { "legend isr-produces" };
    block(
        class,
        keys.into_iter()
            .filter(|key| !key.0.is_empty())
            .map(|(class, name)| text("span", class, name)),
    )
}
