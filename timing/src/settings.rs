use super::Gesture;
use super::producer::own_mean_wait_ms;
use ringside_core::demo::{PRESCALER, SLOTS};
use ringside_core::pacing::Backoff;

/// 96 MB of samples: four and a half hours at the firmware's tick.
pub const MAX_TICKS: u32 = 4_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Policy {
    AddOne,
    Double,
    Table,
}

impl Policy {
    pub fn backoff(self, table: &[u8]) -> Backoff<'_> {
        match self {
            Self::AddOne => Backoff::AddOne,
            Self::Double => Backoff::Double,
            Self::Table => Backoff::Table(table),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProducerKind {
    /// The tutorial's 0 to 15 ms.
    Random,
    Steady,
    Bursts,
    /// Random, with a long stall now and then.
    Stall,
    List,
}

/// Times are in microseconds. [`Field`](super::Field) keeps each value within its limits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub clock_hz: u32,
    pub prescaler: u16,
    pub slots: u16,
    pub start_every: u8,
    pub policy: Policy,
    pub table: Vec<u8>,
    /// Each as (first tick, value), in order.
    pub modifiers: Vec<(u32, u8)>,
    pub duration_ms: u32,
    pub producer: ProducerKind,
    pub seed: u32,
    pub steady_wait: u32,
    pub burst_items: u32,
    pub burst_pause: u32,
    pub items_between_stalls: u32,
    pub stall: u32,
    pub delays: Vec<u32>,
    /// Whether the ISR prints the tutorial's line for each item, and waits for the UART.
    pub isr_prints: bool,
    /// Each as (first tick, gesture), in order.
    pub hand: Vec<(u32, Gesture)>,
}

/// Where the gestures so far have left things.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hand {
    pub is_stalling: bool,
    pub mean_wait_ms: f64,
    pub raggedness: u8,
    pub slots: u16,
    /// The shortest interval, in ticks, that is no faster than the producer's mean.
    pub least_interval: u32,
}

/// The firmware's.
impl Default for Settings {
    fn default() -> Self {
        Self {
            clock_hz: 16_000_000,
            prescaler: PRESCALER,
            slots: SLOTS as u16,
            start_every: 1,
            policy: Policy::AddOne,
            table: vec![1, 2, 3, 5, 8, 13],
            modifiers: Vec::new(),
            duration_ms: 30_000,
            producer: ProducerKind::Random,
            seed: 1,
            steady_wait: 7_500,
            burst_items: 40,
            burst_pause: 300_000,
            items_between_stalls: 1_500,
            stall: 1_500_000,
            delays: vec![2_000, 2_000, 3_000, 25_000, 4_000, 9_000],
            isr_prints: false,
            hand: Vec::new(),
        }
    }
}

impl Settings {
    /// The firmware's, with a ring small enough for each colour to be seen.
    pub fn watchable() -> Self {
        Self { slots: 32, ..Self::default() }
    }

    pub(crate) fn cycles_per_tick(&self) -> u64 {
        256 * u64::from(self.prescaler)
    }

    pub fn tick_ms(&self) -> f64 {
        self.cycles_per_tick() as f64 * 1000.0 / f64::from(self.clock_hz)
    }

    pub fn ticks(&self) -> u64 {
        u64::from(self.duration_ms) * u64::from(self.clock_hz) / 1000 / self.cycles_per_tick()
    }

    pub fn hand_at(&self, tick: u32) -> Hand {
        let (mut is_stalling, mut slots) = (false, self.slots);
        let (mut mean_wait_ms, mut raggedness) = (own_mean_wait_ms(self), Gesture::OWN_RAGGEDNESS);
        for &(_, gesture) in self.hand.iter().take_while(|&&(from, _)| from <= tick) {
            match gesture {
                Gesture::Stall(is_held) => is_stalling = is_held,
                Gesture::Wait(wait) => mean_wait_ms = f64::from(wait) / 1000.0,
                Gesture::Raggedness(percent) => raggedness = percent,
                Gesture::Slots(resized) => slots = resized,
            }
        }
        let least_interval = ((mean_wait_ms / self.tick_ms() - 1e-9).ceil() as u32).max(1);
        Hand { is_stalling, mean_wait_ms, raggedness, slots, least_interval }
    }

    /// Changes the modifier from `tick` on, in place of any later changes.
    pub fn set_modifier_from(&mut self, tick: u32, value: u8) {
        self.modifiers.retain(|&(earlier, _)| earlier < tick);
        if self.modifiers.last().map_or(0, |&(_, last)| last) != value {
            self.modifiers.push((tick, value));
        }
    }
}
