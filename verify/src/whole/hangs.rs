//! Waits that never end: in a handler, with interrupts off, or on a variable that the compiler has
//! stopped reading.

use super::judge::{Judge, Witness};
use super::prove::Abstraction;
use super::usage::location_of;
use super::walk::Walk;
use super::watch::Blame;
use super::witness::Shrinker;
use super::world::Notice;
use super::{Machine, State};
use crate::model::Fork;
use ringside_sim::interleaving::scheduler::{Choice, Fault};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

const LOOK: usize = 12_000;
const LOOK_AT_A_SUSPECT: usize = 150_000;
const SHRINKING: usize = 20_000;
/// Main has looked at what only a handler can change this often, with interrupts off. It is asked
/// again each time that the count doubles.
const MASKED_LOOKS: u16 = 2;
/// A loop is endless by itself if main takes this many steps in it, and reads nothing shared.
const STEPS_ALONE: usize = 50;
const MOST_STATES: usize = 20_000;

type Whereabouts = (u32, Option<String>);

impl Machine {
    /// Whether main, going on from here whatever its inputs, keeps interrupts off for good.
    fn stays_masked(&mut self, state: &State, coarse: &Abstraction) -> bool {
        if !state.world.chip.cpu.is_masked
            || !state.handlers.is_empty()
            || state.world.notes.real.masked_looks < MASKED_LOOKS
            || !state.world.notes.real.masked_looks.is_power_of_two()
            || matches!(state.fork(), Fork::Input(_))
        {
            return false;
        }
        self.never_unmasks(state)
            || self.abstractly(&mut coarse.clone(), |machine, _| machine.never_unmasks(state))
    }

    fn never_unmasks(&mut self, start: &State) -> bool {
        let (mut seen, mut unexplored, mut choices) =
            (FxHashSet::default(), vec![start.clone()], Vec::new());
        while let Some(state) = unexplored.pop() {
            choices.clear();
            self.choices(&state, &mut choices);
            if choices.is_empty() || seen.len() > MOST_STATES {
                return false;
            }
            for &choice in &choices {
                let (mut next, mut key) = (state.clone(), Vec::new());
                if self.make(&mut next, choice).is_err() || !next.world.chip.cpu.is_masked {
                    return false;
                }
                self.key(&next, &mut key);
                unexplored.extend(seen.insert(key).then_some(next));
            }
        }
        true
    }

    /// Whether main is in a loop in which it looks at nothing and does nothing.
    fn is_idle(&mut self, state: &State) -> bool {
        let may_be = state.handlers.is_empty()
            && state.fork() == Fork::None
            && self.allows(state, Choice::Main);
        let mut next = state.clone();
        may_be
            && self.make(&mut next, Choice::Main).is_ok()
            && next.main == state.main
            // Main also stays at one place from the start of a wide access to its last byte.
            && next.fork() == Fork::None
            && next.world.splits.is_empty()
            && next.world.notes.real.deeds == state.world.notes.real.deeds
    }

    /// The line that main is at, and the shared variable that it has just read.
    fn whereabouts(&self, state: &State) -> Whereabouts {
        let name =
            state.world.notes.real.last_shared.map(|own| self.layout().objects[own.0].name.clone());
        (state.main.location(&self.program).map_or(0, |place| place.line), name)
    }
}

