//! One search of one slice.

use super::Budget;
use super::slice::Slice;
use crate::model::Rule;
use crate::run::{Cause, Stop};
use crate::whole::chip::Handler;
use crate::whole::inventory::{Bytes, Inventory, Place};
use crate::whole::machine::{Machine, State, Watched, WatchedQueue, Whole};
use crate::whole::rules::{Queue, Window};
use ringside_scheduler::Choice;
use ringside_scheduler::search::{Effect, Finding, Model, Search};
use std::collections::BTreeSet;
use std::rc::Rc;

/// Restarts and long steps may cost this much, for each state of the limit.
const WORK_FOR_A_STATE: usize = 5;
const STATES_AT_A_TIME: usize = 250;
/// A loop of up to eight turns, such as the copy of a number, stays exact.
const LEAST_LOOP_LIMIT: u32 = 9;
/// The HAL's handles hold settings, which say how its callbacks come.
const EXACT_SETTINGS: u32 = 3;
/// A block from `malloc` that is no larger than this is taken for a struct, and a larger one for an array.
const LARGEST_HEAP_STRUCT: usize = 64;

pub struct Prover<'a> {
    machine: Machine,
    reset: State,
    slice: &'a Slice,
}

/// One pass over the states. Its fault is that nothing is left to prove.
struct Pass<'a> {
    machine: &'a mut Machine,
    /// The windows that a handler has got into, as bits.
    suspects: u64,
}

enum Ending {
    /// With the suspects.
    Complete(u64),
    /// It learnt something that it should have assumed, and so proves nothing.
    Stale,
    Hopeless,
    CutOff,
}

impl Model for Pass<'_> {
    type State = State;
    type Fault = ();

    fn choices(&self, state: &State, choices: &mut Vec<Choice>) {
        self.machine.choices(state, choices);
    }

    fn step(&mut self, state: &mut State, choice: Choice) -> Result<Effect, ()> {
        self.machine.harness.steps += 1;
        let stop = self.machine.make(state, choice).err();
        let (notes, whole) = (&mut state.world.notes, &self.machine.harness);
        self.suspects |= std::mem::take(&mut notes.watch.violated);
        if stop.is_some() || state.is_stuck {
            self.suspects |= notes.watch.entered(&whole.watched);
        }
        let is_a_gap =
            matches!(stop, Some(Stop { cause: Cause::Doubt(_) | Cause::Refused(_), .. }));
        let are_all_suspect =
            self.suspects.count_ones() as usize == whole.watched.len() && whole.queue.is_none();
        if is_a_gap || are_all_suspect || notes.ledger.harmed_at.is_some() {
            return Err(());
        }
        Ok(Effect { took_an_item: true, is_past_bound: stop.is_some(), ..Effect::default() })
    }

    fn key(&self, state: &State, key: &mut Vec<u8>) {
        self.machine.key(state, key);
    }
}

/// From now on inputs are unknown, and only the `kept` variables have more than one exact value each.
pub fn make_abstract(machine: &mut Machine, kept: &BTreeSet<Bytes>, limit: u32, loop_limit: u32) {
    let whole = &machine.harness;
    let statics = machine.program.layout.cells();
    let kept_places: BTreeSet<_> = kept.iter().map(|bytes| bytes.place()).collect();
    let rule = |cell: usize| {
        let piece = whole.atlas.at(cell);
        let is_heap_struct = cell >= statics
            && piece.array.as_ref().is_none_or(|block| block.len() <= LARGEST_HEAP_STRUCT);
        let is_a_kept_field = || {
            let offset = cell - machine.program.layout.cells_of(piece.object).start;
            let byte = Bytes::at(Place::Global(piece.object), offset as i64, 1);
            kept.iter().any(|bytes| bytes.overlaps(byte))
        };
        let is_kept = whole.is_among(piece.object, &kept_places)
            && if cell < statics {
                piece.array.is_none() && is_a_kept_field()
            } else {
                is_heap_struct
            };
        let is_a_handle = whole.facts.board.is_stm32()
            && cell < statics
            && !whole.inventory.memory.is_followed(Place::Global(piece.object))
            && piece.array.is_none();
        let class = if is_heap_struct { cell } else { whole.atlas.class(cell) } as u32;
        Some(Rule {
            class,
            limit: if is_kept {
                limit
            } else if is_a_handle {
                EXACT_SETTINGS
            } else {
                1
            },
            is_pointer: piece.is_pointer,
        })
    };
    let rules = (0..machine.layout().cells()).map(rule).collect();
    machine.setting.widening.set_rules(rules, loop_limit.max(LEAST_LOOP_LIMIT));
    machine.setting.sharing.assume_what_was_learnt();
    machine.setting.is_abstract = true;
}

