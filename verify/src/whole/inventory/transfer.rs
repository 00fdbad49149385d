//! What each op does to the sets of values.

use super::access::{Form, Reach};
use super::analysis::{Analysis, Gap, Hazard, Meeting};
use super::graph::{Arrow, InstanceId, NodeId};
use super::interval::Interval;
use super::points_to::{Abstract, Extent, Place};
use super::refine::{Learnt, Refiner};
use super::state::State;
use crate::board::Cpu;
use crate::program::{Binary, Edge, Function, Manner, Op, Operand, Register, UNREACHABLE};
use crate::whole::chip::Switchboard;
use ringside_scheduler::Actor;

/// One function's registers, on one path.
pub(super) struct Frame<'a> {
    pub function: &'a Function,
    pub first_node: NodeId,
    pub registers: Vec<Abstract>,
}

impl Frame<'_> {
    pub fn set(&mut self, register: Register, value: Abstract) {
        self.registers[register as usize] = value;
    }

    fn live(&self, at: usize) -> Vec<Abstract> {
        self.function.live[at]
            .iter()
            .map(|&register| self.registers[register as usize].clone())
            .collect()
    }
}

impl Analysis {
    pub(super) fn get(&self, frame: &Frame<'_>, operand: Operand) -> Abstract {
        match operand {
            Operand::Register(register) => frame.registers[register as usize].clone(),
            Operand::Constant(value) if frame.function.addresses.contains(&value) => {
                Abstract::of_address(&self.facts, value)
            }
            Operand::Constant(value) => value.into(),
        }
    }

    /// Goes on from a meeting of paths, as far as the next.
    pub(super) fn interpret_from(&mut self, head: NodeId) {
        let program = self.facts.program.clone();
        let (instance, start) = (self.graph.instance(head), self.graph.at(head));
        let function = &program.functions[instance.function];
        let mut frame = Frame {
            function,
            first_node: instance.first_node,
            registers: std::mem::take(&mut self.spare_registers),
        };
        if frame.registers.len() < function.registers {
            frame.registers.resize(function.registers, 0.into());
        }
        let Meeting { registers, mut state, .. } = self.meetings[&head].clone();
        function.live[start]
            .iter()
            .zip(registers)
            .for_each(|(&register, value)| frame.set(register, value));
        self.latest_transfers.clear();
        self.is_unstable = true;
        // What is tested may have been loaded while these could run.
        let mut were_open = 0;
        for at in start.. {
            self.node = frame.first_node + at as NodeId;
            self.work += 1;
            if std::mem::take(&mut self.is_unstable) {
                were_open |= self.stabilise(&mut state, 0).open;
            }
            self.graph.nodes[self.node as usize].openness = Some(self.openness.clone());
            let goes_on = match &function.ops[at] {
                Op::Branch { on, yes, no } => self.branch(
                    &mut frame,
                    &mut state,
                    (start, were_open),
                    *on,
                    [no.as_ref(), Some(yes)],
                ),
                op => self.execute(op, &mut frame, &mut state),
            };
            if goes_on.is_none() {
                break;
            }
            self.link(frame.first_node + at as NodeId, frame.first_node + at as NodeId + 1);
        }
        self.spare_registers = frame.registers;
    }

