//! One run from just before a window, with a handler at chosen steps. All the runs of a trial get the same inputs.

use super::observation::Observation;
use super::probe::Probe;
use super::walk::{Walk, Walker, carrying_on, starting};
use crate::model::{Fork, Harness};
use crate::whole::chip::SiteNumber;
use crate::whole::known::Clock;
use crate::whole::machine::{Asked, Machine, State};
use ringside_scheduler::Choice;
use ringside_scheduler::device::Dma;
use rustc_hash::FxHashMap;

/// Main gets this many turns after the window, to show what it makes of things.
const QUIET_TURNS: u32 = 3;
const MOST_STEPS: usize = 2_500;

pub struct Trial<'a> {
    pub machine: &'a mut Machine,
    pub walker: &'a mut Walker,
    pub probe: Probe,
    pub anchor: &'a State,
    /// By the site, and the firing that asks. The interrupted code counts as firing 0.
    pub inputs: FxHashMap<(SiteNumber, usize), u32>,
    /// For each clock, how far it has moved on by the window, and how far in each quiet turn.
    pub pauses: [[u32; 2]; 2],
    pub is_high_first: bool,
    /// The number of steps after which the window has closed if nothing interrupts, and the turn in which it has.
    pub close: (usize, u32),
}

/// How far a run is to go.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    /// Until the window has closed, and every firing is over.
    Window,
    /// On through the quiet turns.
    Aftermath,
}

pub struct Run {
    pub walk: Walk,
    pub observation: Observation,
    /// How many of its steps lead up to the end of the window.
    pub shown: usize,
}

/// Whether the handler is one of DMA's, which can write another byte on its way to raising it.
fn dma_leads_to(machine: &Machine, state: &State, handler: u8) -> bool {
    let line = machine.harness.lines().get(usize::from(handler));
    line.is_some_and(|&line| Dma::serves(line)) && machine.allows(state, Dma::WRITES)
}

impl Trial<'_> {
    fn input(&mut self, state: &State, firing: usize, bits: u32) -> Choice {
        let real = &state.world.notes.real;
        let (asked, site) = real.asked;
        Choice::Input(match asked {
            Asked::Time(clock) => self.time_to_pass(clock, state),
            _ => {
                *self.inputs.entry((site, firing)).or_insert_with(|| self.walker.value(asked, site))
                    & bits
            }
        })
    }

    /// Every reading near the window gives the same time, whichever comes first.
    fn time_to_pass(&self, clock: Clock, state: &State) -> u32 {
        let (real, [first, each]) = (&state.world.notes.real, self.pauses[clock as usize]);
        let quiet_turns = real.turns.saturating_sub(self.close.1.saturating_add(1));
        let passed = real.clocks[clock as usize]
            .wrapping_sub(self.anchor.world.notes.real.clocks[clock as usize]);
        first.saturating_add(each.saturating_mul(quiet_turns)).saturating_sub(passed)
    }

    fn going_on(&mut self, state: &State, firing: usize) -> Choice {
        match state.fork() {
            Fork::Input(bits) => self.input(state, firing, bits),
            Fork::HighFirst if self.is_high_first && firing == 0 => Choice::OtherWay,
            _ => carrying_on(state),
        }
    }

    /// Finds where the window closes for the last time, if nothing interrupts.
    pub fn find_the_close(&mut self) -> Option<(usize, u32)> {
        let (mut walk, mut close, number) =
            (Walk::from(self.anchor), None::<(usize, u32)>, self.probe.number);
        let last_turn = self.anchor.world.notes.real.turns + 2;
        while walk.stop.is_none() && walk.schedule.len() < MOST_STEPS {
            let lead = self.probe.lead.filter(|_| walk.schedule.is_empty());
            let choice = lead.unwrap_or_else(|| self.going_on(&walk.state, 0));
            if !self.machine.allows(&walk.state, choice) {
                break;
            }
            let turn = walk.state.world.notes.real.turns;
            walk.make(self.machine, choice);
            let notes = &mut walk.state.world.notes;
            if std::mem::take(&mut notes.watch.closed) >> number & 1 == 1 {
                close = Some((walk.schedule.len(), notes.real.turns));
            }
            let has_been_shut =
                notes.watch.opened >> number & 1 == 1 && !notes.watch.is_open(number);
            if has_been_shut
                || notes.real.turns > last_turn
                || close.is_some() && notes.real.turns > turn
            {
                break;
            }
        }
        close
    }

    /// The handler starts after each of these numbers of steps, or as soon after as it can.
    pub fn run(&mut self, positions: &[usize], extent: Extent) -> Run {
        let depth = self.anchor.handlers.len();
        let mut run = Run {
            walk: Walk::from(self.anchor),
            observation: Observation::new(self.anchor, self.probe),
            shown: 0,
        };
        let (mut steps, mut fired, mut is_inside) = (0, 0, false);
        let mut level = depth;
        while run.walk.stop.is_none() && run.walk.schedule.len() < MOST_STEPS {
            let state = &run.walk.state;
            is_inside &= state.handlers.len() > level;
            let is_due =
                !is_inside && positions.get(fired).is_some_and(|&position| position <= steps);
            let start = starting(self.machine, state, self.probe.handler).filter(|_| is_due);
            if is_due && start.is_none() && dma_leads_to(self.machine, state, self.probe.handler) {
                run.walk.make(self.machine, Dma::WRITES);
                continue;
            }
            let is_past_it = !is_inside && start.is_none() && steps >= self.close.0;
            if is_past_it && run.shown == 0 {
                run.shown = run.walk.schedule.len();
            }
            if is_past_it && fired == positions.len() {
                run.observation.window_has_ended(state);
            }
            let is_quiet = is_past_it && state.handlers.is_empty();
            if is_past_it && extent == Extent::Window {
                break;
            }
            if is_quiet
                && (state.world.notes.real.turns > self.close.1 + QUIET_TURNS + 1
                    || run.observation.goes_in_a_circle(state))
            {
                run.observation.is_complete = true;
                break;
            }
            if start.is_some() {
                (fired, is_inside, level) = (fired + 1, true, state.handlers.len());
            }
            let lead = self.probe.lead.filter(|_| steps == 0 && !is_inside);
            let choice = start
                .or(lead)
                .unwrap_or_else(|| self.going_on(state, if is_inside { fired } else { 0 }));
            if !self.machine.allows(state, choice) {
                run.observation.is_complete = true;
                break;
            }
            steps += usize::from(!is_inside);
            let actor = state.world.chip.actor_of(choice);
            self.machine.log = Some(Vec::new());
            run.walk.make(self.machine, choice);
            let events = self.machine.log.take().unwrap_or_default();
            run.observation.take_in(self.machine, actor, is_inside, &events);
        }
        run
    }
}
