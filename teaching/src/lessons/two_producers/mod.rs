mod repair;

use super::{Group, Lesson, Level};
use ringside_stepper::{GOOD, Hardware, Program, Setup, Side, source};

const REPAIR: Program = Program {
    enqueue: repair::locked_enqueue,
    source: Some(source!("two_producers/repair")),
    ..GOOD
};

pub const LESSON: Lesson = Lesson {
    repair: Some(&REPAIR),
    roles: &[Side::Main],
    arrange: |setup| Setup { hardware: Hardware::SecondProducer, ..setup },
    reports: &["arduino/ArduinoCore-avr#177"],
    ..Lesson::new(
        "two-producers",
        Group::Ownership, Level::Medium,
        "Two producers",
        "Main and a second ISR both enqueue.",
    )
};
