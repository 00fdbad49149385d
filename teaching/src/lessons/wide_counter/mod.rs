mod repair;
mod ring;

use super::{Group, Lesson, Level};
use ringside_stepper::{Bound, Cast, Duty, GOOD, Layout, Part, Program, Setup, Start, source};

const RING: Program = Program {
    source: Some(source!("wide_counter/ring")),
    cast: Some(&Cast {
        parts: &[
            Part::main("read_ticks", Duty::Read(ring::read_ticks)),
            Part::isr("timer2_ovf_vect", Duty::Count(ring::timer2_ovf_vect)),
        ],
        ..Cast::USUAL
    }),
    layout: Layout::Single,
    ..GOOD
};

const REPAIR: Program = Program {
    source: Some(source!("wide_counter/repair")),
    cast: Some(&Cast {
        parts: &[
            Part::main("read_ticks", Duty::Read(repair::read_ticks)),
            Part::isr("timer2_ovf_vect", Duty::Count(repair::timer2_ovf_vect)),
        ],
        ..Cast::USUAL
    }),
    layout: Layout::Single,
    ..GOOD
};

pub const LESSON: Lesson = Lesson {
    slots: 1,
    arrange: |setup| Setup { start: Start { ticks: 255, ..Start::RESET }, bound: Bound::Items(300), ..setup },
    ..Lesson::new(
        "wide-counter",
        Group::Counters,
        Level::Easy,
        "A counter read in halves",
        "The ISR counts in two bytes, and main reads the count.",
    )
    .with_cast(&RING, Some(&REPAIR))
};
