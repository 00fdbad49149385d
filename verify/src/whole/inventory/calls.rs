//! Calls, and the CPU's own instructions.

use super::analysis::{Analysis, Gap, Hazard};
use super::interval::Interval;
use super::points_to::{Abstract, Place};
use super::state::State;
use super::transfer::Frame;
use crate::ir::{FILL, unit_of_mover};
use crate::program::{Binary, Builtin, Op, Operand};
use crate::whole::chip::stm32::PRIORITY_BITS;
use crate::whole::known::{Call, Resource};

const SREG: u64 = 0x5F;
const INTERRUPTS_ON: u64 = 0x80;

impl Analysis {
    /// `None` if the next op does not follow straight away.
    pub(super) fn call_op(
        &mut self,
        op: &Op,
        frame: &mut Frame<'_>,
        state: &mut State,
    ) -> Option<()> {
        let Op::Call { to, callee, arguments: operands, .. } = op else { return Some(()) };
        let program = self.facts.program.clone();
        let pointer = match *callee {
            Operand::Constant(address) => Abstract::of_address(&self.facts, address),
            register => self.get(frame, register),
        };
        let arguments: Vec<_> =
            operands.iter().map(|&argument| self.get(frame, argument)).collect();
        if pointer.number.may_be_zero(program.cpu.pointer_bits()) {
            self.hazards.insert((self.node, Hazard::Null));
        }
        self.latest_transfers.clear();
        let functions: Vec<_> = pointer
            .places()
            .filter_map(
                |place| if let Place::Function(number) = place { Some(number) } else { None },
            )
            .collect();
        let mut returned = Vec::new();
        for &number in &functions {
            let (function, mut after) = (&program.functions[number], state.clone());
            let result = match (function.builtin, unit_of_mover(&function.symbol), &arguments[..]) {
                (Some(builtin), ..) => self.builtin(builtin, &arguments, &mut after),
                (_, Some(unit), [to, from, size, ..]) => {
                    self.copy(&mut after, to, Ok(from), size.number, unit).map(|()| to.clone())
                }
                (_, _, [to, byte, size, ..]) if function.symbol == FILL => {
                    self.copy(&mut after, to, Err(byte.number), size.number, 1).map(|()| to.clone())
                }
                _ if function.ops.is_empty() => {
                    self.absent(Some(number), op, &arguments, &mut after)
                }
                _ => {
                    self.allow_for_references(number, operands, frame, &mut after);
                    if function.is_users {
                        let beyond = arguments.get(function.parameters..).unwrap_or_default();
                        self.lose_track_of(beyond, &mut after);
                    }
                    self.enter(frame, number, &arguments, after);
                    continue;
                }
            };
            returned.extend(result.map(|result| (result, after)));
        }
        if functions.is_empty() && pointer.number.exact() == Some(0) {
            self.gap.get_or_insert((self.node, Gap::Null));
        } else if functions.is_empty() || pointer.places().any(|place| place == Place::Foreign) {
            let mut after = state.clone();
            returned.extend(
                self.absent(None, op, &arguments, &mut after).map(|result| (result, after)),
            );
        }
        let (mut result, first) = returned.pop()?;
        *state = first;
        for (other, after) in returned {
            result = result.join(&other);
            state.absorb(after, Abstract::join, &mut self.memory);
        }
        to.iter().for_each(|&register| frame.set(register, result.clone()));
        self.is_unstable = true;
        Some(())
    }

    pub(super) fn is_status_register(&self, address: u64) -> bool {
        address == SREG && self.facts.avr.is_some()
    }

    /// As the AVR's SREG has it.
    pub(super) fn status(&self, state: &State) -> Interval {
        let is_on = Interval::binary(Binary::Xor, 8, state.mask, 1.into());
        Interval::up_to(0xFF)
            .overlaid(Interval::binary(Binary::ShiftLeft, 8, is_on, 7.into()), INTERRUPTS_ON)
    }

    pub(super) fn write_status(&mut self, state: &mut State, status: Interval) {
        let is_off =
            Binary::Compare { is_signed: false, is_float: false, truths: super::interval::EQUAL };
        let flag = Interval::binary(Binary::And, 8, status, INTERRUPTS_ON.into());
        self.set_mask(state, Interval::binary(is_off, 8, flag, 0.into()));
    }

    pub(super) fn set_mask(&mut self, state: &mut State, mask: Interval) {
        (state.mask, state.absent_call, self.is_unstable) = (mask, None, true);
    }

    /// `None` if it never returns.
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        arguments: &[Abstract],
        state: &mut State,
    ) -> Option<Abstract> {
        let argument = arguments.first().cloned().unwrap_or(0.into());
        match builtin {
            Builtin::Mask => self.set_mask(state, 1.into()),
            Builtin::Unmask | Builtin::Open => self.set_mask(state, 0.into()),
            Builtin::ReadStatus => return Some(self.status(state).into()),
            Builtin::WriteStatus => self.write_status(state, argument.number),
            Builtin::ReadPrimask => return Some(state.mask.into()),
            Builtin::WritePrimask => {
                self.set_mask(state, Interval::binary(Binary::And, 8, argument.number, 1.into()))
            }
            Builtin::ReadBasePriority => return Some(state.base_priority.into()),
            Builtin::WriteBasePriority | Builtin::RaiseBasePriority => {
                let level = Interval::binary(
                    Binary::And,
                    32,
                    argument.number,
                    u64::from(PRIORITY_BITS).into(),
                );
                let replaces =
                    builtin == Builtin::WriteBasePriority || state.base_priority.exact() == Some(0);
                state.base_priority =
                    if replaces { level } else { state.base_priority.join(level) };
                self.is_unstable = true;
            }
            Builtin::IsVariable
                if argument.places().all(|place| self.memory.is_constant(place)) =>
            {
                return Some(0.into());
            }
            Builtin::IsVariable | Builtin::Redeem | Builtin::CopiesBackward => {
                return Some(Interval::up_to(1).into());
            }
            Builtin::ReadActiveHandler => return Some(Abstract::any()),
            Builtin::Allocate | Builtin::AllocateZeroed => {
                return Some(self.allocate(arguments, state));
            }
            Builtin::Assertion => return None,
            Builtin::Nothing
            | Builtin::Barrier
            | Builtin::Same
            | Builtin::Sleep
            | Builtin::Reserve
            | Builtin::ClearReservation
            | Builtin::Mixed => {}
        }
        Some(argument)
    }

    fn allocate(&mut self, factors: &[Abstract], state: &State) -> Abstract {
        let place = Place::Heap(self.node);
        let sizes = factors.iter().map(|factor| factor.number.bounds(32, false).1 as i64);
        self.memory.allot(place, sizes.fold(1, i64::saturating_mul).min(i32::MAX.into()));
        if let Some(heap) = self.facts.resource(Call::Uses(Resource::Heap)) {
            self.hold(state, Place::Core(heap), true);
        }
        // It may fail.
        Abstract::pointer_to(place, Interval::NOT_NULL.join(0.into()))
    }
}
