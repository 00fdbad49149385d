//! A consumer that finds its own pace: wait for a full ring, play at a steady rate, and on running
//! dry slow down and wait again.
//!
//! ```
//! use ringside_core::Ring;
//! use ringside_core::pacing::{self, Backoff, Controls, Pacer, Tick};
//!
//! let mut ring = Ring::<char, 2>::new();
//! let (mut producer, mut consumer) = ring.split();
//! let controls = Controls::new();
//! let mut pacer = Pacer::starting_at(1);
//! let mut timer = || pacing::tick(&mut pacer, &controls, Backoff::AddOne, || consumer.dequeue());
//!
//! assert!(pacing::offer(&controls, || producer.enqueue('a')));
//! assert_eq!(timer(), Tick::Rebuffering);
//! assert!(!pacing::offer(&controls, || producer.enqueue('b'))); // full, so playing starts
//! assert_eq!(timer(), Tick::Took('a'));
//! assert_eq!(timer(), Tick::Underrun);
//! assert_eq!(pacer.consume_every, 2);
//! ```
//!
//! All the arithmetic saturates at 255.
//!
//! `enabled` has two writers. If the producer is held up between seeing a full ring and storing
//! the flag, for as long as the consumer takes to drain the ring, one rebuffer is skipped and the
//! interval may grow once too often. No item is harmed.

use crate::cell::SharedByte;
use crate::codegen::saturating_add;

/// The bytes that the two sides share for pacing.
pub trait PaceMemory {
    /// Whether the consumer is playing.
    fn load_enabled(&self) -> bool;
    /// Starts or stops the consumer.
    fn store_enabled(&self, enabled: bool);
    /// The extra ticks between items that the program has asked for.
    fn load_modifier(&self) -> u8;
}

/// Real memory for pacing. Both sides use it through a shared reference.
#[repr(C)]
pub struct Controls {
    enabled: SharedByte,
    modifier: SharedByte,
}

impl Controls {
    /// Not enabled, with no modifier.
    #[cfg(not(loom))]
    pub const fn new() -> Self {
        Self { enabled: SharedByte::zero(), modifier: SharedByte::zero() }
    }

    /// Not enabled, with no modifier.
    #[cfg(loom)]
    pub fn new() -> Self {
        Self { enabled: SharedByte::zero(), modifier: SharedByte::zero() }
    }

    /// Adds `ticks` to the interval. It may be raised or lowered at any moment.
    #[inline(always)]
    pub fn set_modifier(&self, ticks: u8) {
        self.modifier.store(ticks);
    }
}

impl Default for Controls {
    fn default() -> Self {
        Self::new()
    }
}

impl PaceMemory for Controls {
    #[inline(always)]
    fn load_enabled(&self) -> bool {
        self.enabled.load() != 0
    }

    #[inline(always)]
    fn store_enabled(&self, enabled: bool) {
        self.enabled.store(enabled.into());
    }

    #[inline(always)]
    fn load_modifier(&self) -> u8 {
        self.modifier.load()
    }
}

/// The consumer's own state. Nothing else touches it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct Pacer {
    /// Ticks counted since the last attempt to take an item.
    pub cycle: u8,
    /// Ticks between attempts, before the modifier is added.
    pub consume_every: u8,
}

impl Pacer {
    /// Start at 1 to find the pace, or at a value found earlier to skip the search.
    pub const fn starting_at(consume_every: u8) -> Self {
        Self { cycle: 0, consume_every }
    }
}

/// How `consume_every` grows after an underrun.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backoff<'a> {
    /// 1, 2, 3, 4, …
    AddOne,
    /// 1, 2, 4, 8, …
    Double,
    /// The first entry above the present value. With none, the value stays.
    Table(&'a [u8]),
}

impl Backoff<'_> {
    /// The value that follows `consume_every`. It is never smaller.
    #[inline(always)]
    pub fn raise(self, consume_every: u8) -> u8 {
        match self {
            Self::AddOne => saturating_add(consume_every, 1),
            Self::Double => consume_every.saturating_mul(2).max(1),
            Self::Table(steps) => {
                steps.iter().copied().find(|&step| step > consume_every).unwrap_or(consume_every)
            }
        }
    }
}

/// What one timer tick did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tick<T> {
    /// Nothing: the consumer is waiting for a full ring.
    Rebuffering,
    /// It counted, and the next item is not due yet.
    Counting,
    /// It took this item.
    Took(T),
    /// An item was due and there was none. The consumer has slowed down and stopped.
    Underrun,
}

/// The consumer's side: call it on every timer tick.
#[inline(always)]
pub fn tick<T>(
    pacer: &mut Pacer,
    pace: &impl PaceMemory,
    backoff: Backoff<'_>,
    dequeue: impl FnOnce() -> Option<T>,
) -> Tick<T> {
    if !pace.load_enabled() {
        return Tick::Rebuffering;
    }
    let extra = pace.load_modifier();
    let due = saturating_add(pacer.consume_every, extra);
    let cycle = pacer.cycle.wrapping_add(1);
    if cycle < due {
        pacer.cycle = cycle;
        return Tick::Counting;
    }
    pacer.cycle = 0;
    if let Some(item) = dequeue() {
        return Tick::Took(item);
    }
    pacer.consume_every = backoff.raise(pacer.consume_every);
    pace.store_enabled(false);
    Tick::Underrun
}

/// The producer's side: tries `enqueue` once, and starts the consumer if the ring is full. Call it
/// again until it returns `true`.
#[inline(always)]
pub fn offer<T>(pace: &impl PaceMemory, enqueue: impl FnOnce() -> Result<(), T>) -> bool {
    let accepted = enqueue().is_ok();
    if !accepted {
        pace.store_enabled(true);
    }
    accepted
}
