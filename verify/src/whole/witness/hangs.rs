//! Waits that never end: in a handler, with its handler off, or on a variable that the compiler has stopped reading.

use super::walk::{Walk, carrying_on, starting};
use super::{Hunter, Witness};
use crate::model::{Fork, What};
use crate::whole::chip::{Handler, SiteNumber};
use crate::whole::inventory::Inventory;
use crate::whole::machine::{Machine, State};
use crate::whole::rules::Wait;
use crate::whole::search::make_abstract;
use rustc_hash::FxHashSet;
use std::ops::RangeInclusive;

/// Main has looked this often at what only a handler can change, with interrupts off.
const MASKED_LOOKS: u16 = 2;
const MOST_STATES: usize = 4_000;
/// How often one hunt may ask whether a state can ever be left.
const MOST_QUESTIONS: usize = 200;
/// A variable keeps this many exact values, while that is asked.
const EXACT_VALUES: u32 = 4;
const LONGEST_CIRCLE: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub enum Hang {
    /// A handler never leaves the loop at this site.
    InHandler(SiteNumber),
    /// Main never leaves this wait, by its number.
    InWait(usize),
    /// Main turned interrupts off at this site, and never turns them on.
    Masked(SiteNumber),
}

impl Machine {
    /// Whether `holds` does in every state that can follow, whatever the inputs and the interrupts.
    fn always(&mut self, start: &State, holds: &dyn Fn(&Self, &State) -> bool) -> bool {
        if let Some(is_closed) = self.closure(start, holds) {
            return is_closed;
        }
        let (whole, setting) = (&self.harness, &self.setting);
        let saved = (setting.sharing.clone(), setting.widening.clone(), whole.wild.clone());
        let kept =
            whole.stepped.iter().map(|&place| whole.inventory.memory.all_of(place)).collect();
        let stamp = |machine: &Self| (machine.harness.discoveries, machine.setting.widening.growth);
        let answer = loop {
            make_abstract(self, &kept, EXACT_VALUES, 0);
            let (before, mut state) = (stamp(self), start.clone());
            self.setting.widening.apply(&mut state.world.memory);
            let answer = self.closure(&state, holds) == Some(true);
            if !answer || stamp(self) == before && !self.setting.sharing.has_learnt_more() {
                break answer;
            }
        };
        (self.setting.sharing, self.setting.widening, self.harness.wild) = saved;
        self.setting.is_abstract = false;
        self.setting.sharing.resize(self.setting.layout.cells());
        answer
    }

    /// `None` if there are too many states, or a real input would be needed.
    fn closure(&mut self, start: &State, holds: &dyn Fn(&Self, &State) -> bool) -> Option<bool> {
        let (mut seen, mut unexplored, mut choices) =
            (FxHashSet::default(), vec![start.clone()], Vec::new());
        let most = if self.setting.is_abstract { MOST_STATES } else { MOST_STATES / 20 };
        while let Some(state) = unexplored.pop() {
            if matches!(state.fork(), Fork::Input(_)) || seen.len() > most {
                return None;
            }
            choices.clear();
            self.choices(&state, &mut choices);
            if choices.is_empty() {
                return Some(false);
            }
            for &choice in &choices {
                let (mut next, mut key) = (state.clone(), Vec::new());
                self.harness.steps += 1;
                if self.make(&mut next, choice).is_err() || !holds(self, &next) {
                    return Some(false);
                }
                self.key(&next, &mut key);
                if !self.setting.is_abstract {
                    // Only a search learns which cells belong in a key.
                    key.extend(
                        (0..self.layout().cells()).map(|cell| next.world.memory.get(cell).byte()),
                    );
                }
                unexplored.extend(seen.insert(key).then_some(next));
            }
        }
        Some(true)
    }

    fn is_in(&self, state: &State, wait: &Wait) -> bool {
        !state.main.has_returned()
            && state.main.site(&self.program).is_among(wait.function, &wait.ops)
    }

    fn can_end(&self, state: &State, wait: &Wait) -> bool {
        self.harness
            .handlers
            .members(wait.writers)
            .any(|(number, _)| starting(self, state, number as u8).is_some())
    }

    /// Whether main is in a wait that no handler can end just now.
    fn waits_in_vain(&self, state: &State, wait: &Wait) -> bool {
        let is_certain =
            |(_, handler): (usize, &Handler)| !handler.is_assumed && !handler.is_a_callback();
        let is_cut_off = match wait.load {
            Some(_) => {
                wait.writers != 0
                    && self.harness.handlers.members(wait.writers).all(is_certain)
                    && !self.can_end(state, wait)
            }
            None => state.world.chip.cpu.is_masked && state.world.notes.real.has_read_the_clock,
        };
        wait.ends_it && is_cut_off && self.is_in(state, wait)
    }

