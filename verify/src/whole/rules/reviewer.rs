//! The questions that several rules ask of the inventory.

use super::retry::{Retry, retries};
use super::{Caveat, Kind, Proviso, Window};
use crate::program::Op;
use crate::whole::chip::{Handler, HandlerSet, handler_set};
use crate::whole::inventory::expression::have_one_address;
use crate::whole::inventory::{
    Access, AccessId, Arrow, Form, Interval, Inventory, NodeId, Openness, Place, Role, Spread,
};
use crate::whole::known::{Call, Resource};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;
use std::rc::Rc;

/// Who is taken to interrupt.
#[derive(Clone, Copy, PartialEq)]
pub enum Threat {
    Handlers,
    /// The functions that absent code may call from an interrupt.
    Callbacks,
    /// Both kinds, also where absent code may have undone a lock.
    Unmasking,
}

pub struct Reviewer<'a> {
    pub inventory: &'a Inventory,
    pub threat: Threat,
    pub retries: Vec<Retry>,
    trusts_guards: bool,
    /// The handlers that the threat is about.
    handlers: HandlerSet,
    spreads: RefCell<FxHashMap<AccessId, Rc<Spread>>>,
    aheads: RefCell<FxHashMap<NodeId, Rc<FxHashSet<NodeId>>>>,
}

impl<'a> Reviewer<'a> {
    pub fn new(inventory: &'a Inventory, threat: Threat, trusts_guards: bool) -> Self {
        let handlers = inventory.handlers.those(|handler: &Handler| match threat {
            Threat::Handlers => !handler.is_a_callback(),
            Threat::Callbacks => handler.is_a_callback(),
            Threat::Unmasking => true,
        });
        let (spreads, aheads) = Default::default();
        let mut reviewer = Self {
            inventory,
            threat,
            retries: Vec::new(),
            trusts_guards,
            handlers,
            spreads,
            aheads,
        };
        reviewer.retries = retries(&reviewer);
        reviewer
    }

    pub fn spread(&self, load: AccessId) -> Rc<Spread> {
        self.spreads
            .borrow_mut()
            .entry(load)
            .or_insert_with(|| self.inventory.spread(load).into())
            .clone()
    }

    /// The nodes that can come after this one in the same turn or run.
    pub fn ahead(&self, node: NodeId) -> Rc<FxHashSet<NodeId>> {
        let graph = &self.inventory.graph;
        self.aheads
            .borrow_mut()
            .entry(node)
            .or_insert_with(|| graph.ahead(graph.after(node), |_| false).into())
            .clone()
    }

    pub fn is_used(&self, access: AccessId) -> bool {
        let (inventory, own) = (self.inventory, &self.inventory.accesses[access]);
        let is_an_update = || {
            inventory.updates_at(inventory.site(access))
                || own.is_store && inventory.update_at(own.node).is_some()
        };
        inventory.flow.demand(access).bits() != 0
            || own.form == Form::Held
            || is_an_update() && inventory.is_only_counted(own.place())
    }

    pub fn is_only_tested(&self, load: AccessId) -> bool {
        self.inventory.flow.demand(load).data == 0
    }

    /// The bits in which two values that it may hold differ. The linker decides those of a pointer.
    pub fn varying(&self, access: &Access) -> u64 {
        let value = self.inventory.memory.read(access.bytes, false);
        let is_plain = matches!(access.form, Form::Whole | Form::Parts(_))
            && !matches!(access.place(), Place::Register(_));
        if is_plain && (value.targets.is_empty() || value.number.exact().is_some()) {
            value.number.varying()
        } else {
            u64::MAX
        }
    }

    /// The accesses of handlers that this one could be harmed by, or harm.
    pub fn conflicts(&self, id: AccessId) -> Vec<AccessId> {
        let access = &self.inventory.accesses[id];
        if self.varying(access) == 0 {
            return Vec::new();
        }
        let is_a_threat = |other: &Access| {
            other.handler().is_some_and(|handler| self.handlers >> handler & 1 == 1)
        };
        let all = self.inventory.accesses_to(access.place());
        all.filter(|&(other_id, other)| {
            is_a_threat(other)
                && access.conflicts_with(other)
                && (other.is_store || self.is_used(other_id))
        })
        .map(|(other_id, _)| other_id)
        .collect()
    }

    pub fn can_intrude(&self, at: &Openness, intruder: AccessId) -> bool {
        let intruder = &self.inventory.accesses[intruder];
        let doubtful = at
            .if_unmasked
            .filter(|_| self.threat == Threat::Unmasking)
            .map_or(0, |(handlers, _)| handlers);
        intruder.handler().is_some_and(|handler| (at.open | doubtful) >> handler & 1 == 1)
            && (!self.trusts_guards || at.allows(&intruder.guards))
    }

