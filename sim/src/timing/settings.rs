use ringside_core::demo::{PRESCALER, SLOTS};
use ringside_core::pacing::Backoff;

/// 64 MB of samples: four and a half hours at the firmware's tick.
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
        }
    }
}

impl Settings {
    pub(crate) fn cycles_per_tick(&self) -> u64 {
        256 * u64::from(self.prescaler)
    }

    pub fn tick_ms(&self) -> f64 {
        self.cycles_per_tick() as f64 * 1000.0 / f64::from(self.clock_hz)
    }

    pub fn ticks(&self) -> u64 {
        u64::from(self.duration_ms) * u64::from(self.clock_hz) / 1000 / self.cycles_per_tick()
    }

    /// Changes the modifier from `tick` on, in place of any later changes.
    pub fn set_modifier_from(&mut self, tick: u32, value: u8) {
        self.modifiers.retain(|&(earlier, _)| earlier < tick);
        if self.modifiers.last().map_or(0, |&(_, last)| last) != value {
            self.modifiers.push((tick, value));
        }
    }
}
