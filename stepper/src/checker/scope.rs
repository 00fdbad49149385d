//! What a verdict covers, in words.

use crate::{Bound, Cast, Hardware, Lapping, Setup, Side, Start};
use ringside_scheduler::Core;

/// The exact claim that "safe" makes about a set-up.
pub fn scope(setup: &Setup) -> String {
    if let Some(cast) = setup.program.cast {
        return of_cast(setup, cast);
    }
    let roles = match (setup.hardware, setup.producer) {
        (Hardware::TwoCores, _) => "one CPU producing and another consuming",
        (Hardware::SecondProducer, _) => "main and one ISR producing and another ISR consuming",
        (Hardware::Transmitter, _) => "main producing and the UART's transmit interrupt consuming",
        (_, Side::Main) => "main producing and the ISR consuming",
        (_, Side::Isr) => "the ISR producing and main consuming",
    };
    let schedules = match setup.hardware {
        Hardware::TwoCores => {
            "The two CPUs' one-byte accesses interleave in any order. The producer's stores wait in \
             a four-entry buffer and leave it in any order that release allows; loads are not reordered."
        }
        Hardware::Transmitter => {
            "One core: the ISR runs whole whenever UDR0 is empty and its interrupt is on, with one step of main \
             between two runs. A byte may finish at any moment."
        }
        _ => {
            "One core: an ISR runs whole, any number of times, between any two of main's one-byte accesses."
        }
    };
    let pacing = if setup.paced { "with pacing" } else { "no pacing" };
    let bound = match setup.bound {
        Bound::None => "Any number of items.".to_owned(),
        Bound::Items(most) => {
            format!("Bound: at most {most} more items go in, and as many come out.")
        }
        Bound::Interval(most) => format!("Bound: consume_every is followed up to {most}."),
    };
    let start = prepared_start(setup).map(|start| start + " ").unwrap_or_default();
    let width = if setup.hardware.is_serial() { "one byte" } else { "three bytes" };
    format!("{} slots of {width}, {roles}, {pacing}. {schedules} {start}{bound}", setup.slots)
}

fn of_cast(setup: &Setup, cast: &Cast) -> String {
    let core = match cast.core {
        Core::Avr => {
            "One AVR core: an ISR may start between any two accesses while interrupts are on, and it turns them off as it starts. One that turns them on again is followed into itself once."
        }
        _ => {
            "One Cortex-M core: an ISR may start between any two accesses of main or of a less urgent ISR."
        }
    };
    let dma = match cast.dma {
        None => "",
        Some(Lapping::Possible) => {
            " The DMA may write between any two accesses. It is assumed that a callback starts before the next half ends."
        }
        Some(Lapping::AssumedNever) => {
            " The DMA may write between any two accesses. It is assumed never to lap its reader, and that a callback starts before the next half ends."
        }
    };
    let start = prepared_start(setup).map(|start| start + " ").unwrap_or_default();
    match setup.bound {
        Bound::Items(most) => {
            let shared = if cast.subject.is_some() { "No ring" } else { "One shared counter" };
            format!("{shared}. {core} {start}Bound: at most {most} more interrupts.")
        }
        _ => format!("{} slots of one byte. {core}{dma} {start}Any number of items.", setup.slots),
    }
}

/// How the run's start differs from reset, if it does.
pub fn prepared_start(setup: &Setup) -> Option<String> {
    let Start { passed, waiting, enabled, pacer, .. } = setup.start;
    let mut parts = Vec::new();
    if passed + waiting > 0 {
        let verb = if waiting == 1 { "is" } else { "are" };
        parts.push(format!(
            "{passed} items have already passed through, and {waiting} {verb} waiting"
        ));
    }
    parts.extend(
        (setup.start.ticks > 0)
            .then(|| format!("ticks has already counted to {}", setup.start.ticks)),
    );
    if enabled {
        let (every, cycle) = (pacer.consume_every, pacer.cycle);
        parts.push(format!("playing, with consume_every = {every} and cycle = {cycle}"));
    }
    (!parts.is_empty()).then(|| format!("Prepared start: {}.", parts.join("; ")))
}
