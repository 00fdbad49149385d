use super::naming::Naming;
use super::registers::{Index, ghosts};
use super::slots::{has_head, slot_states, waiting};
use crate::course::Reveal;
use ringside_scene::{
    Centre, Figure, Picture, Pointer, Port, Ring, Slot, SlotState, Token, Travel,
};
use ringside_scheduler::{Actor, Fault, Tag, Taken};
use ringside_stepper::{Hardware, Kind, Layout, Machine, Outcome, Place, Run, Step};

pub fn is_one_colour(run: &Run) -> bool {
    run.setup().program.layout == Layout::Single && !run.setup().holds_bytes()
}

pub fn token(run: &Run, taken: Taken, is_wrong: bool) -> Token {
    let label = match taken.whole() {
        Some(tag) if is_one_colour(run) => tag.colour_name().into(),
        Some(tag) => tag.to_string(),
        None if taken == Tag::NONE.into() => "?".into(),
        None => "torn".into(),
    };
    Token { label, colour: taken.colour(), is_wrong }
}

pub fn picture(run: &Run, fault: Option<Fault>, naming: Naming, reveal: Reveal) -> Picture {
    let machine = run.machine();
    let figure = if is_one_colour(run) {
        let bytes = machine.memory.slots.get(0).bytes();
        Figure::Colour([0, 1, 2].map(|byte| {
            let colour = bytes[byte].colour();
            Token { label: colour[byte].to_string(), colour, is_wrong: false }
        }))
    } else if machine.setup.program.layout == Layout::Single && machine.setup.program.cast.is_some()
    {
        Figure::Bytes(super::counter::rows(run))
    } else if machine.setup.program.layout == Layout::Single {
        Figure::None
    } else {
        Figure::Ring(ring(run, fault, naming, reveal))
    };
    // The LED stands in one consumer's box, so it cannot show what another has taken.
    let consumers = machine.setup.cast().parts.iter().filter(|part| part.duty.consumes());
    let latest = machine.ledger.latest.filter(|_| consumers.count() <= 1);
    Picture {
        producer: machine.setup.cast().producer(),
        consumer: machine.setup.cast().consumer(),
        badges: super::badges::badges(run),
        offered: (!matches!(figure, Figure::Bytes(_)))
            .then(|| token(run, machine.ledger.offered(0).into(), false)),
        shown: latest.map(|taken| token(run, taken, came_out_wrongly(run))),
        figure,
        travel: travel(run, reveal),
        port: (machine.setup.hardware == Hardware::Transmitter).then(|| port(run)),
    }
}

fn port(run: &Run) -> Port {
    let uart = &run.machine().chip().devices.transmitter;
    let is_wrong = came_out_wrongly(run) && !matches!(run.machine().fault, Some(Fault::Overrun(_)));
    Port {
        data: uart.data.map(|tag| token(run, tag.into(), is_wrong)),
        shifting: uart.shifting.map(|tag| token(run, tag.into(), is_wrong && uart.data.is_none())),
        interrupt_enabled: uart.interrupt_enabled,
    }
}

pub fn came_out_wrongly(run: &Run) -> bool {
    let took =
        run.past().last().is_some_and(|step| step.delivered(run.setup().hardware).next().is_some());
    took && run.machine().fault.is_some()
}

fn travel(run: &Run, reveal: Reveal) -> Option<Travel> {
    let is_by_items = reveal < Reveal::Code && !is_one_colour(run);
    let mut steps = run.past().iter().rev();
    let step = match steps.next()? {
        step if is_by_items && matches!(step.outcome, Some(Outcome::Accepted(_))) => {
            steps.next()?
        }
        step => step,
    };
    if let (Actor::Device, Some(Outcome::Accepted(item))) = (step.actor, step.outcome) {
        let slot = (run.machine().memory.tail + run.setup().slots - 1) % run.setup().slots;
        return Some(Travel {
            actor: step.actor,
            is_inward: true,
            slot,
            byte: None,
            colour: item.colour(),
        });
    }
    let access = step.accesses.iter().rfind(|access| access.place.is_slot())?;
    let Place::Slot { index, byte } = access.place else { return None };
    let colour = match step.outcome {
        Some(Outcome::Took(taken)) if step.accesses.len() > 1 => taken.colour(),
        _ => Tag(access.value).colour(),
    };
    let byte =
        (step.accesses.len() == 1 && !is_by_items && byte != Place::WHOLE_ITEM).then_some(byte);
    Some(Travel { actor: step.actor, is_inward: access.kind.is_store(), slot: index, byte, colour })
}

