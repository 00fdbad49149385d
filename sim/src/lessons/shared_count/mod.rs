mod ring;

use super::{Group, Lesson};
use crate::stepper::{GOOD, Layout, Program};

const RING: Program = Program {
    enqueue: ring::enqueue,
    dequeue: ring::dequeue,
    layout: Layout::Counted,
    source: Some(source!("shared_count/ring")),
    ..GOOD
};

pub const LESSON: Lesson = Lesson {
    program: &RING,
    repair: Some(&GOOD),
    reports: &["Blinkinlabs/ch554_sdcc#24"],
    ..Lesson::new(
        "shared-count",
        Group::Ownership,
        "Keep a count",
        "Both sides update one shared count.",
    )
};
