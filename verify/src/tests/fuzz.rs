//! Damaged IR is read or refused, and never panics. `RINGSIDE_SEEDS` asks for a longer run.

use super::{ir_of, programs::program};
use crate::board::Cpu;
use crate::clang::Build;
use crate::ring::ENTRIES;

const ODD_WORDS: [&str; 16] = [
    "i0",
    "i1",
    "i64",
    "void",
    "{",
    "}",
    "[",
    "(",
    ")",
    "\"",
    "-1",
    "99999999999",
    "é",
    "%0",
    "!0",
    "[0 x {}]",
];

#[test]
fn damaged_ir_never_panics() {
    let samples = [Build::AsWritten, Build::Optimised]
        .map(|build| ir_of(&program(1, 1), Cpu::CortexM, build));
    let seeds = std::env::var("RINGSIDE_SEEDS").map_or(5, |seeds| seeds.parse::<u64>().unwrap());
    let mut refused = 0;
    for seed in 0..300 * seeds {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut words: Vec<_> = samples[seed as usize % 2].split(' ').collect();
        let code = words.iter().position(|word| word.contains("!llvm.dbg.cu")).unwrap();
        for _ in 0..random.usize(1..40) {
            let end = if random.u8(..4) == 0 { words.len() } else { code };
            let (at, other) = (random.usize(..end), random.usize(..end));
            match random.u8(..4) {
                0 => words[at] = "",
                1 => words[at] = ODD_WORDS[random.usize(..ODD_WORDS.len())],
                2 => words[at] = words[other],
                _ => words.swap(at, other),
            }
        }
        refused +=
            u64::from(crate::ir::read(&words.join(" "), Cpu::CortexM, ENTRIES, None).is_err());
    }
    assert!((1..300 * seeds).contains(&refused));
}
