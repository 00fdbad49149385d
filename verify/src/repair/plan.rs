//! Chooses how to close each exposure: by a lock where the accesses stand, by copies, or by a reader.

use super::access::{Access, Usage};
use super::enclose::enclose;
use super::flag::take_in_the_flag;
use super::gather::gather;
use super::locate::{Group, group_of, merged};
use super::lock::Lock;
use super::names::Names;
use super::reader::{Reader, reader};
use super::snapshot::snapshot;
use super::syntax::{Function, Id, Runs, Syntax, overlap};
use crate::report::{Exposure, ExposureKind};

/// One lock takes no more copies than this.
const MOST_COPIES: usize = 8;

/// What is done to one function.
pub struct Plan {
    pub function: Function,
    pub locks: Vec<Lock>,
    pub readers: Vec<Reader>,
    pub names: Names,
}

pub fn plans(syntax: &Syntax<'_>, exposures: &[&Exposure]) -> Vec<Plan> {
    // Nothing may be locked or kept across a wait. Each end of such a window may still be torn, and is mended alone.
    let is_closable = |exposure: &&&Exposure| {
        exposure.kind == ExposureKind::Split
            || exposure.kind != ExposureKind::NotVolatile && !exposure.spans_a_wait
    };
    let groups: Vec<_> = exposures
        .iter()
        .filter(is_closable)
        .filter_map(|exposure| group_of(syntax, exposure))
        .collect();
    // A lock around calls changes what is open inside them, so the rest waits for the next check.
    let of_calls: Vec<_> = groups.iter().filter(|group| group.is_of_calls).cloned().collect();
    let around_calls = plans_for(syntax, of_calls);
    if around_calls.is_empty() { plans_for(syntax, groups) } else { around_calls }
}

fn plans_for(syntax: &Syntax<'_>, mut groups: Vec<Group>) -> Vec<Plan> {
    groups.sort_by_key(|group| (group.function.file, group.function.name_at, group.first()));
    let by_function = groups.chunk_by(|one, other| one.function == other.function);
    let plans = by_function.map(|groups| Plan::new(syntax, groups));
    plans.filter(|plan| !plan.locks.is_empty() || !plan.readers.is_empty()).collect()
}

impl Plan {
    fn new(syntax: &Syntax<'_>, groups: &[Group]) -> Self {
        let function = groups[0].function.clone();
        let mut plan =
            Self { function, locks: Vec::new(), readers: Vec::new(), names: Names::default() };
        let (windows, splits): (Vec<_>, Vec<_>) =
            groups.iter().cloned().partition(|group| group.is_a_window);
        for window in merged(windows.clone()) {
            if plan.close(syntax, &window) {
                continue;
            }
            // What is left open may be no harm once the narrower windows are closed. The next check tells.
            let mut parts: Vec<_> =
                windows.iter().filter(|part| window.accesses.contains(&part.accesses[0])).collect();
            parts.sort_by_key(|part| part.last() - part.first());
            parts.into_iter().for_each(|part| _ = plan.close(syntax, part));
        }
        let (loads, stores): (Vec<_>, Vec<_>) = splits.into_iter().partition(Group::only_loads);
        merged(stores).iter().for_each(|store| _ = plan.close(syntax, store));
        plan.make_whole(syntax, loads);
        plan.take_in_flags(syntax);
        plan.join_neighbours();
        plan
    }

    /// What it mends, as the rows name them.
    pub fn variables(&self) -> Vec<String> {
        let groups = self
            .locks
            .iter()
            .map(|lock| &lock.group)
            .chain(self.readers.iter().map(|reader| &reader.group));
        groups.flat_map(|group| group.names.clone()).collect()
    }

    fn covers(&self, access: &Access) -> bool {
        let typed = self.function[access.target]
            .argument
            .clone()
            .or(self.function[access.target].span.clone());
        let is_read =
            |reader: &Reader| typed.as_ref().is_some_and(|typed| overlap(&reader.span, typed));
        self.locks.iter().any(|lock| lock.covers(access.target)) || self.readers.iter().any(is_read)
    }

    /// `false` if there is no way.
    fn close(&mut self, syntax: &Syntax<'_>, group: &Group) -> bool {
        let widened = with_those_between(group);
        if widened.accesses.iter().any(|access| self.covers(access)) {
            return false;
        }
        let gathered =
            (!group.goes_round).then(|| gather(syntax, &widened, &mut self.names)).flatten();
        let enclosed = gathered.or_else(|| enclose(syntax, group, &mut self.names));
        let copied =
            || group.goes_round.then(|| snapshot(syntax, group, &mut self.names)).flatten();
        if let Some(lock) = enclosed.or_else(copied) {
            self.locks.push(lock);
            return true;
        }
        let found =
            (group.only_loads() && !group.goes_round).then(|| reader(syntax, group)).flatten();
        found.map(|reader| self.readers.push(reader)).is_some()
    }

