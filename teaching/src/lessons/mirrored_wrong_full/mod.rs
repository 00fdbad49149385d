mod ring;

use super::{Group, Lesson, Level};
use ringside_stepper::{GOOD, Layout, Program, source};

const RING: Program = Program {
    enqueue: ring::enqueue,
    dequeue: ring::dequeue,
    layout: Layout::Mirrored,
    source: Some(source!("mirrored_wrong_full/ring")),
    ..GOOD
};

pub const LESSON: Lesson = Lesson {
    program: &RING,
    repair: Some(&super::mirrored::RING),

    ..Lesson::new(
        "mirrored-wrong-full",
        Group::FullOrEmpty, Level::Easy,
        "New indices, old full test",
        "The indices run twice round, and full is still next == head.",
    )
};
