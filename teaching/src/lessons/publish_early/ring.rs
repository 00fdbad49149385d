use ringside_scheduler::Item;
use ringside_stepper::Bus;
use ringside_core::queue::RingMemory;

pub fn enqueue(ring: &Bus, item: Item) -> Result<(), Item> {
    let tail = ring.load_tail();
    let next = ring.after(tail);
    if next == ring.load_head() {
        return Err(item); // full
    }
    ring.store_tail(next); // publish
    ring.store_slot(tail, item);
    Ok(())
}
