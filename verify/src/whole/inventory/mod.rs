//! What each context may touch, and who may interrupt it there. Nothing is run to find that out.
//!
//! This alone decides what is shared. It covers every run, so what it rules out needs no search.

mod absent;
mod access;
mod analysis;
mod board;
mod calls;
pub mod expression;
mod flow;
mod graph;
mod hooks;
mod interrupts;
mod interval;
mod memory;
mod points_to;
mod refine;
mod state;
mod transfer;

pub use access::{Access, AccessId, Form};
pub use analysis::{Gap, Hazard, Test};
pub use expression::Update;
pub use flow::{Role, Spread, Vertex};
pub use graph::{Arrow, NodeId};
pub use hooks::hooks;
pub use interrupts::Openness;
pub use interval::{EQUAL, Interval};
pub use points_to::{Bytes, Place};

use super::chip::{
    Facts, Filling, HandlerSet, Handlers, SiteNumber, Stoppage, handler_set, location_of,
    site_parts,
};
use super::known::Call;
use crate::program::{Location, Manner, Op, Operand, Shape, Storage};
use analysis::Analysis;
use flow::Flow;
use graph::Graph;
use memory::Memory;
use ringside_scheduler::Actor;
use rustc_hash::FxHashSet;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::rc::Rc;

pub struct Inventory {
    pub facts: Rc<Facts>,
    pub graph: Graph,
    pub handlers: Handlers,
    pub memory: Memory,
    /// In the order of their nodes.
    pub accesses: Vec<Access>,
    pub by_place: BTreeMap<Place, Vec<AccessId>>,
    by_site: BTreeMap<SiteNumber, Vec<(Place, bool)>>,
    /// What two contexts use and one of them changes, or hardware fills.
    pub shared: BTreeSet<Place>,
    pub flow: Flow,
    /// The calls of functions with no body, each with that function's number.
    pub calls: BTreeMap<NodeId, (usize, Call)>,
    /// By the load, and the branch.
    pub tests: BTreeMap<(NodeId, NodeId), Test>,
    pub hazards: BTreeSet<(NodeId, Hazard)>,
    pub stoppages: BTreeSet<(Stoppage, NodeId)>,
    pub fillings: BTreeMap<Place, Filling>,
    /// The handlers that switch a handler on or off.
    pub switchers: HandlerSet,
    pub gap: Option<(NodeId, Gap)>,
}

impl Inventory {
    pub fn of(facts: Rc<Facts>) -> Self {
        let mut analysis = Analysis::new(facts);
        analysis.run();
        let Analysis {
            facts,
            graph,
            handlers,
            memory,
            calls,
            tests,
            hazards,
            stoppages,
            fillings,
            gap,
            ..
        } = analysis;
        let mut accesses: Vec<_> = analysis.accesses.into_values().collect();
        // An analysis that is cut off leaves accesses from a round that it did not finish.
        accesses.retain(|access| graph.openness(access.node).is_some());
        let mut by_place = BTreeMap::<_, Vec<_>>::new();
        accesses
            .iter()
            .enumerate()
            .for_each(|(id, access)| by_place.entry(access.place()).or_default().push(id));
        let switchings = analysis
            .handlers_stores
            .iter()
            .filter(|(place, _)| matches!(place, Place::Register(_)));
        let switchers =
            handler_set(switchings.flat_map(|(_, stores)| stores).filter_map(Access::handler));
        let mut by_site = BTreeMap::<_, Vec<_>>::new();
        accesses.iter().for_each(|access| {
            by_site
                .entry(graph.site(access.node))
                .or_default()
                .push((access.place(), access.is_store))
        });
        let (shared, flow) = Default::default();
        let mut inventory = Self {
            facts,
            graph,
            handlers,
            memory,
            accesses,
            by_place,
            by_site,
            shared,
            flow,
            calls,
            tests,
            hazards,
            stoppages,
            fillings,
            switchers,
            gap,
        };
        inventory.flow = Flow::of(&inventory);
        inventory.shared = inventory
            .by_place
            .keys()
            .copied()
            .filter(|&place| inventory.is_shared(place))
            .collect();
        inventory
    }

