use ringside_scheduler::Taken;
use ringside_stepper::Bus;
use ringside_core::queue::{RingMemory, dequeue};

pub fn timer2_compa_vect(ring: &Bus) -> Option<Taken> {
    dequeue(ring)
}

pub fn clear(ring: &Bus) {
    ring.disable_interrupts();
    ring.store_tail(0);
    ring.store_head(0);
    ring.restore_interrupts();
}
