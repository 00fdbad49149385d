mod ring;

use super::{Group, Lesson, Level};
use ringside_stepper::{GOOD, Program, source};

const RING: Program =
    Program { enqueue: ring::enqueue, source: Some(source!("publish_early/ring")), ..GOOD };

pub const LESSON: Lesson = Lesson {
    program: &RING,
    repair: Some(&GOOD),

    ..Lesson::new(
        "publish-early",
        Group::Ordering, Level::Easy,
        "Publish first",
        "The producer stores tail before the slot.",
    )
};
