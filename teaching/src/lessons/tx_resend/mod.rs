mod ring;

use super::{Lesson, Level};
use ringside_stepper::serial::TRANSMIT;
use ringside_stepper::{Program, source};

const RING: Program = Program {
    dequeue: ring::on_data_register_empty,
    source: Some(source!("tx_resend/ring")),
    ..TRANSMIT
};

pub const LESSON: Lesson = Lesson {
    program: &RING,
    repair: Some(&TRANSMIT),
    reports: &["arduino/Arduino#3745"],
    ..Lesson::serial(
        "tx-resend",
        Level::Hard,
        "Send first, test afterwards",
        "The ISR sends a byte, and then asks whether it was the last.",
    )
};
