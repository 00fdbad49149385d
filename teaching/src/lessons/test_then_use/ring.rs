use super::note_at;
use ringside_stepper::Bus;

pub fn timer2_ovf_vect(shared: &Bus) {
    shared.store_position(shared.load_position().wrapping_add(1));
}

pub fn current_note(shared: &Bus) -> u16 {
    if shared.load_position() < 4 {
        return note_at(shared.load_position());
    }
    0
}
