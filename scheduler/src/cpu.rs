use super::Core;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

/// Sets of handlers are kept as bits.
pub const MOST_HANDLERS: usize = 32;

/// Whoever makes a step. Main and the handlers are the contexts: they run code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Actor {
    Main,
    Handler(u8),
    /// Hardware that acts by itself.
    Device,
}

impl Actor {
    /// The first handler, which in most lessons is the only one.
    pub const ISR: Self = Self::Handler(0);

    /// Main is context 0, and the handlers follow.
    pub fn of_context(context: usize) -> Self {
        context.checked_sub(1).map_or(Self::Main, |handler| Self::Handler(handler as u8))
    }

    pub fn context(self) -> Option<usize> {
        match self {
            Self::Main => Some(0),
            Self::Handler(handler) => Some(usize::from(handler) + 1),
            Self::Device => None,
        }
    }
}

/// The CPU's side of interrupts: who is running, and who is held off.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Cpu {
    /// The handlers that have started and not returned, the running one last.
    active: [u8; Self::MOST_DEPTH],
    depth: u8,
    /// The AVR's I flag is clear, or PRIMASK is set.
    pub is_masked: bool,
    /// BASEPRI: holds off this priority and all less urgent ones. 0 holds off none.
    pub base_priority: u8,
    /// A lower number is more urgent. Subpriorities are left out, since they never pre-empt.
    pub priorities: [u8; MOST_HANDLERS],
    /// The handlers that are switched off one by one.
    held_off: u32,
    /// The handlers that have fired and cannot start yet.
    pub(super) pending: u32,
    /// An AVR runs one more instruction after `sei` or `reti`.
    pub(super) owes_a_step: bool,
    /// An exclusive load has been made, and no handler has started or returned since.
    pub has_reservation: bool,
}

impl Cpu {
    /// Handlers inside handlers are followed this deep.
    pub const MOST_DEPTH: usize = 6;

    pub fn active(&self) -> &[u8] {
        &self.active[..self.depth.into()]
    }

    /// The context that the CPU is in.
    pub fn running(&self) -> Actor {
        self.active().last().map_or(Actor::Main, |&handler| Actor::Handler(handler))
    }

    pub fn is_pending(&self, handler: u8) -> bool {
        self.pending >> handler & 1 == 1
    }

    pub fn is_enabled(&self, handler: u8) -> bool {
        self.held_off >> handler & 1 == 0
    }

    pub fn enable(&mut self, handler: u8, is_on: bool) {
        self.held_off = self.held_off & !(1 << handler) | u32::from(!is_on) << handler;
    }

    /// For code whose steps are longer than an instruction, so that the one owed is already past.
    pub fn forgo_owed_step(&mut self) {
        self.owes_a_step = false;
    }

    /// Whether the handler would start now if it were raised.
    pub fn admits(&self, core: Core, handler: u8) -> bool {
        let priority = |handler: u8| self.priorities[usize::from(handler)];
        let outranks = || match core {
            Core::Avr => true,
            Core::Two => self.depth == 0,
            Core::Prioritised => {
                (self.base_priority == 0 || priority(handler) < self.base_priority)
                    && self.active().iter().all(|&other| priority(handler) < priority(other))
            }
        };
        !self.is_masked && self.is_enabled(handler) && outranks()
    }

    pub(super) fn enter(&mut self, core: Core, handler: u8) {
        self.active[usize::from(self.depth)] = handler;
        self.depth += 1;
        self.pending &= !(1 << handler);
        self.is_masked |= core == Core::Avr;
        self.has_reservation = false;
    }

    pub(super) fn leave(&mut self, core: Core) {
        self.depth -= 1;
        self.active[usize::from(self.depth)] = 0;
        self.is_masked &= core != Core::Avr;
        self.has_reservation = false;
    }

    /// Forgets the handlers that have not returned, in order to ask what a fresh call would do.
    pub fn abandon_handlers(&mut self, core: Core) {
        (0..self.depth).for_each(|_| self.leave(core));
    }

    pub(super) fn write_key(&self, core: Core, handlers: usize, key: &mut Vec<u8>) {
        let has_sets = self.held_off != 0 || self.pending != 0;
        let flags = [self.is_masked, self.owes_a_step, self.has_reservation, has_sets];
        key.push(flags.into_iter().fold(self.depth, |all, flag| all << 1 | u8::from(flag)));
        key.extend(self.active());
        if has_sets {
            key.extend([self.held_off, self.pending].into_iter().flat_map(u32::to_le_bytes));
        }
        if core == Core::Prioritised {
            key.push(self.base_priority);
            key.extend(&self.priorities[..handlers]);
        }
    }

    /// The contexts that are under way, main first and the running one last.
    pub fn stack(&self) -> SmallVec<[Actor; 4]> {
        let handlers = self.active().iter().map(|&handler| Actor::Handler(handler));
        [Actor::Main].into_iter().chain(handlers).collect()
    }
}
