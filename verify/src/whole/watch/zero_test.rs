//! A load whose value is only tested for zero, as in `if (waiting)`. Tearing can do little to it.

use crate::program::{Binary, Function, Op, Operand, Register};
use crate::run::Value;

const EQUAL: u8 = 0b010;
const GREATER: u8 = 0b100;
const UNEQUAL: u8 = 0b101;

/// Whether it cannot matter that the load at `at` gave this torn value.
pub fn forgives(function: &Function, at: usize, torn: Value) -> bool {
    let [Op::Load { to: copy, address, .. }, compare, ..] = &function.ops[at..] else {
        return false;
    };
    let Some(holds_of_zero) = outcome_for_zero(compare, *copy) else { return false };
    // Every byte of a torn value is a real one, so if it is not zero then a real value was not zero either.
    !function.live[at + 2].contains(copy)
        && (torn.bits != 0 || !holds_of_zero && only_guards_taking(function, at + 2, *address))
}

fn outcome_for_zero(op: &Op, copy: Register) -> Option<bool> {
    let &Op::Binary { op: Binary::Compare { is_signed, is_float: false, truths }, a, b, .. } = op
    else {
        return None;
    };
    let is_a_zero_test = [EQUAL, UNEQUAL].contains(&truths) || truths == GREATER && !is_signed;
    (is_a_zero_test && (a, b) == (Operand::Register(copy), Operand::Constant(0)))
        .then_some(truths == EQUAL)
}

/// Whether the branch is an `if` with no `else`, which reads the variable again and then clears it. A
/// false zero then only leaves the value there for the next test.
fn only_guards_taking(function: &Function, branch: usize, variable: Operand) -> bool {
    let Op::Branch { yes, no: Some(no), .. } = &function.ops[branch] else { return false };
    let (start, end) = (yes.to as usize, no.to as usize);
    let Some(body) = function.ops.get(start..end).filter(|_| start > branch) else { return false };
    let stays_inside = |op: &Op| {
        !matches!(op, Op::Return(_))
            && op.edges().iter().all(|edge| (start..=end).contains(&(edge.to as usize)))
    };
    let loads = |op: &Op| matches!(*op, Op::Load { address, .. } if address == variable);
    let clears = |op: &Op| matches!(*op, Op::Store { address, value: Operand::Constant(0), .. } if address == variable);
    body.iter().all(stays_inside) && body.iter().skip_while(|op| !loads(op)).any(clears)
}
