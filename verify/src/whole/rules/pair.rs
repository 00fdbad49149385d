//! Two accesses to things that belong together, with a handler that touches both in between.

use super::reviewer::Reviewer;
use super::stretch::{Crossing, Passage, Stretch};
use super::{Kind, Proviso, Window};
use crate::program::{Binary, Op};
use crate::whole::inventory::{
    Access, AccessId, Form, Hazard, Interval, NodeId, Place, Role, Spread, Vertex,
};
use crate::whole::known::Call;

/// What two loads have in common, so that they belong together.
#[derive(Clone, Copy, PartialEq)]
enum Relation {
    Value,
    /// One is tested only if the other's test has gone one way, as in `a && b`.
    Branch,
    Record,
}

impl Reviewer<'_> {
    pub fn pairs(&self, first: AccessId) -> Vec<Window> {
        let (inventory, access) = (self.inventory, &self.inventory.accesses[first]);
        let is_a_variable = |access: &Access| {
            !matches!(access.place(), Place::Register(_) | Place::Core(_))
                && access.form != Form::Held
        };
        let conflicts = self.conflicts(first);
        if !is_a_variable(access) || conflicts.is_empty() || !self.is_used(first) {
            return Vec::new();
        }
        let handlers = self.window(Kind::Pair, [first; 2], &conflicts).intruders;
        let places =
            inventory.shared.iter().filter(|&&place| inventory.users(place) & handlers != 0);
        let others = places.flat_map(|&place| inventory.accesses_to(place));
        let others = others.filter(|&(id, other)| {
            other.actor == access.actor && is_a_variable(other) && self.is_used(id)
        });
        let found = others.filter_map(|(second, other)| match (access.is_store, other.is_store) {
            (false, false) => self.loaded_apart(first, second, &conflicts),
            (true, true) => self
                .stored_apart(first, second, &conflicts)
                .or_else(|| self.released_early(first, second, &conflicts)),
            (true, false) => self.released_early(first, second, &conflicts),
            (false, true) => None,
        });
        found.collect()
    }

    /// The op at which two values are put together, if there is one.
    pub fn meeting(&self, a: &Spread, b: &Spread) -> Option<NodeId> {
        let meets = |&&(node, role): &&(NodeId, Role)| match role {
            Role::Left => b.uses.contains(&(node, Role::Right)),
            Role::Right => b.uses.contains(&(node, Role::Left)),
            _ => false,
        };
        a.uses.iter().filter(meets).map(|&(node, _)| node).min()
    }

    /// Whether two values go into one text, as the arguments of one `sprintf` do.
    fn are_formatted_together(&self, a: &Spread, b: &Spread) -> bool {
        a.outputs.iter().any(|&(call, argument)| {
            let is_another =
                |&(other_call, other): &(NodeId, Vertex)| other_call == call && other != argument;
            matches!(self.inventory.call_at(call), Some(Call::Fills(..)))
                && b.outputs.iter().any(is_another)
        })
    }

    fn relation(&self, first: AccessId, second: AccessId) -> Option<Relation> {
        let (inventory, graph) = (self.inventory, &self.inventory.graph);
        let (a, b) = (&inventory.accesses[first], &inventory.accesses[second]);
        let meeting = self.meeting(&self.spread(first), &self.spread(second));
        if a.bytes == b.bytes && (a.bytes.extent.is_exact() || self.are_one_location(first, second))
        {
            // Two readings of one variable are compared or subtracted on purpose.
            let joins = |&node: &NodeId| {
                matches!(graph.op(node), Op::Binary { op: Binary::Or | Binary::Mul, .. })
            };
            let line = |node: NodeId| inventory.location(node).map(|place| place.line);
            return meeting
                .filter(joins)
                .filter(|_| first != second && line(a.node) == line(b.node))
                .map(|_| Relation::Value);
        }
        if meeting.is_some()
            || self.are_formatted_together(&self.spread(first), &self.spread(second))
        {
            Some(Relation::Value)
        } else if first != second
            && (self.leads_to_test(first, second) || self.leads_to_test(second, first))
        {
            Some(Relation::Branch)
        } else {
            let are_taken = !self.is_only_tested(first) && !self.is_only_tested(second);
            (are_taken && self.are_of_one_record(a, b)).then_some(Relation::Record)
        }
    }

    fn leads_to_test(&self, first: AccessId, second: AccessId) -> bool {
        let (inventory, graph) = (self.inventory, &self.inventory.graph);
        let (from, spread) = (inventory.accesses[first].node, self.spread(second));
        let acts = |node: NodeId| {
            node == from
                || inventory.calls.contains_key(&node)
                || inventory.accesses_at(node).any(|id| inventory.accesses[id].is_store)
        };
        let is_its_test = |&node: &NodeId| match graph.op(node) {
            Op::Binary { op: Binary::Compare { .. }, .. } => {
                [Role::Left, Role::Right].iter().any(|&role| spread.uses.contains(&(node, role)))
            }
            _ => spread.uses.contains(&(node, Role::Condition)),
        };
        inventory.flow.demand(second).tested != 0
            && self.branches(first).into_iter().any(|branch| {
                let next_tests =
                    graph.ahead(graph.after(branch), acts).into_iter().filter(is_its_test);
                next_tests.min().is_some_and(|test| self.decides(branch, test, from))
            })
    }

    fn are_of_one_record(&self, a: &Access, b: &Access) -> bool {
        let facts = &self.inventory.facts;
        let record = |access: &Access| {
            let Place::Global(object) = access.place() else { return Some(0..0) };
            let piece = facts.atlas.at(facts
                .program
                .layout
                .cells_of(object)
                .nth(access.bytes.extent.low as usize)?);
            Some(piece.record.clone().unwrap_or(piece.cells.clone()))
        };
        let are_apart = a.bytes != b.bytes || matches!(a.form, Form::Block(_) | Form::Text);
        a.place() == b.place() && are_apart && record(a).is_some() && record(a) == record(b)
    }

    /// From one access, for as long as no other of the same kind to the same location has taken its place.
    fn stretch_of(
        &self,
        first: AccessId,
        intruders: Vec<AccessId>,
        furthest: Crossing,
        is_replaced: bool,
    ) -> Stretch {
        let (inventory, access) = (self.inventory, &self.inventory.accesses[first]);
        let replaces = |&(id, other): &(AccessId, &Access)| {
            other.is_store == access.is_store
                && (is_replaced || id == first)
                && self.are_one_location(first, id)
        };
        let ends: Vec<_> = inventory
            .accesses_to(access.place())
            .filter(replaces)
            .map(|(_, other)| other.node)
            .collect();
        let value = if access.is_store { Interval::ANY } else { access.value };
        self.stretch(access.node, value, intruders, furthest, |node| ends.contains(&node))
    }

    /// Each of the first conflicts with each of the second that the same run of a handler can make.
    fn made_together(&self, firsts: &[AccessId], seconds: &[AccessId]) -> Vec<[AccessId; 2]> {
        let all =
            firsts.iter().flat_map(|&first| seconds.iter().map(move |&second| [first, second]));
        all.filter(|&[first, second]| self.come_together(first, second)).collect()
    }

    /// The first of each pair that can be made on the way.
    fn possible(pairs: &[[AccessId; 2]], passage: &Passage) -> Vec<AccessId> {
        pairs
            .iter()
            .filter(|pair| pair.iter().all(|id| passage.intruders.contains(id)))
            .map(|pair| pair[0])
            .collect()
    }

    /// Whether both of a handler's accesses are the same one, and it is too narrow to reach two such places.
    fn is_one_number(&self, [one, other]: [AccessId; 2], like: AccessId) -> bool {
        let (intruder, access) = (&self.inventory.accesses[one], &self.inventory.accesses[like]);
        one == other && intruder.bytes.extent.is_exact() && intruder.bytes.size <= access.bytes.size
    }

    fn loaded_apart(
        &self,
        first: AccessId,
        second: AccessId,
        conflicts: &[AccessId],
    ) -> Option<Window> {
        let accesses = &self.inventory.accesses;
        let mut pairs = self.made_together(conflicts, &self.conflicts(second));
        let is_read_twice = self.are_one_location(first, second) && first != second;
        pairs.retain(|&pair| is_read_twice || !self.is_one_number(pair, first));
        pairs.first()?;
        let relation = self.relation(first, second)?;
        let furthest =
            if relation == Relation::Record { Crossing::Nothing } else { Crossing::Wait };
        let stretch = self.stretch_of(first, pairs.concat(), furthest, relation != Relation::Value);
        stretch.passages(accesses[second].node).find_map(|passage| {
            let mut stores = Self::possible(&pairs, &passage);
            stores.retain(|&store| self.can_change(store, &accesses[first], passage.value));
            let spans_a_wait = passage.crossing == Crossing::Wait;
            let intent = spans_a_wait.then_some(Proviso::NeedNotMatch);
            let window = Window {
                intent,
                fallback: Some(Proviso::NeedNotMatch),
                spans_a_wait,
                ..self.window(Kind::Pair, [first, second], &stores)
            };
            (!stores.is_empty() && !self.stays_true(first, passage.value, &stores))
                .then_some(window)
        })
    }

    fn stored_apart(
        &self,
        first: AccessId,
        second: AccessId,
        conflicts: &[AccessId],
    ) -> Option<Window> {
        let accesses = &self.inventory.accesses;
        let (a, b) = (&accesses[first], &accesses[second]);
        if a.bytes == b.bytes && a.bytes.extent.is_exact() {
            return None;
        }
        let loads = |all: &[AccessId]| {
            all.iter().copied().filter(|&id| !accesses[id].is_store).collect::<Vec<_>>()
        };
        let mut pairs = self.made_together(&loads(conflicts), &loads(&self.conflicts(second)));
        pairs.retain(|&[one, other]| match accesses[one].form {
            Form::Block(_) | Form::Text if one == other => true,
            _ if one == other && accesses[one].bytes.extent.is_exact() => {
                !self.is_one_number([one, other], first)
            }
            _ => self.relation(one, other).is_some(),
        });
        self.pair_window([first, second], &pairs)
    }

    /// The first store raises a flag that lets a handler at some data, and the second access is to that data.
    fn released_early(
        &self,
        first: AccessId,
        second: AccessId,
        conflicts: &[AccessId],
    ) -> Option<Window> {
        let accesses = &self.inventory.accesses;
        let flag = &accesses[first];
        let is_let_in = |&id: &AccessId| {
            let guard = accesses[id].guards.get(&flag.bytes);
            accesses[id].is_store != accesses[second].is_store
                && guard.is_some_and(|guard| guard.meet(flag.value, flag.bytes.width()).is_some())
        };
        let guarded: Vec<_> = self.conflicts(second).into_iter().filter(is_let_in).collect();
        let replies: Vec<_> = conflicts
            .iter()
            .copied()
            .filter(|&id| accesses[id].is_store && accesses[id].value.exact().is_some())
            .collect();
        let is_a_flag =
            flag.value.exact().is_some() && !accesses[second].bytes.overlaps(flag.bytes);
        self.pair_window([first, second], &self.made_together(&replies, &guarded))
            .filter(|_| is_a_flag)
    }

    fn pair_window(
        &self,
        [first, second]: [AccessId; 2],
        pairs: &[[AccessId; 2]],
    ) -> Option<Window> {
        pairs.first()?;
        let stretch = self.stretch_of(first, pairs.concat(), Crossing::Nothing, true);
        let passage = stretch.passages(self.inventory.accesses[second].node).next()?;
        let at_second = self.intruders_at(self.inventory.accesses[second].node, second);
        let mut intruders = Self::possible(pairs, &passage);
        // A handler that the flag has shut out again by then has had its turn, as in a request and its answer.
        let is_answered = !self.inventory.accesses[second].is_store && at_second.is_empty();
        intruders.retain(|_| !is_answered);
        let window = Window {
            fallback: Some(Proviso::NeedNotMatch),
            ..self.window(Kind::Pair, [first, second], &intruders)
        };
        (!intruders.is_empty()).then_some(window)
    }

    /// A test of a variable, and a second load of it that becomes an index, a divisor or a pointer.
    pub fn tests_then_uses(&self, test: AccessId) -> Vec<Window> {
        let (inventory, read) = (self.inventory, &self.inventory.accesses[test]);
        let is_hazardous = |&(node, role): &(NodeId, Role)| {
            let hazards = match role {
                Role::Right => &[Hazard::Overrun, Hazard::ZeroDivisor][..],
                Role::Address => &[Hazard::Null],
                _ => &[],
            };
            hazards.iter().any(|&hazard| inventory.hazards.contains(&(node, hazard)))
        };
        let conflicts = self.conflicts(test);
        if read.is_store || conflicts.is_empty() || inventory.flow.demand(test).tested == 0 {
            return Vec::new();
        }
        let uses = inventory.accesses_to(read.place()).filter(|&(id, other)| {
            !other.is_store
                && other.actor == read.actor
                && id != test
                && self.are_one_location(test, id)
                && self.spread(id).uses.iter().any(is_hazardous)
        });
        let window = |(second, other): (AccessId, &Access)| {
            self.branches(test)
                .into_iter()
                .find(|&branch| self.decides(branch, other.node, read.node))?;
            let stretch = self.stretch_of(test, conflicts.clone(), Crossing::Wait, false);
            stretch.passages(other.node).find_map(|mut passage| {
                passage.intruders.retain(|&store| self.can_change(store, read, passage.value));
                let is_open = !passage.intruders.is_empty()
                    && !self.stays_true(test, passage.value, &passage.intruders);
                let window = self.window(Kind::TestThenUse, [test, second], &passage.intruders);
                is_open.then_some(Window {
                    fallback: Some(Proviso::NeedNotMatch),
                    spans_a_wait: passage.crossing == Crossing::Wait,
                    ..window
                })
            })
        };
        uses.filter_map(window).collect()
    }
}
