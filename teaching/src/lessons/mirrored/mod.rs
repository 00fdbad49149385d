mod ring;

use super::{Group, Lesson, Level};
use ringside_stepper::{GOOD, Layout, Program, source};

pub(super) const RING: Program = Program {
    enqueue: ring::enqueue,
    dequeue: ring::dequeue,
    layout: Layout::Mirrored,
    source: Some(source!("mirrored/ring")),
    ..GOOD
};

pub const LESSON: Lesson = Lesson {
    program: &RING,

    ..Lesson::new(
        "mirrored",
        Group::FullOrEmpty, Level::Medium,
        "Use every slot",
        "The indices run twice round, and full means N apart.",
    )
};
