//! A 32-bit chip's registers have no table here, so each is named as the code writes it.

use crate::program::{Op, Operand, Program};
use crate::source::{Tree, bare_code, is_in_a_word};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

/// Only a line that has one register in it, and one such name, shows which is which.
pub fn written_names(program: &Program, tree: &Tree) -> FxHashMap<u64, String> {
    let mut by_line = BTreeMap::<_, BTreeSet<u64>>::new();
    for function in &program.functions {
        for (op, location) in function.ops.iter().zip(&function.locations) {
            if let (Some(address), Some(location)) = (fixed_address(op), location)
                && program.layout.object_at(address).is_none()
            {
                by_line.entry((&*location.file, location.line)).or_default().insert(address);
            }
        }
    }
    let named = |((file, line), addresses): ((&str, u32), BTreeSet<u64>)| {
        let code = bare_code(tree.line(file, line)?);
        let names = members_of_peripherals(&code);
        (addresses.len() == 1 && names.len() == 1).then_some(())?;
        Some((*addresses.first()?, names.first()?.to_string()))
    };
    by_line.into_iter().filter_map(named).collect()
}

fn fixed_address(op: &Op) -> Option<u64> {
    match *op {
        Op::Load { address: Operand::Constant(address), .. }
        | Op::Store { address: Operand::Constant(address), .. } => Some(address),
        _ => None,
    }
}

/// Such as `TIM2->DIER`.
fn members_of_peripherals(code: &str) -> BTreeSet<&str> {
    let whole = |(arrow, _): (usize, &str)| {
        let start = code[..arrow].trim_end_matches(is_in_a_word).len();
        let end = code.len() - code[arrow + 2..].trim_start_matches(is_in_a_word).len();
        code[start..].starts_with(|c: char| c.is_ascii_uppercase()).then(|| &code[start..end])
    };
    code.match_indices("->").filter_map(whole).collect()
}