    /// The line of a loop that main never leaves from here, and in which it reads nothing shared and no input. It is 0 if the loop has no line.
    fn idles_at(&mut self, state: &State) -> Option<u32> {
        let mut next = Walk::from(state);
        for _ in 0..LONGEST_CIRCLE {
            let choice = carrying_on(&next.state);
            if !next.state.handlers.is_empty()
                || next.state.fork() != Fork::None
                || !self.allows(&next.state, choice)
            {
                return None;
            }
            self.log = Some(Vec::new());
            next.make(self, choice);
            let events = self.log.take().unwrap_or_default();
            let is_a_look = |what: What| {
                matches!(what, What::Access { is_store: false, .. } | What::StoppedClock(_))
            };
            if next.stop.is_some()
                || events
                    .iter()
                    .any(|event| event.changes() || is_a_look(event.what) && event.is_visible)
            {
                return None;
            }
            if next.state.main == state.main
                && next.state.fork() == Fork::None
                && next.state.world.splits.is_empty()
            {
                return Some(state.main.location(&self.program).map_or(0, |place| place.line));
            }
        }
        None
    }
}

/// The line at which a run has ended up idle, and whether it has with no interrupt.
fn idling(machine: &mut Machine, walk: &Walk) -> Option<(u32, bool)> {
    let line = machine.idles_at(&walk.state).filter(|_| walk.stop.is_none())?;
    Some((line, walk.state.world.notes.real.has_run == 0))
}

/// From the first line of a wait's loop to its last.
fn lines_of(wait: &Wait, inventory: &Inventory) -> Option<RangeInclusive<u32>> {
    let locations = inventory.facts.program.functions[wait.function].locations[wait.ops.clone()]
        .iter()
        .flatten();
    let lines = locations.map(|place| place.line).filter(|&line| line > 0);
    Some(lines.clone().min()?..=lines.max()?)
}

impl Hunter {
    pub fn hang(&mut self, waits: &[Wait], work: usize) -> Option<(Hang, Witness)> {
        self.watch_queue(None);
        let (mut questions, mut hang) = (0, None);
        let mut hang_at = |machine: &mut Machine, state: &State| {
            let real = &state.world.notes.real;
            // A handler that waits for a pin is stuck only because a burst keeps that pin as it was.
            // Nor does a guess at what a library gives show that it ever comes to that loop.
            if state.is_stuck && !real.is_input_stale && !real.has_guessed {
                return Some(Hang::InHandler(
                    state.running_thread().site(&machine.program).number(),
                ));
            }
            if !state.handlers.is_empty()
                || state.fork() != Fork::None
                || questions > MOST_QUESTIONS
            {
                return None;
            }
            let wait = waits.iter().position(|wait| machine.waits_in_vain(state, wait));
            let is_masked = |_: &Machine, state: &State| state.world.chip.cpu.is_masked;
            let has_looked = is_masked(machine, state)
                && real.masked_looks >= MASKED_LOOKS
                && real.masked_looks.is_power_of_two();
            let in_wait = wait
                .filter(|&wait| {
                    machine.always(state, &|machine, state| {
                        machine.is_in(state, &waits[wait]) && !machine.can_end(state, &waits[wait])
                    })
                })
                .map(Hang::InWait);
            let found = in_wait.or_else(|| {
                (has_looked && machine.always(state, &is_masked))
                    .then_some(Hang::Masked(real.masked_at))
            });
            questions += usize::from(found.is_none() && (wait.is_some() || has_looked));
            found
        };
        let walk = self.walk_until(work, &mut |machine, walk| {
            let found = walk.stop.is_none().then(|| hang_at(machine, &walk.state)).flatten();
            hang = hang.or(found);
            found.is_some() && found == hang
        })?;
        Some((hang?, walk.into()))
    }

    /// A run of this optimised build that ends in an empty loop, where the code as it is written has one of these waits. Gives that one's number.
    pub fn hang_from_caching(
        &mut self,
        written: &mut Hunter,
        waits: &[&Wait],
        work: usize,
    ) -> Option<(usize, Witness)> {
        let inventory = written.machine.harness.inventory.clone();
        // A loop that is empty as it is written is a halt on purpose.
        let mut meant = FxHashSet::default();
        written.walk_until(work / 4, &mut |machine, walk| {
            meant.extend(idling(machine, walk));
            false
        });
        let lines: Vec<_> = waits.iter().map(|wait| lines_of(wait, &inventory)).collect();
        let wait_at = |machine: &mut Machine, walk: &Walk| {
            let (line, is_undisturbed) = idling(machine, walk)?;
            let own = lines
                .iter()
                .position(|lines| lines.as_ref().is_some_and(|lines| lines.contains(&line)));
            match own {
                Some(_) => own.filter(|_| meant.iter().all(|&(other, _)| other != line)),
                // With no interrupt the written code waits, and never idles.
                None => (waits.len() == 1
                    && is_undisturbed
                    && meant.iter().all(|&(_, is_undisturbed)| !is_undisturbed))
                .then_some(0),
            }
        };
        let walk = self.walk_until(work, &mut |machine, walk| wait_at(machine, walk).is_some())?;
        Some((wait_at(&mut self.machine, &walk)?, walk.into()))
    }
}
