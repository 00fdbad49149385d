//! The words for an actor, a place, an access and an operation, from which sentences are built.

use ringside_scheduler::{Actor, Tag};
use ringside_stepper::{
    Access, BYTE_NAMES, Hardware, Kind, Layout, Machine, Outcome, Place, Setup,
};

pub fn actor_name(actor: Actor, setup: &Setup) -> &'static str {
    match (setup.cast().part(actor), setup.hardware) {
        (Some(part), _) => part.title,
        (None, Hardware::TwoCores) => "The store buffer",
        (None, Hardware::Transmitter) => "The serial port",
        (None, _) => "The DMA",
    }
}

/// Such as "stores tail = 1".
pub fn describe(access: &Access, machine: &Machine) -> String {
    let (name, value) = (place_name(access.place, machine), access.value);
    match (access.place, access.kind) {
        (Place::INTERRUPTS_OFF, _) if value == Access::MASKS => "turns interrupts off".to_owned(),
        (Place::INTERRUPTS_OFF, _) if value == Access::UNMASKS => "turns interrupts on".to_owned(),
        (Place::SLEEP, _) if value == Access::SLEEPS => "goes to sleep".to_owned(),
        (Place::SLEEP, _) => "turns interrupts on and goes to sleep, in one step".to_owned(),
        (Place::UDRIE, Kind::Load) => "loads UCSR0B".to_owned(),
        (Place::ODR, _) => format!("uses item {}", Tag(value)),
        (Place::NDTR, _) => format!(
            "loads NDTR, which says that the DMA is at slot {}",
            machine.setup.slots - value
        ),
        (Place::INTERRUPTS_OFF, _) => "restores interrupts".to_owned(),
        (Place::UDR, _) => format!("writes item {} to UDR0", Tag(value)),
        (Place::UDRE, _) => format!("finds UDR0 {}", if value == 0 { "full" } else { "empty" }),
        (Place::UDRIE, _) => {
            format!("switches the UART's interrupt {}", if value == 0 { "off" } else { "on" })
        }
        (Place::Slot { index, byte: Place::WHOLE_ITEM }, Kind::Store) => {
            format!("stores item {} in slot {index}", Tag(value))
        }
        (Place::Slot { index, byte }, Kind::Store) => {
            format!(
                "stores {} of item {} in slot {index}",
                BYTE_NAMES[usize::from(byte)],
                Tag(value)
            )
        }
        (Place::Slot { .. }, _) => format!("loads {name}"),
        (Place::Byte(flag), Kind::Load) if flag.is_flag() => {
            format!("loads {name}, which is {}", value != 0)
        }
        (Place::Byte(flag), _) if flag.is_flag() => format!("stores {name} = {}", value != 0),
        (_, Kind::Reuse) => {
            format!("reuses its old copy of {name}, {value}, without looking at memory")
        }
        (_, Kind::Load | Kind::LoadOnce) => {
            format!("loads {name}, which is {}", value_words(access.place, value))
        }
        (_, Kind::Store | Kind::Release) => {
            format!("stores {name} = {}", value_words(access.place, value))
        }
    }
}

/// A port is written in binary, so that each pin can be seen.
pub fn value_words(place: Place, value: u16) -> String {
    if place == Place::PORTB { format!("{value:08b}") } else { value.to_string() }
}

pub fn place_name(place: Place, machine: &Machine) -> String {
    match place {
        Place::Slot { index, byte: Place::WHOLE_ITEM } => format!("slot {index}"),
        Place::Slot { index, byte } => format!("{} of slot {index}", BYTE_NAMES[usize::from(byte)]),
        Place::Head { byte } | Place::Tail { byte }
            if machine.setup.program.layout == Layout::Wide =>
        {
            format!("{}'s {} byte", place.variable(), ["low", "high"][usize::from(byte)])
        }
        _ if place == Place::TICKS[0] => "the low byte of ticks".into(),
        _ if place == Place::TICKS[1] => "the high byte of ticks".into(),
        place => place.variable().to_owned(),
    }
}

pub fn whole_operation(outcome: Option<Outcome>, machine: &Machine) -> String {
    let Machine { pacer, memory, .. } = machine;
    match outcome {
        Some(Outcome::Accepted(tag)) => format!("puts item {tag} in, all before main runs again."),
        Some(Outcome::Full) if machine.setup.paced => {
            "finds the ring full, and sets enabled.".into()
        }
        Some(Outcome::Full) => "finds the ring full, and returns without writing.".into(),
        Some(Outcome::Took(taken)) => match taken.whole() {
            Some(tag) => format!("takes item {tag} and moves head to {}.", memory.head),
            None => "sees an item and takes it.".into(),
        },
        Some(Outcome::Empty) | None => "sees an empty ring, and returns.".into(),
        Some(Outcome::Dropped(tag)) => format!("finds the ring full, and has to drop item {tag}."),
        Some(Outcome::Measured(length)) => format!("finds a length of {length}."),
        Some(Outcome::Read(value)) => format!("reads {value}."),
        Some(Outcome::Done) => "returns.".into(),
        Some(Outcome::Spinning) => "goes round its waiting loop.".into(),
        Some(Outcome::Sent(tag)) => format!("finishes item {tag}."),
        Some(Outcome::Deferred) => "has to wait, because interrupts are off.".into(),
        Some(Outcome::Rebuffering) => "finds enabled false, and leaves the ring alone.".into(),
        Some(Outcome::Counting) => {
            let due = u16::from(pacer.consume_every) + memory.read(Place::MODIFIER);
            format!("counts {} of {due} ticks: no item is due yet.", pacer.cycle)
        }
        Some(Outcome::Underrun) => {
            format!(
                "finds no item when one is due. It sets consume_every to {} and clears enabled.",
                pacer.consume_every
            )
        }
    }
}

/// A ring that drops items on purpose harms only the one that is being read.
pub fn overwrites(store: &Access, machine: &Machine) -> Option<String> {
    let old = Tag(store.previous);
    let is_being_read = |load: &Access| load.place.is_slot() && load.value == old.0;
    let matters =
        !machine.setup.program.promise.allows_gaps() || machine.main.done.iter().any(is_being_read);
    (store.place.is_slot() && machine.ledger.place_in_line(old) > 0 && matters)
        .then(|| format!("That writes over item {old}, which has not come out yet."))
}