impl Judge<'_> {
    /// Makes walks from the start until `attempt` gives something, or the work is spent.
    fn keep_trying<T>(
        &mut self,
        work: usize,
        mut attempt: impl FnMut(&mut Self, &State) -> Option<T>,
    ) -> Option<T> {
        let (start, end) = (self.machine.started(&self.reset).ok()?, self.machine.work() + work);
        while self.machine.work() < end {
            self.machine.harness.steps += 1;
            if let Some(found) = attempt(self, &start) {
                return Some(found);
            }
        }
        None
    }

    /// Looks for a run that ends where `is_hung` holds, and shortens it.
    fn run_to(
        &mut self,
        work: usize,
        is_hung: &mut dyn FnMut(&mut Machine, &State) -> bool,
    ) -> Option<Walk> {
        self.machine.harness.focus = None;
        self.keep_trying(work, |judge, start| {
            let machine = &mut judge.machine;
            let walk = judge.walker.walk(machine, start, false, is_hung);
            let shows = &mut |machine: &mut Machine, walk: &Walk| {
                walk.stop.is_none() && is_hung(machine, &walk.state)
            };
            shows(machine, &walk)
                .then(|| Shrinker { machine, start, shows, work: SHRINKING }.shrunk(walk))
        })
    }

    fn hung(&self, walk: Walk, site: u32, words: impl FnOnce(u32) -> String) -> Witness {
        let line = location_of(&self.machine.program, site).map_or(0, |place| place.line);
        Witness {
            walk,
            fault: Fault::Stuck(words(line)),
            blame: Blame { from: site, to: site, cell: 0 },
        }
    }

    pub fn hang(&mut self) -> Option<Witness> {
        let is_suspected =
            self.machine.harness.notices.iter().any(|notice| notice.0 == Notice::Waits);
        let coarse = self.coarse.clone();
        let is_hung = &mut |machine: &mut Machine, state: &State| {
            // A handler that waits for a pin is stuck only because a burst keeps that pin as it was.
            state.is_stuck && !state.world.notes.real.is_input_stale
                || machine.stays_masked(state, &coarse)
        };
        let walk = self.run_to(if is_suspected { LOOK_AT_A_SUSPECT } else { LOOK }, is_hung)?;
        let (site, is_in_a_handler) =
            (walk.state.running_thread().site(&self.machine.program).number(), walk.state.is_stuck);
        Some(self.hung(walk, site, |line| match is_in_a_handler {
            true => format!("It hangs: a handler never leaves the loop at line {line}, and main cannot run until it does."),
            false => format!("It hangs: main comes to line {line} with interrupts off, and never turns them on again."),
        }))
    }

    /// Each place where main can end up idle for ever, and a run that leads there.
    fn idlings(&mut self) -> BTreeMap<Whereabouts, Walk> {
        let mut found = BTreeMap::new();
        while let Some(walk) = self.run_to(LOOK, &mut |machine, state| {
            machine.is_idle(state) && !found.contains_key(&machine.whereabouts(state))
        }) {
            found.insert(self.machine.whereabouts(&walk.state), walk);
        }
        found
    }

    /// Whether main can be caught at this line, in a loop in which no shared variable has a say.
    fn is_endless_at(&mut self, line: u32) -> bool {
        let caught = self.keep_trying(LOOK, |judge, start| {
            let (mut reads, mut steps) = (0, 0);
            judge.walker.walk(&mut judge.machine, start, false, &mut |machine, state| {
                let now = state.world.notes.real.shared_reads;
                let is_there = state.handlers.is_empty() && machine.whereabouts(state).0 == line;
                let has_not_read = std::mem::replace(&mut reads, now) == now;
                steps = if has_not_read { steps + usize::from(is_there) } else { 0 };
                steps >= STEPS_ALONE
            });
            (steps >= STEPS_ALONE).then_some(())
        });
        caught.is_some()
    }

    /// An idle loop of this optimised build, which as written is a wait on one of the `plain` variables.
    pub fn hang_from_caching(
        &mut self,
        written: &mut Judge<'_>,
        plain: &[String],
    ) -> Option<(Witness, String)> {
        let poll = |&(notice, site): &(Notice, u32)| {
            let Notice::Polls(object) = notice else { return None };
            Some((
                location_of(&written.machine.program, site)?.line,
                written.machine.layout().objects[object].name.clone(),
            ))
        };
        let polls: Vec<_> = written
            .machine
            .harness
            .notices
            .iter()
            .filter_map(poll)
            .filter(|poll| plain.contains(&poll.1))
            .collect();
        polls.first()?;
        let mut idlings = self.idlings();
        // A loop that is empty as written is a halt on purpose.
        let meant = if idlings.is_empty() { BTreeMap::new() } else { written.idlings() };
        idlings.retain(|(line, name), _| {
            !meant.keys().any(|own| own.0 == *line || own.1.is_some() && own.1 == *name)
                && !written.is_endless_at(*line)
        });
        idlings.into_iter().find_map(|((line, name), walk)| {
            let is_named = |polled: &String| name.as_ref() == Some(polled);
            let (at, polled) =
                polls.iter().min_by_key(|poll| (!is_named(&poll.1), poll.0.abs_diff(line)))?;
            let waiting_at = walk.state.main.site(&self.machine.program).number();
            let site = walk.state.world.notes.real.last_shared.map_or(waiting_at, |own| own.1);
            let words = |_| never_read_again(polled, *at);
            let is_the_cause = meant.is_empty() || *at == line || is_named(polled);
            is_the_cause.then(|| (self.hung(walk, site, words), polled.clone()))
        })
    }
}

fn never_read_again(name: &str, line: u32) -> String {
    format!(
        "It hangs: `{name}` is not volatile, so the optimised code does not read it again, and line {line} waits for ever."
    )
}
