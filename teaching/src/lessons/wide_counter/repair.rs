use ringside_stepper::Bus;

pub fn timer2_ovf_vect(shared: &Bus) {
    shared.store_ticks(shared.load_ticks() + 1);
}

pub fn read_ticks(shared: &Bus) -> u16 {
    shared.disable_interrupts();
    let now = shared.load_ticks();
    shared.restore_interrupts();
    now
}
