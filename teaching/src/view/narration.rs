//! One or two sentences on the latest step. Each claim of safety is read from the machine, since
//! the same sentences narrate broken rings.

use super::phrases::{actor_name, describe, overwrites, place_name, whole_operation};
use super::registers::ghosts;
use super::slots::slot_states;
use super::{cast_words, picture, plain_words, serial_words};
use ringside_scene::SlotState;
use ringside_scheduler::Actor;
use ringside_stepper::{Access, Hardware, Layout, Machine, Outcome, Place, Run, Step};

pub fn narrate(run: &Run) -> String {
    let machine = run.machine();
    if picture::is_one_colour(run) {
        return plain_words::of_colour(run);
    }
    let Some(step) = run.past().last() else {
        return serial_words::of_start(machine).unwrap_or("Nothing has run yet.".into());
    };
    if machine.setup.program.cast.is_some() {
        return cast_words::of_step(step, run);
    }
    let who = actor_name(step.actor, &machine.setup);
    let serial = serial_words::of_step(step, machine);
    let (what, why) = match (&step.accesses[..], step.outcome) {
        _ if serial.is_some() => serial.unwrap_or_default(),
        ([store], _) if step.actor == Actor::Device => (
            format!("lets the store to {} reach memory.", place_name(store.place, machine)),
            drained(machine),
        ),
        ([access], outcome) if outcome != Some(Outcome::Rebuffering) => {
            (format!("{}.", describe(access, machine)), after_access(access, step, machine))
        }
        (_, outcome) => (whole_operation(outcome, machine), left_behind(step, machine)),
    };
    let why = if machine.interrupt_is_due() { serial_words::DUE.into() } else { why };
    let why = run.fault().map_or(why, |fault| fault.to_string());
    format!("{who} {what} {why}").trim_end().to_owned()
}

/// What a whole ISR means for the operation that it interrupted.
fn left_behind(step: &Step, machine: &Machine) -> String {
    let stores = || step.accesses.iter().filter(|access| access.kind.is_store());
    if let Some(overwritten) = stores().find_map(|store| overwrites(store, machine)) {
        return overwritten;
    }
    if machine.produces(step.actor) && stores().any(|store| store.place == Place::HEAD) {
        return format!("To make room, it moves head to {}.", machine.memory.head);
    }
    let count = machine.main.done.last().filter(|load| load.place == Place::COUNT);
    if count.is_some_and(|load| load.value != machine.memory.read(Place::COUNT)) {
        return format!(
            "count is now {}, so main's copy of it is stale.",
            machine.memory.read(Place::COUNT)
        );
    }
    if let Some(hidden) = hidden(machine) {
        return hidden;
    }
    if let Some(stale) = ghosts(machine).iter().find(|ghost| ghost.is_stale) {
        let is_good_ring =
            machine.setup.program.source.is_none() && machine.setup.hardware == Hardware::OneCore;
        let effect = match (is_good_ring, machine.produces(Actor::Main)) {
            (false, _) => "",
            (true, true) => ", which can only make the ring look fuller than it is",
            (true, false) => ", which can only make the ring look emptier than it is",
        };
        return format!("Main's copy of {} is now stale{effect}.", stale.index.name());
    }
    match slot_states(machine).iter().position(|&state| state == SlotState::Writing) {
        Some(slot) if machine.produces(Actor::Main) => {
            format!("Main's work in slot {slot} is not published, so it cannot be seen.")
        }
        _ => String::new(),
    }
}

fn drained(machine: &Machine) -> String {
    damage(machine).unwrap_or_else(|| "The second core can see it now.".to_owned())
}

fn damage(machine: &Machine) -> Option<String> {
    let slot = slot_states(machine).iter().position(|&state| state == SlotState::Damaged)?;
    Some(format!(
        "The consumer may now read slot {slot}, which does not hold the whole item that is due there."
    ))
}

