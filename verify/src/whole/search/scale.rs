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
}

impl Scaling {
    fn constant(&self, operand: &mut Operand, bits: u8) -> Option<()> {
        let Operand::Constant(value) = operand else { return Some(()) };
        let (as_signed, as_unsigned) = (signed(*value, bits), cut(*value, bits) as i64);
        if (as_unsigned - self.slots).abs() <= NEAR {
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

    fn op(&self, op: &mut Op) -> Option<()> {
        match op {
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
            Op::Call { arguments, .. } | Op::Return(arguments) => {
                // The other arguments have nothing to do with the queue.
                for argument in arguments {
                    // An argument that cannot be scaled is no index.
                    self.constant(argument, 64);
                }
                Some(())
            }
            _ => None,
        }
    }
}

/// The ops that work on the indices, as far as the array or a test.
fn index_ops(inventory: &Inventory, queue: &Queue) -> Option<FxHashSet<NodeId>> {
    let accesses = || {
        queue.indices.iter().flat_map(|index| {
            inventory.accesses_to(index.place()).filter(|(_, access)| access.bytes.overlaps(*index))
        })
    };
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
        inventory
            .memory
            .at_reset(inventory.accesses[id].bytes, false)
            .number
            .exact()
            .filter(|&value| value <= NEAR as u64)?;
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

pub fn scaled(inventory: &Inventory, queue: &Queue) -> Option<Rc<Facts>> {
    let (slots, graph) = (queue.slots(), &inventory.graph);
    if slots <= 2 * SMALL || queue.is_dma {
        return None;
    }
    let width = queue.indices.first()?.width();
    let is_unbounded = |index: &Bytes| {
        inventory.memory.read(*index, false).number.bounds(width, false).1 == (1 << width) - 1
    };
    let overflows = slots.is_power_of_two()
        && queue.indices.iter().all(|index| index.width() == width)
        && queue.indices.iter().any(is_unbounded);
    let narrow = SMALL.ilog2() as u8 + u8::from(u32::from(width) > slots.ilog2());
    let nodes = index_ops(inventory, queue)?;
    let ops: BTreeSet<_> =
        nodes.into_iter().map(|node| (graph.instance(node).function, graph.at(node))).collect();
    let scaled_with = |overflow| {
        let (scaling, mut program) =
            (Scaling { slots: slots as i64, overflow }, (*inventory.facts.program).clone());
        ops.iter()
            .try_for_each(|&(function, at)| scaling.op(&mut program.functions[function].ops[at]))?;
        Some(inventory.facts.with_program(program).into())
    };
    let fits = slots as u128 <= 1 << width;
    (overflows && fits)
        .then(|| scaled_with(Some((width, narrow))))
        .flatten()
        .or_else(|| scaled_with(None))
}
