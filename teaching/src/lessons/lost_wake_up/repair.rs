use ringside_stepper::Bus;

pub fn int0_vect(shared: &Bus) {
    shared.store_eimsk(0);
}

pub fn nap(shared: &Bus) {
    shared.disable_interrupts();
    shared.store_eimsk(1);
    shared.enable_interrupts_and_sleep();
}
