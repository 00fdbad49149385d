//! Gets a ring with wide counters to an item far ahead, without making up a state.
//!
//! Two laps are run and traced. If every op of a lap adds the same amount to its result each time,
//! then so does each later lap, until some comparison comes out another way or some value wraps.
//! The laps before that are skipped by adding. The lap in which it happens is really run.

use super::{Machine, State};
use crate::program::{Binary, Cast, Op, cut, signed};
use crate::run::{Observation, Value};
use std::ops::Range;

const FOR_EVER: u64 = u64::MAX;

/// A variable that each lap changes by the same amount.
#[derive(Clone, Debug, PartialEq)]
pub struct Counter {
    pub cells: Range<usize>,
    pub per_lap: i64,
}

/// What came of trying to skip laps.
pub struct Leap {
    /// How many items have now gone through, really or not.
    pub items: u64,
    pub counters: Vec<Counter>,
    /// How many more items until the code does something new, if that is what ended it.
    pub edge: Option<u64>,
}

/// An operand at the first lap, and how it changes with each.
#[derive(Clone, Copy)]
struct Line {
    start: u64,
    slope: i128,
    bits: u8,
}

impl Line {
    fn through(first: Value, second: Value, bits: u8) -> Self {
        Self {
            start: first.bits,
            slope: signed(second.bits.wrapping_sub(first.bits), bits).into(),
            bits,
        }
    }

    fn value(self, is_signed: bool) -> i128 {
        if is_signed { signed(self.start, self.bits).into() } else { self.start.into() }
    }

    fn laps_until_it_wraps(self, is_signed: bool) -> u64 {
        let lowest = if is_signed { -1 << (self.bits - 1) } else { 0 };
        laps_within(self.value(is_signed), self.slope, lowest..lowest + (1 << self.bits))
    }

    /// The same for its low bits alone.
    fn laps_until_it_carries(self, bits: u32) -> u64 {
        let size = 1i128 << bits;
        if self.slope % size == 0 {
            FOR_EVER
        } else {
            laps_within(i128::from(self.start) % size, self.slope, 0..size)
        }
    }
}

/// How many of `start`, `start + slope` and so on lie in the range.
fn laps_within(start: i128, slope: i128, range: Range<i128>) -> u64 {
    let laps = match slope {
        0 => return FOR_EVER,
        1.. => (range.end - 1 - start) / slope + 1,
        _ => (start - range.start) / -slope + 1,
    };
    u64::try_from(laps).unwrap_or(FOR_EVER)
}

/// For how many laps the op goes on as it began.
fn horizon(op: &Op, first: &Observation, second: &Observation) -> u64 {
    let [a, b] =
        [0, 1].map(|at| move |bits| Line::through(first.operands[at], second.operands[at], bits));
    let is_still = |at: usize| {
        first.operands[at].bits == second.operands[at].bits || first.operands[at].has_tags()
    };
    match *op {
        _ if is_still(0) && is_still(1) => FOR_EVER,
        Op::Store { .. }
        | Op::Update { op: Binary::Add | Binary::Sub | Binary::Second, expected: None, .. }
            if is_still(0) =>
        {
            FOR_EVER
        }
        Op::Update { op: Binary::Second, .. } if is_still(0) => FOR_EVER,
        Op::Cast { cast: Cast::Resize, from, bits, .. } if bits <= from => FOR_EVER,
        Op::Cast { cast: cast @ (Cast::Resize | Cast::SignExtend), from, .. } => {
            a(from).laps_until_it_wraps(cast == Cast::SignExtend)
        }
        Op::Binary { op, bits, .. } => of_binary(op, a(bits), b(bits)),
        _ => 0,
    }
}

