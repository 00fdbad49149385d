//! The search that covers every value. Inputs are unknown, and variables are widened.

use super::watch::Blame;
use super::{Machine, State};
use crate::model::{Rule, Widening};
use crate::run::{Cause, Stop};
use ringside_sim::interleaving::scheduler::Choice;
use ringside_sim::interleaving::search::{Effect, Finding, Model, Search};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// Restarts and long steps may cost this much, for each state of the limit.
const WORK_FOR_A_STATE: usize = 5;
const SLICE: usize = 250;
/// A loop of up to eight turns, such as the copy of a number, stays exact.
const LEAST_LOOP_LIMIT: u32 = 9;
/// A block from `malloc` that is no larger than this is taken for a struct, and a larger one for an array.
const LARGEST_HEAP_STRUCT: usize = 64;

/// Which variables keep their exact values, and how many each.
#[derive(Clone, Default)]
pub struct Precision {
    /// With none named, all do.
    pub objects: BTreeSet<usize>,
    pub limit: u32,
}

impl Precision {
    pub const COARSEST: Self = Self { objects: BTreeSet::new(), limit: 1 };
}

/// What a search has learnt at one precision.
#[derive(Clone, Default)]
pub struct Abstraction {
    pub precision: Precision,
    widening: Widening,
    wild: FxHashSet<usize>,
}

impl Abstraction {
    pub fn new(precision: Precision) -> Self {
        Self { precision, ..Self::default() }
    }

    /// What is known of the variables that stay coarse is kept.
    pub fn refined(&self, precision: Precision) -> Self {
        Self { precision, widening: self.widening.clone(), wild: FxHashSet::default() }
    }
}

pub enum Proof {
    Complete,
    Suspected(Blame),
    /// Some path could not be followed.
    Gap(Stop),
    CutOff,
}

struct Prover<'a> {
    machine: &'a mut Machine,
    gap: Option<Stop>,
}

impl Model for Prover<'_> {
    type State = State;
    type Fault = Blame;

    fn choices(&self, state: &State, choices: &mut Vec<Choice>) {
        self.machine.choices(state, choices);
    }

    fn step(&mut self, state: &mut State, choice: Choice) -> Result<Effect, Blame> {
        self.machine.harness.steps += 1;
        let stop = self.machine.make(state, choice).err();
        let is_past_bound = stop.is_some();
        match (stop, state.world.notes.watch.blame) {
            (Some(_), Some(blame)) => return Err(blame),
            (Some(Stop { cause: Cause::Fault(_), .. }) | None, _) => {}
            (gap, _) => self.gap = self.gap.take().or(gap),
        }
        if state.is_stuck {
            let site = state.running_thread().site(&self.machine.program).number();
            self.machine.harness.notices.insert((super::world::Notice::Waits, site));
        }
        Ok(Effect { took_an_item: true, is_past_bound, ..Effect::default() })
    }

    fn key(&self, state: &State, key: &mut Vec<u8>) {
        self.machine.key(state, key);
    }
}

impl Machine {
    /// `count` is told of the states as they are found.
    pub(super) fn prove(
        &mut self,
        reset: &State,
        abstraction: &mut Abstraction,
        limit: usize,
        count: &mut dyn FnMut(usize),
    ) -> Proof {
        self.abstractly(abstraction, |machine, precision| {
            let end = machine.work() + WORK_FOR_A_STATE * limit;
            loop {
                machine.set_rules(precision);
                let proof = match machine.started(reset) {
                    Ok(start) => machine.search(start, limit, end, count),
                    Err(stop) => Some(Proof::Gap(stop)),
                };
                match proof {
                    Some(proof) => return proof,
                    None if machine.work() > end => return Proof::CutOff,
                    None => {}
                }
            }
        })
    }

    /// Does something with unknown values, and then goes back to real ones.
    pub(super) fn abstractly<T>(
        &mut self,
        abstraction: &mut Abstraction,
        act: impl FnOnce(&mut Self, &Precision) -> T,
    ) -> T {
        let swap = |machine: &mut Self, abstraction: &mut Abstraction| {
            std::mem::swap(&mut machine.setting.widening, &mut abstraction.widening);
            std::mem::swap(&mut machine.harness.wild, &mut abstraction.wild);
            machine.setting.is_abstract ^= true;
        };
        swap(self, abstraction);
        let result = act(self, &abstraction.precision);
        swap(self, abstraction);
        result
    }

    pub(super) fn set_rules(&mut self, precision: &Precision) {
        let (atlas, statics) = (&self.harness.atlas, self.program.layout.cells());
        let rule = |cell: usize| {
            let piece = atlas.at(cell);
            let is_heap_struct = cell >= statics
                && piece.array.as_ref().is_some_and(|block| block.len() <= LARGEST_HEAP_STRUCT);
            let is_named =
                precision.objects.is_empty() || precision.objects.contains(&piece.object);
            let limit = if is_named && (piece.array.is_none() || is_heap_struct) {
                precision.limit
            } else {
                1
            };
            Some(Rule {
                class: if is_heap_struct { cell } else { atlas.class(cell) } as u32,
                limit,
                is_pointer: piece.is_pointer,
            })
        };
        let has_array = self.harness.focus.as_ref().is_some_and(|focus| {
            atlas.pieces_in(focus.cells.clone()).iter().any(|piece| piece.array.is_some())
        });
        let rules = (0..self.layout().cells()).map(rule).collect();
        self.setting.widening.set_rules(
            rules,
            if !has_array { LEAST_LOOP_LIMIT } else { precision.limit.max(LEAST_LOOP_LIMIT) },
        );
        self.setting.sharing.assume_what_was_learnt();
    }

    /// `None` if it learnt something that it should have assumed, and so proves nothing.
    fn search(
        &mut self,
        start: State,
        limit: usize,
        end: usize,
        count: &mut dyn FnMut(usize),
    ) -> Option<Proof> {
        let stamp = |machine: &Self| {
            (
                machine.harness.lessons,
                machine.setting.widening.growth,
                machine.setting.sharing.has_learnt_more(),
            )
        };
        let before = (self.harness.lessons, self.setting.widening.growth, false);
        let mut search = Search::new(Prover { machine: self, gap: None }, start, limit);
        // It goes on for a while after that, so that one restart does for many lessons.
        let (mut restart_at, mut counted) = (None, 0);
        loop {
            let finding = search.advance(SLICE);
            count(search.states() - std::mem::replace(&mut counted, search.states()));
            let is_stale = stamp(search.model.machine) != before;
            match finding {
                Some(Finding::Fault(blame, _)) => return Some(Proof::Suspected(blame)),
                Some(_) if is_stale => return None,
                Some(Finding::CutOff) => return Some(Proof::CutOff),
                Some(_) => return Some(search.model.gap.map_or(Proof::Complete, Proof::Gap)),
                None if search.model.machine.work() > end => return Some(Proof::CutOff),
                None if is_stale
                    && *restart_at.get_or_insert(counted + counted / 2 + 2 * SLICE) < counted =>
                {
                    return None;
                }
                None => {}
            }
        }
    }
}
