//! Tries every schedule, breadth first, on the stepper's own machine.

mod hang;
mod key;
mod scope;

pub(crate) use hang::is_stuck;
pub use scope::{prepared_start, scope};

use crate::stepper::{Bound, Choice, Fault, Machine, Setup};
use hang::Graph;
use key::Key;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// About 300 MB of states.
pub const DEFAULT_STATE_LIMIT: usize = 2_000_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    /// No schedule in [`scope`] has a fault.
    Safe,
    /// No schedule has a fault in fewer steps than this one.
    Broken { fault: Fault, schedule: Vec<Choice> },
    /// The search met its limit, and proves nothing.
    CutOff,
}

impl Verdict {
    pub fn key(&self) -> &'static str {
        match self {
            Self::Safe => "safe",
            Self::Broken { fault: Fault::Hang, .. } => "hangs",
            Self::Broken { .. } => "fails",
            Self::CutOff => "unknown",
        }
    }
}

/// A search that runs in slices, so that a page stays responsive.
pub struct Search {
    limit: usize,
    seen: FxHashMap<Box<[u8]>, u32>,
    /// How each state was first reached. State 0 is the start.
    parents: Vec<(u32, Choice)>,
    frontier: VecDeque<(u32, Machine)>,
    graph: Graph,
    key: Key,
}

impl Search {
    pub fn new(setup: Setup, limit: usize) -> Self {
        let mut search = Self {
            limit,
            seen: FxHashMap::default(),
            parents: Vec::new(),
            frontier: VecDeque::new(),
            graph: Graph::default(),
            key: Key::default(),
        };
        search.visit(Machine::new(setup), (0, Choice::Main));
        search
    }

    pub fn states(&self) -> usize {
        self.parents.len()
    }

    pub fn finish(&mut self) -> Verdict {
        loop {
            if let Some(verdict) = self.advance(usize::MAX) {
                return verdict;
            }
        }
    }

    /// Expands up to `states` states. `None` means that there is more to do.
    pub fn advance(&mut self, states: usize) -> Option<Verdict> {
        for _ in 0..states {
            let Some((id, machine)) = self.frontier.pop_front() else {
                return Some(match self.graph.first_stuck(self.states()) {
                    Some(id) => Verdict::Broken { fault: Fault::Hang, schedule: self.path_to(id) },
                    None => Verdict::Safe,
                });
            };
            if let Some(fault) = machine.fault {
                return Some(Verdict::Broken { fault, schedule: Vec::new() });
            }
            if self.states() > self.limit {
                return Some(Verdict::CutOff);
            }
            for choice in machine.choices() {
                let mut next = machine.clone();
                let progress = next.step(choice).is_some_and(|step| step.is_progress());
                if let Some(fault) = next.fault {
                    let schedule = [self.path_to(id), vec![choice]].concat();
                    return Some(Verdict::Broken { fault, schedule });
                }
                let next_id = is_in_bounds(&next).then(|| self.visit(next, (id, choice)));
                match next_id {
                    Some(next_id) if !progress => self.graph.add_idle_step(id, next_id),
                    // What lies past the bound is unknown, so it is not called a hang.
                    _ => self.graph.mark_alive(id),
                }
            }
        }
        None
    }

    fn visit(&mut self, machine: Machine, parent: (u32, Choice)) -> u32 {
        let key = self.key.of(&machine);
        if let Some(&id) = self.seen.get(key) {
            return id;
        }
        let id = self.parents.len() as u32;
        self.seen.insert(key.into(), id);
        self.parents.push(parent);
        self.frontier.push_back((id, machine));
        id
    }

    fn path_to(&self, mut id: u32) -> Vec<Choice> {
        let mut schedule = Vec::new();
        while id != 0 {
            let (parent, choice) = self.parents[id as usize];
            schedule.push(choice);
            id = parent;
        }
        schedule.reverse();
        schedule
    }
}

fn is_in_bounds(machine: &Machine) -> bool {
    let Setup { bound, start, .. } = machine.setup;
    match bound {
        Bound::None => true,
        Bound::Items(most) => {
            machine.ledger.accepted[0] <= start.passed + start.waiting + most
                && machine.ledger.delivered[0] <= start.passed + most
        }
        Bound::Interval(most) => machine.pacer.consume_every <= most,
    }
}
