//! A copy of a program in which one queue has only a few slots.
//!
//! Code that only counts its indices by one, and compares them with each other and with the two ends, does the same
//! at every size past the smallest. Any other arithmetic on an index rules the copy out.

use crate::program::{Binary, Cast, Op, Operand, cut, signed};
use crate::whole::chip::Facts;
use crate::whole::inventory::{AccessId, Bytes, Inventory, NodeId, Place, Role};
use crate::whole::rules::Queue;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;
use std::rc::Rc;

pub const SMALL: usize = 8;
/// A constant this close to zero or to the size keeps its distance from that.
const NEAR: i64 = 2;

struct Scaling {
    slots: i64,
    /// The width of indices that run round by overflowing, and the width that they get.
    overflow: Option<(u8, u8)>,
    /// Where the slots lie, if the indices are pointers.
    array: Option<Array>,
}

#[derive(Clone, Copy)]
struct Array {
    start: i64,
    stride: i64,
}

impl Array {
    /// An address at or beside either end, as it is in the small copy.
    fn scaled(self, address: i64, slots: i64) -> Option<i64> {
        let is_near =
            |slot: i64| (address - self.start - slot * self.stride).abs() <= NEAR * self.stride;
        if is_near(slots) {
            return Some(address - (slots - SMALL as i64) * self.stride);
        }
        is_near(0).then_some(address)
    }
}

impl Scaling {
    fn constant(&self, operand: &mut Operand, bits: u8) -> Option<()> {
        let Operand::Constant(value) = operand else { return Some(()) };
        let (as_signed, as_unsigned) = (signed(*value, bits), cut(*value, bits) as i64);
        let is_the_size = (as_unsigned - self.slots).abs() <= NEAR;
        if let Some(address) = self.array.and_then(|array| array.scaled(as_unsigned, self.slots)) {
            // A number that could be either cannot be scaled.
            *value = Some(address as u64).filter(|_| !is_the_size)?;
        } else if is_the_size {
            *value = (as_unsigned - self.slots + SMALL as i64) as u64;
        } else if (as_signed + self.slots).abs() <= NEAR {
            *value = cut((as_signed + self.slots - SMALL as i64) as u64, bits);
        } else if as_signed.abs() > NEAR {
            return None;
        }
        Some(())
    }

    /// `None` if a number of this width cannot hold what the small copy's can.
    fn width(&self, bits: &mut u8, is_signed: bool) -> Option<()> {
        match self.overflow {
            Some((wide, narrow)) if *bits == wide && !is_signed => *bits = narrow,
            Some((wide, _)) if *bits <= wide => return None,
            _ if 1 << (*bits - u8::from(is_signed)).min(62) <= self.slots => return None,
            _ => {}
        }
        Some(())
    }

    fn op(&self, op: &mut Op, gives_a_pointer: bool) -> Option<()> {
        match op {
            // It finds a field of the ring's struct, and those stay where they are.
            _ if gives_a_pointer && self.array.is_none() && !matches!(op, Op::Call { .. }) => {
                Some(())
            }
            Op::Binary { op: Binary::Add, b: Operand::Constant(step), bits, .. }
                if gives_a_pointer =>
            {
                (signed(*step, *bits).abs() <= self.array?.stride).then_some(())
            }
            Op::Index { base, index, bits, .. } if self.array.is_some() => {
                self.constant(base, 64).and(self.constant(index, *bits))
            }
            Op::Binary { bits: 1, .. }
            | Op::Cast { from: 1, .. }
            | Op::Index { .. }
            | Op::Load { .. } => Some(()),
            Op::Binary { op, bits, a, b, .. } => {
                let is_signed = match *op {
                    Binary::Add | Binary::Sub => false,
                    Binary::And if (self.slots as u64).is_power_of_two() => false,
                    Binary::Remainder { is_signed }
                    | Binary::Compare { is_signed, is_float: false, .. } => is_signed,
                    _ => return None,
                };
                self.constant(a, *bits)?;
                self.constant(b, *bits)?;
                self.width(bits, is_signed)
            }
            Op::Cast { cast: Cast::Resize, from, bits, .. } if *bits < *from => {
                self.width(bits, false)
            }
            Op::Cast { cast: Cast::Resize, .. } => Some(()),
            Op::Cast { cast: Cast::SignExtend, from, .. } => self.width(&mut from.clone(), true),
            Op::Store { value, bits, .. } => self.constant(value, *bits),
            Op::Move { from, .. } => self.constant(from, 64),
            Op::Select { yes, no, .. } => self.constant(yes, 64).and(self.constant(no, 64)),
            Op::Branch { .. } => {
                let mut moves = op.edges_mut().into_iter().flat_map(|edge| &mut edge.moves);
                moves.try_for_each(|(_, from)| self.constant(from, 64))
            }
            Op::Call { arguments, pointers, .. } => {
                for (at, argument) in arguments.iter_mut().enumerate() {
                    if *pointers >> at.min(63) & 1 == 0 || self.array.is_some() {
                        // An argument that cannot be scaled is no index.
                        self.constant(argument, 64);
                    }
                }
                Some(())
            }
            Op::Return(values) => {
                values.iter_mut().for_each(|value| _ = self.constant(value, 64));
                Some(())
            }
            _ => None,
        }
    }
}

