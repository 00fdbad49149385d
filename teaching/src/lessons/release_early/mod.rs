mod ring;

use super::{Group, Lesson, Level};
use ringside_stepper::{GOOD, Program, Side, source};

const RING: Program =
    Program { dequeue: ring::dequeue, source: Some(source!("release_early/ring")), ..GOOD };

pub const LESSON: Lesson = Lesson {
    program: &RING,
    roles: &[Side::Isr, Side::Main],
    ..Lesson::new(
        "release-early",
        Group::Ordering, Level::Medium,
        "Give the slot back first",
        "The consumer stores head before it reads the slot.",
    )
};
