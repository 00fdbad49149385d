//! Timer0 makes the consumer's ticks, and Timer1 times the producer's waits.

use crate::chip;

pub const KHZ: u16 = if cfg!(feature = "clock-18432khz") { 18_432 } else { 16_000 };

/// Timer1 counts once in 64 cycles, which divides a millisecond exactly at both clocks.
pub const COUNTS_PER_MS: u16 = KHZ / 64;

pub fn start_ticks() {
    let timer = chip().TC0;
    timer.timsk0().write(|w| w.toie0().set_bit());
    timer.tccr0b().write(|w| w.cs0().prescale_256());
}

/// In Timer1 counts.
pub fn until_next_tick() -> u16 {
    u16::from(!chip().TC0.tcnt0().read().bits()) * 4
}

/// When the next item is due. Each wait runs from the end of the one before, so time spent in a
/// handler or on printing never adds up.
pub struct Deadline(u16);

impl Deadline {
    pub fn start() -> Self {
        chip().TC1.tccr1b().write(|w| w.cs1().prescale_64());
        Self(now())
    }

    /// Time spent waiting for room is not made up afterwards.
    pub fn restart(&mut self) {
        self.0 = now();
    }

    pub fn extend(&mut self, ms: u8) {
        self.0 = self.0.wrapping_add(u16::from(ms) * COUNTS_PER_MS);
    }

    /// In Timer1 counts, or `None` once the deadline has come.
    pub fn remaining(&self) -> Option<u16> {
        let left = self.0.wrapping_sub(now());
        (left.cast_signed() > 0).then_some(left)
    }
}

/// No handler touches Timer1, so its two-byte read needs no protection.
fn now() -> u16 {
    chip().TC1.tcnt1().read().bits()
}
