//! What the scheduler can do.

use serde::{Deserialize, Serialize};

/// Handlers are named by their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Choice {
    /// Main makes one access.
    Main,
    /// The handler starts, unless it is the one running, and runs as far as its code goes in one piece.
    Run(u8),
    /// The same, for one access.
    Step(u8),
    /// The handler starts again before it has returned.
    Reenter(u8),
    /// The handler runs many times, with nothing in between.
    Burst { handler: u8, times: u32 },
    /// The device with this number acts by itself.
    Device(u8),
    /// The running context's step goes the second of two ways: high byte first, say.
    OtherWay,
    /// Main makes its other call, such as a flush, in place of putting in another item.
    Flush,
    /// The running context reads this value from a pin, a clock or a library.
    Input(u32),
    /// The store at this position in the store buffer between two CPUs reaches memory.
    Drain(u8),
}

impl Choice {
    pub const ISR: Self = Self::Run(0);
    pub const ISR_ACCESS: Self = Self::Step(0);

    pub fn handler(self) -> Option<u8> {
        match self {
            Self::Run(handler)
            | Self::Step(handler)
            | Self::Reenter(handler)
            | Self::Burst { handler, .. } => Some(handler),
            _ => None,
        }
    }
}
