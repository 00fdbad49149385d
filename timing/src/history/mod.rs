//! A ring over time, whether from the timing model or from a trace.

mod columns;
mod situation;

pub use columns::{Column, columns};
pub use situation::{Program, Situation};

use ringside_core::pacing::Tick;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Rebuffering,
    Counting,
    Took,
    Underrun,
}

impl Phase {
    pub fn name(self) -> &'static str {
        match self {
            Self::Rebuffering => "rebuffering",
            Self::Counting => "counting",
            Self::Took => "took",
            Self::Underrun => "underrun",
        }
    }
}

impl<T> From<&Tick<T>> for Phase {
    fn from(tick: &Tick<T>) -> Self {
        match tick {
            Tick::Rebuffering => Self::Rebuffering,
            Tick::Counting => Self::Counting,
            Tick::Took(_) => Self::Took,
            Tick::Underrun => Self::Underrun,
        }
    }
}

/// The state just after a tick. A history is a list of these, in order of `tick`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sample {
    pub tick: u32,
    /// Items out so far.
    pub consumed: u32,
    /// The number of the item at `head`. It differs from `consumed` in a trace that starts late.
    pub next_item: u32,
    /// How many items main would have made with no ring to wait for. A trace shows only those that went in.
    pub made: u32,
    pub head: u8,
    pub fill: u8,
    /// One less than the ring's slots, or 0 where a log does not show the ring.
    pub capacity: u8,
    pub consume_every: u8,
    pub modifier: u8,
    pub cycle: u8,
    pub phase: Phase,
    pub is_stalled: bool,
}

impl Sample {
    /// Ticks between items.
    pub fn interval(&self) -> u8 {
        self.consume_every.saturating_add(self.modifier)
    }

    pub fn slots(&self) -> u16 {
        u16::from(self.capacity) + 1
    }

    pub fn is_playing(&self) -> bool {
        matches!(self.phase, Phase::Counting | Phase::Took)
    }

    /// Items in so far.
    pub fn produced(&self) -> u32 {
        self.consumed + u32::from(self.fill)
    }
}

/// The position of the last sample at or before `tick`, or of the first if there is none.
pub fn position_at(samples: &[Sample], tick: u32) -> usize {
    samples.partition_point(|sample| sample.tick <= tick).saturating_sub(1)
}

pub fn underruns(samples: &[Sample]) -> impl Iterator<Item = &Sample> {
    samples.iter().filter(|sample| sample.phase == Phase::Underrun)
}
