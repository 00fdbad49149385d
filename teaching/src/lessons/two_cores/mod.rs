mod ring;

use super::{Group, Lesson, Level};
use ringside_stepper::{GOOD, Hardware, Program, Setup, Side, Source, source};
use ringside_stepper::text_file;
use ringside_stepper::texts::TextFile;

const RING: Program =
    Program { enqueue: ring::enqueue, source: Some(source!("two_cores/ring")), ..GOOD };

pub const LESSON: Lesson = Lesson {
    program: &RING,
    repair: Some(&REPAIR),
    roles: &[Side::Main],
    arrange: |setup| Setup { hardware: Hardware::TwoCores, ..setup },
    ..Lesson::new(
        "two-cores",
        Group::TwoCores, Level::Hard,
        "Move to two cores",
        "The two sides run on two CPUs, at the same time.",
    )
};

/// Core's Rust already releases. Only the C has to change.
const REPAIR: Program = Program {
    source: Some(Source {
        path: "two_cores/repair",
        rust: TextFile::EMPTY,
        c: text_file!("../two_cores/repair.c"),
    }),
    ..GOOD
};
