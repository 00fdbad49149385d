//! Looks for runs from reset, with real values, that do harm. This is the only source of `fails` and `hangs`.
//!
//! Guesses steer the hunt. A hunt that finds nothing proves nothing.

mod behaviour;
mod hangs;
mod observation;
mod probe;
mod shrink;
mod trial;
mod walk;
mod windows;

pub use behaviour::Behaviour;
pub use hangs::Hang;

use super::chip::{HandlerSet, SiteNumber, Stoppage};
use super::inventory::Inventory;
use super::machine::{Machine, State, WatchedQueue, Whole};
use super::rules::Queue;
use crate::job::Deadline;
use crate::report::ThreeRuns;
use crate::run::{Cause, Stop};
use ringside_scheduler::{Choice, Fault};
use shrink::Shrinker;
use std::rc::Rc;
use walk::{Temper, Walk, Walker};

/// What the cutting down of one run may cost.
const SHRINKING: usize = 30_000;
const LENGTHS: [usize; 4] = [40, 120, 400, 1_200];

/// A harmful run.
#[derive(Clone)]
pub struct Witness {
    pub schedule: Vec<Choice>,
    /// What stopped the run, if anything did.
    pub stop: Option<Stop>,
    pub runs: Option<ThreeRuns>,
    /// An absent function has been called that may have held the handler off.
    pub possible_lock: Option<usize>,
    pub has_run: HandlerSet,
    /// It takes a value from a library, whose real range is not known.
    pub has_guessed: bool,
}

/// An item that is lost or repeated, or an index that is out of range.
pub struct SlotHarm {
    pub fault: Fault,
    pub site: SiteNumber,
    pub witness: Witness,
}

pub struct Hunter {
    pub machine: Machine,
    pub start: State,
    walker: Walker,
    pub deadline: Deadline,
}

impl From<Walk> for Witness {
    fn from(Walk { schedule, state, stop }: Walk) -> Self {
        let real = &state.world.notes.real;
        Self {
            schedule,
            stop,
            runs: None,
            possible_lock: real.defied_lock,
            has_run: real.has_run,
            has_guessed: real.has_guessed,
        }
    }
}

/// A long set-up does not count against a run's length.
fn is_past_set_up(walk: &Walk) -> bool {
    walk.state.world.notes.real.turns > 0 || walk.schedule.len() > LENGTHS[2]
}

impl Hunter {
    pub fn new(inventory: &Rc<Inventory>, deadline: Deadline) -> Result<Self, Stop> {
        let (mut machine, reset) = Whole::machine(inventory, inventory.facts.clone(), true);
        machine.harness.ignored_results = inventory.ignored_results();
        let start = machine.started(&reset)?;
        Ok(Self { walker: Walker::new(&machine.program), machine, start, deadline })
    }

    fn is_spent(&self, end: usize) -> bool {
        self.machine.work() >= end || self.deadline.has_passed()
    }

    /// Walks until one ends where `shows` holds, or the work is spent. That one is cut down.
    fn walk_until(
        &mut self,
        work: usize,
        shows: &mut dyn FnMut(&mut Machine, &Walk) -> bool,
    ) -> Option<Walk> {
        let end = self.machine.work() + work;
        for run in 0..work {
            let (mut walk, mut temper) = (Walk::from(&self.start), self.walker.temper(run));
            let mut left = self.length();
            loop {
                if shows(&mut self.machine, &walk) {
                    return Some(
                        Shrinker {
                            machine: &mut self.machine,
                            start: &self.start,
                            shows,
                            work: SHRINKING,
                        }
                        .shrunk(walk),
                    );
                }
                if left == 0 || self.machine.work() >= end || !self.step(&mut walk, &mut temper) {
                    break;
                }
                left -= usize::from(is_past_set_up(&walk));
            }
            if self.is_spent(end) {
                break;
            }
        }
        None
    }

    fn length(&mut self) -> usize {
        self.walker.pick(&LENGTHS) + self.walker.random.usize(..=12 * self.walker.slots as usize)
    }

    /// Makes one step by chance, if any can be made.
    fn step(&mut self, walk: &mut Walk, temper: &mut Temper) -> bool {
        let choice = (walk.stop.is_none() && !self.deadline.has_passed())
            .then(|| self.walker.choice(temper, &mut self.machine, &walk.state))
            .flatten();
        choice.map(|choice| walk.make(&mut self.machine, choice)).is_some()
    }

    /// A run in which the handlers come now and then.
    pub fn sample(&mut self) -> Vec<Choice> {
        const LIVELY_RUN: usize = 2;
        let (mut walk, mut temper) = (Walk::from(&self.start), self.walker.temper(LIVELY_RUN));
        while walk.schedule.len() < LENGTHS[2] && self.step(&mut walk, &mut temper) {}
        walk.schedule
    }

    /// From now on, runs keep account of this queue's items.
    pub fn watch_queue(&mut self, queue: Option<&Queue>) {
        let whole = &mut self.machine.harness;
        whole.queue = queue.map(|queue| Rc::new(WatchedQueue::of(queue, &whole.inventory)));
        self.walker.slots = queue.map_or(0, |queue| queue.slots() as u32);
    }

    /// Harm to the watched queue, or an overrun of a shared array, at a site that `counts`.
    pub fn slot_harm(
        &mut self,
        work: usize,
        counts: &dyn Fn(SiteNumber) -> bool,
    ) -> Option<SlotHarm> {
        let harm = |walk: &Walk| match (walk.state.world.notes.ledger.harmed_at, &walk.stop) {
            (Some(site), Some(Stop { cause: Cause::Fault(fault), .. })) if counts(site) => {
                Some((fault.clone(), site))
            }
            _ => None,
        };
        let walk = self.walk_until(work, &mut |_, walk| harm(walk).is_some())?;
        let (fault, site) = harm(&walk)?;
        Some(SlotHarm { fault, site, witness: walk.into() })
    }

    /// A stoppage of which `counts` holds.
    pub fn stoppage(
        &mut self,
        work: usize,
        counts: &dyn Fn(Stoppage) -> bool,
    ) -> Option<(Stoppage, SiteNumber, Witness)> {
        let found = |walk: &Walk| {
            walk.state.world.notes.real.stoppage.filter(|&(stoppage, _)| counts(stoppage))
        };
        let walk = self.walk_until(work, &mut |_, walk| found(walk).is_some())?;
        let (stoppage, site) = found(&walk)?;
        Some((stoppage, site, walk.into()))
    }
}
