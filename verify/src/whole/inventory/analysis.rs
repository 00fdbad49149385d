//! Interprets each context on sets of values, and does so again until nothing new is learnt.
//!
//! It never runs the program. What it finds at an op holds for every run, with every input.

use super::access::Access;
use super::graph::{Arrow, Graph, InstanceId, NodeId};
use super::interrupts::{Openness, register_byte};
use super::interval::Interval;
use super::memory::Memory;
use super::points_to::{Abstract, Bytes, Place};
use super::state::{Remembered, State};
use crate::board::Cpu;
use crate::whole::chip::{Facts, Filling, HandlerSet, Handlers, Stoppage};
use crate::whole::known::Call;
use ringside_scheduler::{Actor, MOST_HANDLERS};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// What is known at the top of a loop grows this often before it is widened, and elsewhere this often.
const PLAIN_GROWTHS_IN_A_LOOP: u32 = 1;
const PLAIN_GROWTHS: u32 = 24;
/// In ops, over all rounds.
const MOST_WORK: usize = 40_000_000;

/// Why the inventory does not cover everything.
#[derive(Clone, Debug, PartialEq)]
pub enum Gap {
    /// The code reaches something that is not modelled, by name.
    NotModelled(String),
    /// It goes through a pointer that is never given a value.
    Null,
    TooLarge,
}

/// What an op may do wrong, for all that is known of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Hazard {
    Overrun,
    ZeroDivisor,
    Null,
}

/// What a load gave, on each side of a branch that tests it. `None` if the branch never goes that way.
#[derive(Clone, Copy, Default)]
pub struct Test {
    pub sides: [Option<Interval>; 2],
}

/// The live registers and the state, where paths meet.
#[derive(Clone)]
pub(super) struct Meeting {
    pub registers: Vec<Abstract>,
    pub state: State,
    growths: u32,
}

pub(super) struct Analysis {
    pub facts: Rc<Facts>,
    pub graph: Graph,
    pub memory: Memory,
    pub handlers: Handlers,
    /// The most and the least urgent that each handler has been while on.
    pub priorities: [(u8, u8); MOST_HANDLERS],
    /// The handlers that touch each place.
    pub users: FxHashMap<Place, HandlerSet>,
    pub handlers_stores: FxHashMap<Place, Vec<Access>>,
    /// What absent code has been handed beside each function, and may pass on to it.
    pub handed: FxHashMap<usize, Abstract>,
    pub fillings: BTreeMap<Place, Filling>,
    pub has_learnt: bool,
    pub work: usize,

    // These are found afresh in each round.
    pub accesses: BTreeMap<(NodeId, Place, bool), Access>,
    pub switchings: Vec<Access>,
    pub calls: BTreeMap<NodeId, (usize, Call)>,
    /// By the load, and the branch.
    pub tests: BTreeMap<(NodeId, NodeId), Test>,
    pub hazards: BTreeSet<(NodeId, Hazard)>,
    pub stoppages: BTreeSet<(Stoppage, NodeId)>,
    pub gap: Option<(NodeId, Gap)>,

    // These are about the context and the op in hand.
    pub actor: Actor,
    pub node: NodeId,
    pub openness: Rc<Openness>,
    /// The state has changed in a way that a handler may act on.
    pub is_unstable: bool,
    /// The loads and stores of single locations since the last branch, that nothing has been stored over.
    pub latest_transfers: Vec<(NodeId, Bytes, Abstract)>,
    pub meetings: FxHashMap<NodeId, Meeting>,
    /// What each instance returns, and the caller's live registers at each call.
    pub exits: FxHashMap<InstanceId, Meeting>,
    pub suspended: FxHashMap<NodeId, Vec<Abstract>>,
    unread: BTreeSet<(Vec<u16>, NodeId)>,
    /// Kept from one stretch of code to the next, since a long function has thousands.
    pub spare_registers: Vec<Abstract>,
}

impl Meeting {
    pub fn new(registers: Vec<Abstract>, state: State) -> Self {
        Self { registers, state, growths: 0 }
    }

    /// `true` if it has grown.
    pub fn absorb(&mut self, other: Self, is_a_loop: bool, memory: &mut Memory) -> bool {
        let widenings = self.growths.checked_sub(if is_a_loop {
            PLAIN_GROWTHS_IN_A_LOOP
        } else {
            PLAIN_GROWTHS
        });
        let merge = |a: &Abstract, b: &Abstract| {
            widenings.map_or_else(|| a.join(b), |count| a.widen(b, count))
        };
        let before = self.clone();
        self.registers
            .iter_mut()
            .zip(&other.registers)
            .for_each(|(own, others)| *own = merge(own, others));
        self.state.absorb(other.state, merge, memory);
        let has_grown = self.registers != before.registers || self.state != before.state;
        self.growths += u32::from(has_grown);
        has_grown
    }
}

