mod ring;

use super::{Group, Lesson, Level};
use ringside_scheduler::device::Timer;
use ringside_stepper::{Cast, Duty, GOOD, Part, Program, source};

const RING: Program = Program {
    source: Some(source!("two_isrs_one_level/ring")),
    cast: Some(&Cast {
        parts: &[
            Part::main("poll", Duty::Get(ring::poll)),
            Part::isr("int0_vect", Duty::Put(ring::int0_vect)).called("pin 2", "The ISR for pin 2"),
            Part::isr("int1_vect", Duty::Put(ring::int1_vect)).called("pin 3", "The ISR for pin 3"),
        ],
        lines: &[Timer::TICK; 2],
        ..Cast::USUAL
    }),
    ..GOOD
};

pub const LESSON: Lesson = Lesson::new(
    "two-isrs-one-level",
    Group::Handlers,
    Level::Easy,
    "Two ISRs that take turns",
    "Two ISRs both put items in. Neither can interrupt the other.",
)
.with_cast(&RING, None);
