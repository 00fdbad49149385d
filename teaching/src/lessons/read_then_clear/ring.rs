use ringside_stepper::Bus;

pub fn int0_vect(shared: &Bus) {
    shared.store_pulses(shared.load_pulses() + 1);
}

pub fn collect(shared: &Bus) -> u8 {
    let counted = shared.load_pulses();
    shared.store_pulses(0);
    counted
}