impl Analysis {
    pub fn new(facts: Rc<Facts>) -> Self {
        Self {
            graph: Graph::new(facts.program.clone()),
            memory: Memory::new(facts.clone()),
            handlers: Handlers::of(&facts),
            facts,
            priorities: [(u8::MAX, 0); MOST_HANDLERS],
            users: FxHashMap::default(),
            handlers_stores: FxHashMap::default(),
            handed: FxHashMap::default(),
            fillings: BTreeMap::new(),
            has_learnt: false,
            work: 0,
            accesses: BTreeMap::new(),
            switchings: Vec::new(),
            calls: BTreeMap::new(),
            tests: BTreeMap::new(),
            hazards: BTreeSet::new(),
            stoppages: BTreeSet::new(),
            gap: None,
            actor: Actor::Main,
            node: 0,
            openness: Rc::default(),
            is_unstable: false,
            latest_transfers: Vec::new(),
            meetings: FxHashMap::default(),
            exits: FxHashMap::default(),
            suspended: FxHashMap::default(),
            unread: BTreeSet::new(),
            spare_registers: Vec::new(),
        }
    }

    pub fn run(&mut self) {
        loop {
            let handlers = self.handlers.all.len();
            self.round();
            self.learn_what_handlers_do();
            let has_learnt =
                self.has_learnt || self.memory.has_changed || self.handlers.all.len() > handlers;
            if self.is_spent() || self.handlers.is_overfull {
                self.gap = Some((0, Gap::TooLarge));
                return;
            }
            if !has_learnt && !self.allow_for_absent_code() {
                return;
            }
        }
    }

    fn is_spent(&self) -> bool {
        self.work > MOST_WORK || self.facts.deadline.has_passed()
    }

    fn round(&mut self) {
        (self.has_learnt, self.memory.has_changed, self.gap) = (false, false, None);
        (self.accesses, self.calls, self.tests, self.hazards, self.stoppages) = Default::default();
        self.graph.nodes.iter_mut().for_each(|node| node.openness = None);
        let program = self.facts.program.clone();
        // The Arduino core turns interrupts on before it calls `setup()`.
        let mut at_reset =
            State::new(program.cpu == Cpu::Avr && program.defined("ringside_sketch").is_none(), 0);
        for address in self.handlers.deciding_addresses() {
            let value = u64::from(self.handlers.deciding(address).at_reset).into();
            let entry = Remembered { value, is_private: false, is_own_store: false };
            at_reset.remember(register_byte(address), entry, &mut self.memory);
        }
        self.context(Actor::Main, program.start, Vec::new(), at_reset);
        let mut number = 0;
        while let Some(handler) = self.handlers.all.get(number).cloned() {
            let state =
                State::new(program.cpu == Cpu::Avr && !handler.is_a_callback(), HandlerSet::MAX);
            let arguments = self.arguments_of(&handler);
            self.context(Actor::Handler(number as u8), handler.function, arguments, state);
            number += 1;
        }
    }

    fn context(
        &mut self,
        actor: Actor,
        function: usize,
        arguments: Vec<Abstract>,
        mut state: State,
    ) {
        let instance = self.graph.enter(actor, None, function);
        (self.actor, self.node) = (actor, self.graph.instances[instance].first_node);
        self.begin_handler(&mut state);
        self.call(instance, &arguments, state);
        while let Some((_, node)) = self.unread.pop_first().filter(|_| !self.is_spent()) {
            self.interpret_from(node);
        }
        if let Some(mut exit) = self.exits.remove(&instance) {
            exit.state.publish(|_| true, &mut self.memory);
        }
        (self.meetings, self.exits, self.suspended, self.unread) = Default::default();
    }

    pub fn call(&mut self, instance: InstanceId, arguments: &[Abstract], state: State) {
        let first = self.graph.instances[instance].first_node;
        let live = self.graph.function(first).live[0].iter();
        let registers =
            live.map(|&register| arguments.get(register as usize).cloned().unwrap_or(0.into()));
        self.meet(first, Meeting::new(registers.collect(), state), false);
    }

    pub fn meet(&mut self, node: NodeId, arriving: Meeting, is_a_loop: bool) {
        let has_grown = match self.meetings.get_mut(&node) {
            Some(meeting) => meeting.absorb(arriving, is_a_loop, &mut self.memory),
            None => self.meetings.insert(node, arriving).is_none(),
        };
        if has_grown {
            let path =
                [&self.graph.instance(node).path[..], &[self.graph.at(node) as u16]].concat();
            self.unread.insert((path, node));
        }
    }

    pub fn link(&mut self, from: NodeId, to: NodeId) {
        self.graph.link(from, Arrow { to, outcome: false, is_turn: false });
    }

    fn learn_what_handlers_do(&mut self) {
        let stores = self
            .accesses
            .values()
            .filter(|access| access.is_store && !matches!(access.place(), Place::Register(_)));
        let stores: Vec<_> = stores.cloned().chain(self.switchings.drain(..)).collect();
        for store in stores.into_iter().filter(|store| store.actor != Actor::Main) {
            let known = self.handlers_stores.entry(store.place()).or_default();
            let is_the_same = |other: &&mut Access| {
                other.node == store.node
                    && (other.changed_bits == store.changed_bits
                        || !matches!(store.place(), Place::Register(_)))
            };
            let Some(earlier) = known.iter_mut().find(is_the_same) else {
                known.push(store);
                self.has_learnt = true;
                continue;
            };
            let before = earlier.clone();
            earlier.join(&store);
            self.has_learnt |= *earlier != before;
        }
        for access in self.accesses.values() {
            let Some(handler) = access.handler() else { continue };
            let users = self.users.entry(access.place()).or_default();
            self.has_learnt |= *users >> handler & 1 == 0;
            *users |= 1 << handler;
        }
    }
}
