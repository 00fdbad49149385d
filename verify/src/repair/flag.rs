//! A flag that says "there is new data" is cleared in the same lock as the data is copied. An interrupt
//! between the two would hand the same value over twice, or not at all.

use super::access::Usage;
use super::lock::{Lock, can_be_locked};
use super::syntax::{Function, Id, Syntax};

/// Widens the lock over a neighbouring statement that clears its flag, unless `is_taken` holds of that.
pub fn take_in_the_flag(syntax: &Syntax<'_>, lock: &mut Lock, is_taken: impl Fn(Id) -> bool) {
    let function = lock.group.function.clone();
    if lock.is_held {
        return;
    }
    let (_, siblings) = function.section(lock.anchor);
    let has_moved = lock.removed.clone();
    let can_join = |flag: Id, neighbour: Id| {
        let span = |id: Id| function[id].span.clone().unwrap_or_default();
        let between = span(flag.min(neighbour)).start..span(flag.max(neighbour)).end;
        clears_a_tested_flag(&function, flag)
            && !is_taken(flag)
            && !has_moved.contains(&flag)
            && can_be_locked(syntax, &function, flag)
            && !function.source.has_a_conditional(between)
    };
    let before = siblings.iter().copied().rfind(|&sibling| sibling < lock.anchor);
    if let Some(flag) =
        before.filter(|&flag| lock.prepared.is_empty() && can_join(flag, lock.anchor))
    {
        lock.enclosed.insert(0, flag);
        lock.anchor = flag;
        return;
    }
    let Some(&last) = lock.enclosed.last().filter(|_| lock.added.is_empty()) else { return };
    let after = siblings.iter().copied().find(|&sibling| sibling > last);
    lock.enclosed.extend(after.filter(|&flag| can_join(flag, last)));
}

/// Such as `ready = false;` inside `if (ready)`.
fn clears_a_tested_flag(function: &Function, statement: Id) -> bool {
    let Some(store) = function.access(function.unwrapped(statement)) else { return false };
    let tests_it = |test: Id| {
        let mut accesses = function.subtree(test).filter_map(|id| function.access(id));
        accesses.any(|load| function.text(load.target) == function.text(store.target))
    };
    let ifs = function.outwards(statement).filter(|&outer| function[outer].is("IfStmt"));
    store.usage == Usage::Store
        && function[store.target].is_volatile()
        && !function.is_a_register(store.target)
        && function.child(store.node, 1).is_some_and(|value| function.is_constant(value))
        && ifs.filter_map(|outer| function.child(outer, 0)).any(tests_it)
}
