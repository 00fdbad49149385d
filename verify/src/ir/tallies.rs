//! Finds the loads that only feed an update of the same place, as in `drops++`. A variable that
//! nothing else loads cannot steer the code, so a search need not tell its values apart.

use crate::program::{Binary, Op, Register};
use rustc_hash::{FxHashMap, FxHashSet};

const LONGEST_CHAIN: usize = 6;

/// Whether the store is really to the same place is checked when it runs.
pub fn mark(ops: &mut [Op]) {
    let mut readers = FxHashMap::<Register, Vec<usize>>::default();
    for (at, op) in ops.iter().enumerate() {
        op.read().into_iter().for_each(|register| readers.entry(register).or_default().push(at));
    }
    for at in 0..ops.len() {
        match ops[at] {
            Op::Load { to, address, .. } => {
                let Some(store) = only_store_fed_by(to, ops, &readers) else { continue };
                if let [Op::Load { is_tally, .. }, .., Op::Store { counted: counted @ None, .. }] =
                    ops.get_mut(at..=store).unwrap_or_default()
                {
                    (*is_tally, *counted) = (true, Some(address));
                }
            }
            Op::Update { to, expected: None, .. } => {
                let is_unused = goes_nowhere(to, ops, &readers);
                if let Op::Update { is_tally, .. } = &mut ops[at] {
                    *is_tally = is_unused;
                }
            }
            _ => {}
        }
    }
}

fn only_store_fed_by(
    mut register: Register,
    ops: &[Op],
    readers: &FxHashMap<Register, Vec<usize>>,
) -> Option<usize> {
    for _ in 0..LONGEST_CHAIN {
        let &[reader] = &readers.get(&register)?[..] else { return None };
        match ops[reader] {
            Op::Binary { op: Binary::Divide { .. } | Binary::Remainder { .. }, .. } => return None,
            Op::Cast { to, .. } | Op::Binary { to, .. } => register = to,
            Op::Store { address, .. } => {
                return (address != crate::program::Operand::Register(register)).then_some(reader);
            }
            _ => return None,
        }
    }
    None
}

fn goes_nowhere(register: Register, ops: &[Op], readers: &FxHashMap<Register, Vec<usize>>) -> bool {
    let (mut unread, mut seen) = (vec![register], FxHashSet::default());
    while let Some(register) = unread.pop() {
        for &reader in readers.get(&register).into_iter().flatten() {
            match ops[reader] {
                Op::Move { to, .. } | Op::Cast { to, .. } | Op::Binary { to, .. } => {
                    unread.extend(seen.insert(to).then_some(to))
                }
                _ => return false,
            }
        }
    }
    true
}
