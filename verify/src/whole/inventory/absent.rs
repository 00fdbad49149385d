//! Functions with no body. One that no table knows is taken at its worst.

use super::access::{Form, Reach};
use super::analysis::Analysis;
use super::expression::definition;
use super::interval::Interval;
use super::points_to::{Abstract, Bytes, Extent, Place};
use super::state::State;
use super::transfer::Frame;
use crate::board::Cpu;
use crate::program::{Binary, Manner, Op, Operand, Storage};
use crate::whole::chip::{Handler, Source, Switchboard};
use crate::whole::known::{Call, HalCall};
use ringside_scheduler::Actor;

/// A call is tried with at most this many combinations of its arguments' values.
const MOST_COMBINATIONS: usize = 32;
const MOST_NESTING: u64 = 15;

impl Analysis {
    /// With no `function`, it is called through a pointer that absent code gave. `None` if it never returns.
    pub(super) fn absent(
        &mut self,
        function: Option<usize>,
        op: &Op,
        arguments: &[Abstract],
        state: &mut State,
    ) -> Option<Abstract> {
        let Op::Call { pointers, returned, .. } = *op else { return None };
        let (facts, program) = (self.facts.clone(), self.facts.program.clone());
        let name = function.map_or("", |number| &program.functions[number].name);
        let receiver = arguments.first().and_then(|first| match first.targets[..] {
            [Extent { place: Place::Global(object), .. }] => {
                Some(program.layout.objects[object].address)
            }
            _ => None,
        });
        let call = function.map_or(Call::Unknown, |number| facts.call(number, receiver));
        self.calls.insert(self.node, (function.unwrap_or(usize::MAX), call));
        let only_pointers = |(at, argument): (usize, &Abstract)| {
            if pointers >> at.min(63) & 1 == 1 { argument.clone() } else { argument.number.into() }
        };
        let arguments: Vec<_> = arguments.iter().enumerate().map(only_pointers).collect();
        let known = self.switch_handlers(call, name, &arguments, state);
        self.use_arguments(call, name.contains(['.', ':']), &arguments, state);
        if let Some(resource) = facts.resource(call) {
            self.hold(state, Place::Core(resource), true);
        }
        let first = arguments.first().map_or(Interval::ANY, |first| first.number);
        match call {
            Call::Halt => return None,
            Call::Critical(enters) => self.critical_section(state, enters),
            Call::WritePin | Call::PinMode => self.drive_pin(state, first, call == Call::PinMode),
            Call::Wait | Call::Delay if self.actor == Actor::Main => {
                self.on_board(state, true, |board| board.rests())
            }
            Call::Unknown => self.run_unknown(state),
            _ => {}
        }
        Some(match call {
            _ if returned.is_some_and(|returned| returned.is_pointer) => {
                let given = arguments
                    .iter()
                    .flat_map(Abstract::places)
                    .filter(|_| call != Call::Text { edits: false });
                let mut pointer = Abstract::foreign();
                given
                    .filter(|place| !matches!(place, Place::Register(_)))
                    .for_each(|place| pointer.add_target(Extent::all_of(place)));
                pointer
            }
            Call::ReadPin => Interval::up_to(1).into(),
            Call::ReadAnalog if program.cpu == Cpu::Avr => Interval::up_to(0x3FF).into(),
            _ => known.map_or(Abstract::any(), Abstract::from),
        })
    }

    /// Makes the call once for each value that its arguments may have. Gives its result, if that is known.
    fn switch_handlers(
        &mut self,
        call: Call,
        name: &str,
        arguments: &[Abstract],
        state: &mut State,
    ) -> Option<u64> {
        let mut combinations = vec![Vec::new()];
        for argument in arguments {
            let mut values = self.candidates(argument);
            let is_a_function = argument.places().any(|place| matches!(place, Place::Function(_)));
            if values.len() * combinations.len() > MOST_COMBINATIONS && !is_a_function {
                values = vec![None];
            }
            let extended = |earlier: &Vec<Option<u64>>| -> Vec<_> {
                values.iter().map(|&value| [&earlier[..], &[value]].concat()).collect()
            };
            combinations = combinations.iter().flat_map(extended).collect();
        }
        let is_certain = combinations.len() == 1;
        let mut result = None;
        for values in combinations {
            result = self.on_board(state, is_certain, |board| board.perform(call, name, &values));
        }
        result.filter(|_| is_certain)
    }

