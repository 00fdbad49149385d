use ringside_stepper::Bus;
use ringside_core::queue::RingMemory;

pub fn written(ring: &Bus) -> u8 {
    (ring.size() - ring.load_ndtr()) % ring.size()
}

pub fn poll(ring: &Bus) {
    let mut start = ring.load_head();
    let end = written(ring);
    if end < start {
        // It has wrapped.
        for at in start..ring.size() {
            ring.store_odr(ring.load_slot(at));
        }
        start = 0;
    }
    for at in start..end {
        ring.store_odr(ring.load_slot(at));
    }
    ring.store_head(end);
}
