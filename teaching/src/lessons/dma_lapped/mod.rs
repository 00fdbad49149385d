mod repair;
mod ring;

use super::{Group, Lesson, Level};
use ringside_scheduler::device::Dma;
use ringside_scheduler::{Core, Promise};
use ringside_stepper::{Cast, Duty, GOOD, Lapping, Part, Program, source};

const RING: Program = Program {
    source: Some(source!("dma_lapped/ring")),
    cast: Some(&Cast {
        parts: &[
            Part::main("poll", Duty::Drain(ring::poll)),
        ],
        core: Core::Prioritised,
        lines: &[],
        dma: Some(Lapping::Possible),
        ..Cast::USUAL
    }),
    ..GOOD
};

const REPAIR: Program = Program {
    source: Some(source!("dma_lapped/repair")),
    cast: Some(&Cast {
        parts: &[
            Part::main("poll", Duty::Drain(repair::poll)),
            Part::isr("check", Duty::Watch(repair::check)).called("half", "The half callback"),
            Part::isr("check", Duty::Watch(repair::check)).called("full", "The full callback"),
        ],
        core: Core::Prioritised,
        lines: &[Dma::HALF, Dma::FULL],
        dma: Some(Lapping::Possible),
        interruptible: 0b11,
        ..Cast::USUAL
    }),
    promise: Promise::ItemsThatFit,
    ..GOOD
};

pub const LESSON: Lesson = Lesson::new(
    "dma-lapped",
    Group::Dma,
    Level::Easy,
    "Main is busy elsewhere",
    "The same code, but main may fall a whole lap behind.",
)
.with_cast(&RING, Some(&REPAIR));