impl<'a> Prover<'a> {
    pub fn new(
        inventory: &Rc<Inventory>,
        slice: &'a Slice,
        windows: &[Window],
        queue: Option<&Queue>,
    ) -> Self {
        let (mut machine, reset) = Whole::machine(inventory, slice.facts.clone(), true);
        let (whole, layout) = (&mut machine.harness, &slice.facts.program.layout);
        whole.stepped = slice.watched.clone();
        whole.watched = windows.iter().map(|window| Watched::of(window, inventory)).collect();
        whole.queue = queue.map(|queue| {
            Rc::new(WatchedQueue {
                slots: slice.slots.unwrap_or(queue.slots()),
                ..WatchedQueue::of(queue, inventory)
            })
        });
        let callbacks = inventory.handlers.those(Handler::is_a_callback);
        for object in 0..layout.objects.len() {
            let place = Place::Global(object);
            let mut stores = inventory.accesses_to(place).filter(|(_, access)| access.is_store);
            let is_stored = stores.clone().next().is_some();
            let is_loose = !inventory.memory.is_followed(place)
                || stores.any(|(_, store)| {
                    store.handler().is_some_and(|handler| callbacks >> handler & 1 == 1)
                });
            let is_needed = slice.kept.iter().any(|bytes| bytes.place() == place)
                || slice.watched.contains(&place)
                || whole.holds_pointers(object);
            whole.free.push(is_stored && !is_needed && !is_loose);
            whole.wild.extend(
                layout
                    .cells_of(object)
                    .filter(|&cell| is_loose && !whole.atlas.at(cell).is_pointer),
            );
        }
        Self { machine, reset, slice }
    }

    /// Gives the windows that it cannot clear, as bits. `None` proves nothing at all.
    pub fn run(&mut self, budget: &mut Budget<'_>, met_its_limit: &mut bool) -> Option<u64> {
        let end = WORK_FOR_A_STATE * budget.most_states;
        let has_arrays = self.slice.watched.iter().any(|&place| {
            self.machine
                .harness
                .inventory
                .accesses_to(place)
                .any(|(_, access)| !access.bytes.extent.is_exact())
        });
        let loop_limit = if has_arrays || self.slice.rule == crate::report::Rule::Searched {
            self.slice.limit
        } else {
            0
        };
        loop {
            make_abstract(
                &mut self.machine,
                &self.slice.kept,
                self.slice.limit,
                self.slice.slots.map_or(loop_limit, |slots| 2 * slots as u32),
            );
            let start = self.machine.started(&self.reset).ok()?;
            match self.pass(start, end, budget) {
                Ending::Complete(suspects) => return Some(suspects),
                Ending::Stale if self.machine.work() <= end => {}
                Ending::Hopeless => return None,
                Ending::Stale | Ending::CutOff => {
                    *met_its_limit = true;
                    return None;
                }
            }
        }
    }

    fn pass(&mut self, start: State, end: usize, budget: &mut Budget<'_>) -> Ending {
        let stamp =
            |machine: &Machine| (machine.harness.discoveries, machine.setting.widening.growth);
        let before = stamp(&self.machine);
        let mut search = Search::new(
            Pass { machine: &mut self.machine, suspects: 0 },
            start,
            budget.most_states,
        );
        // It goes on for a while after a discovery, so that one restart does for many.
        let (mut restart_at, mut counted) = (None, 0);
        loop {
            let finding = search.advance(STATES_AT_A_TIME);
            let has_time = (budget.count)(search.states() - counted);
            counted = search.states();
            let machine = &*search.model.machine;
            let is_stale = stamp(machine) != before || machine.setting.sharing.has_learnt_more();
            match finding {
                Some(Finding::Fault(..)) => return Ending::Hopeless,
                Some(_) if is_stale => return Ending::Stale,
                Some(Finding::CutOff) => return Ending::CutOff,
                Some(_) => return Ending::Complete(search.model.suspects),
                None if machine.work() > end || !has_time => return Ending::CutOff,
                None if is_stale
                    && *restart_at.get_or_insert(counted + counted / 2 + 2 * STATES_AT_A_TIME)
                        < counted =>
                {
                    return Ending::Stale;
                }
                None => {}
            }
        }
    }
}