/// The ops that work on the indices, as far as the array or a test.
fn index_ops(
    inventory: &Inventory,
    queue: &Queue,
    array: Option<Array>,
) -> Option<FxHashSet<NodeId>> {
    let accesses = || queue.index_accesses(inventory);
    let is_elsewhere = |id: AccessId| {
        !matches!(inventory.accesses[id].place(), Place::Local(_))
            && !inventory.accesses[id].bytes.extent.is_exact()
    };
    let stores = accesses().filter(|(_, access)| access.is_store);
    let (sources, mut nodes) =
        inventory.flow.sources(stores.clone().map(|(id, _)| id as u32), is_elsewhere);
    nodes.extend(stores.map(|(_, store)| store.node));
    // A size that is kept in a variable is scaled where it is stored, so it must not be there from reset.
    for id in
        sources.into_iter().chain(accesses().map(|(id, _)| id)).filter(|&id| !is_elsewhere(id))
    {
        inventory.memory.at_reset(inventory.accesses[id].bytes, false).number.exact().filter(
            |&value| value <= NEAR as u64 || array.is_some_and(|array| array.start as u64 == value),
        )?;
    }
    let is_arithmetic = |node: NodeId| {
        !matches!(
            inventory.graph.op(node),
            Op::Index { .. } | Op::Load { .. } | Op::Store { .. } | Op::Branch { .. }
        )
    };
    for (id, _) in accesses().filter(|(_, access)| !access.is_store) {
        let counts = |node: NodeId, role: Role| is_arithmetic(node) && role != Role::Output;
        nodes.extend(inventory.flow.ops_reached(id as u32, counts));
    }
    Some(nodes)
}

fn is_a_pointer(inventory: &Inventory, index: Bytes) -> bool {
    let (facts, Place::Global(object)) = (&inventory.facts, index.place()) else { return false };
    let cell = facts.program.layout.cells_of(object).nth(index.extent.low as usize);
    cell.is_some_and(|cell| facts.atlas.at(cell).is_pointer)
}

pub fn scaled(inventory: &Inventory, queue: &Queue) -> Option<Rc<Facts>> {
    let (slots, graph) = (queue.slots(), &inventory.graph);
    if slots < SMALL || queue.is_dma {
        return None;
    }
    let width = queue.indices.iter().map(|index| index.width()).min()?;
    let is_unbounded = |index: &Bytes| {
        inventory.memory.read(*index, false).number.bounds(width, false).1 == (1 << width) - 1
    };
    let array = queue.indices.iter().any(|&index| is_a_pointer(inventory, index)).then(|| Array {
        start: inventory.facts.program.layout.address_of(queue.cells.start) as i64,
        stride: queue.stride as i64,
    });
    let overflows = array.is_none()
        && slots.is_power_of_two()
        && (slots as u128 == 1 << width
            || queue.indices.iter().all(|index| index.width() == width))
        && queue.indices.iter().any(is_unbounded);
    let narrow = SMALL.ilog2() as u8 + u8::from(u32::from(width) > slots.ilog2());
    let nodes = index_ops(inventory, queue, array)?;
    let ops: BTreeSet<_> =
        nodes.into_iter().map(|node| (graph.instance(node).function, graph.at(node))).collect();
    let scaled_with = |overflow| {
        let (scaling, mut program) =
            (Scaling { slots: slots as i64, overflow, array }, (*inventory.facts.program).clone());
        for &(function, at) in &ops {
            let function = &mut program.functions[function];
            let result = function.ops[at].written().first().copied();
            let gives_a_pointer =
                result.is_some_and(|register| function.is_pointer[register as usize]);
            scaling.op(&mut function.ops[at], gives_a_pointer)?;
        }
        Some(inventory.facts.with_program(program).into())
    };
    let fits = slots as u128 <= 1 << width;
    (overflows && fits)
        .then(|| scaled_with(Some((width, narrow))))
        .flatten()
        .or_else(|| scaled_with(None))
}
