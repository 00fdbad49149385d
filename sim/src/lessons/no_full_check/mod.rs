mod ring;

use super::{Group, Lesson};
use crate::stepper::{GOOD, Program};

const RING: Program =
    Program { enqueue: ring::enqueue, source: Some(source!("no_full_check/ring")), ..GOOD };

pub const LESSON: Lesson = Lesson {
    program: &RING,
    repair: Some(&GOOD),

    ..Lesson::new(
        "no-full-check",
        Group::FullOrEmpty,
        "Never test for full",
        "The producer writes without looking at head.",
    )
};
