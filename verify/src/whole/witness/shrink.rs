//! Cuts a harmful run down to one that a person can read.

use super::walk::{Walk, carrying_on};
use crate::model::Fork;
use crate::whole::machine::{Machine, State};
use ringside_scheduler::{Actor, Choice};

/// A run that has lost its last steps gets this many back, in case the harm is just ahead.
const GRACE: usize = 6;
const MOST_STEPS_TO_FINISH: usize = 200;
const LONGEST_SLIDING_CUT: usize = 8;

fn cost(choice: Choice) -> usize {
    if let Choice::Burst { times, .. } = choice { times as usize } else { 1 }
}

/// Shorter runs come first, and then those with the plainer choices.
fn weight(schedule: &[Choice]) -> (usize, usize, u64) {
    let oddity = |choice: &Choice| match *choice {
        Choice::OtherWay => 1 << 32,
        Choice::Input(value) => value.into(),
        _ => 0,
    };
    (schedule.len(), schedule.iter().copied().map(cost).sum(), schedule.iter().map(oddity).sum())
}

pub struct Shrinker<'a> {
    pub machine: &'a mut Machine,
    pub start: &'a State,
    /// Whether a run still shows what it is meant to.
    pub shows: &'a mut dyn FnMut(&mut Machine, &Walk) -> bool,
    /// How many more steps may be made.
    pub work: usize,
}

impl Shrinker<'_> {
    pub fn shrunk(&mut self, mut best: Walk) -> Walk {
        loop {
            let before = weight(&best.schedule);
            let mut length = best.schedule.len() / 2;
            while length > 0 {
                let (mut at, stride) = (0, if length > LONGEST_SLIDING_CUT { length } else { 1 });
                while at + length <= best.schedule.len() && self.work > 0 {
                    at += if self.improves(&mut best, at..at + length, &[]) { 0 } else { stride };
                }
                length = if length > LONGEST_SLIDING_CUT {
                    (length / 2).max(LONGEST_SLIDING_CUT)
                } else {
                    length - 1
                };
            }
            let mut at = 0;
            while at < best.schedule.len() && self.work > 0 {
                at += usize::from(!self.simplifies(&mut best, at));
            }
            if weight(&best.schedule) == before || self.work == 0 {
                return best;
            }
        }
    }

    fn simplifies(&mut self, best: &mut Walk, at: usize) -> bool {
        let plainer = match best.schedule[at] {
            Choice::OtherWay => vec![Choice::Main],
            Choice::Input(value) => [0, 1, 255, 256, 1_000, value / 2].map(Choice::Input).into(),
            Choice::Burst { handler, times } => [1, 255, times % 256, times / 2, times - 1]
                .into_iter()
                .filter(|&own| own > 0)
                .map(|times| {
                    if times == 1 { Choice::Run(handler) } else { Choice::Burst { handler, times } }
                })
                .collect(),
            _ => Vec::new(),
        };
        let is_plainer = |own: &Choice, best: &Walk| {
            best.schedule.get(at).is_some_and(|&now| weight(&[*own]) < weight(&[now]))
        };
        plainer
            .into_iter()
            .any(|choice| is_plainer(&choice, best) && self.improves(best, at..at + 1, &[choice]))
            || self.gathers(best, at)
    }

    /// Tells the firings that follow one another as one step.
    fn gathers(&mut self, best: &mut Walk, at: usize) -> bool {
        let Some(handler) = best.schedule[at].handler() else { return false };
        let is_its = |choice: &&Choice| {
            choice.handler() == Some(handler) || matches!(choice, Choice::Input(_))
        };
        let own: Vec<_> = best.schedule[at..].iter().take_while(is_its).copied().collect();
        let times = own
            .iter()
            .filter(|choice| choice.handler().is_some())
            .map(|&choice| cost(choice) as u32)
            .sum();
        times > 2
            && own.len() > 1
            && self.improves(best, at..at + own.len(), &[Choice::Burst { handler, times }])
    }

    fn improves(
        &mut self,
        best: &mut Walk,
        cut: std::ops::Range<usize>,
        instead: &[Choice],
    ) -> bool {
        let walk = self
            .follow(&[&best.schedule[..cut.start], instead, &best.schedule[cut.end..]].concat());
        let is_better =
            weight(&walk.schedule) < weight(&best.schedule) && (self.shows)(self.machine, &walk);
        if is_better {
            *best = walk;
        }
        is_better
    }

    /// Keeps as close to the proposal as the rules allow.
    fn follow(&mut self, proposal: &[Choice]) -> Walk {
        let mut walk = Walk::from(self.start);
        for &choice in proposal {
            for _ in 0..MOST_STEPS_TO_FINISH {
                let is_in_the_way = matches!(walk.state.fork(), Fork::Input(_))
                    || choice == Choice::Main && walk.state.running() != Actor::Main;
                if !is_in_the_way
                    || matches!(choice, Choice::Input(_))
                    || !self.makes(&mut walk, None)
                {
                    break;
                }
            }
            let choice = match (choice, walk.state.fork()) {
                (Choice::Input(value), Fork::Input(bits)) => Choice::Input(value & bits),
                (Choice::OtherWay, Fork::None) => carrying_on(&walk.state),
                _ => choice,
            };
            self.makes(&mut walk, Some(choice));
        }
        let length = walk.schedule.len();
        if walk.stop.is_none() && !(self.shows)(self.machine, &walk) {
            while walk.schedule.len() < length + GRACE && self.makes(&mut walk, None) {}
        }
        walk
    }

    /// With no choice, whoever is running goes on.
    fn makes(&mut self, walk: &mut Walk, choice: Option<Choice>) -> bool {
        let choice = choice.unwrap_or_else(|| carrying_on(&walk.state));
        let is_made = walk.stop.is_none() && self.machine.allows(&walk.state, choice);
        if is_made {
            let before = self.machine.work();
            walk.make(self.machine, choice);
            self.work = self.work.saturating_sub(self.machine.work() - before);
            if self.machine.harness.facts.deadline.has_passed() {
                self.work = 0;
            }
        }
        is_made
    }
}
