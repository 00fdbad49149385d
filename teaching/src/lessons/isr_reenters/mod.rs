mod repair;
mod ring;

use super::{Group, Lesson, Level};
use ringside_stepper::{Cast, Duty, GOOD, Part, Program, source};

const RING: Program = Program {
    source: Some(source!("isr_reenters/ring")),
    cast: Some(&Cast {
        parts: &[
            Part::main("poll", Duty::Get(ring::poll)),
            Part::isr("int0_vect", Duty::Put(ring::int0_vect)),
        ],
        interruptible: 0b1,
        ..Cast::USUAL
    }),
    ..GOOD
};

const REPAIR: Program = Program {
    source: Some(source!("isr_reenters/repair")),
    cast: Some(&Cast {
        parts: &[
            Part::main("poll", Duty::Get(repair::poll)),
            Part::isr("int0_vect", Duty::Put(repair::int0_vect)),
        ],
        interruptible: 0b1,
        ..Cast::USUAL
    }),
    ..GOOD
};

pub const LESSON: Lesson = Lesson::new(
    "isr-reenters",
    Group::Handlers,
    Level::Medium,
    "An ISR that lets others in",
    "The producer is an ISR, and it turns interrupts on.",
)
.with_cast(&RING, Some(&REPAIR));
