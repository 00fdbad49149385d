mod ring;

use super::{Group, Lesson, Level};
use ringside_stepper::{GOOD, Program, Setup, Side, Start, source};
use ringside_core::pacing::Pacer;

const RING: Program =
    Program { tick: ring::tick, source: Some(source!("backoff_overflow/ring")), ..GOOD };

pub const LESSON: Lesson = Lesson {
    program: &RING,
    repair: Some(&GOOD),
    roles: &[Side::Main],
    arrange: |setup| Setup { paced: true, start: LATE, ..setup },
    ..Lesson::new(
        "backoff-overflow",
        Group::Pacing, Level::Easy,
        "Back off in plain bytes",
        "The interval is added up in bytes that wrap.",
    )
};

const LATE: Start =
    Start { enabled: true, pacer: Pacer { cycle: 252, consume_every: 255 }, ..Start::RESET };
