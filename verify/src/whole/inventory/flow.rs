//! Where each loaded value goes, and which of its bits make a difference there.

use super::Inventory;
use super::access::{AccessId, Form};
use super::graph::NodeId;
use super::interval::{EQUAL, GREATER, LESS, smeared};
use super::points_to::{Bytes, Place};
use crate::program::{Binary, Cast, Op, Operand, Register, cut};
use rustc_hash::{FxHashMap, FxHashSet};

/// An access, a register of an instance, some bytes of memory, or one of the two ends.
pub type Vertex = u32;

/// The bits of a value that decide a test, and those that are put out or used as they are.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Demand {
    pub tested: u64,
    pub data: u64,
}

impl Demand {
    pub fn bits(self) -> u64 {
        self.tested | self.data
    }
}

/// Which bits of an operand the bits of a result depend on.
#[derive(Clone, Copy)]
enum Carry {
    Masked(u64),
    ShiftedLeft(u32),
    ShiftedRight(u32),
    /// Its own bit and all lower ones, as in a sum.
    Upward,
    /// Its own bit, or this sign bit.
    Signed(u8),
    Everything,
    Tested(u64),
}

impl Carry {
    const SAME: Self = Self::Masked(u64::MAX);

    fn back(self, result: Demand) -> Demand {
        let each = |bits: u64| match self {
            _ if bits == 0 => 0,
            Self::Masked(mask) => bits & mask,
            Self::ShiftedLeft(count) => bits >> count,
            Self::ShiftedRight(count) => bits << count,
            Self::Upward => smeared(bits),
            Self::Signed(width) => {
                cut(bits, width) | u64::from(bits >> (width - 1) != 0) << (width - 1)
            }
            Self::Everything | Self::Tested(_) => u64::MAX,
        };
        match self {
            Self::Tested(mask) => Demand { tested: each(result.bits()) & mask, data: 0 },
            _ => Demand { tested: each(result.tested), data: each(result.data) },
        }
    }

    fn of_binary(op: Binary, width: u8, other: Option<u64>, is_first: bool) -> Self {
        let power = other.filter(|constant| is_first && constant.is_power_of_two());
        match (op, other) {
            (Binary::And, Some(mask)) => Self::Masked(mask),
            (Binary::And | Binary::Or | Binary::Xor, _) => Self::SAME,
            (Binary::Add | Binary::Sub | Binary::Mul, _) => Self::Upward,
            (Binary::ShiftLeft, Some(count @ 0..64)) if is_first => Self::ShiftedLeft(count as u32),
            (Binary::ShiftRight { is_signed: false }, Some(count @ 0..64)) if is_first => {
                Self::ShiftedRight(count as u32)
            }
            (Binary::Divide { is_signed: false }, _) => {
                power.map_or(Self::Everything, |divisor| Self::ShiftedRight(divisor.ilog2()))
            }
            (Binary::Remainder { is_signed: false }, _) => {
                power.map_or(Self::Everything, |modulus| Self::Masked(modulus - 1))
            }
            // Below 256 or not is told by the high byte alone.
            (Binary::Compare { is_float: false, truths, .. }, Some(bound)) if is_first => {
                let ignored = match truths {
                    LESS => bound.trailing_zeros(),
                    GREATER => bound.trailing_ones(),
                    _ if truths == EQUAL | GREATER => bound.trailing_zeros(),
                    _ if truths == EQUAL | LESS => bound.trailing_ones(),
                    _ => 0,
                };
                Self::Tested(u64::MAX << ignored.min(u32::from(width) - 1))
            }
            (Binary::Compare { .. }, _) => Self::Tested(u64::MAX),
            _ => Self::Everything,
        }
    }
}

/// What an operand is to its op.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Left,
    Right,
    Condition,
    Address,
    Copied,
    Output,
}

#[derive(Clone, Copy)]
struct Link {
    from: Vertex,
    to: Vertex,
    carry: Carry,
    node: NodeId,
    role: Role,
}

