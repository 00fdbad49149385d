mod repair;
mod ring;

use super::{Group, Lesson, Level};
use ringside_stepper::{Cast, Duty, GOOD, Part, Program, Setup, Start, source};

const RING: Program = Program {
    source: Some(source!("clear_both_indices/ring")),
    cast: Some(&Cast {
        parts: &[
            Part::main("enqueue", Duty::Produce),
            Part::isr("timer2_compa_vect", Duty::Get(ring::timer2_compa_vect)),
        ],
        other_call: Some(Part::main("clear", Duty::Clear(ring::clear))),
        ..Cast::USUAL
    }),
    ..GOOD
};

const REPAIR: Program = Program {
    source: Some(source!("clear_both_indices/repair")),
    cast: Some(&Cast {
        parts: &[
            Part::main("enqueue", Duty::Produce),
            Part::isr("timer2_compa_vect", Duty::Get(repair::timer2_compa_vect)),
        ],
        other_call: Some(Part::main("clear", Duty::Clear(repair::clear))),
        ..Cast::USUAL
    }),
    ..GOOD
};

pub const LESSON: Lesson = Lesson {
    arrange: |setup| Setup { start: Start { passed: 6, ..Start::RESET }, ..setup },
    ..Lesson::new(
        "clear-both-indices",
        Group::Handlers,
        Level::Easy,
        "Empty the ring",
        "Main, the producer, empties the ring by setting both indices to 0.",
    )
    .with_cast(&RING, Some(&REPAIR))
};
