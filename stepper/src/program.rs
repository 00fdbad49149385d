use super::{Bus, Cast, Memory, Place};
use crate::texts::TextFile;
use ringside_core::pacing::{self, Backoff, Pacer, Tick};
use ringside_core::queue;
use ringside_scheduler::Promise;
use ringside_scheduler::{Item, Taken};

/// A source file, in Rust and in C.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Source {
    /// How the Rust file's path ends.
    pub path: &'static str,
    pub rust: TextFile,
    pub c: TextFile,
}

/// The Rust and C files with this stem, which names a folder beside the caller's own.
#[macro_export]
macro_rules! source {
    ($stem:expr) => {
        $crate::Source {
            path: concat!($stem, ".rs"),
            rust: $crate::text_file!(concat!("../", $stem, ".rs")),
            c: $crate::text_file!(concat!("../", $stem, ".c")),
        }
    };
}

/// A ring's code. Start from [`GOOD`] and replace what differs.
#[derive(Debug)]
pub struct Program {
    pub enqueue: fn(&Bus, Item) -> Result<(), Item>,
    pub dequeue: fn(&Bus) -> Option<Taken>,
    pub offer: fn(&Bus, &dyn Fn() -> Result<(), Item>) -> bool,
    pub tick: fn(&mut Pacer, &Bus, Dequeue<'_>) -> Tick<Taken>,
    /// Where the replaced functions are written.
    pub source: Option<Source>,
    pub layout: Layout,
    pub promise: Promise,
    /// Its items are bytes, whatever the hardware.
    pub holds_bytes: bool,
    /// Who runs what, where that is more than one producer and one consumer.
    pub cast: Option<&'static Cast>,
}

type Dequeue<'a> = &'a dyn Fn() -> Option<Taken>;

/// Core's own four functions.
pub const GOOD: Program = Program {
    enqueue: queue::enqueue,
    dequeue: queue::dequeue,
    offer: |bus, enqueue| pacing::offer(bus, enqueue),
    tick: |pacer, bus, dequeue| pacing::tick(pacer, bus, Backoff::AddOne, dequeue),
    source: None,
    layout: Layout::Spare,
    promise: Promise::EveryItem,
    holds_bytes: false,
    cast: None,
};

impl PartialEq for Program {
    fn eq(&self, other: &Self) -> bool {
        let identity = |program: &Self| {
            (
                program.source.map(|source| source.path),
                program.promise,
                program.cast.map(|cast| cast.dma),
            )
        };
        identity(self) == identity(other)
    }
}

/// How to read a ring's indices, in order to draw it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// One-byte indices below N, and one slot left empty.
    Spare,
    /// The same with two-byte indices.
    Wide,
    /// A shared `count` says how many items there are.
    Counted,
    /// Indices run twice round the ring.
    Mirrored,
    /// Indices run to 255 whatever the size.
    FreeRunning,
    /// No ring at all.
    Single,
}

impl Layout {
    pub fn max_slots(self) -> u16 {
        match self {
            Self::Spare => 256,
            Self::Wide => 512,
            Self::Single => 1,
            Self::Counted | Self::Mirrored | Self::FreeRunning => 128,
        }
    }

    pub fn capacity(self, slots: u16) -> u16 {
        slots - u16::from(matches!(self, Self::Spare | Self::Wide))
    }

    /// How many items the shared variables claim that there are.
    pub fn length(self, memory: &Memory) -> u16 {
        let slots = memory.slots.count();
        let distance = memory.tail.wrapping_sub(memory.head);
        match self {
            Self::Spare | Self::Wide => distance % slots,
            Self::Counted => memory.read(Place::COUNT),
            Self::Mirrored => distance % (2 * slots),
            Self::FreeRunning => distance % 256,
            Self::Single => 0,
        }
    }
}
