//! What a learner's hand does to a run while it goes on.

use super::MAX_TICKS;
use crate::numbers::quoted;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gesture {
    /// Main stops making colours, or goes on again.
    Stall(bool),
    /// Main's mean wait, in microseconds.
    Wait(u32),
    /// In percent. At 0 every wait is the mean, at 100 the waits are the producer's own, and
    /// beyond that the colours come more and more in bunches.
    Raggedness(u8),
    /// Another size of ring, which keeps as many of the waiting items as fit.
    Slots(u16),
}

impl Gesture {
    pub const OWN_RAGGEDNESS: u8 = 100;
    pub const MOST_RAGGEDNESS: u8 = 200;
    const LONGEST_WAIT: u32 = 60_000_000;

    /// Reads such as `stall:1@300`, and gives the tick too.
    pub(super) fn read(entry: &str) -> Result<(u32, Self), String> {
        let read = || {
            let (name, rest) = entry.split_once(':')?;
            let (value, tick) = rest.split_once('@')?;
            let tick = tick.parse().ok().filter(|&tick| tick <= MAX_TICKS)?;
            let gesture = match (name, value.parse::<u32>().ok()?) {
                ("stall", value @ 0..=1) => Self::Stall(value == 1),
                ("wait", wait @ 0..=Self::LONGEST_WAIT) => Self::Wait(wait),
                ("ragged", share) if share <= Self::MOST_RAGGEDNESS.into() => {
                    Self::Raggedness(share as u8)
                }
                ("slots", slots @ 2..=256) if slots.is_power_of_two() => Self::Slots(slots as u16),
                _ => return None,
            };
            Some((tick, gesture))
        };
        read().ok_or_else(|| format!("{} is not a change such as stall:1@300.", quoted(entry)))
    }
}

impl fmt::Display for Gesture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Stall(is_held) => write!(f, "stall:{}", u8::from(is_held)),
            Self::Wait(wait) => write!(f, "wait:{wait}"),
            Self::Raggedness(share) => write!(f, "ragged:{share}"),
            Self::Slots(slots) => write!(f, "slots:{slots}"),
        }
    }
}