    /// `None` if the next op does not follow.
    fn execute(&mut self, op: &Op, frame: &mut Frame<'_>, state: &mut State) -> Option<()> {
        let (to, value) = match *op {
            Op::Move { to, from } => (to, self.get(frame, from)),
            Op::Select { to, condition, yes, no } => {
                let (yes, no) = (self.get(frame, yes), self.get(frame, no));
                let chosen = self
                    .get(frame, condition)
                    .number
                    .exact()
                    .map(|holds| if holds & 1 == 1 { &yes } else { &no });
                (to, chosen.cloned().unwrap_or_else(|| yes.join(&no)))
            }
            Op::Binary { to, op, bits, a, b } => {
                (to, self.binary(op, bits, self.get(frame, a), self.get(frame, b)))
            }
            Op::Cast { to, cast, from, bits, value } => {
                let value = self.get(frame, value);
                (to, Abstract { number: value.number.cast(cast, from, bits), ..value })
            }
            Op::Funnel { to, .. } => (to, Abstract::any()),
            Op::Index { to, base, index, bits, stride, bound, length } => {
                let (least, most) = self.get(frame, index).number.bounds(bits, true);
                if least < 0 || length == 0 && least < most || length > 0 && most >= length.into() {
                    self.hazards.insert((self.node, Hazard::Overrun));
                }
                // An index is taken to stay in its array. One past the end is fine for an address.
                let last = i128::from(bound.map_or(length, |count| count - 1));
                let range = if length > 1 {
                    (least.clamp(0, last), most.clamp(0, last))
                } else {
                    (least, most)
                };
                (to, self.offset(self.get(frame, base), range, stride))
            }
            Op::Alloca { to, size, count } => {
                let place = Place::Local(self.node);
                let count = self.get(frame, count).number.bounds(16, false).1 as i64;
                self.memory.allot(place, i64::from(size) * count);
                (to, Abstract::pointer_to(place, Interval::NOT_NULL))
            }
            Op::Load { to, address, bits, manner, is_aligned, .. } => {
                let (pointer, reach) =
                    (self.get(frame, address), self.reach(bits, manner, is_aligned));
                let value =
                    self.load(state, &pointer, reach, frame.function.is_pointer[to as usize])?;
                self.note_transfer(&pointer, reach, &value);
                (to, value)
            }
            Op::Store { value, address, bits, manner, is_aligned, .. } => {
                let (pointer, reach, value) = (
                    self.get(frame, address),
                    self.reach(bits, manner, is_aligned),
                    self.get(frame, value),
                );
                self.store(state, &pointer, reach, &value)?;
                // A store to the status register is a lock, and changes no variable.
                if !pointer.number.exact().is_some_and(|address| self.is_status_register(address)) {
                    self.latest_transfers.clear();
                }
                self.note_transfer(&pointer, reach, &value);
                return Some(());
            }
            Op::Update { to, address, bits, op, value, expected, .. } => {
                let (pointer, reach) =
                    (self.get(frame, address), self.reach(bits, Manner::Ordered, true));
                let old =
                    self.load(state, &pointer, reach, frame.function.is_pointer[to as usize])?;
                let new = self.binary(op, bits, old.clone(), self.get(frame, value));
                self.store(state, &pointer, reach, &new.join(&old))?;
                self.latest_transfers.clear();
                if let Some((_, succeeded)) = expected {
                    frame.set(succeeded, Interval::up_to(1).into());
                }
                (to, old)
            }
            Op::Call { .. } => return self.call_op(op, frame, state),
            Op::Builtin { to, builtin, ref arguments } => {
                let arguments: Vec<_> =
                    arguments.iter().map(|&argument| self.get(frame, argument)).collect();
                let value = self.builtin(builtin, &arguments, state)?;
                to.into_iter().for_each(|to| frame.set(to, value.clone()));
                return Some(());
            }
            Op::Return(ref values) => {
                self.leave(
                    values.iter().map(|&value| self.get(frame, value)).collect(),
                    state.clone(),
                );
                return None;
            }
            Op::Refuse(ref what) => {
                if what != UNREACHABLE {
                    self.gap = Some((self.node, Gap::NotModelled(what.clone())));
                }
                return None;
            }
            Op::Release(_) | Op::Branch { .. } => return Some(()),
        };
        frame.set(to, value);
        Some(())
    }

    fn reach(&self, bits: u8, manner: Manner, is_aligned: bool) -> Reach {
        let size = bits.div_ceil(8);
        let unit = if self.facts.program.cpu == Cpu::CortexM && size.is_power_of_two() && is_aligned
        {
            4
        } else {
            1
        };
        let is_whole = size <= unit || matches!(manner, Manner::Relaxed | Manner::Ordered);
        Reach {
            size: size.into(),
            form: if is_whole { Form::Whole } else { Form::Parts(unit) },
            manner,
        }
    }