fn after_access(access: &Access, step: &Step, machine: &Machine) -> String {
    let thread = machine.thread(step.actor);
    let stores = access.kind.is_store();
    if stores && step.actor == Actor::Main && machine.setup.hardware == Hardware::TwoCores {
        return "The store waits in the buffer, where the second core cannot see it.".into();
    }
    match (access.place, step.outcome) {
        (Place::ENABLED, _) if machine.skips_rebuffer(step) => {
            "The ring is no longer full, so this skips a rebuffer. No item is harmed.".into()
        }
        (Place::ENABLED, Some(Outcome::Full)) => {
            "The consumer may play, and the producer tries again.".into()
        }
        (_, Some(Outcome::Full)) => "The ring looks full, so nothing is written.".into(),
        (Place::HEAD, Some(Outcome::Spinning)) => {
            "The ring is full, so it goes round its loop.".into()
        }
        (_, Some(Outcome::Empty)) => "The ring looks empty, so nothing is read.".into(),
        (_, Some(Outcome::Counting | Outcome::Underrun)) => {
            format!("It {}", whole_operation(step.outcome, machine))
        }
        (Place::Slot { .. }, _) if stores => after_slot_store(access, machine),
        (Place::Head { .. } | Place::Tail { .. } | Place::COUNT, _) if stores => {
            after_index_store(access, step, machine)
        }
        (_, Some(Outcome::Took(taken))) => format!("Item {} has come out whole.", taken.bytes()[0]),
        (Place::Slot { index, .. }, _)
            if slot_states(machine).get(usize::from(index)) == Some(&SlotState::Reading) =>
        {
            let moved = thread
                .done
                .iter()
                .any(|earlier| earlier.kind.is_store() && earlier.place == Place::HEAD);
            if moved {
                "It has already given this slot back."
            } else {
                "It has not given the slot back yet."
            }
            .into()
        }
        (Place::Slot { .. } | Place::INTERRUPTS_OFF, _) => String::new(),
        _ => after_control_load(access, thread.ahead.first(), machine.produces(step.actor)).into(),
    }
}

fn after_control_load(load: &Access, next: Option<&Access>, produces: bool) -> &'static str {
    let is_own_index = load.place.variable() == if produces { "tail" } else { "head" };
    match next.map(|next| (next.place, next.kind.is_store())) {
        Some((Place::Slot { .. }, _)) if is_own_index => "That is the slot that it will use.",
        Some((Place::Slot { .. }, true)) => "Its test finds room, so it goes on to write.",
        Some((Place::Slot { .. }, false)) => "Its test finds an item, so it goes on to read.",
        Some((Place::ENABLED | Place::HEAD, true)) if produces => "The ring looks full.",
        Some((Place::ENABLED, true)) if next.is_some_and(|store| store.value == 0) => {
            "An item is due, and the ring looks empty."
        }
        _ => "It now works from a copy in a register.",
    }
}

fn hidden(machine: &Machine) -> Option<String> {
    let owed = machine.ledger.owed().next().filter(|_| machine.rests_empty())?;
    Some(format!(
        "By the consumer's test the ring is now empty, though item {owed} has not come out."
    ))
}

fn after_slot_store(access: &Access, machine: &Machine) -> String {
    if let Some(overwritten) = overwrites(access, machine) {
        return overwritten;
    }
    damage(machine).unwrap_or_else(|| match slot_states(machine).contains(&SlotState::Writing) {
        true => "The slot is not published yet, so the consumer will not look at it.".into(),
        false => "The item is whole now.".into(),
    })
}

fn after_index_store(access: &Access, step: &Step, machine: &Machine) -> String {
    if let Some(hidden) = hidden(machine) {
        return hidden;
    }
    let Machine { setup, memory, .. } = machine;
    let index = if access.place.variable() == "head" { memory.head } else { memory.tail };
    match (access.place, step.outcome) {
        (Place::Head { byte: 1 } | Place::Tail { byte: 1 }, _) => {
            format!("Until the low byte follows, {} reads as {index}.", access.place.variable())
        }
        (Place::Head { .. } | Place::Tail { .. }, _)
            if setup.program.layout == Layout::Spare && index >= setup.slots =>
        {
            format!("There is no slot {index}, and the other side can see this value.")
        }
        _ if slot_states(machine).contains(&SlotState::Damaged) => {
            damage(machine).unwrap_or_default()
        }
        (_, Some(Outcome::Accepted(tag))) => {
            format!("That one byte publishes item {tag}, which is already whole.")
        }
        (_, Some(Outcome::Took(taken))) => {
            format!("Item {} has come out whole, and its slot is given back.", taken.bytes()[0])
        }
        (Place::Head { .. } | Place::Tail { .. }, _) if setup.program.layout == Layout::Counted => {
            "The other side never reads this index, so nothing has changed for it yet.".into()
        }
        _ => "The other side can act on the new value at once.".into(),
    }
}