fn of_binary(op: Binary, a: Line, b: Line) -> u64 {
    let (moving, constant) = if a.slope == 0 { (b, a.start) } else { (a, b.start) };
    let width = |mask: u64| u64::BITS - mask.leading_zeros();
    match op {
        Binary::Add | Binary::Sub => FOR_EVER,
        Binary::Compare { is_float: false, truths: 0b010 | 0b101, .. } => {
            let gap = Line {
                start: cut(a.start.wrapping_sub(b.start), a.bits),
                slope: a.slope - b.slope,
                ..a
            };
            if gap.start == 0 && gap.slope != 0 {
                1
            } else {
                laps_within(gap.start.into(), gap.slope, 1..1 << a.bits)
            }
        }
        Binary::Compare { is_float: false, is_signed, .. }
        | Binary::Min { is_signed }
        | Binary::Max { is_signed } => {
            let gap = a.value(is_signed) - b.value(is_signed);
            let same_sign = if gap > 0 {
                1..i128::MAX
            } else if gap < 0 {
                -i128::MAX..0
            } else {
                0..1
            };
            laps_within(gap, a.slope - b.slope, same_sign)
                .min(a.laps_until_it_wraps(is_signed))
                .min(b.laps_until_it_wraps(is_signed))
        }
        _ if a.slope != 0 && b.slope != 0 => 0,
        Binary::Mul => FOR_EVER,
        Binary::Xor if constant == cut(u64::MAX, a.bits) => FOR_EVER,
        Binary::And | Binary::Or | Binary::Xor if moving.slope % (1 << width(constant)) == 0 => {
            FOR_EVER
        }
        Binary::And if constant.wrapping_add(1).is_power_of_two() => {
            moving.laps_until_it_carries(width(constant))
        }
        _ if b.slope != 0 => 0,
        Binary::ShiftLeft => FOR_EVER,
        Binary::ShiftRight { is_signed } => a
            .laps_until_it_wraps(is_signed)
            .min(a.laps_until_it_carries(constant.min((a.bits - 1).into()) as u32)),
        Binary::Divide { is_signed } | Binary::Remainder { is_signed }
            if constant > 0 && a.slope % i128::from(constant) == 0 =>
        {
            let same_sign = if a.value(is_signed) < 0 { -i128::MAX..0 } else { 0..i128::MAX };
            a.laps_until_it_wraps(is_signed).min(laps_within(
                a.value(is_signed),
                a.slope,
                same_sign,
            ))
        }
        _ => 0,
    }
}

impl Machine {
    /// Each item's ops. The error is how many items got through.
    fn traced_lap(&mut self, state: &mut State, lap: usize) -> Result<Vec<Vec<Observation>>, u64> {
        (0..lap as u64)
            .map(|passed| self.traced(|machine| machine.passes(state)).ok_or(passed))
            .collect()
    }

    /// What the interpreter did in `action`, if that gives `true`.
    pub(super) fn traced(
        &mut self,
        action: impl FnOnce(&mut Self) -> bool,
    ) -> Option<Vec<Observation>> {
        self.interpreter.trace = Some(Vec::new());
        let works = action(self);
        self.interpreter.trace.take().filter(|_| works)
    }

