//! The sentences for steps that touch the transmitter.

use super::phrases::describe;
use ringside_scheduler::Actor;
use ringside_stepper::{Access, Hardware, Machine, Outcome, Place, Step};

pub const DUE: &str = "UDR0 is empty and its interrupt is on, so the interrupt comes next.";

/// What the step did, and what follows from it. `None` for a step that any ring could have made.
pub fn of_step(step: &Step, machine: &Machine) -> Option<(String, String)> {
    if machine.setup.hardware != Hardware::Transmitter {
        return None;
    }
    let uart = &machine.chip().devices.transmitter;
    if let Some(Outcome::Sent(item)) = step.outcome {
        let next = uart
            .shifting
            .map(|next| format!("Item {next} moves into the shift register, so UDR0 is empty."));
        return Some((
            format!("finishes sending item {item}."),
            next.unwrap_or("The wire falls quiet.".into()),
        ));
    }
    if step.accesses.last().is_some_and(Access::begins_an_update) {
        let why = "To change one bit, it loads the whole register and then stores it. An interrupt in between is harmless here: the ISR changes only that same bit.";
        return Some(("loads UCSR0B.".into(), why.into()));
    }
    let is_register = |access: &&Access| {
        matches!(access.place, Place::UDR | Place::UDRE | Place::UDRIE)
            && !access.begins_an_update()
    };
    let told: Vec<_> =
        step.accesses.iter().filter(is_register).map(|access| describe(access, machine)).collect();
    let lead = match step.outcome {
        _ if told.is_empty() => return None,
        Some(Outcome::Empty) if step.accesses.len() > 1 => "finds the ring empty, and ",
        _ => "",
    };
    let why = match (step.transmitted(), uart.data) {
        (Some(_), None) => "The wire is free, so it moves straight on into the shift register.",
        (Some(_), Some(_)) => "It waits there until the shift register is free.",
        _ if step.outcome == Some(Outcome::Spinning) => "It can do nothing but ask again.",
        _ if step.actor == Actor::Main
            && step.outcome.is_some()
            && !machine.is_masked()
            && uart.data.is_some() =>
        {
            "UDR0 is still full, so no interrupt comes yet."
        }
        _ => "",
    };
    Some((format!("{lead}{}.", told.join(" and then ")), why.into()))
}

pub fn of_start(machine: &Machine) -> Option<String> {
    let uart = &machine.chip().devices.transmitter;
    let (on_the_wire, next, queued) = (uart.shifting?, uart.data?, machine.ledger.owed().next()?);
    Some(format!(
        "Item {on_the_wire} is on the wire, item {next} waits in UDR0, and item {queued} is in the ring."
    ))
}
