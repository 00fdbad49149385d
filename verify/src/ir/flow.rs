//! What can be told from the order of a function's ops.

use crate::board::Cpu;
use crate::program::{Builtin, Op};

/// An AVR runs the instruction after `sei` before any interrupt, so `sei` and then `cli` lets none in.
pub fn close_empty_windows(ops: &mut [Op], cpu: Cpu) {
    let builtin =
        |op: &Op| if let Op::Builtin { builtin, .. } = op { Some(*builtin) } else { None };
    for at in (0..ops.len()).filter(|_| cpu == Cpu::Avr) {
        let next = ops[at + 1..].iter().map(builtin).find(|&own| own != Some(Builtin::Barrier));
        if let (Op::Builtin { builtin: own @ Builtin::Unmask, .. }, Some(Some(Builtin::Mask))) =
            (&mut ops[at], next)
        {
            *own = Builtin::Barrier;
        }
    }
}

/// Marks the edges that go round an outermost loop which the function never returns from. In
/// `main`, any outermost loop counts.
pub fn mark_turns(ops: &mut [Op], is_main: bool) {
    let is_backward = |(at, op): (usize, &Op)| {
        op.edges()
            .into_iter()
            .map(|edge| edge.to as usize)
            .filter(|&to| to <= at)
            .collect::<Vec<_>>()
    };
    let mut heads: Vec<_> = ops.iter().enumerate().flat_map(is_backward).collect();
    heads.sort_unstable();
    heads.dedup();
    let is_endless = |&head: &usize| {
        let reached = reachable(ops, head);
        let returns = reached
            .iter()
            .zip(ops.iter())
            .any(|(&is_reached, op)| is_reached && matches!(op, Op::Return(_)));
        (is_main || !returns) && !reached[..head].contains(&true)
    };
    let endless: Vec<_> = heads.into_iter().filter(is_endless).collect();
    for (at, op) in ops.iter_mut().enumerate() {
        for edge in op.edges_mut() {
            edge.is_turn = edge.to as usize <= at && endless.contains(&(edge.to as usize));
        }
    }
}

fn reachable(ops: &[Op], from: usize) -> Vec<bool> {
    let (mut is_reached, mut unread) = (vec![false; ops.len()], vec![from]);
    while let Some(at) = unread.pop() {
        if at < ops.len() && !std::mem::replace(&mut is_reached[at], true) {
            unread.extend(
                ops[at]
                    .edges()
                    .iter()
                    .map(|edge| edge.to as usize)
                    .chain(ops[at].falls_through().then_some(at + 1)),
            );
        }
    }
    is_reached
}
