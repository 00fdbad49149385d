//! The inventory as a [`Switchboard`], and the handlers that only absent code can start.

use super::access::{Form, Reach};
use super::analysis::Analysis;
use super::graph::NodeId;
use super::interval::Interval;
use super::points_to::{Abstract, Bytes, Place};
use super::state::State;
use crate::board::Cpu;
use crate::program::Manner;
use crate::run::Value;
use crate::whole::chip::{Facts, Filling, Handler, Handlers, Source, Stoppage, Switchboard};
use crate::whole::known::{Call, POLLS};
use ringside_scheduler::Actor;
use std::ops::Range;
use std::rc::Rc;

pub(super) struct Board<'a> {
    analysis: &'a mut Analysis,
    state: &'a mut State,
    /// Without it, the call may have had other arguments, and so may not have made these changes.
    is_certain: bool,
}

impl Switchboard for Board<'_> {
    fn facts(&self) -> Rc<Facts> {
        self.analysis.facts.clone()
    }

    fn handlers(&mut self) -> &mut Handlers {
        &mut self.analysis.handlers
    }

    fn setting(&mut self, address: u64, size: usize) -> Option<u64> {
        let Some(bytes) = self.analysis.bytes_at(address..address + size as u64) else {
            let known = self.analysis.register_value(self.state, address).known(8);
            let deciding = self.analysis.handlers.deciding(address).bits;
            // Of an enable register, it is enough to know the bits that are certainly set.
            return (deciding != u8::MAX || known.unknown == 0).then_some(known.bits);
        };
        let bytes = Bytes::at(bytes.place(), bytes.extent.low, size as i64);
        self.state.publish(|other| other.overlaps(bytes), &mut self.analysis.memory);
        let memory = &self.analysis.memory;
        let is_set_elsewhere = memory.escaped.contains(&bytes.place());
        memory
            .stored(bytes)
            .map_or((!is_set_elsewhere).then_some(0), |stored| stored.number.exact())
    }

    fn set_bits(&mut self, address: u64, mask: u8, bits: Option<u8>) {
        let bits = bits.map_or(Interval::ANY, |bits| u64::from(bits).into());
        self.analysis.set_register(self.state, address, mask, bits, self.is_certain);
    }

    fn fills(&mut self, buffer: Option<(Range<u64>, Filling)>) {
        let Some((addresses, filling)) = buffer else { return };
        if let Some(bytes) = self.analysis.bytes_at(addresses) {
            self.analysis.memory.loosen(bytes.place());
            let known = self.analysis.fillings.entry(bytes.place()).or_insert(filling);
            *known = if *known == filling { filling } else { Filling::Opaque };
        }
    }

    fn holds_off(&mut self, priority: Option<u64>) -> bool {
        let analysis = &self.analysis;
        let outranks_it = match analysis.actor {
            Actor::Handler(running) if analysis.facts.program.cpu == Cpu::CortexM => {
                !analysis.handlers.all[usize::from(running)].is_a_callback()
                    && analysis.priorities[usize::from(running)].0
                        <= analysis.priority_now(self.state, priority).1
            }
            _ => false,
        };
        outranks_it || self.state.mask.exact() != Some(0)
    }

    fn has_real_values(&self) -> bool {
        false
    }

    fn stops(&mut self, stoppage: Stoppage) {
        self.analysis.stoppages.insert((stoppage, self.analysis.node));
    }
}