    /// Runs two laps, and skips as many more as can be shown to go the same way, up to `most` in all.
    /// The error is how many items got through before one did not.
    pub(super) fn leap(&mut self, state: &mut State, lap: usize, most: u64) -> Result<Leap, u64> {
        let start = state.world.memory.clone();
        let first = self.traced_lap(state, lap)?;
        let middle = state.world.memory.clone();
        let second = self.traced_lap(state, lap).map_err(|passed| passed + lap as u64)?;
        let (mut laps, mut limiting_item, mut counters) = (most, None, Vec::<Counter>::new());
        let mut accessed = Vec::new();
        for (item, (first, second)) in first.iter().zip(&second).enumerate() {
            let is_same_path = first.len() == second.len()
                && first.iter().zip(second).all(|(a, b)| (a.function, a.at) == (b.function, b.at));
            laps = if is_same_path { laps } else { 0 };
            let mut follows_a_tally = false;
            for (first, second) in first.iter().zip(second) {
                let op = first.op(&self.program);
                let cells = self.cells_of(op, first);
                let is_idle =
                    cells.as_ref().is_some_and(|cells| !self.setting.sharing.matters(cells.start));
                // What is done to a statistic that nothing reads cannot steer the code.
                follows_a_tally = follows_a_tally && !matches!(op, Op::Store { .. })
                    || is_idle && matches!(op, Op::Load { .. });
                let own = if follows_a_tally && matches!(op, Op::Cast { .. }) {
                    FOR_EVER
                } else {
                    horizon(op, first, second)
                };
                if own < laps {
                    (laps, limiting_item) = (own, Some(item as u64));
                }
                accessed
                    .extend(cells.filter(|cells| !self.setting.sharing.holds_items(cells.start)));
            }
        }
        accessed.sort_by_key(|cells| (cells.start, cells.end));
        accessed.dedup();
        for (at, cells) in accessed.iter().enumerate() {
            let [a, b, c] =
                [&start, &middle, &state.world.memory].map(|memory| memory.read(cells.clone()));
            let [one, two] = [(a, b), (b, c)]
                .map(|(from, to)| Line::through(from, to, 8 * cells.len() as u8).slope as i64);
            let overlaps = |other: &Range<usize>| {
                other != cells && other.start < cells.end && cells.start < other.end
            };
            if one != two
                || one != 0 && accessed[at.saturating_sub(8)..].iter().take(16).any(overlaps)
            {
                (laps, limiting_item) = (0, None);
            }
            counters.extend((one != 0).then(|| Counter { cells: cells.clone(), per_lap: one }));
        }
        let skipped = laps.saturating_sub(2);
        for Counter { cells, per_lap } in &counters {
            let value = state
                .world
                .memory
                .read(cells.clone())
                .bits
                .wrapping_add(skipped.wrapping_mul(*per_lap as u64));
            state.world.memory.write(cells.clone(), value.into());
        }
        counters.retain(|counter| self.setting.sharing.matters(counter.cells.start));
        Ok(Leap {
            items: (2 + skipped) * lap as u64,
            counters,
            edge: limiting_item.filter(|_| laps >= 2),
        })
    }

    fn cells_of(&self, op: &Op, observation: &Observation) -> Option<Range<usize>> {
        let (Op::Load { bits, .. } | Op::Store { bits, .. } | Op::Update { bits, .. }) = *op else {
            return None;
        };
        self.layout()
            .cell(observation.operands[0].bits)
            .map(|first| first..first + usize::from(bits.div_ceil(8)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Up to its horizon, an op's result goes up by the same amount with each lap.
    #[test]
    fn no_op_does_anything_new_before_its_horizon() {
        let names = [
            "add", "mul", "and", "or", "xor", "shl", "lshr", "ashr", "udiv", "urem", "srem", "umin",
        ];
        let comparisons = ["eq", "ne", "ult", "sge"].map(|name| Binary::comparison(false, name));
        let ops: Vec<_> =
            names.map(Binary::named).into_iter().chain(comparisons).flatten().collect();
        let (mut random, mut long) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..20_000 {
            let op = ops[random.usize(..ops.len())];
            let mut line = |slopes: &[i128]| Line {
                start: random.u64(..256) >> random.u8(..7),
                slope: slopes[random.usize(..slopes.len())],
                bits: 8,
            };
            let (a, b) = (line(&[0, 1, 4, -4, 6, 8]), line(&[0, 0, 0, 4]));
            let result = |lap: i128| {
                let [a, b] = [a, b].map(|line| {
                    Value::from(cut((i128::from(line.start) + lap * line.slope) as u64, 8))
                });
                crate::run::binary(op, 8, a, b).map(|value| value.bits as u8)
            };
            let laps = of_binary(op, a, b).min(300) as i128;
            let Some(results) = (0..laps).map(result).collect::<Option<Vec<_>>>() else { continue };
            let steps: Vec<_> =
                results.windows(2).map(|pair| pair[1].wrapping_sub(pair[0])).collect();
            let is_a_test = matches!(op, Binary::Compare { .. });
            assert!(
                steps.iter().all(|&step| step == if is_a_test { 0 } else { steps[0] }),
                "{op:?} {} {} {} {}",
                a.start,
                a.slope,
                b.start,
                b.slope
            );
            long += usize::from(laps > 5);
        }
        assert!(long > 5_000);
    }
}
