mod repair;

use super::wide_index_small::{RING, near_the_carry};
use super::{Group, Lesson, Level};
use ringside_stepper::{GOOD, Layout, Program, source};

const REPAIR: Program = Program {
    enqueue: repair::enqueue,
    dequeue: repair::dequeue,
    layout: Layout::Wide,
    source: Some(source!("wide_index/repair")),
    ..GOOD
};

pub const LESSON: Lesson = Lesson {
    repair: Some(&REPAIR),
    program: &RING,
    slots: 512,
    arrange: near_the_carry,
    reports: &["arduino/ArduinoCore-avr#5", "apache/nuttx#16466"],
    ..Lesson::new(
        "wide-index",
        Group::Atomicity, Level::Hard,
        "16-bit indices, 512 slots",
        "The same code, with a bigger ring.",
    )
};