    /// Loads that only need to be whole. One lock serves as many of them as it can.
    fn make_whole(&mut self, syntax: &Syntax<'_>, loads: Vec<Group>) {
        let single =
            |group: &Group, access: &Access| Group { accesses: vec![*access], ..group.clone() };
        let mut left: Vec<_> = loads
            .iter()
            .flat_map(|group| group.accesses.iter().map(|access| single(group, access)))
            .collect();
        left.sort_by_key(Group::first);
        left.dedup_by_key(|load| load.first());
        while !left.is_empty() {
            let load = left.remove(0);
            if self.covers(&load.accesses[0]) {
                continue;
            }
            let stretch = self.longest_stretch(syntax, &load, &left);
            let mut names = self.names.clone();
            let lock = stretch.and_then(|stretch| gather(syntax, &stretch, &mut names));
            let name = self.function.name_of(load.accesses[0].target);
            let comes_again = |other: &Group| {
                other.accesses.iter().any(|access| self.function.name_of(access.target) == name)
            };
            let is_one_of_several = left.iter().any(comes_again)
                || self.readers.iter().any(|reader| comes_again(&reader.group));
            // Several copies of one variable, each used once, read worse than one helper.
            let reads_badly = |lock: &Lock| {
                lock.enclosed.is_empty() && lock.replaced.len() == 1 && is_one_of_several
            };
            match (lock, reader(syntax, &load)) {
                (Some(lock), Some(reader)) if reads_badly(&lock) => self.readers.push(reader),
                (Some(lock), _) => {
                    self.names = names;
                    self.locks.push(lock);
                }
                (None, Some(reader)) => self.readers.push(reader),
                (None, None) => self.locks.extend(enclose(syntax, &load, &mut self.names)),
            }
        }
    }

    /// The load, and the later ones that can be made with it. `None` if no lock can stand before it.
    fn longest_stretch(&self, syntax: &Syntax<'_>, load: &Group, later: &[Group]) -> Option<Group> {
        let function = &self.function;
        let statement = function.statements_around(load.first()).next()?;
        let is_an_else_if =
            function[statement].is("IfStmt") && function[function.holder(statement)].is("IfStmt");
        if is_an_else_if || function.runs_after(statement, load.first()) != Runs::Once {
            return None;
        }
        let can_be_one = |stretch: &Group| {
            gather(syntax, stretch, &mut self.names.clone()).is_some_and(|lock| {
                lock.anchor == statement
                    && lock.added.len() <= MOST_COPIES
                    && lock.removed.is_empty()
            })
        };
        let mut stretch = Some(load.clone()).filter(can_be_one)?;
        for next in later.iter().filter(|next| !self.covers(&next.accesses[0])) {
            let mut longer = stretch.clone();
            longer.join(next);
            if stretch
                .accesses
                .iter()
                .any(|earlier| is_compared_later(function, earlier, &next.accesses[0]))
                || !can_be_one(&longer)
            {
                break;
            }
            stretch = longer;
        }
        Some(stretch)
    }

    fn take_in_flags(&mut self, syntax: &Syntax<'_>) {
        for at in 0..self.locks.len() {
            let mut lock = self.locks.remove(at);
            let is_taken = |statement: Id| {
                let mut nodes = self.function.subtree(statement);
                nodes.any(|id| self.locks.iter().any(|other| other.covers(id)))
            };
            take_in_the_flag(syntax, &mut lock, is_taken);
            self.locks.insert(at, lock);
        }
    }

    fn join_neighbours(&mut self) {
        let mut locks = std::mem::take(&mut self.locks);
        locks.sort_by_key(|lock| (self.function[lock.anchor].first, !lock.enclosed.is_empty()));
        for lock in locks {
            let alone = match self.locks.last_mut() {
                Some(earlier) => earlier.absorb(lock),
                None => Some(lock),
            };
            self.locks.extend(alone);
        }
    }
}

/// With every other access to something volatile that lies inside it, so that those keep their order.
fn with_those_between(group: &Group) -> Group {
    let function = &group.function;
    let is_between = |access: &Access| {
        (group.first()..group.last()).contains(&access.node)
            && function[access.target].is_volatile()
            && !function.is_a_register(access.target)
    };
    let mut widened = group.clone();
    widened.join(&Group {
        accesses: function.accesses().filter(is_between).collect(),
        ..group.clone()
    });
    widened
}

/// An earlier reading is kept in a variable that is used beside a later one, or after it. The program
/// then looks for a change, and one copy would hide it.
fn is_compared_later(function: &Function, earlier: &Access, later: &Access) -> bool {
    let keeper = |outer: Id| match function.access(outer) {
        Some(store) if store.usage != Usage::Load => Some(function.name_of(store.target)),
        _ => function[outer].is("VarDecl").then_some(&*function[outer].name),
    };
    let Some(kept_in) =
        function.outwards(earlier.node).filter(|&outer| outer < later.node).find_map(keeper)
    else {
        return false;
    };
    let statement = function.statements_around(later.node).next().unwrap_or(function.root());
    let uses_it = |access: Access| {
        access.node >= function[statement].first
            && access.usage != Usage::Store
            && function.name_of(access.target) == kept_in
    };
    function.name_of(earlier.target) == function.name_of(later.target)
        && function.accesses().any(uses_it)
}
