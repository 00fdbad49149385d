mod repair;
mod ring;

use super::{Group, Lesson, Level};
use ringside_scheduler::device::Timer;
use ringside_scheduler::Core;
use ringside_stepper::{Cast, Duty, GOOD, Part, Program, source};

const RING: Program = Program {
    source: Some(source!("two_isrs_nested/ring")),
    cast: Some(&Cast {
        parts: &[
            Part::main("poll", Duty::Get(ring::poll)),
            Part::isr("tim3_irq_handler", Duty::Put(ring::tim3_irq_handler)).called("timer", "The timer ISR"),
            Part::isr("exti0_irq_handler", Duty::Put(ring::exti0_irq_handler)).called("pin", "The pin ISR"),
        ],
        core: Core::Prioritised,
        lines: &[Timer::TICK; 2],
        priorities: &[5, 2],
        interruptible: 0b01,
        ..Cast::USUAL
    }),
    ..GOOD
};

const REPAIR: Program = Program {
    source: Some(source!("two_isrs_nested/repair")),
    cast: Some(&Cast {
        parts: &[
            Part::main("poll", Duty::Get(repair::poll)),
            Part::isr("tim3_irq_handler", Duty::Put(repair::tim3_irq_handler)).called("timer", "The timer ISR"),
            Part::isr("exti0_irq_handler", Duty::Put(repair::exti0_irq_handler)).called("pin", "The pin ISR"),
        ],
        core: Core::Prioritised,
        lines: &[Timer::TICK; 2],
        priorities: &[5, 2],
        interruptible: 0b01,
        ..Cast::USUAL
    }),
    ..GOOD
};

pub const LESSON: Lesson = Lesson::new(
    "two-isrs-nested",
    Group::Handlers,
    Level::Medium,
    "One ISR outranks the other",
    "Two ISRs both put items in, and one is more urgent.",
)
.with_cast(&RING, Some(&REPAIR));