/// All that one value reaches in its own context.
#[derive(Default)]
pub struct Spread {
    pub uses: FxHashSet<(NodeId, Role)>,
    /// The stores that it is part of the value of.
    pub stores: FxHashSet<AccessId>,
    /// The calls that put it out, each with the argument that it is part of.
    pub outputs: FxHashSet<(NodeId, Vertex)>,
}

#[derive(Default)]
pub struct Flow {
    /// Sorted by where they come from.
    links: Vec<Link>,
    /// The numbers of the links, sorted by where they go to.
    backward: Vec<u32>,
    demands: Vec<Demand>,
    first_register: Vertex,
}

struct Builder<'a> {
    inventory: &'a Inventory,
    links: Vec<Link>,
    first_register: Vertex,
    /// Whatever flows here is used.
    end: Vertex,
}

impl Builder<'_> {
    fn register(&self, node: NodeId, register: Register) -> Vertex {
        self.first_register + self.inventory.graph.instance(node).first_register + register
    }

    fn link(&mut self, node: NodeId, from: Operand, to: Vertex, carry: Carry, role: Role) {
        if let Operand::Register(register) = from {
            self.links.push(Link { from: self.register(node, register), to, carry, node, role });
        }
    }

    fn add_op(&mut self, node: NodeId) {
        let op = self.inventory.graph.op(node);
        let result =
            op.written().first().map_or(self.end, |&register| self.register(node, register));
        let constant =
            |operand| if let Operand::Constant(value) = operand { Some(value) } else { None };
        match *op {
            Op::Move { from, .. } => self.link(node, from, result, Carry::SAME, Role::Copied),
            Op::Cast { cast, from, bits, value, .. } => {
                let carry = match cast {
                    Cast::Resize => Carry::Masked(cut(u64::MAX, from.min(bits))),
                    Cast::SignExtend => Carry::Signed(from),
                    _ => Carry::Everything,
                };
                self.link(node, value, result, carry, Role::Copied);
            }
            Op::Binary { op, bits, a, b, .. } => {
                self.link(
                    node,
                    a,
                    result,
                    Carry::of_binary(op, bits, constant(b), true),
                    Role::Left,
                );
                self.link(
                    node,
                    b,
                    result,
                    Carry::of_binary(op, bits, constant(a), false),
                    Role::Right,
                );
            }
            Op::Index { base: a, index: b, .. } | Op::Funnel { high: a, low: b, .. } => {
                self.link(node, a, result, Carry::Everything, Role::Left);
                self.link(node, b, result, Carry::Everything, Role::Right);
            }
            Op::Select { condition, yes, no, .. } => {
                self.link(node, condition, result, Carry::Tested(1), Role::Condition);
                [yes, no]
                    .into_iter()
                    .for_each(|value| self.link(node, value, result, Carry::SAME, Role::Copied));
            }
            Op::Branch { on, .. } => {
                self.link(node, on, self.end, Carry::Tested(1), Role::Condition);
                for &(to, from) in op.edges().into_iter().flat_map(|edge| &edge.moves) {
                    self.link(node, from, self.register(node, to), Carry::SAME, Role::Copied);
                }
            }
            Op::Load { address, .. } => self.add_transfer(node, address, None, Some(result)),
            Op::Store { address, value, .. } => self.add_transfer(node, address, Some(value), None),
            Op::Update { address, value, .. } => {
                self.add_transfer(node, address, Some(value), Some(result))
            }
            Op::Call { callee, ref arguments, .. } => self.add_call(node, callee, arguments),
            Op::Return(ref values) => {
                for &call in &self.inventory.graph.instance(node).callers {
                    for (&value, to) in values.iter().zip(self.inventory.graph.op(call).written()) {
                        self.link(node, value, self.register(call, to), Carry::SAME, Role::Copied);
                    }
                }
            }
            _ => op.operands().into_iter().for_each(|operand| {
                self.link(node, operand, self.end, Carry::Everything, Role::Output)
            }),
        }
    }

    fn add_transfer(
        &mut self,
        node: NodeId,
        address: Operand,
        stored: Option<Operand>,
        loaded: Option<Vertex>,
    ) {
        self.link(node, address, self.end, Carry::Everything, Role::Address);
        // What a table gives depends on where it is read.
        loaded
            .into_iter()
            .for_each(|to| self.link(node, address, to, Carry::Everything, Role::Address));
        for id in self.inventory.accesses_at(node) {
            match (self.inventory.accesses[id].is_store, stored, loaded) {
                (true, Some(value), _) => {
                    self.link(node, value, id as Vertex, Carry::SAME, Role::Copied)
                }
                (false, _, Some(to)) => self.links.push(Link {
                    from: id as Vertex,
                    to,
                    carry: Carry::SAME,
                    node,
                    role: Role::Copied,
                }),
                _ => {}
            }
        }
    }

    fn add_call(&mut self, node: NodeId, callee: Operand, arguments: &[Operand]) {
        let inventory = self.inventory;
        self.link(node, callee, self.end, Carry::Everything, Role::Address);
        for entry in inventory.graph.next(node).iter().map(|arrow| arrow.to) {
            let parameters =
                if entry == node + 1 { 0 } else { inventory.graph.function(entry).parameters };
            for (at, &argument) in arguments.iter().enumerate() {
                match at < parameters {
                    true => self.link(
                        node,
                        argument,
                        self.register(entry, at as Register),
                        Carry::SAME,
                        Role::Copied,
                    ),
                    false => self.link(node, argument, self.end, Carry::Everything, Role::Output),
                }
            }
        }
        let (stores, loads): (Vec<_>, Vec<_>) =
            inventory.accesses_at(node).partition(|&id| inventory.accesses[id].is_store);
        for load in loads {
            let is_a_copy = matches!(inventory.accesses[load].form, Form::Block(_));
            let (ends, role) = if is_a_copy {
                (stores.clone(), Role::Copied)
            } else {
                (vec![self.end as usize], Role::Output)
            };
            self.links.extend(ends.into_iter().map(|to| Link {
                from: load as Vertex,
                to: to as Vertex,
                carry: Carry::Everything,
                node,
                role,
            }));
        }
    }

    /// Gives the number of vertices.
    fn add_memory(&mut self) -> Vertex {
        let (inventory, mut count) = (self.inventory, self.end + 1);
        for (&place, ids) in &inventory.by_place {
            let mut read = FxHashMap::<Bytes, Vertex>::default();
            let accesses = || ids.iter().map(|&id| (id as Vertex, &inventory.accesses[id]));
            for (id, load) in accesses().filter(|(_, access)| !access.is_store) {
                let from = *read.entry(load.bytes).or_insert(count);
                count = count.max(from + 1);
                self.links.push(Link {
                    from,
                    to: id,
                    carry: Carry::SAME,
                    node: load.node,
                    role: Role::Copied,
                });
            }
            let is_an_output = matches!(place, Place::Register(_) | Place::Core(_))
                || inventory.memory.escaped.contains(&place);
            for (from, store) in accesses().filter(|(_, access)| access.is_store) {
                let link = |to, carry, role| Link { from, to, carry, node: store.node, role };
                self.links
                    .extend(is_an_output.then(|| link(self.end, Carry::Everything, Role::Output)));
                for (&bytes, &to) in read.iter().filter(|(bytes, _)| bytes.overlaps(store.bytes)) {
                    let carry = if bytes.lines_up_with(store.bytes) {
                        Carry::SAME
                    } else {
                        Carry::Everything
                    };
                    self.links.push(link(to, carry, Role::Copied));
                }
            }
        }
        count
    }
}

