use ringside_stepper::Bus;
use ringside_core::queue::RingMemory;

pub fn written(ring: &Bus) -> u8 {
    (ring.size() - ring.load_ndtr()) % ring.size()
}

pub fn check(ring: &Bus) {
    let half = written(ring) / (ring.size() / 2);
    if ring.load_head() / (ring.size() / 2) == half {
        ring.store_overrun(true); // main is still in this half
    }
}

pub fn poll(ring: &Bus) {
    let at = ring.load_head();
    let is_empty = at == written(ring);
    let item = ring.load_slot(at);
    if ring.load_overrun() {
        // Report it, and start afresh.
        ring.store_overrun(false);
        ring.store_head(written(ring));
    } else if !is_empty {
        ring.store_odr(item);
        ring.store_head(ring.after(at));
    }
}
