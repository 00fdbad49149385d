use ringside_scene::SlotState;
use ringside_scheduler::{Actor, Taken};
use ringside_stepper::{Machine, Place};

/// Callbacks that each read one half keep no index.
pub fn has_head(machine: &Machine) -> bool {
    machine.setup.cast().dma.is_none() || machine.setup.cast().consumer() == Actor::Main
}

/// Where the waiting items start, and how many there are.
pub fn waiting(machine: &Machine) -> (u16, u16) {
    if has_head(machine) {
        return (machine.memory.head, machine.length());
    }
    let (slots, count) = (machine.setup.slots, machine.ledger.owed_count() as u16);
    ((machine.memory.tail + slots - count % slots) % slots, count)
}

pub fn slot_states(machine: &Machine) -> Vec<SlotState> {
    let Machine { setup, memory, .. } = machine;
    let (head, length) = waiting(machine);
    let mut states = vec![SlotState::Free; setup.slots.into()];
    let slot_at = |offset: u16| usize::from((head + offset) % setup.slots);
    // DMA keeps no slot spare.
    if setup.capacity() < setup.slots && setup.cast().dma.is_none() {
        states[slot_at(setup.slots - 1)] = SlotState::Spare;
    }
    for offset in 0..length.min(setup.slots) {
        let is_sound = belongs(machine, memory.slots.get(slot_at(offset) as u16), offset);
        states[slot_at(offset)] = if is_sound { SlotState::Published } else { SlotState::Damaged };
    }
    for access in machine.threads().flat_map(|thread| &thread.done) {
        if let Place::Slot { index, .. } = access.place
            && let Some(state) = states.get_mut(usize::from(index))
        {
            *state = match (*state, access.kind.is_store()) {
                (SlotState::Damaged, _) | (SlotState::Published, true) => *state,
                (_, true) => SlotState::Writing,
                (_, false) => SlotState::Reading,
            };
        }
    }
    states
}

/// Whole, not yet delivered, and no further back in line than its place in the ring allows. The
/// consumer may hold one more that it has released but not finished reading.
fn belongs(machine: &Machine, slot: Taken, offset: u16) -> bool {
    let in_hand = u16::from(machine.threads().any(|thread| !thread.is_idle()));
    let last =
        if machine.setup.program.promise.allows_gaps() { u16::MAX } else { offset + 1 + in_hand };
    slot.whole().is_some_and(|tag| (1..=last).contains(&machine.ledger.place_in_line(tag)))
}
