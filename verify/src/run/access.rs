//! Loads, stores and addresses. A thread's own stack is served here, and the rest by the host.

use super::arithmetic::{binary, within};
use super::interpreter::{Flow, Interpreter};
use super::{Answer, Cause, Cell, Host, Site, Thread, Transfer, Use, Value};
use crate::program::{Binary, Manner, Op, Operand, Program, cut, signed};

/// An index with more unknown bits than this is not tried value by value.
const MOST_UNKNOWN_BITS: u32 = 6;

impl Interpreter {
    pub(super) fn access(
        &mut self,
        op: &Op,
        program: &Program,
        thread: &mut Thread,
        host: &mut impl Host,
    ) -> Result<Flow, Cause> {
        let (address, bits, manner, is_aligned, is_tally) = match *op {
            Op::Load { address, bits, manner, is_aligned, is_tally, .. } => {
                (address, bits, manner, is_aligned, is_tally)
            }
            Op::Store { address, bits, manner, is_aligned, .. } => {
                (address, bits, manner, is_aligned, false)
            }
            Op::Update { address, bits, is_tally, .. } => {
                (address, bits, Manner::Ordered, true, is_tally)
            }
            _ => return Ok(Flow::Next),
        };
        let transfer = Transfer {
            address: self.get(address),
            size: bits.div_ceil(8).into(),
            manner,
            is_aligned,
            is_tally,
        };
        let site = Site { program, frames: &thread.frames };
        if transfer.address.has_tags() {
            host.uses(transfer.address, Use::Index, site)?;
        }
        let offset =
            transfer.address.bits.wrapping_sub(program.layout.stack(thread.depth.into()).start);
        let offset = usize::try_from(offset).ok().filter(|&offset| offset < thread.stack.len());
        if let Some(offset) = offset.filter(|_| transfer.address.is_smeared()) {
            self.access_any_local(op, offset, thread);
            return Ok(Flow::Next);
        }
        let local = offset
            .filter(|_| transfer.address.unknown == 0)
            .and_then(|offset| thread.stack[offset..].get_mut(..transfer.size));
        let write = |cells: &mut [Cell], value: Value| {
            cells.iter_mut().enumerate().for_each(|(at, cell)| *cell = value.cell(at))
        };
        let is_made = match (op, local) {
            (&Op::Load { to, .. }, local) => {
                let value = match local {
                    Some(cells) => Some(Value::of_cells(cells.iter().copied())),
                    None => host.load(transfer, site)?,
                };
                value.map(|value| self.set(to, within(bits, value)))
            }
            (&Op::Store { value, counted, .. }, local) => {
                if let Some(loaded) = counted
                    .map(|own| self.get(own).bits)
                    .filter(|&own| own != transfer.address.bits)
                {
                    host.was_no_tally(loaded);
                }
                match local {
                    Some(cells) => {
                        write(cells, self.get(value));
                        Some(())
                    }
                    None => host.store(transfer, self.get(value), site)?,
                }
            }
            (&Op::Update { to, op, value, expected, is_weak, .. }, local) => {
                let (value, wanted) =
                    (self.get(value), expected.map(|expected| self.get(expected.0)));
                let equality = Binary::Compare { is_signed: false, is_float: false, truths: 0b010 };
                let matches = |old: Value| {
                    wanted
                        .map_or(Some(1.into()), |wanted| binary(equality, bits, old, wanted))
                        .unwrap_or_default()
                };
                let change = |old: Value| match (binary(op, bits, old, value)?, matches(old)) {
                    (new, Value { unknown: 1, .. }) => Some(new.joined(old)),
                    (new, found) => (found.bits == 1).then_some(new),
                };
                let made = match local {
                    Some(cells) => {
                        let old = Value::of_cells(cells.iter().copied());
                        write(cells, change(old).unwrap_or(old));
                        Some((old, false))
                    }
                    None => host.update(transfer, &change, is_weak, site)?,
                };
                made.map(|(old, has_failed)| {
                    self.set(to, old);
                    if let Some((_, succeeded)) = expected {
                        self.set(succeeded, if has_failed { 0.into() } else { matches(old) });
                    }
                })
            }
            _ => Some(()),
        };
        Ok(Flow::after(is_made))
    }

    /// An access that may be to any byte of the local variable around `offset`.
    fn access_any_local(&mut self, op: &Op, offset: usize, thread: &mut Thread) {
        let starts = || thread.locals.iter().map(|&start| usize::from(start));
        let span = starts().rfind(|&start| start <= offset).unwrap_or(0)
            ..starts().find(|&start| start > offset).unwrap_or(thread.stack.len());
        let cells = &mut thread.stack[span];
        let tag = |first| cells.iter().map(|cell| cell.tag()).fold(first, super::merged);
        match *op {
            Op::Load { to, bits, .. } | Op::Update { to, bits, .. } => {
                self.set(
                    to,
                    within(
                        bits,
                        Value { tags: [tag(Default::default()); 8], ..Value::any(u64::MAX) },
                    ),
                );
            }
            Op::Store { value, .. } => {
                let tag = tag(self.get(value).tag());
                cells.fill(Cell::UNKNOWN.with_tag(tag));
            }
            _ => {}
        }
    }

    /// The address of an element.
    pub(super) fn index(&mut self, op: &Op, site: Site<'_>, host: &mut impl Host) -> Answer<Value> {
        let &Op::Index { base, index: operand, bits, stride, bound, .. } = op else {
            return Ok(None);
        };
        let (base, mut index) = (self.get(base), self.get(operand));
        if !index.is_plain() {
            host.uses(index, Use::Index, site)?;
        }
        if let Some(count) = bound.filter(|_| {
            index.unknown.count_ones() > MOST_UNKNOWN_BITS && host.enumerates(base.bits)
        }) {
            // The host may take it to be in range, and then few values are left.
            host.overruns(base.bits, index, site)?;
            let in_range = u64::from(count.next_power_of_two() - 1);
            (index.bits, index.unknown) = (index.bits & in_range, index.unknown & in_range);
        }
        if let Operand::Register(register) = operand
            && (1..=MOST_UNKNOWN_BITS).contains(&index.unknown.count_ones())
            && !index.is_smeared()
            && host.enumerates(base.bits)
        {
            while index.unknown != 0 {
                let Some(is_set) = host.decide(site)? else { return Ok(None) };
                let lowest = index.unknown & index.unknown.wrapping_neg();
                (index.bits, index.unknown) =
                    (index.bits | if is_set { lowest } else { 0 }, index.unknown ^ lowest);
                self.set(register, index);
            }
        }
        let largest = signed(index.bits | index.unknown, bits);
        if bound.is_some_and(|count| !(0..i64::from(count)).contains(&largest)) && base.unknown == 0
        {
            host.overruns(
                base.bits,
                Value { bits: signed(index.bits, bits) as u64, ..index },
                site,
            )?;
            return Ok(Some(base.smeared()));
        }
        let offset = (largest as u64).wrapping_mul(stride.into());
        Ok(Some(match (base.unknown, index.unknown) {
            (0, 0) => Value {
                bits: cut(base.bits.wrapping_add(offset), site.program.cpu.pointer_bits()),
                ..base
            },
            (0, _) if base.bits != 0 => base.smeared(),
            _ => base,
        }))
    }
}
