mod ring;

use super::{Group, Lesson, Level};
use ringside_stepper::{Bound, GOOD, Layout, Program, Setup, Side, Start, source};

pub(super) const RING: Program = Program {
    enqueue: ring::enqueue,
    dequeue: ring::dequeue,
    layout: Layout::Wide,
    source: Some(source!("wide_index_small/ring")),
    ..GOOD
};

pub const LESSON: Lesson = Lesson {
    program: &RING,
    slots: 256,
    arrange: near_the_carry,
    ..Lesson::new(
        "wide-index-small",
        Group::Atomicity, Level::Medium,
        "16-bit indices, 256 slots",
        "The indices are two bytes wide on an 8-bit CPU.",
    )
};

/// Starts at slot 255, with the ring empty for main to fill or full for main to drain.
pub(super) fn near_the_carry(setup: Setup) -> Setup {
    if setup.slots < 256 {
        return setup;
    }
    let waiting = if setup.producer == Side::Isr { setup.capacity() } else { 0 };
    Setup { start: Start { passed: 255, waiting, ..Start::RESET }, bound: Bound::Items(8), ..setup }
}
