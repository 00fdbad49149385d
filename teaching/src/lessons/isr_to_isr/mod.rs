mod ring;

use super::{Group, Lesson, Level};
use ringside_scheduler::device::{Receiver, Timer};
use ringside_stepper::{Cast, Duty, GOOD, Part, Program, source};

const RING: Program = Program {
    source: Some(source!("isr_to_isr/ring")),
    cast: Some(&Cast {
        parts: &[
            Part::main("", Duty::Rest),
            Part::isr("usart_rx_vect", Duty::Put(ring::usart_rx_vect)).called("receive", "The receive ISR"),
            Part::isr("timer2_compa_vect", Duty::Get(ring::timer2_compa_vect)).called("timer", "The timer ISR"),
        ],
        lines: &[Receiver::BYTE, Timer::TICK],
        ..Cast::USUAL
    }),
    ..GOOD
};

pub const LESSON: Lesson = Lesson::new(
    "isr-to-isr",
    Group::Handlers,
    Level::Easy,
    "From one ISR to another",
    "The receive ISR produces and a timer ISR consumes. Main does nothing.",
)
.with_cast(&RING, None);
