use ringside_stepper::Bus;

pub fn timer2_ovf_vect(shared: &Bus) {
    shared.store_portb(shared.load_portb() ^ 0b0000_0001); // pin 8
}

pub fn flip_led(shared: &Bus) {
    shared.disable_interrupts();
    shared.store_portb(shared.load_portb() ^ 0b0010_0000); // pin 13
    shared.restore_interrupts();
}
