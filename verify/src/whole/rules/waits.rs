//! The loops that go round until a handler, or a clock, has changed something.

use crate::program::{Builtin, Manner, Op};
use crate::whole::chip::{HandlerSet, handler_set};
use crate::whole::inventory::{AccessId, Inventory, NodeId, Place, Role, Spread};
use crate::whole::known::{Call, Clock};
use std::ops::Range;

pub struct Wait {
    pub function: usize,
    pub ops: Range<usize>,
    /// The load, or the call of a clock.
    pub node: NodeId,
    /// `None` for a clock.
    pub load: Option<AccessId>,
    pub writers: HandlerSet,
    /// The loop does nothing but look.
    pub is_a_spin: bool,
    /// It is not `volatile`, and nothing in the loop makes the compiler read it again.
    pub may_be_hoisted: bool,
    /// The load decides whether the loop ends, and not only what happens in it.
    pub ends_it: bool,
}

impl Wait {
    /// Whether whatever would end it may be held off while it goes round.
    pub fn may_be_in_vain(&self, inventory: &Inventory) -> bool {
        let Some(at) = inventory.graph.openness(self.node) else { return false };
        let is_in_a_handler = inventory.graph.instance(self.node).actor.context() != Some(0);
        let is_cut_off =
            if self.load.is_some() { at.open & self.writers == 0 } else { at.is_masked };
        self.ends_it
            && is_cut_off
            && (self.writers != 0 || self.load.is_none() || is_in_a_handler && self.is_a_spin)
    }
}

/// The innermost loop round a branch in its own function, as nodes.
fn loop_around(inventory: &Inventory, branch: NodeId) -> Option<Range<NodeId>> {
    let graph = &inventory.graph;
    let end = graph.instance(branch).first_node + graph.function(branch).ops.len() as NodeId;
    let is_a_branch = |&node: &NodeId| matches!(graph.op(node), Op::Branch { .. });
    let back_edges = (branch..end)
        .filter(is_a_branch)
        .flat_map(|node| graph.next(node).iter().map(move |arrow| (arrow.to, node)));
    let (head, last) = back_edges.filter(|&(head, _)| head <= branch).max()?;
    Some(head..last + 1)
}

fn wait(
    inventory: &Inventory,
    node: NodeId,
    load: Option<AccessId>,
    spread: &Spread,
) -> Option<Wait> {
    let graph = &inventory.graph;
    let branches = spread.uses.iter().filter(|&&(at, role)| {
        role == Role::Condition && matches!(graph.op(at), Op::Branch { .. })
    });
    let loops = branches.filter_map(|&(branch, _)| {
        let nodes = loop_around(inventory, branch)
            .filter(|nodes| graph.stack(node).any(|at| nodes.contains(&at)))?;
        let leaves = graph
            .op(branch)
            .edges()
            .iter()
            .any(|edge| !nodes.contains(&(graph.instance(branch).first_node + edge.to)));
        // A `break` leaves from a block of its own, just after the test.
        let breaks = graph.next(branch).iter().any(|arrow| {
            graph.next(arrow.to).iter().any(|next| {
                next.to >= nodes.end && graph.instance_of(next.to) == graph.instance_of(branch)
            })
        });
        Some((leaves || breaks, std::cmp::Reverse(nodes.start), nodes.end))
    });
    let (ends_it, std::cmp::Reverse(head), end) = loops.max()?;
    let is_inside = |at: NodeId| graph.stack(at).any(|outer| (head..end).contains(&outer));
    let body = || graph.ahead([head], |at| !is_inside(at));
    let is_a_barrier = |&at: &NodeId| {
        matches!(graph.op(at), Op::Builtin { builtin: Builtin::Barrier, .. })
            || inventory.call_at(at).is_some_and(|call| call != Call::Wait)
    };
    let looks = |at: NodeId| {
        !matches!(
            graph.op(at),
            Op::Store { .. } | Op::Call { .. } | Op::Move { .. } | Op::Builtin { .. }
        )
    };
    let access = load.map(|id| &inventory.accesses[id]);
    let stores = access.into_iter().flat_map(|load| {
        inventory
            .accesses_to(load.place())
            .filter(|(_, other)| other.is_store && other.bytes.overlaps(load.bytes))
    });
    Some(Wait {
        function: graph.instance(head).function,
        ops: graph.at(head)..graph.at(end - 1) + 1,
        node,
        load,
        writers: handler_set(stores.filter_map(|(_, store)| store.handler())),
        is_a_spin: (head..end).all(looks),
        may_be_hoisted: access.is_some_and(|load| load.manner == Manner::Plain)
            && !body().iter().filter(|&&at| is_inside(at)).any(is_a_barrier),
        ends_it,
    })
}

pub fn waits(inventory: &Inventory) -> Vec<Wait> {
    let accesses = inventory
        .by_place
        .keys()
        .filter(|&&place| inventory.users(place) != 0)
        .flat_map(|&place| inventory.accesses_to(place));
    let loads = accesses.filter(|&(id, load)| {
        !load.is_store
            && matches!(load.place(), Place::Global(_) | Place::Heap(_))
            && load.bytes.extent.is_exact()
            && inventory.flow.demand(id).tested != 0
    });
    let on_variables =
        loads.filter_map(|(id, load)| wait(inventory, load.node, Some(id), &inventory.spread(id)));
    let clocks = inventory.calls.iter().filter(|(_, (_, call))| *call == Call::Clock(Clock::Ticks));
    let on_clocks = clocks
        .filter_map(|(&node, _)| wait(inventory, node, None, &inventory.spread_of_result(node)));
    on_variables.chain(on_clocks.filter(|wait| wait.ends_it)).collect()
}