    fn candidates(&self, argument: &Abstract) -> Vec<Option<u64>> {
        let layout = &self.facts.program.layout;
        let address = |target: &Extent| match target.place {
            _ if !target.is_exact() => None,
            Place::Global(object) => layout.objects[object].address.checked_add_signed(target.low),
            Place::Register(base) => base.checked_add_signed(target.low),
            Place::Function(number) => layout.function_address(number).ok(),
            _ => None,
        };
        match argument.number.exact() {
            None if !argument.targets.is_empty() => argument.targets.iter().map(address).collect(),
            number => vec![number],
        }
    }

    fn use_arguments(
        &mut self,
        call: Call,
        is_method: bool,
        arguments: &[Abstract],
        state: &mut State,
    ) {
        let all = arguments.iter().fold(Abstract::from(0), |all, argument| all.join(argument));
        match call {
            Call::Unknown => return self.hand_over(arguments, is_method, state),
            Call::Polls | Call::StartsTask => {
                let source = if call == Call::Polls { Source::Polled } else { Source::Task };
                for place in self.memory.reachable(all.places()) {
                    self.call_back(state, place, source, &all);
                }
            }
            Call::Attach | Call::AttachPin => self.note_handed(&all),
            // The HAL keeps its state in the handle.
            Call::Hal(_) => arguments
                .iter()
                .take(1)
                .flat_map(Abstract::places)
                .for_each(|handle| self.memory.loosen(handle)),
            _ => {}
        }
        for (at, argument) in
            arguments.iter().enumerate().filter(|(at, _)| call.looks_at(*at, is_method))
        {
            for target in argument
                .targets
                .iter()
                .filter(|target| !matches!(target.place, Place::Register(_) | Place::Foreign))
            {
                if let Call::Text { edits } = call {
                    let reach = Reach { size: 1, form: Form::Held, manner: Manner::Volatile };
                    self.record(
                        state,
                        self.memory.bytes(*target, 1),
                        reach,
                        edits.then_some(u64::MAX),
                        Interval::ANY,
                    );
                    continue;
                }
                let (bytes, reach) = (
                    self.message_at(*target),
                    Reach { size: 1, form: Form::Text, manner: Manner::Volatile },
                );
                let writes = call.writes(at) && !matches!(call, Call::Hal(HalCall::Start(_)));
                if !matches!(call, Call::Fills(..)) || !writes {
                    self.record(state, bytes, reach, None, Interval::ANY);
                }
                if writes {
                    self.record(state, bytes, reach, Some(u64::MAX), Interval::ANY);
                    self.write(state, bytes, &Abstract::any(), false);
                }
            }
        }
    }

    /// From a pointer to the end of the array that it points into, or else of its variable.
    fn message_at(&self, target: Extent) -> Bytes {
        let rest = self.memory.bytes(target.moved((0, i32::MAX.into()), 1), 1);
        let Place::Global(object) = target.place else { return rest };
        let cells = self.facts.program.layout.cells_of(object);
        let first = cells.clone().nth(rest.extent.low as usize).filter(|&cell| cell > cells.start);
        let end = first
            .and_then(|cell| self.facts.atlas.at(cell).array.as_ref())
            .map(|array| (array.end - cells.start) as i64);
        Bytes {
            extent: end.and_then(|end| rest.extent.within(0, end - 1)).unwrap_or(rest.extent),
            size: 1,
        }
    }