    pub fn accesses_at(&self, node: NodeId) -> Range<AccessId> {
        self.accesses.partition_point(|access| access.node < node)
            ..self.accesses.partition_point(|access| access.node <= node)
    }

    pub fn accesses_to(&self, place: Place) -> impl Iterator<Item = (AccessId, &Access)> + Clone {
        self.by_place.get(&place).into_iter().flatten().map(|&id| (id, &self.accesses[id]))
    }

    /// The handlers that touch a place.
    pub fn users(&self, place: Place) -> HandlerSet {
        handler_set(self.accesses_to(place).filter_map(|(_, access)| access.handler()))
    }

    /// The handlers that store in a place.
    pub fn writers(&self, place: Place) -> HandlerSet {
        let stores = self.accesses_to(place).filter(|(_, access)| access.is_store);
        handler_set(stores.filter_map(|(_, store)| store.handler()))
    }

    /// What main does before any handler that uses the place can have run is set-up, and is left out.
    pub fn shared_accesses(
        &self,
        place: Place,
    ) -> impl Iterator<Item = (AccessId, &Access)> + Clone {
        let (users, is_filled) = (self.users(place), self.fillings.contains_key(&place));
        self.accesses_to(place).filter(move |(_, access)| {
            access.actor != Actor::Main || is_filled || self.openness(access).begun & users != 0
        })
    }

    /// Whether it is counted in, and nothing else is done with it. Then the count is what it is for.
    pub fn is_only_counted(&self, place: Place) -> bool {
        let mut accesses = self.accesses_to(place);
        self.is_declared(place)
            && accesses.clone().all(|(id, _)| self.flow.demand(id).bits() == 0)
            && accesses.any(|(_, access)| access.is_store && self.update_at(access.node).is_some())
    }

    /// Whether it is a variable of the user's own.
    pub fn is_declared(&self, place: Place) -> bool {
        matches!(place, Place::Global(object) if self.facts.program.layout.objects[object].location.is_some())
    }

    fn is_shared(&self, place: Place) -> bool {
        let is_the_users = match place {
            Place::Global(object) => {
                let object = &self.facts.program.layout.objects[object];
                object.location.is_some() || object.storage == Storage::Elsewhere
            }
            Place::Foreign | Place::Function(_) => false,
            _ => true,
        };
        let mut accesses = self.shared_accesses(place);
        let is_reentered = |access: &Access| {
            !matches!(place, Place::Local(_))
                && access
                    .handler()
                    .is_some_and(|handler| self.openness(access).open >> handler & 1 == 1)
        };
        let first = accesses.clone().next().map(|(_, access)| access.actor);
        let has_two_contexts =
            accesses.clone().any(|(_, access)| Some(access.actor) != first || is_reentered(access));
        is_the_users
            && (self.fillings.contains_key(&place)
                || has_two_contexts && accesses.any(|(_, access)| access.is_store))
    }

    /// Whether the compiler is free to keep, drop or move an access to it that an interrupt can come near.
    pub fn is_plain(&self, place: Place) -> bool {
        let is_plain = |access: &Access| {
            access.manner == Manner::Plain
                && matches!(access.form, Form::Whole | Form::Parts(_) | Form::Block(_))
        };
        let users = self.users(place);
        self.shared_accesses(place)
            .any(|(_, access)| is_plain(access) && self.openness(access).open & users != 0)
    }

    /// Whether it would do harm if an interrupt that is not in sight changed what a volatile access is to.
    pub fn would_be_harmed_by_a_stranger(&self, access: &Access) -> bool {
        let is_delicate = matches!(access.form, Form::Parts(_)) && !access.is_store
            || self.update_at(access.node).is_some();
        access.manner == Manner::Volatile && is_delicate && !self.openness(access).is_masked
    }

    pub fn openness(&self, access: &Access) -> &Openness {
        self.graph.openness(access.node).expect("an access is recorded only where it is reached")
    }

    pub fn site(&self, access: AccessId) -> SiteNumber {
        self.graph.site(self.accesses[access].node)
    }

    pub fn location(&self, node: NodeId) -> Option<Location> {
        location_of(&self.facts.program, self.graph.site(node))
    }