impl Flow {
    pub(super) fn of(inventory: &Inventory) -> Self {
        let first_register = inventory.accesses.len() as Vertex;
        let end = first_register + inventory.graph.registers;
        let mut builder = Builder { inventory, links: Vec::new(), first_register, end };
        inventory.graph.reached().for_each(|node| builder.add_op(node));
        let vertices = builder.add_memory();
        let mut links = builder.links;
        links.sort_by_key(|link| link.from);
        let mut backward: Vec<_> = (0..links.len() as u32).collect();
        backward.sort_by_key(|&number| links[number as usize].to);
        let mut flow = Self { links, backward, demands: Vec::new(), first_register };
        flow.demands = flow.demands_from(end, vertices);
        flow
    }

    fn demands_from(&self, end: Vertex, vertices: Vertex) -> Vec<Demand> {
        let mut demands = vec![Demand::default(); vertices as usize];
        demands[end as usize].data = u64::MAX;
        let mut unread = vec![end];
        while let Some(vertex) = unread.pop() {
            for link in self.links_to(vertex) {
                let (more, known) =
                    (link.carry.back(demands[vertex as usize]), &mut demands[link.from as usize]);
                let grown =
                    Demand { tested: known.tested | more.tested, data: known.data | more.data };
                unread.extend((grown != *known).then_some(link.from));
                *known = grown;
            }
        }
        demands
    }

