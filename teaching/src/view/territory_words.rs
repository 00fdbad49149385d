//! Chapter 4's sentences. Whose a slot is, is read from the same territories that the picture draws.

use ringside_scene::{Ground, Territories};
use ringside_scheduler::{Actor, Fault};
use ringside_stepper::{Access, Kind, Outcome, Place, Run, Step};

const ORDINALS: [&str; 3] = ["first", "second", "third"];

pub fn of_picture(territories: &Territories) -> String {
    let Territories { slots, head, consumers, unseen } = *territories;
    let owners = match consumers {
        0 => format!("head equals tail, so the ring is empty, and all {slots} slots are main's."),
        1 => format!("Slot {head} is the ISR's, and the rest are main's."),
        _ => format!("The ISR has {consumers} slots, from slot {head}. The rest are main's."),
    };
    match unseen {
        0 => owners,
        _ => format!("{owners} Main's copy of head is old, and hides {unseen} of its own slots."),
    }
}

pub fn of_step(run: &Run, territories: &Territories) -> String {
    let Some(step) = run.past().last() else { return String::new() };
    let Some(access) = step.accesses.last() else { return String::new() };
    let (deed, meaning) = match step.actor {
        Actor::Main => of_main(access, step, territories),
        _ => of_the_isr(access, step, territories),
    };
    match run.fault() {
        None => format!("{deed} {meaning}"),
        // After a sentence about the ISR, the fault's own "It hangs" would blame the wrong side.
        Some(Fault::Hang) => format!("{deed} Main hangs: it still waits on its old copy."),
        Some(fault) => format!("{deed} {fault}"),
    }
}

fn of_main(access: &Access, step: &Step, territories: &Territories) -> (String, String) {
    let (value, is_store) = (access.value, access.kind.is_store());
    let is_full = territories.known_to_producer() == 1 || step.outcome == Some(Outcome::Full);
    let room =
        if is_full { "By that copy, the ring is full." } else { "By that copy, it has room." };
    match access.place {
        Place::Slot { index, byte } => (
            format!("Main writes the {} byte into slot {index}.", ORDINALS[usize::from(byte)]),
            match territories.ground(index) {
                Ground::Consumers => "But that slot is already the ISR's.".into(),
                _ => "It is still main's.".into(),
            },
        ),
        Place::Tail { byte: 1 } if is_store => (
            "Main writes only the high byte of tail.".into(),
            format!(
                "That makes tail {}, and gives the ISR {} slots.",
                territories.head + territories.consumers,
                territories.consumers
            ),
        ),
        Place::Tail { .. } if is_store => (
            match step.outcome {
                Some(Outcome::Accepted(item)) => {
                    format!("Item {item} is whole, and main moves tail.")
                }
                _ => format!("Main moves tail to {value}, before it has written anything."),
            },
            format!("Slot {} is the ISR's now.", access.previous),
        ),
        Place::Tail { .. } => {
            (format!("Main copies tail, which is {value}."), "That slot is next.".into())
        }
        _ if is_store => (
            format!("Main moves head from {} to {value}.", access.previous),
            of_picture(territories),
        ),
        _ if access.kind == Kind::Reuse => {
            ("Main looks at its old copy, and not at head.".into(), room.into())
        }
        _ => (format!("Main copies head, which is {value}."), room.into()),
    }
}

fn of_the_isr(access: &Access, step: &Step, territories: &Territories) -> (String, String) {
    let Territories { slots, head, .. } = *territories;
    let slot = (head + slots - 1) % slots;
    match (access.place, step.outcome) {
        (_, Some(Outcome::Took(taken))) => (
            match taken.whole() {
                Some(item) => format!("The ISR takes item {item}, and moves head."),
                None => format!("The ISR reads slot {slot}, and gives it back."),
            },
            match territories.unseen {
                0 => format!("Slot {slot} is main's again."),
                _ => format!("Slot {slot} is main's again, but main's copy does not show it."),
            },
        ),
        (_, Some(_)) => {
            ("head equals tail, so the ISR has no territory.".into(), "It reads nothing.".into())
        }
        (Place::Slot { index, byte }, _) => (
            format!("The ISR reads the {} byte of slot {index}.", ORDINALS[usize::from(byte)]),
            "That slot is still the ISR's.".into(),
        ),
        (Place::Tail { .. }, _) => (
            "The ISR finds that head and tail differ.".into(),
            format!("So slot {head} is its own to read."),
        ),
        _ => ("The interrupt stops main.".into(), format!("The ISR copies head, which is {head}.")),
    }
}
