//! Who reads and writes each object, learnt by running the program.

use crate::program::{Location, Op, Program};
use ringside_sim::interleaving::scheduler::Actor;
use std::collections::{BTreeMap, BTreeSet};

/// One op of the user's code, as `Site::number` gives it.
pub type SiteNumber = u32;

/// In a set of handlers, stands for DMA.
pub const HARDWARE: u32 = 1 << 31;

pub fn op_at(program: &Program, site: SiteNumber) -> Option<&Op> {
    program.functions.get(site as usize >> 16)?.ops.get(site as usize & 0xFFFF)
}

pub fn location_of(program: &Program, site: SiteNumber) -> Option<Location> {
    program.functions.get(site as usize >> 16)?.locations.get(site as usize & 0xFFFF)?.clone()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Touch {
    pub actor: Actor,
    pub site: SiteNumber,
    pub is_store: bool,
    /// The handlers that could start at that moment, as bits.
    pub open_to: u32,
    pub is_masked: bool,
    /// The handlers that had been on by then.
    pub begun: u32,
}

impl Touch {
    /// A store that no line of the user's code makes.
    pub fn by_hardware(actor: Actor) -> Self {
        Self { actor, site: 0, is_store: true, open_to: 0, begun: 0, is_masked: false }
    }
}

#[derive(Clone, Default)]
pub struct Usage {
    /// Those made once an interrupt has been switched on.
    pub touches: BTreeSet<Touch>,
    /// Why not every access to it can be followed. It completes "It is …".
    pub escape: Option<String>,
    /// DMA keeps it filled with the latest samples, and stores each whole.
    pub is_sampled: bool,
}

impl Usage {
    /// What main does before any handler that uses the object has been on is set-up, and not sharing.
    pub fn forget_set_up(&mut self) {
        let bit = |actor| match actor {
            Actor::Handler(handler) => 1 << handler,
            Actor::Device => HARDWARE,
            Actor::Main => 0,
        };
        let users = self.everyone().into_iter().fold(0, |all, actor| all | bit(actor));
        self.touches
            .retain(|touch| touch.actor != Actor::Main || users == 0 || touch.begun & users != 0);
    }

    pub fn actors(&self, are_writers: bool) -> BTreeSet<Actor> {
        self.touches
            .iter()
            .filter(|touch| touch.is_store == are_writers)
            .map(|touch| touch.actor)
            .collect()
    }

    pub fn everyone(&self) -> BTreeSet<Actor> {
        self.touches.iter().map(|touch| touch.actor).collect()
    }

    pub fn is_shared(&self) -> bool {
        self.touches.iter().any(|touch| touch.is_store) && self.everyone().len() > 1
    }

    /// Whether a handler that conflicts with this access can come next to it.
    pub fn is_exposed(&self, touch: &Touch) -> bool {
        self.touches.iter().any(|other| match other.actor {
            Actor::Handler(handler) => {
                touch.open_to >> handler & 1 == 1 && (touch.is_store || other.is_store)
            }
            other => other == Actor::Device,
        })
    }
}

/// By each object's number.
pub type Usages = BTreeMap<usize, Usage>;
