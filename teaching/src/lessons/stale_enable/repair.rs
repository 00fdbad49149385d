use ringside_scheduler::{Item, Taken};
use ringside_stepper::Bus;
use ringside_core::pacing::{self, Backoff, PaceMemory, Pacer, Tick};
use ringside_core::queue::RingMemory;

pub fn offer(_: &Bus, enqueue: &dyn Fn() -> Result<(), Item>) -> bool {
    enqueue().is_ok()
}

pub fn timer(pacer: &mut Pacer, ring: &Bus, dequeue: &dyn Fn() -> Option<Taken>) -> Tick<Taken> {
    if ring.after(ring.load_tail()) == ring.load_head() {
        ring.store_enabled(true);
    }
    pacing::tick(pacer, ring, Backoff::AddOne, dequeue)
}