impl Analysis {
    pub(super) fn on_board<T>(
        &mut self,
        state: &mut State,
        is_certain: bool,
        act: impl FnOnce(&mut Board<'_>) -> T,
    ) -> T {
        act(&mut Board { analysis: self, state, is_certain })
    }

    /// Each byte of a stretch of a variable.
    fn bytes_at(&self, addresses: Range<u64>) -> Option<Bytes> {
        let pointer = Abstract::of_address(&self.facts, addresses.start);
        let start =
            pointer.targets.first().filter(|target| matches!(target.place, Place::Global(_)))?;
        let last = (addresses.end - addresses.start).saturating_sub(1);
        Some(self.memory.bytes(start.moved((0, last.into()), 1), 1))
    }

    pub(super) fn arguments_of(&self, handler: &Handler) -> Vec<Abstract> {
        let function = &self.facts.program.functions[handler.function];
        let handed =
            || self.handed.get(&handler.function).cloned().unwrap_or_else(Abstract::foreign);
        let argument = |at: usize| match (handler.arguments.get(at), function.is_pointer[at]) {
            (Some(&Value { bits, unknown: 0, .. }), true) if bits != 0 => {
                Abstract::of_address(&self.facts, bits)
            }
            (_, true) => handed(),
            (Some(&value), false) => value.into(),
            (None, false) => Abstract::any(),
        };
        (0..function.parameters).map(argument).collect()
    }

    /// What the hardware and the HAL do before a handler's own code.
    pub(super) fn begin_handler(&mut self, state: &mut State) {
        let Actor::Handler(number) = self.actor else { return };
        let handler = self.handlers.all[usize::from(number)].clone();
        if let Some(bytes) = handler.fills.and_then(|addresses| self.bytes_at(addresses)) {
            let reach = Reach { size: 1, form: Form::Whole, manner: Manner::Volatile };
            self.record(state, bytes, reach, Some(u64::MAX), Interval::ANY);
            self.write(state, bytes, &Abstract::any(), false);
        }
    }

    /// A library that is polled from an interrupt runs its callbacks there. `true` if that is news.
    fn allow_for_polling_handlers(&mut self) -> bool {
        let is_a_handlers_poll = |(&node, &(function, _)): (&NodeId, &(usize, Call))| {
            let callee = self.facts.program.functions.get(function);
            self.graph.instance(node).actor != Actor::Main
                && callee.is_some_and(|callee| POLLS.contains(&callee.name.as_str()))
        };
        if !self.calls.iter().any(is_a_handlers_poll) {
            return false;
        }
        let before = self.handlers.all.len();
        let mut polled = self.handlers.all.clone();
        polled.retain(|handler| handler.source == Source::Polled);
        for Handler { name, function, .. } in polled {
            let handler = Handler::new(&name, function, Source::Escaped, Vec::new());
            self.handlers.add(Handler { is_assumed: true, ..handler }, &self.facts);
        }
        self.handlers.all.len() > before
    }

    /// Absent code may switch on what the rest never does, and call what the rest never calls. `true` if that is news.
    pub(super) fn allow_for_absent_code(&mut self) -> bool {
        let (facts, anywhere) = (self.facts.clone(), State::new(false, 0));
        let mut is_news = false;
        for number in 0..self.handlers.all.len() {
            let mut gates = self.handlers.all[number].gates.clone();
            gates.retain(|gate| self.may_be_open(&anywhere, gate));
            let handler = &mut self.handlers.all[number];
            if gates != handler.gates {
                (handler.gates, handler.is_assumed, is_news) = (gates, true, true);
            }
        }
        is_news |= self.allow_for_polling_handlers();
        let is_reached =
            |number: usize| self.graph.instances.iter().any(|instance| instance.function == number);
        let hal_callbacks: Vec<_> = facts
            .program
            .functions
            .iter()
            .enumerate()
            .filter(|(_, function)| {
                function.is_users
                    && function.symbol.starts_with("HAL_")
                    && function.symbol.ends_with("Callback")
            })
            .filter(|&(number, _)| !is_reached(number))
            .collect();
        for (number, function) in hal_callbacks {
            let arguments = vec![Value::any(u32::MAX.into()); function.parameters];
            let handler = Handler::new(&function.name, number, Source::Vector, Vec::new());
            is_news |= self
                .handlers
                .add(Handler { arguments, is_assumed: true, ..handler }, &facts)
                .is_some();
        }
        for (place, is_likely) in super::hooks::changed_by_unreached_code(&facts) {
            if is_likely || !self.users.contains_key(&place) {
                self.memory.loosen(place);
            }
        }
        is_news || self.memory.has_changed
    }
}
