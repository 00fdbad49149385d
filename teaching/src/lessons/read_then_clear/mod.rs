mod repair;
mod ring;

use super::{Group, Lesson, Level};
use ringside_stepper::{Bound, Cast, Duty, GOOD, Layout, Part, Program, Setup, source};

const RING: Program = Program {
    source: Some(source!("read_then_clear/ring")),
    cast: Some(&Cast {
        parts: &[
            Part::main("collect", Duty::Collect(ring::collect)),
            Part::isr("int0_vect", Duty::Count(ring::int0_vect)),
        ],
        ..Cast::USUAL
    }),
    layout: Layout::Single,
    ..GOOD
};

const REPAIR: Program = Program {
    source: Some(source!("read_then_clear/repair")),
    cast: Some(&Cast {
        parts: &[
            Part::main("collect", Duty::Collect(repair::collect)),
            Part::isr("int0_vect", Duty::Count(repair::int0_vect)),
        ],
        ..Cast::USUAL
    }),
    layout: Layout::Single,
    ..GOOD
};

pub const LESSON: Lesson = Lesson {
    slots: 1,
    arrange: |setup| Setup { bound: Bound::Items(20), ..setup },
    ..Lesson::new(
        "read-then-clear",
        Group::Counters,
        Level::Easy,
        "Read it, then clear it",
        "The ISR counts pulses. Main reads the count and sets it to 0.",
    )
    .with_cast(&RING, Some(&REPAIR))
};
