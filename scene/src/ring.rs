use super::Colour;
use ringside_scheduler::{Actor, Fault, Tag};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ring {
    /// The array's name in the code.
    pub name: String,
    pub slots: Vec<Slot>,
    pub pointers: Vec<Pointer>,
    pub centre: Centre,
    /// The same picture in words.
    pub spoken: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Slot {
    pub state: SlotState,
    /// The colour of the item that each byte belongs to, where bytes are drawn.
    pub bytes: Option<[Option<Colour>; 3]>,
    /// What its bytes make together.
    pub colour: Option<Colour>,
    /// Our own words, never a user's.
    pub label: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum SlotState {
    Free,
    /// Free, but kept empty so that full and empty look different.
    Spare,
    Writing,
    Published,
    Reading,
    /// The indices offer it to the consumer, and it is not the item that belongs there.
    Damaged,
}

impl SlotState {
    pub fn name(self) -> &'static str {
        ["free", "spare", "writing", "published", "reading", "damaged"][self as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pointer {
    pub name: String,
    pub value: u16,
    /// The producer's index runs outside the ring and the consumer's inside, so they never collide.
    pub is_outside: bool,
    pub owner: Actor,
    /// Main's copy of the index, and not the index itself.
    pub is_copy: bool,
    /// It has just been compared.
    pub is_lit: bool,
    /// There is no slot with its number.
    pub is_past_the_end: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Centre {
    Waiting(u16),
    /// What a side has just asked of the indices, and what it concluded.
    Test {
        found: String,
        result: String,
    },
    /// One word for it, and for a torn item, the colour of the item that each byte came from.
    Fault {
        word: String,
        parts: Option<[Colour; 3]>,
    },
}

impl Ring {
    /// Core's ring between operations. `colour` is asked about each slot that holds an item, with
    /// the item's place in line.
    pub fn at_rest(
        slots: u16,
        head: u16,
        length: u16,
        colour: impl Fn(u16, u16) -> Colour,
    ) -> Self {
        let slot = |slot: u16| {
            let (state, colour) = match slot.wrapping_sub(head) % slots {
                place if place < length => (SlotState::Published, Some(colour(slot, place))),
                place if place == slots - 1 => (SlotState::Spare, None),
                _ => (SlotState::Free, None),
            };
            Slot { state, bytes: None, colour, label: String::new() }
        };
        let pointers = vec![
            Pointer::new("head", head, false, Actor::ISR),
            Pointer::new("tail", (head + length) % slots, true, Actor::Main),
        ];
        Self::new("slots", (0..slots).map(slot).collect(), pointers, length)
    }

    pub fn new(name: &str, slots: Vec<Slot>, pointers: Vec<Pointer>, waiting: u16) -> Self {
        let indices = pointers.iter().filter(|pointer| !pointer.is_copy);
        let indices: Vec<_> =
            indices.map(|pointer| format!("{} is {}", pointer.name, pointer.value)).collect();
        let spoken = format!(
            "A ring of {} slots with {waiting} waiting. {}",
            slots.len(),
            indices.join(" and ")
        );
        Self { name: name.into(), slots, pointers, centre: Centre::Waiting(waiting), spoken }
    }
}

impl Centre {
    pub fn of_fault(fault: &Fault) -> Self {
        let word = match (fault, fault.kind()) {
            (Fault::FalseLength(_), _) => "wrong",
            (_, "never-written") => "unwritten",
            (_, "out-of-range") => "outside",
            (_, "skipped-rebuffer") => "skipped",
            (_, "backoff-wrapped") => "wrapped",
            (_, "lost-update") => "lost",
            (_, kind) => kind,
        };
        let parts = match fault {
            Fault::Torn(taken) => Some(taken.bytes().map(Tag::colour)),
            _ => None,
        };
        Self::Fault { word: word.into(), parts }
    }
}

impl Pointer {
    pub fn new(name: &str, value: u16, is_outside: bool, owner: Actor) -> Self {
        Self {
            name: name.into(),
            value,
            is_outside,
            owner,
            is_copy: false,
            is_lit: false,
            is_past_the_end: false,
        }
    }
}
