mod ring;

use super::{Lesson, Level};
use ringside_stepper::serial::TRANSMIT;
use ringside_stepper::{Program, source};

const RING: Program = Program {
    enqueue: ring::send,
    source: Some(source!("tx_primed_by_main/ring")),
    ..TRANSMIT
};

pub const LESSON: Lesson = Lesson {
    program: &RING,
    repair: Some(&TRANSMIT),
    reports: &["ARMmbed/DAPLink#97"],
    ..Lesson::serial(
        "tx-primed-by-main",
        Level::Hard,
        "Let main send the first byte",
        "If the UART is free, main takes a byte from the ring itself.",
    )
};
