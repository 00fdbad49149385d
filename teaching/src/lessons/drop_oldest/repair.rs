use ringside_scheduler::{Item, Taken};
use ringside_stepper::Bus;
use ringside_core::queue::{self, RingMemory};

pub fn enqueue(ring: &Bus, item: Item) -> Result<(), Item> {
    let tail = ring.load_tail();
    let next = ring.after(tail);
    if next == ring.load_head() {
        ring.store_head(ring.after(next)); // drop the oldest
    }
    ring.store_slot(tail, item);
    ring.store_tail(next); // publish
    Ok(())
}

pub fn locked_enqueue(ring: &Bus, item: Item) -> Result<(), Item> {
    ring.disable_interrupts();
    let result = enqueue(ring, item);
    ring.restore_interrupts();
    result
}

pub fn locked_dequeue(ring: &Bus) -> Option<Taken> {
    ring.disable_interrupts();
    let item = queue::dequeue(ring);
    ring.restore_interrupts();
    item
}
