//! Which handlers can start at a point, and what they may have done to the values that are known there.

use super::access::Access;
use super::analysis::Analysis;
use super::graph::NodeId;
use super::interval::Interval;
use super::points_to::{Abstract, Bytes, Place};
use super::state::{Guards, State};
use crate::board::{Cpu, Gate};
use crate::whole::chip::{Handler, HandlerSet, Source, handler_set, stm32};
use ringside_scheduler::Actor;
use std::rc::Rc;

#[derive(Clone, Default, PartialEq)]
pub struct Openness {
    pub open: HandlerSet,
    /// Those that could start too, if this call of absent code has turned interrupts on.
    pub if_unmasked: Option<(HandlerSet, NodeId)>,
    pub begun: HandlerSet,
    pub is_masked: bool,
    pub may_be_masked: bool,
    /// What is known there of the variables that handlers use.
    pub values: Vec<(Bytes, Interval)>,
}

impl Openness {
    /// Whether a handler that starts here can pass these tests.
    pub fn allows(&self, guards: &Guards) -> bool {
        self.values.iter().all(|&(bytes, value)| {
            guards.get(&bytes).is_none_or(|guard| guard.meet(value, bytes.width()).is_some())
        })
    }
}

pub fn register_byte(address: u64) -> Bytes {
    Bytes::at(Place::Register(address), 0, 1)
}

impl Analysis {
    /// Only its bits that decide who may interrupt are followed.
    pub(super) fn register_value(&self, state: &State, address: u64) -> Interval {
        let (bytes, deciding) = (register_byte(address), self.handlers.deciding(address));
        let value = match state.remembered.get(&bytes) {
            Some(entry) => entry.value.number,
            None => {
                let at_reset = Interval::from(u64::from(deciding.at_reset));
                self.memory.stored(bytes).map_or(at_reset, |stored| stored.number.join(at_reset))
            }
        };
        Interval::up_to(0xFF).overlaid(value, deciding.bits.into())
    }

    pub(super) fn may_be_open(&self, state: &State, gate: &Gate) -> bool {
        let known = self.register_value(state, gate.address).known(8);
        (known.bits | known.unknown) as u8 & gate.bits != 0
    }

    /// The most urgent group priority that a byte may give, and the least.
    pub(super) fn priority_now(&self, state: &State, address: Option<u64>) -> (u8, u8) {
        let Some(address) = address else { return (0, 0) };
        let (low, high) = self.register_value(state, address).bounds(8, false);
        let (finest, coarsest) = self.register_value(state, stm32::GROUPING).bounds(8, false);
        (
            stm32::group_priority(low as u8, coarsest.min(7) as u8),
            stm32::group_priority(high as u8, finest.min(7) as u8),
        )
    }

    /// The handlers that are switched on, and urgent enough to interrupt the context.
    fn admitted(&mut self, state: &State) -> HandlerSet {
        let is_on =
            |handler: &Handler| handler.gates.iter().all(|gate| self.may_be_open(state, gate));
        let on = self.handlers.those(|handler| {
            !matches!(handler.source, Source::Polled | Source::Task) && is_on(handler)
        });
        let Actor::Handler(running) = self.actor else {
            self.note_priorities(state, on);
            return on & self.above_base_priority(state);
        };
        let others = !(1 << running);
        let callbacks = self.handlers.those(Handler::is_a_callback);
        let outranks =
            |number: usize| self.priorities[number].0 < self.priorities[usize::from(running)].1;
        match self.facts.program.cpu {
            _ if callbacks >> running & 1 == 1 => on & others,
            Cpu::Avr => on & !callbacks,
            Cpu::CortexM => {
                let urgent = self
                    .handlers
                    .members(on & others & !callbacks)
                    .filter(|&(number, _)| outranks(number));
                handler_set(urgent.map(|(number, _)| number)) & self.above_base_priority(state)
            }
        }
    }

