//! What the outcome of a branch says of the values that it was decided by.

use super::analysis::Analysis;
use super::expression::definition;
use super::graph::NodeId;
use super::interval::{EQUAL, GREATER, Interval, LESS};
use super::points_to::{Abstract, Bytes, Place};
use super::state::{Remembered, State};
use crate::program::{Binary, Function, Op, Operand, Register};
use ringside_scheduler::Actor;
use std::rc::Rc;

/// What is learnt on one side of a branch.
#[derive(Default)]
pub struct Learnt {
    pub registers: Vec<(Register, Interval)>,
    /// Of what a load gave, by the number of its op.
    pub loads: Vec<(usize, Interval)>,
}

pub struct Refiner<'a> {
    pub function: &'a Function,
    pub registers: &'a [Abstract],
    /// The op with which the present stretch of straight code began. Earlier registers are no longer there.
    pub start: usize,
    pub branch: usize,
}

impl Refiner<'_> {
    /// `None` if the branch cannot go that way.
    pub fn learnt(&self, condition: Operand, outcome: bool) -> Option<Learnt> {
        let mut learnt = Learnt::default();
        let value = self.value(condition).meet(u64::from(outcome).into(), 1)?;
        self.assume(self.branch, condition, value, &mut learnt)?;
        Some(learnt)
    }

    fn value(&self, operand: Operand) -> Interval {
        match operand {
            Operand::Register(register) => self.registers[register as usize].number,
            Operand::Constant(value) => value.into(),
        }
    }

    /// Whether the operand still holds what it held when this op used it.
    fn is_unchanged(&self, at: usize, operand: Operand) -> bool {
        let Operand::Register(register) = operand else { return true };
        !self.function.ops[at..self.branch].iter().any(|op| op.writes(register))
    }

    fn assume(
        &self,
        at: usize,
        operand: Operand,
        value: Interval,
        learnt: &mut Learnt,
    ) -> Option<()> {
        let Operand::Register(register) = operand else { return Some(()) };
        if self.is_unchanged(at, operand) {
            learnt.registers.push((register, value));
        }
        let Some(made) = definition(self.function, at, register).filter(|&made| made >= self.start)
        else {
            return Some(());
        };
        let op = &self.function.ops[made];
        if !matches!(op, Op::Move { .. } | Op::Load { .. })
            && !op.operands().into_iter().all(|used| self.is_unchanged(made, used))
        {
            return Some(());
        }
        match *op {
            Op::Move { from, .. } => self.assume(made, from, value, learnt),
            Op::Load { .. } => {
                learnt.loads.push((made, value));
                Some(())
            }
            Op::Cast { cast, from, bits, value: source, .. } => self.assume(
                made,
                source,
                self.value(source).before_cast(cast, from, bits, value)?,
                learnt,
            ),
            Op::Binary { op, bits, a, b, .. } => {
                self.assume_binary(made, op, bits, [a, b], value, learnt)
            }
            _ => Some(()),
        }
    }

    fn assume_binary(
        &self,
        at: usize,
        op: Binary,
        bits: u8,
        [a, b]: [Operand; 2],
        result: Interval,
        learnt: &mut Learnt,
    ) -> Option<()> {
        let (left, right) = (self.value(a), self.value(b));
        let before = match (op, right.exact(), result.exact()) {
            (Binary::Compare { is_float: false, is_signed, truths }, _, Some(holds)) => {
                let orders = (if holds == 1 { truths } else { !truths }) & (LESS | EQUAL | GREATER);
                let mirrored = orders & EQUAL | (orders & LESS) << 2 | (orders & GREATER) >> 2;
                self.assume(at, b, right.ordered(mirrored, left, bits, is_signed)?, learnt)?;
                left.ordered(orders, right, bits, is_signed)?
            }
            (Binary::And, Some(mask), _) if mask.is_power_of_two() && !result.may_be_zero(bits) => {
                Interval::with_bits(mask.into(), mask)
            }
            (Binary::And, Some(mask), _) => Interval::with_bits(result.known(bits), mask),
            (Binary::Xor, Some(_), _) => Interval::binary(Binary::Xor, bits, result, right),
            (Binary::Add, Some(_), _) => Interval::binary(Binary::Sub, bits, result, right),
            _ => return Some(()),
        };
        self.assume(at, a, left.meet(before, bits)?, learnt)
    }
}

impl Analysis {
    /// Sharpens what is remembered of each variable that the branch has tested.
    pub(super) fn remember_tests(&mut self, state: &mut State, learnt: &Learnt, branch: NodeId) {
        for &(bytes, ref value) in &self.tested_locations(learnt, branch) {
            let earlier = state.remembered.get(&bytes);
            let is_own_store = earlier.is_some_and(|entry| entry.is_own_store);
            let is_private = earlier.is_some_and(|entry| entry.is_private);
            state.remember(
                bytes,
                Remembered { value: value.clone(), is_private, is_own_store },
                &mut self.memory,
            );
            if self.actor != Actor::Main
                && !is_own_store
                && matches!(bytes.place(), Place::Global(_))
            {
                Rc::make_mut(&mut state.guards).insert(bytes, value.number);
            }
            self.is_unstable |= self.users.contains_key(&bytes.place());
        }
    }

    /// The locations that still hold what was tested, but for what handlers have done since.
    fn tested_locations(&self, learnt: &Learnt, branch: NodeId) -> Vec<(Bytes, Abstract)> {
        let loaded = learnt.loads.iter().filter_map(|&(at, number)| {
            let node = self.graph.instance(branch).first_node + at as NodeId;
            let (_, bytes, value) =
                self.latest_transfers.iter().find(|(load, ..)| *load == node)?;
            Some((*bytes, Abstract { number, ..value.clone() }))
        });
        // `if (++count == 60)` tests what it has just stored.
        let stored = self.latest_transfers.iter().filter_map(|(node, bytes, value)| {
            let Op::Store { value: Operand::Register(register), .. } = *self.graph.op(*node) else {
                return None;
            };
            let &(_, number) = learnt.registers.iter().find(|(tested, _)| *tested == register)?;
            Some((*bytes, Abstract { number, ..value.clone() }))
        });
        loaded.chain(stored).collect()
    }
}
