//! The sentences of the first three chapters, which come before loads, stores and publishing do.

use super::phrases::describe;
use crate::course::Reveal;
use ringside_scheduler::Tag;
use ringside_stepper::{Access, Machine, Outcome, Place, Run};

pub fn of_colour(run: &Run) -> String {
    let machine = run.machine();
    let name = |tag: Tag| tag.colour_name();
    let Some(step) = run.past().last() else {
        let shown = machine.ledger.latest.and_then(|taken| taken.whole()).map_or("nothing", name);
        return format!(
            "The LED shows {shown}. Main wants to change it to {}.",
            name(machine.ledger.offered(0))
        );
    };
    match (step.outcome, step.accesses.last()) {
        (Some(Outcome::Took(taken)), _) => match taken.whole() {
            Some(tag) => format!("The ISR reads all three bytes, and the LED shows {}.", name(tag)),
            None => {
                let [new, _, old] = taken.bytes().map(name);
                format!("The ISR reads part of {new} and part of {old}. The LED shows a colour that nobody asked for.")
            }
        },
        (Some(Outcome::Deferred), _) => "The timer fires, but interrupts are off. The ISR has to wait.".into(),
        (Some(Outcome::Spinning), _) => {
            "The ISR waits for main to unlock. But main cannot run until the ISR returns, so both wait for ever.".into()
        }
        (Some(Outcome::Empty), _) => "The ISR finds ready false, so it leaves the colour alone.".into(),
        (Some(Outcome::Full), _) => format!(
            "Main finds ready still true. It cannot store {} until the ISR has run.",
            name(machine.ledger.offered(0))
        ),
        (Some(Outcome::Dropped(tag)), _) => {
            format!("Main finds ready still true and does not wait. The LED will never show {}.", name(tag))
        }
        (_, Some(access)) => of_access(access, machine),
        (_, None) => String::new(),
    }
}

fn of_access(access: &Access, machine: &Machine) -> String {
    match access.place {
        Place::Slot { byte, .. } => {
            let (part, colour) =
                (["first", "second", "third"][usize::from(byte)], Tag(access.value).colour_name());
            let state = match machine.memory.slots.get(0).whole() {
                Some(_) => format!("The variable now holds {colour}."),
                None => "The variable holds a mix of two colours.".into(),
            };
            format!("Main writes the {part} byte of {colour}. {state}")
        }
        Place::INTERRUPTS_OFF if access.value == 0 => "Main turns interrupts on again.".into(),
        Place::READY if access.kind.is_store() => {
            "Main has written the whole colour, and sets ready.".into()
        }
        _ => {
            let done =
                describe(access, machine).replace("loads", "reads").replace("stores", "sets");
            format!("Main {done}.")
        }
    }
}

pub fn of_queue(run: &Run, reveal: Reveal) -> String {
    let memory = &run.machine().memory;
    let moved = |index: &str, value: u16| match value {
        _ if reveal < Reveal::Indices => String::new(),
        0 => format!(" Then {index} wraps round to 0."),
        _ => format!(" Then {index} moves on to {value}."),
    };
    let before = |index: u16| (index + run.setup().slots - 1) % run.setup().slots;
    match run.past().last().and_then(|step| step.outcome) {
        Some(Outcome::Accepted(tag)) => {
            format!(
                "Item {tag} goes into slot {}.{}",
                before(memory.tail),
                moved("tail", memory.tail)
            )
        }
        Some(Outcome::Took(taken)) => format!(
            "Item {}, the oldest, comes out of slot {}.{}",
            taken.bytes()[0],
            before(memory.head),
            moved("head", memory.head)
        ),
        Some(Outcome::Full) => "The queue is full, so the item is refused.".into(),
        Some(_) => "The queue is empty, so there is nothing to take.".into(),
        None => "The queue is empty.".into(),
    }
}
