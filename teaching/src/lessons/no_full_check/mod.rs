mod ring;

use super::{Group, Lesson, Level};
use ringside_stepper::{GOOD, Program, source};

const RING: Program =
    Program { enqueue: ring::enqueue, source: Some(source!("no_full_check/ring")), ..GOOD };

pub const LESSON: Lesson = Lesson {
    program: &RING,
    repair: Some(&GOOD),

    ..Lesson::new(
        "no-full-check",
        Group::FirstSteps, Level::Easy,
        "Never test for full",
        "The producer writes without looking at head.",
    )
};
