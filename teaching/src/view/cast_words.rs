//! The sentences for lessons with several handlers or with DMA.

use super::phrases::{actor_name, describe, overwrites, whole_operation};
use ringside_scheduler::{Actor, Core};
use ringside_stepper::{Access, Duty, Machine, Outcome, Place, Run, Step};

pub fn of_step(step: &Step, run: &Run) -> String {
    let machine = run.machine();
    let who = actor_name(step.actor, &machine.setup);
    let start = match step.interrupted {
        Some(other) if other == step.actor => "interrupts itself, and ".into(),
        Some(other @ Actor::Handler(_)) => {
            format!("interrupts {}, and ", inside_a_sentence(other, machine))
        }
        Some(_) if step.outcome.is_none() => "starts, and ".into(),
        _ => String::new(),
    };
    let why = run.fault().map_or_else(|| consequence(step, machine), |fault| fault.to_string());
    format!("{who} {start}{} {why}", deed(step, machine)).trim_end().to_owned()
}

fn inside_a_sentence(actor: Actor, machine: &Machine) -> String {
    actor_name(actor, &machine.setup).replacen("The ", "the ", 1).replacen("Main", "main", 1)
}

fn deed(step: &Step, machine: &Machine) -> String {
    let used: Vec<_> =
        step.delivered(machine.setup.hardware).map(|taken| taken.bytes()[0].to_string()).collect();
    match (&step.accesses[..], step.outcome) {
        ([], Some(Outcome::Accepted(item))) => {
            let slots = machine.setup.slots;
            format!(
                "stores item {item} in slot {}, and counts NDTR down.",
                (machine.memory.tail + slots - 1) % slots
            )
        }
        ([], Some(Outcome::Deferred)) => match machine.chip().cpu.running() {
            _ if machine.is_masked()
                || machine.setup.cast().core != Core::Avr && machine.chip().cpu.is_masked =>
            {
                "has to wait, because interrupts are off.".into()
            }
            running => {
                format!("has to wait until {} has returned.", inside_a_sentence(running, machine))
            }
        },
        ([access], _) => format!("{}.", describe(access, machine)),
        (accesses, _) if machine.setup.cast().subject.is_some() => {
            let stores = accesses.iter().filter(|access| access.kind.is_store());
            let stores: Vec<_> = stores.map(|store| describe(store, machine)).collect();
            format!("{}.", stores.join(", and "))
        }
        ([first, ..], Some(Outcome::Accepted(_)))
            if matches!(machine.duty(step.actor), Duty::Count(_)) =>
        {
            let count = machine.memory.ticks() + machine.memory.read(Place::PULSES);
            format!("adds one to {}, which is now {count}.", first.place.variable())
        }
        (_, Some(Outcome::Accepted(item))) => format!("puts item {item} in."),
        (_, Some(Outcome::Done)) if !used.is_empty() => {
            format!("uses item {}.", used.join(" and item "))
        }
        ([.., last], Some(Outcome::Done)) if last.place == Place::OVERRUN => {
            "finds head in the half that the DMA has entered, and sets overrun.".into()
        }
        (_, Some(Outcome::Done)) => "finds nothing amiss, and returns.".into(),
        (_, outcome) => whole_operation(outcome, machine),
    }
}

fn consequence(step: &Step, machine: &Machine) -> String {
    let mut stores = step.accesses.iter().filter(|access| access.kind.is_store());
    if let Some(overwritten) = stores.find_map(|store| overwrites(store, machine)) {
        return overwritten;
    }
    let wiring = machine.setup.cast().wiring();
    if let Some(due) = machine.chip().due(wiring) {
        return format!(
            "{} is due, and comes next.",
            actor_name(Actor::Handler(due), &machine.setup)
        );
    }
    if let Some(subject) = machine.setup.cast().subject {
        return (subject.remark)(machine, step).into();
    }
    let is_single = step.accesses.len() == 1;
    match (step.outcome, step.accesses.last()) {
        (Some(Outcome::Accepted(_)), None)
            if machine.ledger.owed_count() >= machine.setup.slots.into() =>
        {
            "It has gone right round the ring, and nothing tells main so."
        }
        (Some(Outcome::Accepted(_)), None) if machine.chip().devices.dma.is_held => {
            "One more would lap its reader, which this lesson assumes never happens."
        }
        (Some(Outcome::Accepted(_)), None) => "The CPU has no part in it.",
        (Some(Outcome::Accepted(_)), _) if is_single && machine.setup.slots > 1 => {
            "The item is in."
        }
        (Some(Outcome::Read(value)), _) => return format!("It has read {value}, which is right."),
        (Some(Outcome::Measured(length)), _) => {
            return format!("It finds a length of {length}, which the ring did have.");
        }
        (Some(Outcome::Full), _) if is_single => "The ring looks full, so nothing is written.",
        (Some(Outcome::Empty), _) if is_single => "There is nothing for it to read.",
        (Some(Outcome::Done), _)
            if step.actor == Actor::Main && machine.main.is_idle() && is_clear(machine) =>
        {
            "The ring is empty now."
        }
        (_, Some(Access { place: Place::INTERRUPTS_OFF, value: Access::UNMASKS, .. })) => {
            "Any interrupt may come in now, even its own."
        }
        _ => "",
    }
    .into()
}

fn is_clear(machine: &Machine) -> bool {
    machine.setup.cast().other_call.is_some_and(|call| matches!(call.duty, Duty::Clear(_)))
        && machine.length() == 0
}
