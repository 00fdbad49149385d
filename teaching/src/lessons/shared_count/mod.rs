mod ring;

use super::{Group, Lesson, Level};
use ringside_stepper::{GOOD, Layout, Program, source};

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
        Group::Ownership, Level::Medium,
        "Keep a count",
        "Both sides update one shared count.",
    )
};
