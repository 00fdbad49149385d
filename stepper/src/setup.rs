use super::{Cast, GOOD, Memory, Program};
use ringside_core::pacing::Pacer;
use ringside_scheduler::Chip;
use ringside_scheduler::device::Dma;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Side {
    Main,
    Isr,
}

impl Side {
    pub fn other(self) -> Self {
        if self == Self::Main { Self::Isr } else { Self::Main }
    }

    /// Its name in links and on the command line.
    pub fn key(self) -> &'static str {
        if self == Self::Main { "main" } else { "isr" }
    }

    pub fn from_key(key: &str) -> Option<Self> {
        [Self::Main, Self::Isr].into_iter().find(|side| side.key() == key)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hardware {
    OneCore,
    /// One core, with a second interrupt that also produces.
    SecondProducer,
    /// The consumer has its own CPU, and main's stores reach it through a store buffer.
    TwoCores,
    /// The ISR is a UART's "data register empty" interrupt.
    Transmitter,
    /// The ISR is a UART's receive interrupt.
    Receiver,
}

impl Hardware {
    pub fn is_serial(self) -> bool {
        matches!(self, Self::Transmitter | Self::Receiver)
    }
}

/// Where a run begins. The machine gets there by running the ring's own code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Start {
    /// Items that have already gone in and come out.
    pub passed: u16,
    /// Items that have gone in since.
    pub waiting: u16,
    pub enabled: bool,
    pub modifier: u8,
    pub pacer: Pacer,
    pub ticks: u8,
}

impl Start {
    pub const RESET: Self = Self {
        passed: 0,
        waiting: 0,
        enabled: false,
        modifier: 0,
        pacer: Pacer::starting_at(1),
        ticks: 0,
    };
}

/// Where a search stops following a schedule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    None,
    /// Once more than this many new items have gone in, or come out.
    Items(u16),
    /// Once `consume_every` is above this.
    Interval(u8),
}

/// Everything about a run but its schedule.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setup {
    pub program: &'static Program,
    pub slots: u16,
    pub producer: Side,
    pub paced: bool,
    pub hardware: Hardware,
    /// Whether starting to play from a ring that is not full counts as a fault.
    pub demands_full_rebuffers: bool,
    pub start: Start,
    pub bound: Bound,
}

impl Setup {
    /// Core's ring on one core, from reset, with no pacing.
    pub fn plain(slots: u16, producer: Side) -> Self {
        Self {
            program: &GOOD,
            slots,
            producer,
            paced: false,
            hardware: Hardware::OneCore,
            demands_full_rebuffers: false,
            start: Start::RESET,
            bound: Bound::None,
        }
    }

    /// Each value of `consume_every` multiplies the states, so a search stops after a few.
    pub fn with_pacing(self) -> Self {
        Self { paced: true, bound: Bound::Interval(3), ..self }
    }

    /// The set-up in which `verify` checks its C, if it has a model of it. Two slots past 256 show
    /// all that a wide index does, in a quarter of the states.
    pub fn for_verifying(self) -> Option<Self> {
        (!self.paced
            && self.program.cast.is_none()
            && matches!(self.hardware, Hardware::OneCore | Hardware::Transmitter))
        .then_some(Self { slots: self.slots.min(258), ..self })
    }

    pub fn capacity(&self) -> u16 {
        self.program.layout.capacity(self.slots)
    }

    pub fn cast(&self) -> &'static Cast {
        self.program.cast.unwrap_or(match (self.hardware, self.producer) {
            (Hardware::SecondProducer, _) => &Cast::SECOND_PRODUCER,
            (Hardware::TwoCores, _) => &Cast::TWO_CORES,
            (Hardware::Transmitter, _) => &Cast::TRANSMITTING,
            (Hardware::Receiver, _) => &Cast::RECEIVING,
            (Hardware::OneCore, Side::Main) => &Cast::USUAL,
            (Hardware::OneCore, Side::Isr) => &Cast::SWAPPED,
        })
    }

    /// Whether an item is one byte, and not a colour of three.
    pub fn holds_bytes(&self) -> bool {
        self.program.holds_bytes || self.hardware.is_serial() || self.program.cast.is_some()
    }

    pub(super) fn memory_at_reset(&self) -> Memory {
        let (cast, mut chip) = (self.cast(), Chip::default());
        chip.cpu.priorities[..cast.priorities.len()].copy_from_slice(cast.priorities);
        if cast.dma.is_some() {
            chip.devices.dma = Dma::circular(self.slots, cast.lines);
        }
        Memory::new(self.slots, chip, cast.wiring(), self.holds_bytes())
    }
}
