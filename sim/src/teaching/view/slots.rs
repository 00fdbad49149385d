use crate::interleaving::scheduler::Taken;
use crate::interleaving::stepper::{Machine, Place};
use crate::teaching::scene::SlotState;

pub fn slot_states(machine: &Machine) -> Vec<SlotState> {
    let Machine { setup, memory, .. } = machine;
    let length = machine.length();
    let mut states = vec![SlotState::Free; setup.slots.into()];
    let slot_at = |offset: u16| usize::from((memory.head + offset) % setup.slots);
    if setup.capacity() < setup.slots {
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
