mod repair;
mod ring;

use super::{Group, Lesson, Level};
use ringside_scheduler::device::{Receiver, Timer};
use ringside_stepper::{Cast, Duty, GOOD, Part, Program, source};

const RING: Program = Program {
    source: Some(source!("length_from_outside/ring")),
    cast: Some(&Cast {
        parts: &[
            Part::main("length", Duty::Measure(ring::length)),
            Part::isr("usart_rx_vect", Duty::Put(ring::usart_rx_vect)).called("receive", "The receive ISR"),
            Part::isr("timer2_compa_vect", Duty::Get(ring::timer2_compa_vect)).called("timer", "The timer ISR"),
        ],
        lines: &[Receiver::BYTE, Timer::TICK],
        ..Cast::USUAL
    }),
    ..GOOD
};

const REPAIR: Program = Program {
    source: Some(source!("length_from_outside/repair")),
    cast: Some(&Cast {
        parts: &[
            Part::main("length", Duty::Measure(repair::length)),
            Part::isr("usart_rx_vect", Duty::Put(repair::usart_rx_vect)).called("receive", "The receive ISR"),
            Part::isr("timer2_compa_vect", Duty::Get(repair::timer2_compa_vect)).called("timer", "The timer ISR"),
        ],
        lines: &[Receiver::BYTE, Timer::TICK],
        ..Cast::USUAL
    }),
    ..GOOD
};

pub const LESSON: Lesson = Lesson::new(
    "length-from-outside",
    Group::Handlers,
    Level::Medium,
    "How full is it?",
    "Two ISRs use the ring, and main works out its length.",
)
.with_cast(&RING, Some(&REPAIR));
