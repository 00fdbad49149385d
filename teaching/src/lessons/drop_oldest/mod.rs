mod repair;
mod ring;

use super::{Group, Lesson, Level};
use ringside_scheduler::Promise;
use ringside_stepper::{GOOD, Program, source};

const RING: Program = Program {
    enqueue: ring::enqueue,
    promise: Promise::NewestItems,
    source: Some(source!("drop_oldest/ring")),
    ..GOOD
};

const REPAIR: Program = Program {
    enqueue: repair::locked_enqueue,
    dequeue: repair::locked_dequeue,
    source: Some(source!("drop_oldest/repair")),
    ..RING
};

pub const LESSON: Lesson = Lesson {
    program: &RING,
    repair: Some(&REPAIR),
    ..Lesson::new(
        "drop-oldest",
        Group::Ownership, Level::Medium,
        "Drop the oldest",
        "On a full ring, the producer advances head.",
    )
};
