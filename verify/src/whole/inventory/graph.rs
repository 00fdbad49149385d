//! The control flow of each context, with a copy of each function for each call of it.

use super::interrupts::Openness;
use crate::program::{Function, Op, Program};
use crate::whole::chip::{SiteNumber, site_number};
use ringside_scheduler::Actor;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::rc::Rc;

/// Past this many nodes, calls of one function share a copy. That is coarser, and still covers every run.
const MOST_NODES_APART: usize = 600_000;

/// One op of one instance.
pub type NodeId = u32;
pub type InstanceId = usize;

/// One copy of a function.
pub struct Instance {
    pub function: usize,
    pub actor: Actor,
    pub first_node: NodeId,
    /// Where its registers start, among those of all instances.
    pub first_register: u32,
    /// The first is the one that it was made for.
    pub callers: Vec<NodeId>,
    /// The ops that lead to it from its context's start. Nodes sort by this into the order in which they run.
    pub path: Vec<u16>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Arrow {
    pub to: NodeId,
    /// Which way a branch goes to take it.
    pub outcome: bool,
    pub is_turn: bool,
}

#[derive(Clone, Default)]
pub struct Node {
    instance: u32,
    pub next: SmallVec<[Arrow; 1]>,
    /// Who may interrupt just before it. `None` if it is never reached.
    pub openness: Option<Rc<Openness>>,
}

pub struct Graph {
    program: Rc<Program>,
    pub instances: Vec<Instance>,
    pub nodes: Vec<Node>,
    pub registers: u32,
    /// By the context, the call if there is one, and the function.
    made: FxHashMap<(Actor, Option<NodeId>, usize), InstanceId>,
    latest: FxHashMap<(Actor, usize), InstanceId>,
}

impl Graph {
    pub fn new(program: Rc<Program>) -> Self {
        let (made, latest) = Default::default();
        Self { program, instances: Vec::new(), nodes: Vec::new(), registers: 0, made, latest }
    }

    pub fn instance_of(&self, node: NodeId) -> InstanceId {
        self.nodes[node as usize].instance as usize
    }

    pub fn instance(&self, node: NodeId) -> &Instance {
        &self.instances[self.instance_of(node)]
    }

    /// The number of its op.
    pub fn at(&self, node: NodeId) -> usize {
        (node - self.instance(node).first_node) as usize
    }

    pub fn function(&self, node: NodeId) -> &Function {
        &self.program.functions[self.instance(node).function]
    }

    pub fn op(&self, node: NodeId) -> &Op {
        &self.function(node).ops[self.at(node)]
    }

    pub fn next(&self, node: NodeId) -> &[Arrow] {
        &self.nodes[node as usize].next
    }

    pub fn openness(&self, node: NodeId) -> Option<&Rc<Openness>> {
        self.nodes[node as usize].openness.as_ref()
    }

    pub fn reached(&self) -> impl DoubleEndedIterator<Item = NodeId> {
        (0..self.nodes.len() as NodeId).filter(|&node| self.openness(node).is_some())
    }

    /// The node, and then each call that it is within.
    pub fn stack(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let caller = |&node: &NodeId| {
            let instance = self.instance(node);
            instance.callers.first().copied().filter(|_| !instance.path.is_empty())
        };
        std::iter::successors(Some(node), caller)
    }

    /// The innermost of those that is on one of the user's lines.
    pub fn users_node(&self, node: NodeId) -> Option<NodeId> {
        self.stack(node).find(|&node| self.function(node).locations[self.at(node)].is_some())
    }

    pub fn site(&self, node: NodeId) -> SiteNumber {
        self.users_node(node)
            .map_or(0, |node| site_number(self.instance(node).function, self.at(node)))
    }

    pub fn link(&mut self, from: NodeId, arrow: Arrow) {
        let next = &mut self.nodes[from as usize].next;
        if !next.contains(&arrow) {
            next.push(arrow);
        }
    }

    /// The copy of a function for one call, or for the start of a context.
    pub fn enter(&mut self, actor: Actor, call: Option<NodeId>, function: usize) -> InstanceId {
        if let Some(&known) = self.made.get(&(actor, call, function)) {
            return known;
        }
        let callers = call.into_iter().flat_map(|call| self.stack(call));
        let recursive = callers
            .map(|node| self.instance_of(node))
            .find(|&at| self.instances[at].function == function);
        let shared =
            self.latest.get(&(actor, function)).filter(|_| self.nodes.len() > MOST_NODES_APART);
        let instance =
            recursive.or(shared.copied()).unwrap_or_else(|| self.copy(actor, call, function));
        self.instances[instance].callers.extend(call);
        self.made.insert((actor, call, function), instance);
        instance
    }

    fn copy(&mut self, actor: Actor, call: Option<NodeId>, function: usize) -> InstanceId {
        let (number, body) = (self.instances.len(), &self.program.functions[function]);
        let path = call.map_or(Vec::new(), |call| {
            [&self.instance(call).path[..], &[self.at(call) as u16]].concat()
        });
        let (first_node, first_register) = (self.nodes.len() as NodeId, self.registers);
        self.instances.push(Instance {
            function,
            actor,
            first_node,
            first_register,
            callers: Vec::new(),
            path,
        });
        self.nodes.resize(
            self.nodes.len() + body.ops.len(),
            Node { instance: number as u32, ..Node::default() },
        );
        self.registers += body.registers as u32;
        self.latest.insert((actor, function), number);
        number
    }

    /// The nodes that these lead to in the same turn, themselves too. None is gone past for which `ends` holds.
    pub fn ahead(
        &self,
        starts: impl IntoIterator<Item = NodeId>,
        ends: impl Fn(NodeId) -> bool,
    ) -> FxHashSet<NodeId> {
        let (mut unread, mut found): (Vec<_>, _) =
            (starts.into_iter().collect(), FxHashSet::default());
        while let Some(node) = unread.pop() {
            if found.insert(node) && !ends(node) {
                unread.extend(self.after(node));
            }
        }
        found
    }

    /// The nodes that can come next in the same turn.
    pub fn after(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.next(node).iter().filter(|arrow| !arrow.is_turn).map(|arrow| arrow.to)
    }
}