    fn note_transfer(&mut self, pointer: &Abstract, reach: Reach, value: &Abstract) {
        if let [target @ Extent { place: Place::Global(_) | Place::Local(_), .. }] =
            pointer.targets[..]
        {
            let bytes = self.memory.bytes(target, reach.size);
            if bytes.is_one_location()
                && self.memory.is_followed(target.place)
                && !self.memory.is_constant(target.place)
            {
                self.latest_transfers.push((self.node, bytes, value.clone()));
            }
        }
    }

    fn offset(&self, base: Abstract, (least, most): (i128, i128), stride: u32) -> Abstract {
        let width = self.facts.program.cpu.pointer_bits();
        let steps = Interval::binary(
            Binary::Add,
            width,
            Interval::up_to((most - least) as u64),
            (least as u64).into(),
        );
        let distance = Interval::binary(Binary::Mul, width, steps, u64::from(stride).into());
        let targets =
            base.targets.iter().map(|target| target.moved((least, most), stride.into())).collect();
        Abstract { number: Interval::binary(Binary::Add, width, base.number, distance), targets }
    }

    fn binary(&mut self, op: Binary, bits: u8, a: Abstract, b: Abstract) -> Abstract {
        if matches!(op, Binary::Divide { .. } | Binary::Remainder { .. })
            && b.number.may_be_zero(bits)
        {
            self.hazards.insert((self.node, Hazard::ZeroDivisor));
        }
        let mut result = Abstract::from(Interval::binary(op, bits, a.number, b.number));
        let mut keep = |pointer: &Abstract, by: Option<(i128, i128)>| {
            for target in &pointer.targets {
                result
                    .add_target(by.map_or(Extent::all_of(target.place), |by| target.moved(by, 1)));
            }
        };
        let (left, right) = (a.number.bounds(bits, true), b.number.bounds(bits, true));
        match op {
            // A field's offset may happen to be some register's address too.
            Binary::Add if b.number.exact().is_some() && !a.targets.is_empty() => {
                keep(&a, Some(right))
            }
            Binary::Add => [(&a, right), (&b, left)]
                .into_iter()
                .for_each(|(pointer, by)| keep(pointer, Some(by))),
            Binary::Sub if b.targets.is_empty() => keep(&a, Some((-right.1, -right.0))),
            Binary::Second => return b,
            Binary::And | Binary::Or | Binary::Xor => {
                [&a, &b].into_iter().for_each(|pointer| keep(pointer, None))
            }
            _ => {}
        }
        // The number of a pointer to a local is made up, and says only that it is not null.
        let is_made_up = |value: &Abstract| {
            value.places().any(|place| matches!(place, Place::Local(_) | Place::Heap(_)))
        };
        let is_a_null_test = matches!(op, Binary::Compare { .. }) && b.number.exact() == Some(0);
        if (is_made_up(&a) || is_made_up(&b)) && !is_a_null_test {
            result.number = match op {
                Binary::Compare { .. } => Interval::up_to(1),
                Binary::Add if !a.number.may_be_zero(bits) => Interval::NOT_NULL,
                _ => Interval::ANY,
            };
        }
        result
    }

