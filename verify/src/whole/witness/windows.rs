//! Walks until a window opens, and then tries its handlers inside it.

use super::probe::Probe;
use super::walk::{Temper, Walk, carrying_on, starting};
use super::{Hunter, Witness, is_past_set_up};
use crate::model::Fork;
use crate::whole::machine::{Asked, State, Watched};
use crate::whole::rules::{Kind, Window};
use crate::whole::search::MOST_WINDOWS;
use ringside_scheduler::{Choice, MOST_HANDLERS};
use std::rc::Rc;

/// Two bytes' worth of counting, and a little more.
const MOST_FIRINGS: u32 = 66_000;
/// A handler that has not changed the number in this many runs is not counting in it.
const MOST_IDLE_FIRINGS: u32 = 1_100;
const FIRINGS_BEFORE_A_TEST: u32 = 300;
const FIRINGS_BEFORE_A_PAIR: u32 = 70;
/// In milliseconds or microseconds.
const LONG_PAUSE: u32 = 100_000;
const MOST_STEPS_TO_TOGGLE: usize = 200;
/// Every so many runs, one goes on for as long as the work allows.
const RUNS_FOR_A_PATIENT_ONE: usize = 12;

/// The latest moment at which a handler could have started: the number of steps up to it, and the state.
type Anchor = Option<(usize, Rc<State>)>;

/// What has been spent on one window.
#[derive(Clone, Copy, Default)]
struct Effort {
    probes: usize,
    work: usize,
}

impl Hunter {
    /// For each window, a run in which an interrupt inside it does what none before or after it can.
    pub fn window_harms(&mut self, windows: &[Window], work: usize) -> Vec<Option<Witness>> {
        let share = work / windows.len().div_ceil(MOST_WINDOWS).max(1);
        windows.chunks(MOST_WINDOWS).flat_map(|some| self.hunt_in(some, share)).collect()
    }

    fn hunt_in(&mut self, windows: &[Window], work: usize) -> Vec<Option<Witness>> {
        self.watch_queue(None);
        let whole = &mut self.machine.harness;
        whole.watched =
            windows.iter().map(|window| Watched::of(window, &whole.inventory)).collect();
        let (mut found, mut efforts) =
            (vec![None; windows.len()], vec![Effort::default(); windows.len()]);
        let (begun, end) = (self.machine.work(), self.machine.work() + work);
        for run in 0..work {
            let (mut walk, mut temper) = (Walk::from(&self.start), self.walker.temper(run));
            let is_patient = run % RUNS_FOR_A_PATIENT_ONE == RUNS_FOR_A_PATIENT_ONE - 1;
            let mut left = if is_patient { work / 6 } else { self.length().min(20 * (run + 1)) };
            let mut anchors: [Anchor; MOST_HANDLERS] = Default::default();
            while left > 0 && self.machine.work() < end && found.iter().any(Option::is_none) {
                let before = Rc::new(walk.state.clone());
                for handler in (0..self.machine.harness.handlers.all.len())
                    .filter(|&handler| starting(&self.machine, &before, handler as u8).is_some())
                {
                    anchors[handler] = Some((walk.schedule.len(), before.clone()));
                }
                if !self.step(&mut walk, &mut temper) {
                    break;
                }
                left -= usize::from(is_past_set_up(&walk));
                let opened = std::mem::take(&mut walk.state.world.notes.watch.opened);
                for (number, window) in
                    windows.iter().enumerate().filter(|(number, _)| opened >> number & 1 == 1)
                {
                    let is_under_way = before.world.notes.watch.is_open(number)
                        && matches!(window.kind, Kind::Split | Kind::Reentered);
                    // No window may take all of the work, or the walks would never come to the others.
                    let has_its_share = efforts[number].work * (windows.len() + 1)
                        > self.machine.work() - begun + work / 4;
                    if found[number].is_some() || is_under_way || has_its_share {
                        continue;
                    }
                    let intruders: Vec<_> = self
                        .machine
                        .harness
                        .handlers
                        .members(window.intruders)
                        .map(|(handler, _)| handler)
                        .collect();
                    let handler = intruders[efforts[number].probes % intruders.len()];
                    let (length, state) = anchors[handler]
                        .clone()
                        .unwrap_or((walk.schedule.len() - 1, before.clone()));
                    let lead = walk
                        .schedule
                        .last()
                        .copied()
                        .filter(|&choice| before.world.chip.starts(choice).is_some());
                    let (probe, spent) = (
                        Probe { number, kind: window.kind, handler: handler as u8, lead },
                        self.machine.work(),
                    );
                    let round = efforts[number].probes / intruders.len() + 1;
                    let is_thorough = round.is_power_of_two();
                    let warming =
                        if is_thorough { spent + work / (2 * windows.len()) } else { spent };
                    let makes_edges =
                        is_thorough && round.ilog2() % 2 == 1 && window.kind == Kind::Split;
                    let edges = makes_edges
                        .then(|| self.set_pins_toggling(probe.handler, &state))
                        .flatten();
                    let lead_in = edges.unwrap_or_else(|| Walk::from(&*state));
                    let witness = self.warm_up_and_probe(probe, &lead_in.state, &temper, warming);
                    found[number] = witness.map(|witness| Witness {
                        schedule: [&walk.schedule[..length], &lead_in.schedule, &witness.schedule]
                            .concat(),
                        ..witness
                    });
                    efforts[number] = Effort {
                        probes: efforts[number].probes + 1,
                        work: efforts[number].work + self.machine.work() - spent,
                    };
                }
            }
            if self.is_spent(end) || found.iter().all(Option::is_some) {
                break;
            }
        }
        self.machine.harness.watched.clear();
        found
    }

