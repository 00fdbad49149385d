//! The shared bytes as they lie in memory, and the items that have passed through them.

use super::naming::Naming;
use super::picture::{came_out_wrongly, token};
use super::touch::toucher;
use ringside_scene::{Byte, MemorySlot, Token, Variable};
use ringside_scheduler::{Actor, Tag};
use ringside_stepper::{Layout, Outcome, Place, Run, Step};

const SLOTS_SHOWN: u16 = 4;
const ITEMS_SHOWN: usize = 7;

/// Of a large ring, the four around the slot that was touched last.
pub fn slots(run: &Run) -> Vec<MemorySlot> {
    let machine = run.machine();
    if machine.memory.holds_bytes {
        return Vec::new();
    }
    let mut accesses = run.past().iter().rev().take(64).flat_map(|step| step.accesses.iter().rev());
    let touched = accesses.find_map(|access| {
        if let Place::Slot { index, .. } = access.place { Some(index) } else { None }
    });
    let first =
        touched.unwrap_or(machine.memory.head) % machine.setup.slots / SLOTS_SHOWN * SLOTS_SHOWN;
    let slot = |index: u16| {
        let byte = |(byte, tag): (u8, Tag)| {
            let colour = (tag != Tag::NONE).then(|| tag.colour());
            let value =
                colour.map_or("··".into(), |colour| colour[usize::from(byte)].to_string());
            Byte {
                value,
                colour,
                touched_by: toucher(run, |place| place == Place::Slot { index, byte }),
            }
        };
        let bytes = (0..).zip(machine.memory.slots.get(index).bytes()).map(byte).collect();
        MemorySlot { name: format!("slot {index}"), bytes }
    };
    (first..machine.setup.slots.min(first + SLOTS_SHOWN)).map(slot).collect()
}

pub fn variables(run: &Run, naming: Naming) -> Vec<Variable> {
    let machine = run.machine();
    let (setup, memory) = (&machine.setup, &machine.memory);
    let (producer, consumer) = (Some(setup.cast().producer()), Some(setup.cast().consumer()));
    let index = |value: u16| match setup.program.layout {
        Layout::Wide => format!("0x{value:04X}"),
        _ => value.to_string(),
    };
    let flag = |place: Place| (place.variable(), memory.is_set(place).to_string(), None);
    let number = |place: Place| (place.variable(), memory.read(place).to_string(), None);
    let is_declared = |place: &Place| {
        setup
            .program
            .source
            .is_some_and(|source| source.c.text().contains(&format!(" {};", place.variable())))
    };

    let mut variables = Vec::new();
    if setup.cast().dma.is_some() {
        variables.extend(
            [
                ("head", index(memory.head), consumer),
                ("NDTR", memory.read(Place::NDTR).to_string(), producer),
            ]
            .into_iter()
            .skip(usize::from(consumer != Some(Actor::Main))),
        );
    } else if setup.program.layout != Layout::Single {
        variables.extend([
            ("head", index(memory.head), consumer),
            ("tail", index(memory.tail), producer),
        ]);
    }
    variables.extend([Place::COUNT].into_iter().filter(is_declared).map(number));
    variables.extend(
        [Place::LOCKED, Place::READY, Place::OVERRUN].into_iter().filter(is_declared).map(flag),
    );
    if setup.paced {
        variables.extend([
            flag(Place::ENABLED),
            ("cycle", machine.pacer.cycle.to_string(), consumer),
            ("consume_every", machine.pacer.consume_every.to_string(), consumer),
            number(Place::MODIFIER),
        ]);
    }
    let variable = |(name, value, owner)| Variable {
        name: naming.apply(name),
        value,
        owner,
        touched_by: toucher(run, |place| place.variable() == name),
    };
    variables.into_iter().map(variable).collect()
}

/// What went in, and what came out.
pub fn flow(run: &Run) -> (Vec<Token>, Vec<Token>) {
    if run.setup().program.cast.is_some() && run.setup().program.layout == Layout::Single {
        return Default::default();
    }
    let latest = |item: &dyn Fn(&Step) -> Vec<Token>| {
        let items = run.past().iter().rev().flat_map(|step| item(step).into_iter().rev());
        let mut items: Vec<_> = items.take(ITEMS_SHOWN).collect();
        items.reverse();
        items
    };
    let went_in = latest(&|step| match step.outcome {
        Some(Outcome::Accepted(tag)) => vec![token(run, tag.into(), false)],
        Some(Outcome::Dropped(tag)) => vec![token(run, tag.into(), true)],
        _ => Vec::new(),
    });
    let mut came_out = latest(&|step| {
        step.delivered(run.setup().hardware).map(|taken| token(run, taken, false)).collect()
    });
    if let Some(last) = came_out.last_mut() {
        last.is_wrong = came_out_wrongly(run);
    }
    (went_in, came_out)
}