    fn links_from(&self, vertex: Vertex) -> impl Iterator<Item = &Link> {
        let first = self.links.partition_point(|link| link.from < vertex);
        self.links[first..].iter().take_while(move |link| link.from == vertex)
    }

    fn links_to(&self, vertex: Vertex) -> impl Iterator<Item = &Link> {
        let first =
            self.backward.partition_point(|&number| self.links[number as usize].to < vertex);
        self.backward[first..]
            .iter()
            .map(|&number| &self.links[number as usize])
            .take_while(move |link| link.to == vertex)
    }

    fn access_at(&self, vertex: Vertex) -> Option<AccessId> {
        (vertex < self.first_register).then_some(vertex as AccessId)
    }

    pub fn demand(&self, access: AccessId) -> Demand {
        self.demands[access]
    }

    /// It is not followed on through a store for which `ends` holds.
    pub fn spread(&self, from: Vertex, ends: impl Fn(AccessId) -> bool) -> Spread {
        let (mut spread, mut unread, mut seen) =
            (Spread::default(), vec![from], FxHashSet::default());
        while let Some(vertex) = unread.pop() {
            for link in self.links_from(vertex) {
                spread.uses.insert((link.node, link.role));
                spread.outputs.extend((link.role == Role::Output).then_some((link.node, vertex)));
                let access = self.access_at(link.to);
                spread.stores.extend(access);
                if !access.is_some_and(&ends) && seen.insert(link.to) {
                    unread.push(link.to);
                }
            }
        }
        spread
    }

    /// The ops for which `counts` holds that a value comes to through such ops. A comparison is the end of it.
    pub fn ops_reached(
        &self,
        from: Vertex,
        counts: impl Fn(NodeId, Role) -> bool,
    ) -> FxHashSet<NodeId> {
        let (mut nodes, mut unread, mut seen) =
            (FxHashSet::default(), vec![from], FxHashSet::default());
        while let Some(vertex) = unread.pop() {
            for link in self
                .links_from(vertex)
                .filter(|link| vertex == from || counts(link.node, link.role))
            {
                nodes.insert(link.node);
                if !matches!(link.carry, Carry::Tested(_)) && seen.insert(link.to) {
                    unread.push(link.to);
                }
            }
        }
        nodes
    }

    pub fn register(
        &self,
        inventory: &Inventory,
        node: NodeId,
        operand: Operand,
    ) -> Option<Vertex> {
        let Operand::Register(register) = operand else { return None };
        Some(self.first_register + inventory.graph.instance(node).first_register + register)
    }

    /// The accesses that these are worked out from, and the ops on the way. None is gone past for which `ends` holds.
    pub fn sources(
        &self,
        of: impl IntoIterator<Item = Vertex>,
        ends: impl Fn(AccessId) -> bool,
    ) -> (Vec<AccessId>, FxHashSet<NodeId>) {
        let (mut unread, mut seen): (Vec<_>, _) = (of.into_iter().collect(), FxHashSet::default());
        let (mut accesses, mut nodes) = (Vec::new(), FxHashSet::default());
        while let Some(vertex) = unread.pop() {
            if !seen.insert(vertex) {
                continue;
            }
            accesses.extend(self.access_at(vertex));
            if !self.access_at(vertex).is_some_and(&ends) {
                nodes.extend(self.links_to(vertex).map(|link| link.node));
                unread.extend(self.links_to(vertex).map(|link| link.from));
            }
        }
        (accesses, nodes)
    }
}
