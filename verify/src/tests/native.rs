//! The interpreter against the computer's own CPU, so that a wrong instruction cannot hide.

use super::{ir_of, programs::program};
use crate::board::{Board, Cpu};
use crate::clang::Build;
use crate::job::Role;
use crate::ring::{ENTRIES, Ring};
use std::process::Command;

const FUNCTIONS: usize = 20;

fn natively(source: &str) -> Vec<u64> {
    let folder = tempfile::tempdir().unwrap();
    let (file, binary) = (folder.path().join("test.c"), folder.path().join("test"));
    let main = format!(
        "int main(void) {{ ringside_setup(); for (int n = 0; n < {FUNCTIONS}; n++) printf(\"%llu \", (unsigned long long)results[n]); }}"
    );
    std::fs::write(&file, format!("#include <stdio.h>\n{source}{main}")).unwrap();
    assert!(
        Command::new("cc")
            .args(["-w", "-ffp-contract=off", "-o"])
            .args([&binary, &file])
            .status()
            .expect("this test needs cc")
            .success()
    );
    let printed = String::from_utf8(Command::new(binary).output().unwrap().stdout).unwrap();
    printed.split_whitespace().map(|result| result.parse().unwrap()).collect()
}

fn interpreted(source: &str, cpu: Cpu, build: Build) -> Vec<u64> {
    let program = crate::ir::read(&ir_of(source, cpu, build), cpu, ENTRIES, None).unwrap();
    let (machine, state) = Ring::machine(program.into(), Board::Uno, Role::Main, true, None)
        .unwrap_or_else(|stop| panic!("{stop:?}"));
    let results = machine.layout().objects.iter().find(|object| object.name == "results").unwrap();
    let first = machine.layout().cell(results.address).unwrap();
    (0..FUNCTIONS)
        .map(|at| state.world.memory.read(first + 8 * at..first + 8 * at + 8).bits)
        .collect()
}

#[test]
fn random_programs_compute_what_they_do_natively() {
    let seeds = std::env::var("RINGSIDE_SEEDS").map_or(5, |seeds| seeds.parse().unwrap());
    for seed in 0..seeds {
        let source = program(seed, FUNCTIONS);
        let expected = natively(&source);
        assert_eq!(expected.len(), FUNCTIONS);
        for (cpu, build) in [Cpu::Avr, Cpu::CortexM]
            .into_iter()
            .flat_map(|cpu| [(cpu, Build::AsWritten), (cpu, Build::Optimised)])
        {
            assert_eq!(
                interpreted(&source, cpu, build),
                expected,
                "seed {seed}, {cpu:?}, {build:?}"
            );
        }
    }
}
