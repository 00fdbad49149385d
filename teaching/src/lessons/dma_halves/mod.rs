mod ring;

use super::{Group, Lesson, Level};
use ringside_scheduler::device::Dma;
use ringside_scheduler::Core;
use ringside_stepper::{Cast, Duty, GOOD, Lapping, Part, Program, source};

const RING: Program = Program {
    source: Some(source!("dma_halves/ring")),
    cast: Some(&Cast {
        parts: &[
            Part::main("", Duty::Rest),
            Part::isr("hal_uart_rx_half_cplt_callback", Duty::Drain(ring::hal_uart_rx_half_cplt_callback))
                .called("half", "The half callback"),
            Part::isr("hal_uart_rx_cplt_callback", Duty::Drain(ring::hal_uart_rx_cplt_callback))
                .called("full", "The full callback"),
        ],
        core: Core::Prioritised,
        lines: &[Dma::HALF, Dma::FULL],
        dma: Some(Lapping::AssumedNever),
        interruptible: 0b11,
        ..Cast::USUAL
    }),
    ..GOOD
};

pub const LESSON: Lesson = Lesson::new(
    "dma-halves",
    Group::Dma,
    Level::Medium,
    "Half at a time",
    "Two callbacks each read the half that the DMA has just left.",
)
.with_cast(&RING, None);