    /// A method's object keeps what the method is handed. All free functions keep theirs in one place.
    fn hand_over(&mut self, arguments: &[Abstract], is_method: bool, state: &mut State) {
        let all = arguments.iter().fold(Abstract::foreign(), |all, argument| all.join(argument));
        let keeper = arguments
            .first()
            .filter(|_| is_method)
            .and_then(|this| this.places().next())
            .unwrap_or(Place::Foreign);
        let lasts = |target: &&Extent| {
            matches!(target.place, Place::Global(_) | Place::Heap(_)) && target.place != keeper
        };
        let kept = Abstract {
            number: Interval::ANY,
            targets: all
                .targets
                .iter()
                .filter(lasts)
                .map(|target| Extent::all_of(target.place))
                .collect(),
        };
        if !kept.targets.is_empty() {
            self.memory.publish(Bytes::at(keeper, 0, 1), &kept);
        }
        let roots: Vec<_> =
            all.places().filter(|&place| place != Place::Foreign).chain([keeper]).collect();
        self.use_in_any_way(state, roots, &all);
    }

    /// What `va_arg` gives is not followed, so anything may be done through a pointer that is passed to a `...`.
    pub(super) fn lose_track_of(&mut self, arguments: &[Abstract], state: &mut State) {
        let roots = arguments.iter().flat_map(Abstract::places);
        let roots = roots.filter(|place| !matches!(place, Place::Foreign | Place::Register(_)));
        self.use_in_any_way(state, roots.collect(), &Abstract::foreign());
    }

    fn use_in_any_way(&mut self, state: &mut State, roots: Vec<Place>, beside: &Abstract) {
        let reach = Reach { size: 1, form: Form::Opaque, manner: Manner::Volatile };
        for place in self.escape(state, roots, beside) {
            self.record(state, self.memory.all_of(place), reach, None, Interval::ANY);
            self.record(state, self.memory.all_of(place), reach, Some(u64::MAX), Interval::ANY);
        }
    }

    /// Absent code gets at these, and at all that they lead to. Gives the variables among them.
    pub(super) fn escape(
        &mut self,
        state: &mut State,
        roots: impl IntoIterator<Item = Place>,
        beside: &Abstract,
    ) -> Vec<Place> {
        let program = self.facts.program.clone();
        // `Serial` and its like look after themselves.
        let is_ours = |place: &Place| match *place {
            Place::Global(object) => {
                let object = &program.layout.objects[object];
                object.location.is_none() && object.storage == Storage::Variable
            }
            _ => false,
        };
        let mut places = self.memory.reachable(roots.into_iter().filter(|place| !is_ours(place)));
        places.iter().for_each(|&place| self.call_back(state, place, Source::Escaped, beside));
        places.retain(|place| {
            !self.memory.is_constant(*place) && *place != Place::Foreign && !is_ours(place)
        });
        for &place in &places {
            state.forget(|bytes| bytes.place() == place, &mut self.memory);
            self.has_learnt |= self.memory.escaped.insert(place);
        }
        places
    }

    fn call_back(&mut self, state: &mut State, place: Place, source: Source, beside: &Abstract) {
        let (program, Place::Function(number)) = (self.facts.program.clone(), place) else {
            return;
        };
        let function = &program.functions[number];
        let is_attached = self
            .handlers
            .all
            .iter()
            .any(|handler| handler.function == number && handler.source == Source::Task);
        if function.locations.iter().any(Option::is_some) && !is_attached {
            self.note_handed(&beside.join(&Abstract::pointer_to(place, Interval::ANY)));
            self.on_board(state, true, |board| {
                board.attach(Handler::new(&function.name, number, source, Vec::new()))
            });
        }
    }

    /// Each function among the arguments may be passed any of the other pointers.
    fn note_handed(&mut self, arguments: &Abstract) {
        let is_data = |target: &&Extent| {
            matches!(target.place, Place::Global(_) | Place::Heap(_) | Place::Local(_))
        };
        let data = Abstract {
            number: Interval::ANY,
            targets: arguments.targets.iter().filter(is_data).copied().collect(),
        };
        for place in arguments.places() {
            let Place::Function(number) = place else { continue };
            let known = self.handed.entry(number).or_insert_with(Abstract::foreign);
            let joined = known.join(&data);
            self.has_learnt |= joined != *known;
            *known = joined;
        }
    }

