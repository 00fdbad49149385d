mod ring;

use super::{Group, Lesson, Level};
use ringside_scheduler::Core;
use ringside_stepper::{Cast, Duty, GOOD, Lapping, Part, Program, source};

pub(super) const RING: Program = Program {
    source: Some(source!("dma_circular/ring")),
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
    "dma-circular",
    Group::Dma,
    Level::Easy,
    "The hardware fills the ring",
    "DMA is the producer, and main follows its counter.",
)
.with_cast(&RING, None);
