use ringside_stepper::Bus;

pub fn timer1_compa_vect(shared: &Bus) {
    let mut next = shared.load_seconds() + 1;
    if next == 60 {
        next = 0;
        shared.store_minutes(shared.load_minutes().wrapping_add(1));
    }
    shared.store_seconds(next);
}

pub fn read_clock(shared: &Bus) -> u16 {
    let m = u16::from(shared.load_minutes());
    let s = u16::from(shared.load_seconds());
    m * 60 + s
}
