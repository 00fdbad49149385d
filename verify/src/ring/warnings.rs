//! What is safe as clang compiled it, and need not be under another compiler or on a real chip.

use super::profile::Profile;
use super::start::Start;
use super::{Machine, State};
use crate::model::{Event, What};
use crate::program::Manner;
use ringside_scheduler::Choice;

const STEPS: usize = 60;

/// One of main's accesses that the ISR can see.
struct Seen {
    event: Event,
    name: String,
    is_slot: bool,
    is_store: bool,
    manner: Manner,
    /// How many barriers stand before it in the call.
    stretch: usize,
    /// Interrupts are off, and whether what turned them off was a barrier too.
    lock: Option<bool>,
}

pub fn warnings(machine: &mut Machine, reset: &State, profile: &Profile) -> Vec<String> {
    let (accesses, barriers) = one_call(machine, reset, profile);
    let place = |event: &Event| {
        event.location.as_ref().map_or(String::new(), |at| format!("{}:{}: ", at.file, at.line))
    };
    let (mut warnings, mut warned) = (Vec::new(), Vec::new());
    for (at, own) in
        accesses.iter().enumerate().filter(|own| !own.1.is_slot && own.1.lock != Some(true))
    {
        let name = &own.name;
        let is_fenced = (1..barriers).contains(&own.stretch)
            && !accesses.iter().any(|other| other.is_slot && other.stretch == own.stretch);
        if own.manner == Manner::Plain && !is_fenced && !warned.contains(&name) {
            warned.push(name);
            warnings.push(place(&own.event) + &match own.lock {
                Some(_) => format!("{name} is not volatile, and the assembly that turns interrupts off has no \"memory\" clobber. A compiler may keep {name} in a register across the lock."),
                None => format!("{name} is shared with the ISR but is not volatile or atomic. A compiler may keep it in a register, or move its store."),
            });
        }
        let slot = accesses[..at].last().filter(|slot| {
            slot.is_slot && slot.manner == Manner::Plain && slot.stretch == own.stretch
        });
        if let Some(slot) = slot.filter(|_| own.is_store && own.manner != Manner::Ordered) {
            warnings.push(format!(
                "{}This slot access is not volatile, and no barrier stands between it and the store to {name}. Another compiler may swap the two.",
                place(&slot.event)
            ));
        }
    }
    if machine.harness.leaves_a_byte_unread {
        let words = "When the ring is full, the receive ISR returns without reading the byte. Its flag stays set, so it is taken again at once, \
                     and main gets one instruction in each time. Always read the byte, and drop it if there is no room.";
        warnings.push(words.into());
    }
    if let Some(reach) = profile.reach {
        warnings.push(format!("Its counters could be followed for only {reach} items, so what happens when they wrap was not checked."));
    }
    warnings
}

/// Main's call with an item waiting, so that it has work to do in either role. Gives its barriers' count too.
fn one_call(machine: &mut Machine, reset: &State, profile: &Profile) -> (Vec<Seen>, usize) {
    let Ok(mut start) = machine.prepare(reset, Start { waiting: 1, ..Start::RESET }, profile)
    else {
        return Default::default();
    };
    machine.log = Some(Vec::new());
    let opening = machine.start(&mut start).ok().and(machine.log.take()).unwrap_or_default();
    start.world.chip.devices.transmitter.interrupt_enabled = false;
    let played =
        machine.play(&start, &[Choice::Main; STEPS]).into_iter().flat_map(|step| step.events);
    let (mut accesses, mut stretch, mut lock) = (Vec::new(), 0, None);
    let mut has_just_masked = false;
    for event in opening
        .into_iter()
        .chain(played)
        .take_while(|event| !matches!(event.what, What::Accepted(_) | What::Delivered(_)))
    {
        match event.what {
            What::Masks(is_masked) => lock = is_masked.then_some(false),
            What::Barrier => {
                (stretch, lock) =
                    (stretch + 1, lock.map(|is_barrier| is_barrier || has_just_masked))
            }
            What::Access { address, is_store, value, manner, .. } if event.is_visible => {
                let name =
                    machine.layout().name(address).map(|named| named.name).unwrap_or_default();
                accesses.push(Seen {
                    name,
                    is_slot: value.has_tags(),
                    is_store,
                    manner,
                    stretch,
                    lock,
                    event: event.clone(),
                });
            }
            _ => {}
        }
        has_just_masked = event.what == What::Masks(true);
    }
    (accesses, stretch)
}