    /// `edges` are those for false and for true. With none for false, the next op follows.
    fn branch(
        &mut self,
        frame: &mut Frame<'_>,
        state: &mut State,
        (start, were_open): (usize, u32),
        on: Operand,
        edges: [Option<&Edge>; 2],
    ) -> Option<()> {
        let (node, mut falls_through) = (self.node, None);
        let refiner = Refiner {
            function: frame.function,
            registers: &frame.registers,
            start,
            branch: self.graph.at(node),
        };
        let sides = [false, true].map(|outcome| refiner.learnt(on, outcome));
        for (outcome, learnt) in sides.into_iter().enumerate() {
            let Some(learnt) = learnt else { continue };
            for &(at, value) in &learnt.loads {
                let side = &mut self
                    .tests
                    .entry((frame.first_node + at as NodeId, node))
                    .or_default()
                    .sides[outcome];
                *side = Some(side.map_or(value, |earlier| earlier.join(value)));
            }
            let mut there = state.clone();
            self.remember_tests(&mut there, &learnt, node);
            if std::mem::take(&mut self.is_unstable) {
                self.stabilise(&mut there, were_open);
            }
            match edges[outcome] {
                Some(edge) => self.follow(frame, there, &learnt, edge, outcome == 1),
                None => falls_through = Some((there, learnt)),
            }
        }
        let (there, learnt) = falls_through?;
        learnt
            .registers
            .into_iter()
            .for_each(|(register, number)| frame.registers[register as usize].number = number);
        (*state, self.is_unstable) = (there, true);
        Some(())
    }

    fn follow(
        &mut self,
        frame: &Frame<'_>,
        mut state: State,
        learnt: &Learnt,
        edge: &Edge,
        outcome: bool,
    ) {
        let sharpened = |operand: Operand| {
            let value = self.get(frame, operand);
            let tested = learnt
                .registers
                .iter()
                .find(|(register, _)| operand == Operand::Register(*register));
            Abstract { number: tested.map_or(value.number, |(_, number)| *number), ..value }
        };
        let arriving = |&register: &Register| {
            let moved = edge.moves.iter().find(|(to, _)| *to == register);
            sharpened(moved.map_or(Operand::Register(register), |(_, from)| *from))
        };
        let registers = frame.function.live[edge.to as usize].iter().map(arriving).collect();
        let (to, is_turn) = (frame.first_node + edge.to, edge.is_turn && self.actor == Actor::Main);
        if is_turn {
            self.on_board(&mut state, true, |board| board.rests());
        }
        self.graph.link(self.node, Arrow { to, outcome, is_turn });
        self.meet(to, Meeting::new(registers, state), to <= self.node);
    }

    /// Enters a function that has a body. The caller goes on once that is seen to return.
    pub(super) fn enter(
        &mut self,
        frame: &Frame<'_>,
        function: usize,
        arguments: &[Abstract],
        state: State,
    ) {
        let call = self.node;
        let instance = self.graph.enter(self.actor, Some(call), function);
        self.link(call, self.graph.instances[instance].first_node);
        self.suspended.insert(call, frame.live(self.graph.at(call) + 1));
        self.call(instance, arguments, state);
        self.resume(call, instance);
    }

    fn leave(&mut self, values: Vec<Abstract>, mut state: State) {
        let (node, instance) = (self.node, self.graph.instance_of(self.node));
        let callers = self.graph.instances[instance].callers.clone();
        let is_its_own = |place: Place| matches!(place, Place::Local(made) if self.graph.instance_of(made) == instance);
        if callers.len() == 1 {
            state.discard(|bytes| is_its_own(bytes.place()));
        }
        let leaving = Meeting::new(values, state);
        match self.exits.get_mut(&instance) {
            Some(exit) => drop(exit.absorb(leaving, false, &mut self.memory)),
            None => drop(self.exits.insert(instance, leaving)),
        }
        for call in callers {
            self.link(node, call + 1);
            self.resume(call, instance);
        }
    }

    fn resume(&mut self, call: NodeId, callee: InstanceId) {
        let (Some(exit), Some(mut registers)) =
            (self.exits.get(&callee), self.suspended.get(&call).cloned())
        else {
            return;
        };
        let live = &self.graph.function(call).live[self.graph.at(call) + 1];
        for (result, value) in self.graph.op(call).written().into_iter().zip(&exit.registers) {
            if let Some(at) = live.iter().position(|&register| register == result) {
                registers[at] = value.clone();
            }
        }
        self.meet(call + 1, Meeting::new(registers, exit.state.clone()), false);
    }
}
