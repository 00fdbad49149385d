mod ring;

use super::{Group, Lesson, Level};
use ringside_scheduler::Core;
use ringside_stepper::{Cast, Duty, GOOD, Lapping, Part, Program, source};

const RING: Program = Program {
    source: Some(source!("dma_counter_read_twice/ring")),
    cast: Some(&Cast {
        parts: &[
            Part::main("poll", Duty::Drain(ring::poll)),
        ],
        core: Core::Prioritised,
        lines: &[],
        dma: Some(Lapping::AssumedNever),
        ..Cast::USUAL
    }),
    ..GOOD
};

pub const LESSON: Lesson = Lesson::new(
    "dma-counter-read-twice",
    Group::Dma,
    Level::Medium,
    "Ask the DMA twice",
    "Main reads the counter once to decide, and again to copy.",
)
.with_cast(&RING, Some(&super::dma_circular::RING));
