mod ring;

use super::{Lesson, Level};
use ringside_stepper::serial::TRANSMIT;
use ringside_stepper::{Program, source};

const RING: Program = Program {
    enqueue: ring::send,
    source: Some(source!("tx_lost_wakeup/ring")),
    ..TRANSMIT
};

pub const LESSON: Lesson = Lesson {
    program: &RING,
    repair: Some(&TRANSMIT),
    reports: &["esp8266/Arduino#1166"],
    ..Lesson::serial(
        "tx-lost-wakeup",
        Level::Medium,
        "Wake it only when it sleeps",
        "Main switches the interrupt on only if the ring was empty.",
    )
};
