use ringside_stepper::Bus;

pub fn int0_vect(shared: &Bus) {
    shared.store_eimsk(0);
}

pub fn nap(shared: &Bus) {
    shared.store_eimsk(1);
    shared.go_to_sleep();
}
