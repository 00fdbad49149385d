use super::note_at;
use ringside_stepper::Bus;

pub fn timer2_ovf_vect(shared: &Bus) {
    shared.store_position(shared.load_position().wrapping_add(1));
}

pub fn current_note(shared: &Bus) -> u16 {
    let copy = shared.load_position();
    if copy < 4 {
        return note_at(copy);
    }
    0
}
