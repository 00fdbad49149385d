mod ring;

use super::{Group, Lesson, Level};
use ringside_stepper::{GOOD, Program, source};

const RING: Program = Program {
    enqueue: ring::enqueue,
    dequeue: ring::dequeue,
    source: Some(source!("cached_index/ring")),
    ..GOOD
};

pub const LESSON: Lesson = Lesson {
    program: &RING,
    repair: Some(&GOOD),

    ..Lesson::new(
        "cached-index",
        Group::FirstSteps, Level::Medium,
        "Leave out volatile",
        "The indices are plain variables.",
    )
};
