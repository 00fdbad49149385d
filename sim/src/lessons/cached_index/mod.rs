mod ring;

use super::{Group, Lesson};
use crate::stepper::{GOOD, Program};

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
        Group::CompilerAndCpu,
        "Leave out volatile",
        "Main's loop loads the other side's index only once.",
    )
};
