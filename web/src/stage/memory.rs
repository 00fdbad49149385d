//! The shared bytes, laid out as they are in memory.

use super::actor_class;
use crate::figures::css_colour;
use crate::naming::Naming;
use crate::widgets::{block, text};
use ringside_sim::stepper::{Layout, Place, Run, Tag};
use yew::prelude::*;

const SLOTS_SHOWN: u16 = 4;

pub fn strip(run: &Run, naming: Naming) -> Html {
    block(
        "memory",
        [
            block("memory-slots", shown_slots(run).map(|slot| slot_bytes(run, slot))),
            variables(run, naming),
        ],
    )
}

/// The class of whoever touched a place in the latest step.
fn toucher(run: &Run, is_place: impl Fn(Place) -> bool) -> Option<String> {
    let step = run
        .past()
        .last()
        .filter(|step| step.accesses.iter().any(|access| is_place(access.place)))?;
    Some(format!("touched by-{}", actor_class(step.actor)))
}

/// Of a large ring, the four around the slot that was touched last.
fn shown_slots(run: &Run) -> std::ops::Range<u16> {
    let machine = run.machine();
    let mut accesses = run.past().iter().rev().take(64).flat_map(|step| step.accesses.iter().rev());
    let touched = accesses.find_map(|access| {
        if let Place::Slot { index, .. } = access.place { Some(index) } else { None }
    });
    let first =
        touched.unwrap_or(machine.memory.head) % machine.setup.slots / SLOTS_SHOWN * SLOTS_SHOWN;
    first..machine.setup.slots.min(first + SLOTS_SHOWN)
}

fn slot_bytes(run: &Run, index: u16) -> Html {
    let cell = |(byte, tag): (u8, Tag)| {
        let is_written = tag != Tag::NEVER_WRITTEN;
        let value = if is_written {
            format!("{:02X}", tag.colour()[usize::from(byte)])
        } else {
            "··".into()
        };
        let style = is_written.then(|| format!("--item:{}", css_colour(tag.colour())));
        html! { <span class={classes!("byte", toucher(run, |place| place == Place::Slot { index, byte }))} {style}>{value}</span> }
    };
    let bytes = (0..).zip(run.machine().memory.slots[usize::from(index)].bytes()).map(cell);
    block("memory-slot", [block("bytes", bytes), text("span", "muted", format!("slot {index}"))])
}

fn variables(run: &Run, naming: Naming) -> Html {
    let machine = run.machine();
    let (setup, memory) = (&machine.setup, &machine.memory);
    let (producer, consumer) = (setup.producer.key(), setup.producer.other().key());
    let index = |value: u16| {
        if setup.program.layout == Layout::Wide {
            format!("0x{value:04X}")
        } else {
            value.to_string()
        }
    };
    let mut variables =
        vec![("head", index(memory.head), consumer), ("tail", index(memory.tail), producer)];
    if setup.program.layout == Layout::Counted {
        variables.push(("count", memory.count.to_string(), ""));
    }
    if setup.paced {
        variables.extend([
            ("enabled", memory.enabled.to_string(), ""),
            ("cycle", machine.pacer.cycle.to_string(), consumer),
            ("consume_every", machine.pacer.consume_every.to_string(), consumer),
        ]);
    }
    let chip = |(name, value, owner): (&str, String, &'static str)| {
        let class = classes!("variable", owner, toucher(run, |place| place.variable() == name));
        html! { <span {class}>{naming.apply(name)}{" "}{text("b", "", value)}</span> }
    };
    block("variables", variables.into_iter().map(chip))
}
