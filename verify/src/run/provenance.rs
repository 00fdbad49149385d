//! What each operation does to the tags of a value's bytes.

use super::{Cell, Value, merged};
use crate::program::Binary;
use ringside_scheduler::Tag;

pub fn tags(op: Binary, bits: u8, a: &Value, b: &Value) -> [Tag; 8] {
    let of_a = |at: i64| {
        usize::try_from(at).ok().and_then(|at| a.tags.get(at).copied()).unwrap_or_default()
    };
    let shifted = |at: usize, by: i64| {
        let lowest = 8 * at as i64 - by;
        merged(of_a(lowest.div_euclid(8)), of_a((lowest + 7).div_euclid(8)))
    };
    let is_zero = |value: &Value, at: usize| value.cell(at) == Cell::default();
    let size = match op {
        Binary::Compare { .. } | Binary::Overflows { .. } => 1,
        _ => usize::from(bits.div_ceil(8)),
    };
    std::array::from_fn(|at| match op {
        _ if at >= size => Tag::NONE,
        Binary::Second => b.tags[at],
        Binary::And if is_zero(a, at) || is_zero(b, at) => Tag::NONE,
        Binary::And | Binary::Or | Binary::Xor | Binary::Nand => merged(a.tags[at], b.tags[at]),
        Binary::ShiftLeft if b.is_plain() => shifted(at, b.bits.min(64) as i64),
        Binary::ShiftRight { .. } if b.is_plain() => shifted(at, -(b.bits.min(64) as i64)),
        Binary::SwapBytes | Binary::ReverseBits => of_a(i64::from(bits / 8) - 1 - at as i64),
        Binary::Add | Binary::Sub | Binary::Mul => {
            a.tags[..=at].iter().chain(&b.tags[..=at]).copied().fold(Tag::NONE, merged)
        }
        _ => merged(a.tag(), b.tag()),
    })
}
