//! Everything that the stage draws, as plain data. It names no program: the course, the lessons and
//! a user's own code each describe themselves in these terms.
#![forbid(unsafe_code)]

mod ring;
mod territories;

pub use ring::{Centre, Pointer, Ring, Slot, SlotState};
pub use territories::{Ground, Territories};

use ringside_scheduler::{Actor, Choice};
use serde::{Deserialize, Serialize};

pub type Colour = [u8; 3];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scene {
    pub picture: Picture,
    pub variables: Vec<Variable>,
    /// A few slots, byte by byte.
    pub memory: Vec<MemorySlot>,
    /// The latest items, oldest first.
    pub went_in: Vec<Token>,
    pub came_out: Vec<Token>,
    pub code: Code,
    pub timeline: Timeline,
    /// Who made the latest step.
    pub actor: Option<Actor>,
    pub sentence: String,
    pub has_fault: bool,
    /// What main holds in registers.
    pub copies: Vec<String>,
    /// Each rule, and whether it holds.
    pub rules: Vec<(String, bool)>,
    pub moves: Vec<Move>,
}

/// The contexts, and the memory between them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Picture {
    pub figure: Figure,
    /// Who stands on the left, and who on the right.
    pub producer: Actor,
    pub consumer: Actor,
    /// Main's, then each handler's, then a device's if it moves data.
    pub badges: Vec<Badge>,
    /// The item that the producer is putting in.
    pub offered: Option<Token>,
    /// The item that came out last, which the consumer's LED shows.
    pub shown: Option<Token>,
    pub travel: Option<Travel>,
    /// Where the consumer is a serial transmitter. It stands in place of the LED.
    pub port: Option<Port>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Port {
    pub data: Option<Token>,
    pub shifting: Option<Token>,
    pub interrupt_enabled: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Figure {
    Ring(Ring),
    /// One shared variable, byte by byte, and the copy of it that a context holds.
    Bytes(Vec<ByteRow>),
    /// One shared colour: each byte's value, in the colour of the item that it belongs to.
    Colour([Token; 3]),
    None,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ByteRow {
    pub name: String,
    /// The highest first.
    pub bytes: Vec<Byte>,
    /// What they make together.
    pub value: String,
    pub is_wrong: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Badge {
    pub actor: Actor,
    pub name: String,
    pub activity: Activity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Activity {
    Idle,
    Running,
    /// It runs, with interrupts off.
    Masking,
    /// It has stopped until an interrupt wakes it.
    Asleep,
    /// It is held up by an interrupt.
    Stopped,
    /// A handler has run to its end in the latest step.
    Returned,
    /// The interrupt has fired, and cannot run yet.
    Waiting,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Token {
    pub label: String,
    pub colour: Colour,
    /// It is damaged, out of turn, or thrown away.
    pub is_wrong: bool,
}

/// What the latest step carried between a side and a slot.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Travel {
    pub actor: Actor,
    pub is_inward: bool,
    pub slot: u16,
    /// `None` for a whole item.
    pub byte: Option<u8>,
    pub colour: Colour,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Variable {
    pub name: String,
    pub value: String,
    /// The one context that stores it.
    pub owner: Option<Actor>,
    pub touched_by: Option<Actor>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MemorySlot {
    pub name: String,
    pub bytes: Vec<Byte>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Byte {
    pub value: String,
    pub colour: Option<Colour>,
    pub touched_by: Option<Actor>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Code {
    /// The declarations of the shared variables.
    pub shared: Vec<String>,
    /// Main's, then each handler's.
    pub panes: Vec<Pane>,
    /// All of it, to read or copy.
    pub file: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pane {
    pub actor: Actor,
    pub title: String,
    pub note: String,
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub text: String,
    /// Its number in the user's file.
    pub number: Option<u32>,
    pub mark: LineMark,
    /// It differs from the good ring.
    pub is_changed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum LineMark {
    None,
    /// Main stopped after it.
    Paused,
    /// It ran in the latest step.
    Ran,
    Latest,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Timeline {
    pub cursor: usize,
    pub total: usize,
    /// The position of the first of `steps`, which are those near the cursor.
    pub first: usize,
    pub steps: Vec<TimelineStep>,
    /// What the commonest letters stand for.
    pub key: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TimelineStep {
    pub actor: Actor,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    /// The variable's name, or a letter that the key explains.
    pub letter: String,
    pub title: String,
    pub is_store: bool,
}

impl Timeline {
    /// The steps worth drawing, given how many marks each has.
    pub fn window(
        cursor: usize,
        total: usize,
        marks: impl Fn(usize) -> usize,
    ) -> std::ops::Range<usize> {
        /// On each side of the cursor: as many as the widest stage has room for.
        const REACH: usize = 48;
        let within_reach = |positions: &mut dyn Iterator<Item = usize>| {
            let mut drawn = 0;
            let fits = |position: &usize| {
                let had_room = drawn < REACH;
                drawn += marks(*position).max(1);
                had_room
            };
            positions.take_while(fits).count()
        };
        cursor - within_reach(&mut (0..cursor).rev())..cursor + within_reach(&mut (cursor..total))
    }
}

/// A button for whoever schedules by hand.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Move {
    pub actor: Actor,
    pub choice: Choice,
    pub label: String,
    pub is_allowed: bool,
}
