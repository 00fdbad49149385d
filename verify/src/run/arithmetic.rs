//! What each operation does to a value.

use super::{Value, merged, partly_known, provenance};
use crate::program::{Binary, Cast, cut, signed};
use ringside_scheduler::Tag;
use std::cmp::Ordering;

fn float(value: u64, bits: u8) -> f64 {
    if bits == 32 { f32::from_bits(value as u32).into() } else { f64::from_bits(value) }
}

fn float_bits(value: f64, bits: u8) -> u64 {
    if bits == 32 { (value as f32).to_bits().into() } else { value.to_bits() }
}

/// `None` for a division by zero.
#[inline(always)]
pub fn binary(op: Binary, bits: u8, a: Value, b: Value) -> Option<Value> {
    let (result, unknown) = match a.unknown | b.unknown {
        0 => (plain(op, bits, a.bits, b.bits)?, 0),
        _ => partly_known::binary(op, bits, a, b),
    };
    let tags =
        if a.has_tags() || b.has_tags() { provenance::tags(op, bits, &a, &b) } else { a.tags };
    Some(Value { bits: result, unknown, tags })
}

fn plain(op: Binary, bits: u8, a: u64, b: u64) -> Option<u64> {
    let wide = |value: u64, is_signed: bool| {
        if is_signed { i128::from(signed(value, bits)) } else { value.into() }
    };
    let exact = |is_signed: bool, sign: char| match (wide(a, is_signed), wide(b, is_signed)) {
        (a, b) if sign == '+' => a + b,
        (a, b) if sign == '-' => a - b,
        (a, b) => a.saturating_mul(b),
    };
    let range = |is_signed: bool| {
        if is_signed { (-1i128 << (bits - 1), (1 << (bits - 1)) - 1) } else { (0, (1 << bits) - 1) }
    };
    let spare = u32::from(64 - bits);
    let result = match op {
        Binary::Add => a.wrapping_add(b),
        Binary::Sub => a.wrapping_sub(b),
        Binary::Mul => a.wrapping_mul(b),
        Binary::And => a & b,
        Binary::Or => a | b,
        Binary::Xor => a ^ b,
        Binary::Nand => !(a & b),
        Binary::ShiftLeft => a << b.min(63),
        Binary::ShiftRight { is_signed } => (wide(a, is_signed) >> b.min(63)) as u64,
        Binary::Divide { is_signed: false } => a.checked_div(b)?,
        Binary::Remainder { is_signed: false } => a.checked_rem(b)?,
        Binary::Divide { .. } => {
            (b != 0).then(|| signed(a, bits).wrapping_div(signed(b, bits)))? as u64
        }
        Binary::Remainder { .. } => {
            (b != 0).then(|| signed(a, bits).wrapping_rem(signed(b, bits)))? as u64
        }
        Binary::Compare { is_signed, is_float, truths } => {
            let order = match is_float {
                true => float(a, bits).partial_cmp(&float(b, bits)),
                false => Some(wide(a, is_signed).cmp(&wide(b, is_signed))),
            };
            u64::from(truths >> order.map_or(3, |order: Ordering| order as i8 + 1) & 1)
        }
        Binary::Min { is_signed } => wide(a, is_signed).min(wide(b, is_signed)) as u64,
        Binary::Max { is_signed } => wide(a, is_signed).max(wide(b, is_signed)) as u64,
        Binary::Saturating { is_signed, sign } => {
            exact(is_signed, sign).clamp(range(is_signed).0, range(is_signed).1) as u64
        }
        Binary::Overflows { is_signed, sign } => {
            u64::from(!(range(is_signed).0..=range(is_signed).1).contains(&exact(is_signed, sign)))
        }
        Binary::Float('+') => float_bits(float(a, bits) + float(b, bits), bits),
        Binary::Float('-') => float_bits(float(a, bits) - float(b, bits), bits),
        Binary::Float('*') => float_bits(float(a, bits) * float(b, bits), bits),
        Binary::Float(_) => float_bits(float(a, bits) / float(b, bits), bits),
        Binary::Math(function) => float_bits(function.of(float(a, bits), float(b, bits)), bits),
        Binary::Second => b,
        Binary::Abs => signed(a, bits).unsigned_abs(),
        Binary::SwapBytes => a.swap_bytes() >> spare,
        Binary::ReverseBits => a.reverse_bits() >> spare,
        Binary::CountOnes => a.count_ones().into(),
        Binary::LeadingZeros => (a.leading_zeros().saturating_sub(spare)).into(),
        Binary::TrailingZeros => a.trailing_zeros().min(bits.into()).into(),
    };
    Some(cut(result, bits))
}

pub fn within(bits: u8, mut value: Value) -> Value {
    if !value.is_smeared() {
        (value.bits, value.unknown) = (cut(value.bits, bits), cut(value.unknown, bits));
    }
    if value.has_tags() {
        value.tags[usize::from(bits.div_ceil(8))..].fill(Tag::NONE);
    }
    value
}

pub fn cast(cast: Cast, from: u8, bits: u8, value: Value) -> Value {
    let (result, unknown) = match cast {
        _ if value.unknown != 0 => partly_known::cast(cast, from, bits, value),
        Cast::Resize => (value.bits, 0),
        Cast::SignExtend => (signed(value.bits, from) as u64, 0),
        Cast::ToFloat { is_signed: true } => (float_bits(signed(value.bits, from) as f64, bits), 0),
        Cast::ToFloat { is_signed: false } => (float_bits(value.bits as f64, bits), 0),
        Cast::FromFloat => (float(value.bits, from) as i128 as u64, 0),
        Cast::ResizeFloat => (float_bits(float(value.bits, from), bits), 0),
    };
    let tags =
        if matches!(cast, Cast::Resize | Cast::SignExtend) { value.tags } else { [value.tag(); 8] };
    within(bits, Value { bits: result, unknown, tags })
}

pub fn funnel(is_left: bool, bits: u8, high: Value, low: Value, count: Value) -> Value {
    if count.unknown != 0 {
        return within(
            bits,
            Value { tags: [merged(high.tag(), low.tag()); 8], ..Value::any(u64::MAX) },
        );
    }
    let (width, count) = (u64::from(bits), count.bits % u64::from(bits));
    if count == 0 {
        return if is_left { high } else { low };
    }
    let left = if is_left { count } else { width - count };
    let done = |op, a, b| binary(op, bits, a, b).unwrap_or_default();
    let low = done(Binary::ShiftRight { is_signed: false }, low, (width - left).into());
    done(Binary::Or, done(Binary::ShiftLeft, high, left.into()), low)
}
