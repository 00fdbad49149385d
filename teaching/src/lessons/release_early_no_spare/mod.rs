mod ring;

use super::{Group, Lesson, Level};
use ringside_stepper::{GOOD, Layout, Program, Side, source};

const RING: Program = Program {
    enqueue: ring::enqueue,
    dequeue: ring::dequeue,
    layout: Layout::Mirrored,
    source: Some(source!("release_early_no_spare/ring")),
    ..GOOD
};

pub const LESSON: Lesson = Lesson {
    program: &RING,
    repair: Some(&super::mirrored::RING),
    roles: &[Side::Isr, Side::Main],
    ..Lesson::new(
        "release-early-no-spare",
        Group::FullOrEmpty, Level::Hard,
        "Give it back first, with no spare slot",
        "The consumer stores head first, on a ring that uses every slot.",
    )
};
