mod ring;

use super::{Group, Lesson};
use crate::stepper::{GOOD, Hardware, Program, Setup, Side, Source};

const RING: Program =
    Program { enqueue: ring::enqueue, source: Some(source!("two_cores/ring")), ..GOOD };

pub const LESSON: Lesson = Lesson {
    program: &RING,
    repair: Some(&REPAIR),
    roles: &[Side::Main],
    arrange: |setup| Setup { hardware: Hardware::TwoCores, ..setup },
    ..Lesson::new(
        "two-cores",
        Group::CompilerAndCpu,
        "Move to two cores",
        "Two CPUs, and no release or acquire.",
    )
};

/// Core's Rust already releases. Only the C has to change.
const REPAIR: Program = Program {
    source: Some(Source { path: "two_cores/repair", rust: "", c: include_str!("repair.c") }),
    ..GOOD
};
