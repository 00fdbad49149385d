mod ring;

use super::{Group, Lesson, Level};
use ringside_stepper::{GOOD, Program, source};

const RING: Program = Program {
    enqueue: ring::enqueue,
    dequeue: ring::dequeue,
    source: Some(source!("wrap_in_place/ring")),
    ..GOOD
};

pub const LESSON: Lesson = Lesson {
    program: &RING,
    repair: Some(&GOOD),
    reports: &["QuantumLeaps/lock-free-ring-buffer#1"],
    ..Lesson::new(
        "wrap-in-place",
        Group::Atomicity, Level::Medium,
        "Wrap in place",
        "Each index is incremented in memory, then reset to 0.",
    )
};