    /// Those of an access's conflicts that can be made at a node.
    pub fn intruders_at(&self, node: NodeId, access: AccessId) -> Vec<AccessId> {
        let Some(mut at) = self.inventory.graph.openness(node).cloned() else { return Vec::new() };
        let own = &self.inventory.accesses[access];
        if own.node == node && own.is_store && own.form != Form::Whole {
            // Halfway through the store, a handler's test finds neither the old value nor the new.
            Rc::make_mut(&mut at).values.retain(|(bytes, _)| !bytes.overlaps(own.bytes));
        }
        self.conflicts(access).into_iter().filter(|&other| self.can_intrude(&at, other)).collect()
    }

    /// Whether a handler's store can change what was read as one of these values.
    pub fn can_change(&self, store: AccessId, read: &Access, value: Interval) -> bool {
        let store = &self.inventory.accesses[store];
        let guard = store.guards.get(&read.bytes).filter(|_| self.trusts_guards);
        let stores_the_same = store.bytes.lines_up_with(read.bytes)
            && value.exact().is_some()
            && store.value.exact() == value.exact();
        !stores_the_same
            && guard.is_none_or(|guard| guard.meet(value, read.bytes.width()).is_some())
    }

    /// Whether one run of a handler can make both accesses. The same access counts if it covers or goes through both places.
    pub fn come_together(&self, first: AccessId, second: AccessId) -> bool {
        let (a, b) = (&self.inventory.accesses[first], &self.inventory.accesses[second]);
        let covers_several =
            !matches!(a.form, Form::Whole | Form::Parts(_)) || a.bytes.extent.is_exact();
        a.actor == b.actor
            && (a.node == b.node && covers_several
                || self.ahead(a.node).contains(&b.node)
                || self.ahead(b.node).contains(&a.node))
    }

    pub fn are_one_location(&self, first: AccessId, second: AccessId) -> bool {
        let (graph, a, b) = (
            &self.inventory.graph,
            &self.inventory.accesses[first],
            &self.inventory.accesses[second],
        );
        let are_alike = || {
            graph.instance_of(a.node) == graph.instance_of(b.node)
                && have_one_address(graph.function(a.node), graph.at(a.node), graph.at(b.node))
        };
        a.bytes == b.bytes && (a.bytes.is_one_location() || are_alike())
    }

    /// The branches that a load's value decides.
    pub fn branches(&self, load: AccessId) -> Vec<NodeId> {
        let spread = self.spread(load);
        let conditions =
            spread.uses.iter().filter(|(_, role)| *role == Role::Condition).map(|&(node, _)| node);
        conditions
            .filter(|&node| matches!(self.inventory.graph.op(node), Op::Branch { .. }))
            .collect()
    }

    /// Whether a branch decides if `node` comes, before `until` has come again.
    pub fn decides(&self, branch: NodeId, node: NodeId, until: NodeId) -> bool {
        let graph = &self.inventory.graph;
        let leads_to_it = |arrow: &&Arrow| {
            !arrow.is_turn && graph.ahead([arrow.to], |at| at == until).contains(&node)
        };
        graph.next(branch).len() == 2 && graph.next(branch).iter().filter(leads_to_it).count() == 1
    }

    pub fn window(&self, kind: Kind, accesses: [AccessId; 2], intruders: &[AccessId]) -> Window {
        let handlers = intruders.iter().filter_map(|&id| self.inventory.accesses[id].handler());
        let intruders = handler_set(handlers);
        Window {
            kind,
            accesses,
            intruders,
            intent: None,
            fallback: None,
            spans_a_wait: false,
            is_intended: false,
        }
    }

    /// What must hold for a window that only this threat opens to stay shut.
    pub fn caveat(&self, window: &Window) -> Option<Caveat> {
        let (graph, nodes) = (&self.inventory.graph, window.nodes(self.inventory));
        let proviso = match self.threat {
            Threat::Unmasking => {
                let mut between =
                    graph.ahead([nodes[0]], |node| node == nodes[1]).into_iter().chain(nodes);
                let calls = between.by_ref().filter_map(|node| graph.openness(node)?.if_unmasked);
                Proviso::LeavesInterruptsOff(calls.map(|(_, call)| call).min()?)
            }
            _ => Proviso::NeverFromAnInterrupt(window.intruders.trailing_zeros() as usize),
        };
        Some((proviso, nodes))
    }

    pub fn spi_is_guarded(&self, place: Place) -> bool {
        place == Place::Core(Resource::Spi) && self.inventory.facts.has_call(Call::GuardsSpi)
    }
}
