mod repair;
mod ring;

use super::{Group, Lesson, Level};
use ringside_scheduler::device::Receiver;
use ringside_stepper::{Cast, Duty, GOOD, Part, Program, source};

const RING: Program = Program {
    source: Some(source!("message_flag/ring")),
    cast: Some(&Cast {
        parts: &[
            Part::main("poll", Duty::Get(ring::poll)),
            Part::isr("usart_rx_vect", Duty::Put(ring::usart_rx_vect)),
        ],
        lines: &[Receiver::BYTE],
        ..Cast::USUAL
    }),
    ..GOOD
};

const REPAIR: Program = Program {
    source: Some(source!("message_flag/repair")),
    cast: Some(&Cast {
        parts: &[
            Part::main("poll", Duty::Get(repair::poll)),
            Part::isr("usart_rx_vect", Duty::Put(repair::usart_rx_vect)),
        ],
        lines: &[Receiver::BYTE],
        ..Cast::USUAL
    }),
    ..GOOD
};

pub const LESSON: Lesson = Lesson::new(
    "message-flag",
    Group::Handlers,
    Level::Medium,
    "A flag for “message ready”",
    "The ISR sets a flag. Main empties the ring, and then clears it.",
)
.with_cast(&RING, Some(&REPAIR));
