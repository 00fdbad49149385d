//! Runs the search on the stepper's own machine.

mod key;
mod scope;

pub use scope::{prepared_start, scope};

use crate::{Bound, Machine, Outcome, Run, Setup};
use key::Key;
use ringside_scheduler::search::{self, Effect, Finding, Model};
use ringside_scheduler::{Choice, Fault};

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

/// Searches to the end, so it is for small rings. The run is at its fault.
pub fn shortest_break(setup: Setup) -> Option<Run> {
    let Verdict::Broken { schedule, .. } = Search::new(setup, DEFAULT_STATE_LIMIT).finish() else {
        return None;
    };
    let mut run = Run::new(setup);
    run.extend(&schedule).ok().map(|()| run)
}

impl Verdict {
    pub fn key(&self) -> &'static str {
        match self {
            Self::Safe => "safe",
            Self::Broken { fault: Fault::Hang | Fault::Stuck(_), .. } => "hangs",
            Self::Broken { .. } => "fails",
            Self::CutOff => "unknown",
        }
    }
}

pub struct Search {
    search: search::Search<Stepper>,
    /// The ring's own code may do damage on the way to a prepared start.
    fault_at_start: Option<Fault>,
}

impl Search {
    pub fn new(setup: Setup, limit: usize) -> Self {
        let start = Machine::new(setup);
        Self {
            fault_at_start: start.fault.clone(),
            search: search::Search::new(Stepper, start, limit),
        }
    }

    pub fn states(&self) -> usize {
        self.search.states()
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
        if let Some(fault) = self.fault_at_start.clone() {
            return Some(Verdict::Broken { fault, schedule: Vec::new() });
        }
        Some(match self.search.advance(states)? {
            Finding::Safe => Verdict::Safe,
            Finding::CutOff => Verdict::CutOff,
            Finding::Fault(fault, schedule) => Verdict::Broken { fault, schedule },
            Finding::Hang(schedule) => Verdict::Broken { fault: Fault::Hang, schedule },
            Finding::Stranded(_) => unreachable!("the machine reports a stranded item itself"),
        })
    }
}

impl Run {
    /// The fault at the cursor, a hang included.
    pub fn fault(&self) -> Option<Fault> {
        let hang = || search::is_stuck(&mut Stepper, self.machine()).then_some(Fault::Hang);
        self.machine().fault.clone().or_else(hang)
    }
}

struct Stepper;

impl Model for Stepper {
    type State = Machine;
    type Fault = Fault;

    fn choices(&self, machine: &Machine, choices: &mut Vec<Choice>) {
        machine.add_choices(choices);
    }

    fn step(&mut self, machine: &mut Machine, choice: Choice) -> Result<Effect, Fault> {
        let step = machine.make(choice);
        let effect = Effect {
            put_an_item: matches!(step.outcome, Some(Outcome::Accepted(_))),
            took_an_item: step.delivered(machine.setup.hardware).next().is_some(),
            is_producers: false,
            is_past_bound: !is_in_bounds(machine),
        };
        machine.fault.take().map_or(Ok(effect), Err)
    }

    fn key(&self, machine: &Machine, key: &mut Vec<u8>) {
        Key(key).write(machine);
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
