//! What main has copied out of memory during its present operation.

use super::phrases::value_words;
use ringside_scheduler::Tag;
use ringside_stepper::{Access, BYTE_NAMES, Machine, Place};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Index {
    Head,
    Tail,
}

impl Index {
    pub fn name(self) -> &'static str {
        if self == Self::Head { "head" } else { "tail" }
    }

    pub fn value(self, machine: &Machine) -> u16 {
        if self == Self::Head { machine.memory.head } else { machine.memory.tail }
    }
}

/// Main's copy of an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ghost {
    pub index: Index,
    pub value: u16,
    /// Someone else has moved the index since.
    pub is_stale: bool,
}

fn loads(machine: &Machine) -> impl Iterator<Item = &Access> {
    machine.main.kept.iter().chain(&machine.main.done).filter(|access| !access.kind.is_store())
}

pub fn ghosts(machine: &Machine) -> Vec<Ghost> {
    let ghost = |index: Index| {
        let byte_of = |byte| {
            let place =
                if index == Index::Head { Place::Head { byte } } else { Place::Tail { byte } };
            loads(machine).filter(|load| load.place == place).last().map(|load| load.value)
        };
        let now = index.value(machine);
        // Until a wide index's high byte is loaded, the copy is drawn on the page that it is on.
        let value = byte_of(0)? | byte_of(1).map_or(now & 0xFF00, |high| high << 8);
        let stored =
            |access: &Access| access.kind.is_store() && access.place.variable() == index.name();
        let own_store = machine.main.done.iter().chain(machine.buffered()).any(stored);
        Some(Ghost { index, value, is_stale: value != now && !own_store })
    };
    [Index::Head, Index::Tail].into_iter().filter_map(ghost).collect()
}

/// Each copy as a name and a value.
pub fn registers(machine: &Machine) -> Vec<(&'static str, String)> {
    let indices = ghosts(machine).into_iter().map(|ghost| {
        (
            ghost.index.name(),
            format!("{}{}", ghost.value, if ghost.is_stale { " (stale)" } else { "" }),
        )
    });
    let others = loads(machine).filter_map(|load| match load.place {
        Place::Head { .. } | Place::Tail { .. } => None,
        Place::Slot { byte: Place::WHOLE_ITEM, .. } => Some(("item", Tag(load.value).to_string())),
        Place::Slot { byte, .. } => {
            let byte = usize::from(byte);
            Some((BYTE_NAMES[byte], format!("{:02X}", Tag(load.value).colour()[byte])))
        }
        place => Some((place.variable(), value_words(place, load.value))),
    });
    indices.chain(others).collect()
}
