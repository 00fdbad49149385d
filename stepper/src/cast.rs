//! Who takes part in a run: what main and each handler do, and how the handlers are wired.

use super::{Bus, Subject};
use ringside_scheduler::device::{Line, Receiver, Timer, Transmitter};
use ringside_scheduler::{Actor, Core, Item, Taken, Wiring};

#[derive(Debug)]
pub struct Cast {
    pub core: Core,
    /// Main, and then each handler.
    pub parts: &'static [Part],
    /// What raises each handler.
    pub lines: &'static [Line],
    /// Each handler's, where the core has priorities.
    pub priorities: &'static [u8],
    /// The handlers that something can interrupt, as bits.
    pub interruptible: u32,
    /// A second function that main may call between two items.
    pub other_call: Option<Part>,
    pub dma: Option<Lapping>,
    pub subject: Option<&'static Subject>,
}

/// Whether a DMA channel may go right round the ring before its reader has looked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lapping {
    Possible,
    AssumedNever,
}

#[derive(Clone, Copy, Debug)]
pub struct Part {
    /// One short word, for its box and its lane.
    pub name: &'static str,
    /// As a sentence starts with it.
    pub title: &'static str,
    /// Its function in the listing. Empty for the ring's own producer or consumer.
    pub entry: &'static str,
    pub duty: Duty,
    /// What it does, in a few words. Empty where its duty says enough.
    pub note: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub enum Duty {
    /// The program's `enqueue` and `dequeue`, with pacing if the set-up has it.
    Produce,
    Consume,
    Put(fn(&Bus, Item) -> Result<(), Item>),
    Get(fn(&Bus) -> Option<Taken>),
    /// Uses any number of items in one call.
    Drain(fn(&Bus)),
    /// Works out how many items there are.
    Measure(fn(&Bus) -> u8),
    /// Throws away whatever is in the ring.
    Clear(fn(&Bus)),
    /// Adds one to a counter, or acts on some other event. The ledger counts its calls.
    Count(fn(&Bus)),
    /// Gives the counter's value.
    Read(fn(&Bus) -> u16),
    /// Gives what has been counted since its last call.
    Collect(fn(&Bus) -> u8),
    /// Touches no item.
    Watch(fn(&Bus)),
    Rest,
}

impl Duty {
    pub fn produces(self) -> bool {
        matches!(self, Self::Produce | Self::Put(_) | Self::Count(_))
    }

    pub fn consumes(self) -> bool {
        matches!(self, Self::Consume | Self::Get(_) | Self::Drain(_))
    }
}

impl Part {
    pub const fn main(entry: &'static str, duty: Duty) -> Self {
        Self { name: "main", title: "Main", entry, duty, note: "" }
    }

    pub const fn isr(entry: &'static str, duty: Duty) -> Self {
        Self { name: "ISR", title: "The ISR", entry, duty, note: "" }
    }

    pub const fn noted(self, note: &'static str) -> Self {
        Self { note, ..self }
    }

    pub const fn called(self, name: &'static str, title: &'static str) -> Self {
        Self { name, title, ..self }
    }
}

const MAIN_PUTS: Part = Part::main("", Duty::Produce);
const ISR_TAKES: Part = Part::isr("", Duty::Consume);

impl Cast {
    /// Main produces, and a timer's ISR consumes. Start from this, and replace what differs.
    pub const USUAL: Self = Self {
        core: Core::Avr,
        parts: &[MAIN_PUTS, ISR_TAKES],
        lines: &[Timer::TICK],
        priorities: &[],
        interruptible: 0,
        other_call: None,
        dma: None,
        subject: None,
    };
    pub(super) const SWAPPED: Self = Self {
        parts: &[Part::main("", Duty::Consume), Part::isr("", Duty::Produce)],
        ..Self::USUAL
    };
    pub(super) const SECOND_PRODUCER: Self = Self {
        parts: &[
            MAIN_PUTS,
            ISR_TAKES,
            Part::isr("", Duty::Produce).called("ISR 2", "The second producer"),
        ],
        lines: &[Timer::TICK; 2],
        ..Self::USUAL
    };
    pub(super) const TWO_CORES: Self = Self {
        core: Core::Two,
        parts: &[MAIN_PUTS, ISR_TAKES.called("core 2", "The second core")],
        interruptible: 1,
        ..Self::USUAL
    };
    pub(super) const TRANSMITTING: Self = Self { lines: &[Transmitter::EMPTY], ..Self::USUAL };
    pub(super) const RECEIVING: Self = Self { lines: &[Receiver::BYTE], ..Self::SWAPPED };

    pub fn wiring(&self) -> Wiring<'static> {
        Wiring {
            core: self.core,
            lines: self.lines,
            stepped: self.interruptible,
            keeps_pending: true,
        }
    }

    pub fn part(&self, actor: Actor) -> Option<&Part> {
        self.parts.get(actor.context()?)
    }

    pub fn actors(&self) -> impl Iterator<Item = (Actor, &Part)> {
        self.parts.iter().enumerate().map(|(context, part)| (Actor::of_context(context), part))
    }

    /// The first context that produces, or else the DMA channel.
    pub fn producer(&self) -> Actor {
        self.actors().find(|(_, part)| part.duty.produces()).map_or(Actor::Device, |found| found.0)
    }

    pub fn consumer(&self) -> Actor {
        self.actors().find(|(_, part)| part.duty.consumes()).map_or(Actor::Main, |found| found.0)
    }
}