    fn above_base_priority(&self, state: &State) -> HandlerSet {
        let (lowest, highest) = state.base_priority.bounds(8, false);
        let passes =
            |number: &usize| lowest == 0 || i128::from(self.priorities[*number].0) < highest;
        handler_set((0..self.handlers.all.len()).filter(passes))
    }

    /// A handler's priority matters only while it is on.
    fn note_priorities(&mut self, state: &State, on: HandlerSet) {
        for number in (0..self.handlers.all.len()).filter(|number| on >> number & 1 == 1) {
            let (urgent, lazy) = self.priority_now(state, self.handlers.all[number].priority);
            let known = self.priorities[number];
            self.priorities[number] = (known.0.min(urgent), known.1.max(lazy));
            self.has_learnt |= self.priorities[number] != known;
        }
    }

    /// Lets every handler that can start here run, any number of times. `also` are to run too.
    pub(super) fn stabilise(&mut self, state: &mut State, also: HandlerSet) -> Rc<Openness> {
        loop {
            let admitted = self.admitted(state);
            let is_masked = state.mask.exact() == Some(1);
            let open = if is_masked { 0 } else { admitted };
            let if_unmasked = state.absent_call.filter(|_| is_masked).map(|call| (admitted, call));
            let running = open | also | if_unmasked.map_or(0, |(handlers, _)| handlers);
            state.begun |= running;
            let is_seen = |bytes: Bytes| {
                self.users.get(&bytes.place()).is_some_and(|users| users & running != 0)
            };
            state.publish(is_seen, &mut self.memory);

            let is_used = |bytes: &Bytes| {
                matches!(bytes.place(), Place::Global(_)) && self.users.contains_key(&bytes.place())
            };
            let values = state.remembered.iter().filter(|(bytes, _)| is_used(bytes));
            let values = values.map(|(&bytes, entry)| (bytes, entry.value.number)).collect();
            let may_be_masked = state.mask.exact() != Some(0);
            let openness = Openness {
                open,
                if_unmasked,
                begun: state.begun,
                is_masked,
                may_be_masked,
                values,
            };
            if running == 0 || !self.apply_stores(state, running, &openness) {
                if *self.openness != openness {
                    self.openness = Rc::new(openness);
                }
                return self.openness.clone();
            }
        }
    }

    /// `true` if any value has grown.
    fn apply_stores(&self, state: &mut State, running: HandlerSet, openness: &Openness) -> bool {
        let can_run = |store: &&Access| {
            store.handler().is_some_and(|handler| running >> handler & 1 == 1)
                && openness.allows(&store.guards)
        };
        let mut grown = Vec::new();
        for (&bytes, entry) in state.remembered.iter() {
            let stores = self.handlers_stores.get(&bytes.place()).into_iter().flatten();
            let stores = stores.filter(|store| store.bytes.overlaps(bytes)).filter(can_run);
            let left = stores.filter_map(|store| self.left_by(store, bytes, &entry.value));
            let value = left.fold(entry.value.clone(), |all, value| all.join(&value));
            grown.extend((value != entry.value).then_some((bytes, value)));
        }
        for (bytes, value) in &grown {
            Rc::make_mut(&mut state.remembered)
                .entry(*bytes)
                .and_modify(|entry| entry.value = value.clone());
        }
        !grown.is_empty()
    }

    /// What a handler's store can leave behind. A value that the handler replaces before anyone looks is not among that.
    fn left_by(&self, store: &Access, bytes: Bytes, before: &Abstract) -> Option<Abstract> {
        if let Place::Register(_) = bytes.place() {
            return Some(before.number.overlaid(store.value, store.changed_bits).into());
        }
        let visible = self.memory.stored(bytes)?;
        let number = if store.bytes.lines_up_with(bytes) {
            visible.number.meet(store.value, bytes.width())?
        } else {
            visible.number
        };
        Some(Abstract { number, ..visible })
    }
}
