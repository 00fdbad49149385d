//! Arithmetic on values of which some bits are not known. The result covers every value that they could have.

use super::Value;
use crate::program::{Binary, Cast, cut, signed};

/// The bits of the result, and which of them are not known.
type Bits = (u64, u64);

/// Any value up to this one.
fn at_most(largest: u128, bits: u8) -> Bits {
    let largest = u64::try_from(largest).unwrap_or(u64::MAX);
    (0, cut(u64::MAX.checked_shr(largest.leading_zeros()).unwrap_or(0), bits))
}

/// The least and the greatest that it could be.
fn range(value: Value, bits: u8, is_signed: bool) -> (i128, i128) {
    let sign = u64::from(is_signed) << (bits - 1) & value.unknown;
    let wide = |own: u64| if is_signed { i128::from(signed(own, bits)) } else { own.into() };
    (wide(value.bits | sign), wide((value.bits | value.unknown) & !sign))
}

pub fn binary(op: Binary, bits: u8, a: Value, b: Value) -> Bits {
    let anything = (0, cut(u64::MAX, bits));
    match (op, a.is_smeared() && bits < 64, b.is_smeared() && bits < 64) {
        (_, false, false) => {}
        (Binary::Add | Binary::Sub, true, false) => return (a.bits, a.unknown),
        (Binary::Add, false, true) => return (b.bits, b.unknown),
        (Binary::Compare { .. } | Binary::Overflows { .. }, ..) => return (0, 1),
        _ => return anything,
    }
    let either = a.unknown | b.unknown;
    let [most_a, most_b] = [a, b].map(|value| value.bits | value.unknown);
    let is_positive = (most_a | most_b) >> (bits - 1) == 0;
    let (value, unknown) = match op {
        Binary::And => (a.bits & b.bits, either & most_a & most_b),
        Binary::Or => (a.bits | b.bits, either & !(a.bits | b.bits)),
        Binary::Xor => (a.bits ^ b.bits, either),
        // A bit is known if the least and the greatest sums agree on it, and so on the carry into it.
        Binary::Add => {
            let least = a.bits.wrapping_add(b.bits);
            (least, either | (least ^ most_a.wrapping_add(most_b)))
        }
        Binary::Sub => (
            a.bits.wrapping_sub(b.bits),
            either | (most_a.wrapping_sub(b.bits) ^ a.bits.wrapping_sub(most_b)),
        ),
        Binary::Mul => {
            let zeroes = most_a.trailing_zeros() + most_b.trailing_zeros();
            (
                0,
                at_most(u128::from(most_a) * u128::from(most_b), bits).1
                    & u64::MAX.checked_shl(zeroes).unwrap_or(0),
            )
        }
        Binary::ShiftLeft if b.unknown == 0 => {
            (a.bits << b.bits.min(63), a.unknown << b.bits.min(63))
        }
        Binary::ShiftRight { is_signed } if b.unknown == 0 => {
            let shifted = |own: u64| {
                if is_signed {
                    (signed(own, bits) >> b.bits.min(63)) as u64
                } else {
                    own >> b.bits.min(63)
                }
            };
            (shifted(a.bits), shifted(a.unknown))
        }
        Binary::Divide { is_signed } if b.bits > 0 && (!is_signed || is_positive) => {
            at_most((most_a / b.bits).into(), bits)
        }
        Binary::Remainder { is_signed } if b.bits > 0 && (!is_signed || is_positive) => {
            at_most(most_a.min(most_b - 1).into(), bits)
        }
        Binary::Compare { is_float: false, is_signed, truths } => {
            let [(least_a, greatest_a), (least_b, greatest_b)] =
                [a, b].map(|value| range(value, bits, is_signed));
            let can_equal = (a.bits ^ b.bits) & !either == 0;
            let orders = u8::from(least_a < greatest_b)
                | u8::from(can_equal) << 1
                | u8::from(greatest_a > least_b) << 2;
            (
                u64::from(orders & !truths == 0),
                u64::from(orders & truths != 0 && orders & !truths != 0),
            )
        }
        Binary::Compare { .. } | Binary::Overflows { .. } => (0, 1),
        Binary::Min { .. } | Binary::Max { .. } => (a.bits, a.joined(b).unknown),
        Binary::Second => (b.bits, b.unknown),
        _ => anything,
    };
    (cut(value & !unknown, bits), cut(unknown, bits))
}

pub fn cast(cast: Cast, from: u8, bits: u8, value: Value) -> Bits {
    match cast {
        Cast::Resize if value.is_smeared() && bits >= from => (value.bits, value.unknown),
        Cast::Resize if !value.is_smeared() => (cut(value.bits, bits), cut(value.unknown, bits)),
        Cast::SignExtend if !value.is_smeared() => (
            cut(signed(value.bits, from) as u64, bits),
            cut(signed(value.unknown, from) as u64, bits),
        ),
        _ => (0, cut(u64::MAX, bits)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::arithmetic;

    #[test]
    fn the_result_covers_whatever_the_unknown_bits_turn_out_to_be() {
        let names = [
            "add", "sub", "mul", "and", "or", "xor", "shl", "lshr", "ashr", "udiv", "sdiv", "urem",
            "srem", "umin", "smax",
        ];
        let comparisons =
            ["eq", "ne", "ult", "ule", "sgt", "sge"].map(|name| Binary::comparison(false, name));
        let ops: Vec<_> =
            names.map(Binary::named).into_iter().chain(comparisons).flatten().collect();
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..50_000 {
            let (op, bits) = (ops[random.usize(..ops.len())], [3, 8, 16, 64][random.usize(..4)]);
            let mut operand = || {
                let real = cut(random.u64(..) >> random.u32(..64), bits);
                let unknown =
                    cut(random.u64(..) & random.u64(..), bits) >> random.u8(..bits) & !(1 << 63);
                (real, Value { bits: real & !unknown, unknown, ..Value::default() })
            };
            let (a, b) = (operand(), operand());
            let Some(real) = arithmetic::binary(op, bits, a.0.into(), b.0.into()) else { continue };
            let (known, unknown) = binary(op, bits, a.1, b.1);
            assert_eq!(real.bits & !unknown, known, "{op:?} {bits} {a:?} {b:?}");
        }
    }
}