    /// Runs a handler with its pins low and then high, so that a burst of it sees one edge after another.
    /// Its clocks are given long pauses, which get past any debouncing.
    fn set_pins_toggling(&mut self, handler: u8, state: &State) -> Option<Walk> {
        let mut walk = Walk::from(state);
        for level in [0, u32::MAX] {
            let start = starting(&self.machine, &walk.state, handler);
            walk.make(&mut self.machine, start.filter(|_| state.handlers.is_empty())?);
            while !walk.state.handlers.is_empty() && walk.stop.is_none() {
                let choice = match (walk.state.fork(), walk.state.world.notes.real.asked) {
                    (Fork::Input(_), (Asked::Time(_), _)) => Choice::Input(LONG_PAUSE),
                    (Fork::Input(bits), _) => Choice::Input(level & bits),
                    _ => carrying_on(&walk.state),
                };
                if walk.schedule.len() > MOST_STEPS_TO_TOGGLE
                    || !self.machine.allows(&walk.state, choice)
                {
                    return None;
                }
                walk.make(&mut self.machine, choice);
            }
            walk.stop.is_none().then_some(())?;
        }
        let was_asked = walk.schedule.iter().any(|choice| matches!(choice, Choice::Input(_)));
        was_asked.then_some(walk)
    }

    /// Tries the window as things stand, and then after more and more runs of the handler, until the work has come to `end`.
    fn warm_up_and_probe(
        &mut self,
        probe: Probe,
        anchor: &State,
        temper: &Temper,
        end: usize,
    ) -> Option<Witness> {
        let mut state = anchor.clone();
        state.world.notes.watch = Default::default();
        let most = match probe.kind {
            _ if !state.handlers.is_empty() => 0,
            Kind::Split => MOST_FIRINGS,
            Kind::TestThenUse => FIRINGS_BEFORE_A_TEST,
            Kind::Pair => FIRINGS_BEFORE_A_PAIR,
            Kind::LostUpdate | Kind::Reentered => 2,
        };
        let numbers = self.wide_numbers(probe);
        let mut last_change = 0;
        for firings in 0..=most {
            let (burst, mut next) =
                (Choice::Burst { handler: probe.handler, times: 1 }, state.clone());
            self.machine.harness.steps += 1;
            let can_fire = self.machine.allows(&next, burst)
                && self.machine.make(&mut next, burst).is_ok()
                && next.handlers.is_empty();
            let changed_parts = numbers
                .iter()
                .map(|cells| self.changed_parts([&state, &next], cells))
                .max()
                .unwrap_or(0);
            last_change = if changed_parts > 0 { firings } else { last_change };
            let is_worth_a_try = firings < 2 || probe.kind != Kind::Split || changed_parts > 1;
            if let Some(mut witness) =
                is_worth_a_try.then(|| self.probe(probe, &state, temper)).flatten()
            {
                witness.schedule.splice(
                    ..0,
                    (firings > 0)
                        .then_some(Choice::Burst { handler: probe.handler, times: firings }),
                );
                return Some(witness);
            }
            if !can_fire
                || self.machine.work() > end
                || firings > last_change + if numbers.is_empty() { 2 } else { MOST_IDLE_FIRINGS }
                    && probe.kind == Kind::Split
            {
                break;
            }
            state = next;
        }
        None
    }

    /// The cells of the first few numbers that the window may move in parts.
    fn wide_numbers(&self, probe: Probe) -> Vec<std::ops::Range<usize>> {
        const MOST: usize = 8;
        let (whole, layout) = (&self.machine.harness, self.machine.layout());
        let watched = whole.watched[probe.number];
        let places =
            whole.inventory.touched_at(watched.sites[0]).iter().map(|&(place, _)| place).collect();
        let objects = (0..layout.objects.len()).filter(|&object| whole.is_among(object, &places));
        let pieces = objects.flat_map(|object| whole.atlas.pieces_in(layout.cells_of(object)));
        pieces
            .map(|piece| piece.cells.clone())
            .filter(|cells| cells.len() > self.machine.program.cpu.word_bytes())
            .take(MOST)
            .collect()
    }

    fn changed_parts(&self, states: [&State; 2], cells: &std::ops::Range<usize>) -> usize {
        let [before, after] = states.map(|state| state.world.memory.read(cells.clone()).bits);
        let changes = (before ^ after).to_le_bytes();
        changes
            .chunks(self.machine.program.cpu.word_bytes())
            .filter(|part| part.iter().any(|&byte| byte != 0))
            .count()
    }
}