    pub fn call_at(&self, node: NodeId) -> Option<Call> {
        self.calls.get(&node).map(|&(_, call)| call)
    }

    /// Follows a load's value, but not on through a variable that is shared.
    pub fn spread(&self, load: AccessId) -> Spread {
        self.spread_from(self.accesses[load].node, load as Vertex)
    }

    /// The same for what a call gives.
    pub fn spread_of_result(&self, call: NodeId) -> Spread {
        let result =
            self.graph.op(call).written().first().map(|&register| Operand::Register(register));
        let vertex = result.and_then(|result| self.flow.register(self, call, result));
        vertex.map(|vertex| self.spread_from(call, vertex)).unwrap_or_default()
    }

    /// The sites of the calls whose results are at most copied about.
    pub fn ignored_results(&self) -> FxHashSet<SiteNumber> {
        let is_ignored = |node: NodeId| {
            let spread = self.spread_of_result(node);
            spread.uses.iter().all(|&(_, role)| role == Role::Copied)
                && spread
                    .stores
                    .iter()
                    .all(|&store| matches!(self.accesses[store].place(), Place::Local(_)))
        };
        let (ignored, used): (Vec<NodeId>, _) =
            self.calls.keys().partition(|&&node| is_ignored(node));
        let sites = |nodes: Vec<NodeId>| {
            nodes.into_iter().map(|node| self.graph.site(node)).collect::<FxHashSet<_>>()
        };
        &sites(ignored) - &sites(used)
    }

    fn spread_from(&self, node: NodeId, vertex: Vertex) -> Spread {
        let actor = self.graph.instance(node).actor;
        self.flow.spread(vertex, |id| {
            self.accesses[id].actor != actor || self.shared.contains(&self.accesses[id].place())
        })
    }

    /// The loads of variables that an access's address is worked out from.
    pub fn address_sources(&self, access: AccessId) -> Vec<AccessId> {
        let (node, is_store) = (self.accesses[access].node, self.accesses[access].is_store);
        let address = match self.graph.op(node) {
            Op::Load { address, .. } | Op::Store { address, .. } | Op::Update { address, .. } => {
                Some(*address)
            }
            Op::Call { arguments, .. } => arguments.get(usize::from(!is_store)).copied(),
            _ => None,
        };
        let is_a_variable = |id: AccessId| !matches!(self.accesses[id].place(), Place::Local(_));
        let vertex = address.and_then(|address| self.flow.register(self, node, address));
        self.flow
            .sources(vertex, is_a_variable)
            .0
            .into_iter()
            .filter(|&id| is_a_variable(id))
            .collect()
    }

    /// What any copy of one of the user's ops may touch, and whether it may store there.
    pub fn touched_at(&self, site: SiteNumber) -> &[(Place, bool)] {
        self.by_site.get(&site).map_or(&[], Vec::as_slice)
    }

    /// Whether one of the user's ops is the load of an update, as in `PORT ^= bit`.
    pub fn updates_at(&self, site: SiteNumber) -> bool {
        const LONGEST_UPDATE: usize = 8;
        let (function, at) = site_parts(site);
        let function = &self.facts.program.functions[function];
        let mut stores = at..function.ops.len().min(at + LONGEST_UPDATE);
        stores.any(|store| {
            expression::update_at(function, store).is_some_and(|update| update.load == at)
        })
    }

    pub fn update_at(&self, store: NodeId) -> Option<Update> {
        expression::update_at(self.graph.function(store), self.graph.at(store))
    }

    /// A block from `malloc` is known by a variable that points to it. Gives that one's name, and the block's shape.
    pub fn heap_name(&self, block: Place) -> Option<(String, Option<Shape>)> {
        let mut objects = self.facts.program.layout.objects.iter().enumerate();
        objects.find_map(|(number, object)| {
            let pointers = self.memory.stored(self.memory.all_of(Place::Global(number)))?;
            let points_to_it =
                object.location.is_some() && pointers.places().any(|place| place == block);
            let shape = object.pointee.clone().filter(|_| matches!(object.shape, Shape::Pointer));
            points_to_it.then(|| (object.name.clone(), shape))
        })
    }
}
