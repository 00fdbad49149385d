//! One or two sentences on the latest step. Each claim of safety is read from the machine, since
//! the same sentences narrate broken rings.

use super::{cast_words, ghosts, picture, plain_words, serial_words, slot_states};
use ringside_scene::SlotState;
use ringside_scheduler::{Actor, Tag};
use ringside_stepper::BYTE_NAMES;
use ringside_stepper::{Access, Hardware, Kind, Layout, Machine, Outcome, Place, Run, Setup, Step};

pub fn actor_name(actor: Actor, setup: &Setup) -> &'static str {
    match (setup.cast().part(actor), setup.hardware) {
        (Some(part), _) => part.title,
        (None, Hardware::TwoCores) => "The store buffer",
        (None, Hardware::Transmitter) => "The serial port",
        (None, _) => "The DMA",
    }
}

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

pub(super) fn whole_operation(outcome: Option<Outcome>, machine: &Machine) -> String {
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

/// A ring that drops items on purpose harms only the one that is being read.
pub(super) fn overwrites(store: &Access, machine: &Machine) -> Option<String> {
    let old = Tag(store.previous);
    let is_being_read = |load: &Access| load.place.is_slot() && load.value == old.0;
    let matters =
        !machine.setup.program.promise.allows_gaps() || machine.main.done.iter().any(is_being_read);
    (store.place.is_slot() && machine.ledger.place_in_line(old) > 0 && matters)
        .then(|| format!("That writes over item {old}, which has not come out yet."))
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
