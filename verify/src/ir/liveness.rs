//! What a function's registers can still matter for.

use crate::program::{Op, Register};

/// For each op, the registers that it or a later op may read before they are written.
pub fn live_registers(ops: &[Op], registers: usize) -> Vec<Vec<Register>> {
    type Set = Vec<u64>;
    let put = |set: &mut Set, register: Register, is_live: bool| {
        let (word, bit) = (&mut set[register as usize / 64], 1 << (register % 64));
        *word = if is_live { *word | bit } else { *word & !bit };
    };
    let empty: Set = vec![0; registers.div_ceil(64)];
    let mut live = vec![empty.clone(); ops.len() + 1];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (at, op) in ops.iter().enumerate().rev() {
            let mut set = if op.falls_through() { live[at + 1].clone() } else { empty.clone() };
            for edge in op.edges() {
                let mut across = live[edge.to as usize].clone();
                edge.moves.iter().for_each(|&(to, _)| put(&mut across, to, false));
                set.iter_mut().zip(across).for_each(|(word, other)| *word |= other);
            }
            op.written().into_iter().for_each(|register| put(&mut set, register, false));
            op.read().into_iter().for_each(|register| put(&mut set, register, true));
            has_changed |= set != live[at];
            live[at] = set;
        }
    }
    let members = |set: &Set| {
        let words = (0..).zip(set).filter(|word| *word.1 != 0);
        words
            .flat_map(|(at, word)| {
                (0..64).filter(move |bit| word >> bit & 1 == 1).map(move |bit| 64 * at + bit)
            })
            .collect()
    };
    live.iter().map(members).collect()
}
