mod repair;
mod ring;

use super::{Group, Lesson, Level};
use ringside_stepper::{GOOD, Layout, Program, Setup, Start, source};

const RING: Program = Program {
    enqueue: ring::enqueue,
    dequeue: ring::dequeue,
    layout: Layout::FreeRunning,
    source: Some(source!("counter_compare/ring")),
    ..GOOD
};

const REPAIR: Program = Program {
    enqueue: repair::enqueue,
    dequeue: repair::dequeue,
    layout: Layout::FreeRunning,
    source: Some(source!("counter_compare/repair")),
    ..GOOD
};

pub const LESSON: Lesson = Lesson {
    program: &RING,
    repair: Some(&REPAIR),
    arrange: |setup| Setup { start: Start { passed: 254, ..Start::RESET }, ..setup },
    reports: &["RIOT-OS/RIOT#8117"],
    ..Lesson::new(
        "counter-compare",
        Group::FullOrEmpty, Level::Easy,
        "Free-running counters",
        "The indices just count up, and not empty means tail > head.",
    )
};
