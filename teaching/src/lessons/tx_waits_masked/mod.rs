mod ring;

use super::{Lesson, Level};
use ringside_stepper::serial::TRANSMIT;
use ringside_stepper::{Program, source};

const RING: Program = Program {
    enqueue: ring::send,
    source: Some(source!("tx_waits_masked/ring")),
    ..TRANSMIT
};

pub const LESSON: Lesson = Lesson {
    program: &RING,
    repair: Some(&TRANSMIT),
    reports: &["arduino/Arduino#672"],
    ..Lesson::serial(
        "tx-waits-masked",
        Level::Easy,
        "Wait for room, safely",
        "Main turns interrupts off while it sends.",
    )
};