fn ring(run: &Run, fault: Option<Fault>, naming: Naming, reveal: Reveal) -> Ring {
    let machine = run.machine();
    let slots = machine.memory.slots.iter().zip(slot_states(machine));
    let slots = slots.map(|(taken, state)| slot(taken, state, machine.setup.slots <= 4, reveal));
    let slots = slots
        .map(|slot| Slot { bytes: slot.bytes.filter(|_| !machine.memory.holds_bytes), ..slot });
    let test = run.past().last().and_then(|step| test(machine, step, naming));
    let test = test.filter(|(_, is_refusal)| *is_refusal || reveal >= Reveal::Code);

    let pointer = |index: Index, value| {
        let cast = machine.setup.cast();
        let owner = if index == Index::Tail { cast.producer() } else { cast.consumer() };
        let name = if owner == Actor::Device { "DMA" } else { index.name() };
        let is_past_the_end =
            machine.setup.program.layout == Layout::Spare && value >= machine.setup.slots;
        Pointer {
            is_past_the_end,
            ..Pointer::new(&naming.apply(name), value, index == Index::Tail, owner)
        }
    };
    let copies = ghosts(machine).into_iter().map(|ghost| Pointer {
        is_copy: true,
        owner: Actor::Main,
        ..pointer(ghost.index, ghost.value)
    });
    let real = [Index::Head, Index::Tail]
        .map(|index| Pointer { is_lit: test.is_some(), ..pointer(index, index.value(machine)) });
    let pointers = copies
        .chain(real)
        .filter(|pointer| reveal >= Reveal::Indices && (has_head(machine) || pointer.is_outside))
        .collect();

    let mut ring = Ring::new("slots", slots.collect(), pointers, waiting(machine).1);
    if let Some(centre) = fault.as_ref().map(Centre::of_fault).or(test.map(|test| test.0)) {
        ring.centre = centre;
    }
    ring
}

fn slot(taken: Taken, state: SlotState, has_room_for_words: bool, reveal: Reveal) -> Slot {
    let state =
        if state == SlotState::Spare && reveal < Reveal::Spare { SlotState::Free } else { state };
    let is_unused = matches!(state, SlotState::Free | SlotState::Spare);
    let bytes = taken.bytes().map(|tag| (tag != Tag::NONE).then(|| tag.colour()));
    let label = match taken.whole() {
        _ if state == SlotState::Damaged => "!".into(),
        _ if is_unused && has_room_for_words => state.name().into(),
        Some(tag) if has_room_for_words => format!("item {tag}"),
        Some(tag) if !is_unused => tag.to_string(),
        _ => String::new(),
    };
    // While a slot is being written, the mix of old and new bytes is nobody's business.
    let is_mixing = state == SlotState::Writing && taken.whole().is_none();
    let is_blank = bytes == [None; 3] || is_mixing || is_unused && reveal < Reveal::Code;
    let colour = (!is_blank).then(|| taken.colour());
    Slot { state, bytes: (reveal >= Reveal::Code).then_some(bytes), colour, label }
}

/// The comparison of the indices that a step has completed, and whether it turned that side away.
fn test(machine: &Machine, step: &Step, naming: Naming) -> Option<(Centre, bool)> {
    let produces = machine.produces(step.actor);
    let thread = machine.thread(step.actor);
    if !produces && !machine.duty(step.actor).consumes() {
        return None;
    }
    let other = if produces { "head" } else { "tail" };
    let is_other = |place: Place| place.variable() == other;
    let loaded =
        step.accesses.iter().any(|access| is_other(access.place) && !access.kind.is_store());
    if !loaded
        || thread.ahead.iter().any(|access| is_other(access.place) && !access.kind.is_store())
    {
        return None;
    }
    let outcome = step.outcome.or(thread.ending.map(|ending| ending.0))?;
    let (found, result, is_refusal) = match outcome {
        Outcome::Full | Outcome::Dropped(_) => ("head is just after tail", "full", true),
        Outcome::Empty | Outcome::Underrun => ("head = tail", "empty", true),
        // A whole ISR has moved its index since, and the travelling item tells its story.
        _ if step.accesses.len() > 1 || machine.setup.program.promise.allows_gaps() => return None,
        _ if produces => ("head is not just after tail", "room", false),
        _ => ("head ≠ tail", "an item", false),
    };
    let is_usual = matches!(machine.setup.program.layout, Layout::Spare | Layout::Wide);
    let found = naming.apply(match step.accesses.last() {
        Some(load) if load.kind == Kind::Reuse => "by its copy",
        _ if is_usual => found,
        _ => "by head and tail:",
    });
    Some((Centre::Test { found, result: result.into() }, is_refusal))
}
