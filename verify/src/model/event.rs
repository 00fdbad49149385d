use crate::program::{Location, Manner, Named};
use crate::run::{Cell, Value};
use ringside_scheduler::Tag;

/// Something that a step did, for telling it.
#[derive(Clone, Debug)]
pub struct Event {
    pub what: What,
    pub location: Option<Location>,
    /// Another context could tell it from its neighbours.
    pub is_visible: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum What {
    Access {
        address: u64,
        size: usize,
        is_store: bool,
        value: Value,
        /// What was there before.
        previous: Value,
        is_part: bool,
        manner: Manner,
    },
    Register {
        address: u64,
        is_store: bool,
        value: Cell,
    },
    Masks(bool),
    /// BASEPRI is set to this.
    HoldsOff(u8),
    /// One handler is switched on or off.
    Enables(u8, bool),
    Barrier,
    /// A weak compare-exchange fails, though it found what it expected.
    ExchangeFails,

    Accepted(Tag),
    Dropped(Tag),
    Delivered(Cell),
    /// `ringside_put` or `ringside_get` returned false.
    Refused,
    Flushes,
    Flushed,
    Sent(Tag),

    /// A function with no body, by its number, gives this value.
    Input(usize, i64),
    /// The same has started to work on something that is shared, or has finished.
    Call {
        name: usize,
        is_finished: bool,
    },
    /// The same is handed a value.
    Output(usize, Value),
    /// A clock is read with interrupts off, and has not moved.
    StoppedClock(usize),
    /// `loop()` returns, or the outermost loop goes round.
    Turn,
}

impl Event {
    /// Whether it is an access that starts in this variable.
    pub fn touches(&self, named: &Named) -> bool {
        self.access().is_some_and(|(address, _)| named.addresses.contains(&address))
    }

    /// Whether it is an access that takes in this byte.
    pub fn covers(&self, byte: u64) -> bool {
        let What::Access { address, size, .. } = self.what else { return false };
        (address..address + size as u64).contains(&byte)
    }

    /// The address of a load or store of memory, and whether it is a store.
    pub fn access(&self) -> Option<(u64, bool)> {
        if let What::Access { address, is_store, .. } = self.what {
            Some((address, is_store))
        } else {
            None
        }
    }

    /// Whether it is a store that changes what is there.
    pub fn changes(&self) -> bool {
        matches!(self.what, What::Access { is_store: true, value, previous, .. } if value != previous)
    }
}