    fn run_unknown(&mut self, state: &mut State) {
        let callbacks = self.handlers.those(Handler::is_a_callback);
        self.stabilise(state, callbacks);
        if self.actor == Actor::Main && state.mask.exact() == Some(1) && state.begun != 0 {
            state.absent_call.get_or_insert(self.node);
        }
    }

    /// FreeRTOS counts them, and turns interrupts on again at the last one's end.
    fn critical_section(&mut self, state: &mut State, enters: bool) {
        let (low, high) = state.nesting.bounds(8, false);
        let moved = |count: i128| {
            if enters {
                MOST_NESTING.min(count as u64 + 1)
            } else {
                (count as u64).saturating_sub(1)
            }
        };
        state.nesting = Interval::from(moved(low)).join(moved(high).into());
        let is_nested =
            Binary::Compare { is_signed: false, is_float: false, truths: super::interval::GREATER };
        self.set_mask(state, Interval::binary(is_nested, 8, state.nesting, 0.into()));
    }

    /// The core changes one bit of a port, with interrupts off.
    fn drive_pin(&mut self, state: &State, pin: Interval, sets_its_mode: bool) {
        let reach = Reach { size: 1, form: Form::Whole, manner: Manner::Volatile };
        let ports: Vec<_> = match pin.exact().and_then(|pin| self.facts.port_of(pin)) {
            Some(port) => vec![port],
            None => {
                let ports = self
                    .facts
                    .registers
                    .iter()
                    .filter(|(_, register)| register.name.starts_with("PORT"));
                ports.map(|(&address, _)| (address, u8::MAX)).collect()
            }
        };
        for (port, bit) in ports {
            // A port's direction register lies just below it.
            for address in [port, port - 1].into_iter().take(1 + usize::from(sets_its_mode)) {
                self.record(
                    state,
                    Bytes::at(Place::Register(address), 0, 1),
                    reach,
                    Some(bit.into()),
                    Interval::ANY,
                );
            }
        }
    }

    /// A made-up function takes copies, and the real one may take references. So it may change any variable that it is passed.
    pub(super) fn allow_for_references(
        &mut self,
        callee: usize,
        operands: &[Operand],
        frame: &mut Frame<'_>,
        state: &mut State,
    ) {
        let program = self.facts.program.clone();
        let stand_in = &program.functions[callee];
        if stand_in.name.starts_with("ringside_pass") {
            // It names the body of a lambda that it cannot pass on.
            let bodies = stand_in
                .mentions
                .iter()
                .chain(&stand_in.effects)
                .filter_map(|symbol| program.defined(symbol))
                .map(|number| (number, &program.functions[number]));
            let bodies: Vec<_> = bodies
                .filter(|(_, body)| body.name == "operator()")
                .map(|(number, _)| Place::Function(number))
                .collect();
            self.escape(state, bodies, &Abstract::foreign());
        }
        let receiver = operands.first().and_then(|&first| self.get(frame, first).number.exact());
        let is_unknown = |&address: &u64| {
            let number = program.layout.function_at(address);
            program.functions.get(number).is_some_and(|function| {
                function.ops.is_empty()
                    && function.builtin.is_none()
                    && self.facts.call(number, receiver) == Call::Unknown
            })
        };
        if stand_in.is_users
            || !frame.function.is_users
            || !stand_in.addresses.iter().any(is_unknown)
        {
            return;
        }
        let at = self.graph.at(self.node);
        for &operand in operands {
            let Operand::Register(register) = operand else { continue };
            let Some(made) = definition(frame.function, at, register)
                .filter(|_| !frame.function.is_pointer[register as usize])
            else {
                continue;
            };
            match frame.function.ops[made] {
                Op::Move { from: Operand::Register(local), .. } => {
                    frame.set(local, Abstract::any())
                }
                Op::Load { manner: Manner::Plain, .. } => {
                    let load = frame.first_node + made as u32;
                    let loaded = self.accesses.range(
                        (load, Place::Global(0), false)..(load + 1, Place::Global(0), false),
                    );
                    for bytes in loaded.map(|(_, access)| access.bytes).collect::<Vec<_>>() {
                        self.write(state, bytes, &Abstract::any(), false);
                    }
                }
                _ => {}
            }
        }
    }
}
