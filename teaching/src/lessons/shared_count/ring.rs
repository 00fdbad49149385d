use ringside_scheduler::{Item, Taken};
use ringside_stepper::Bus;
use ringside_core::queue::RingMemory;

pub fn enqueue(ring: &Bus, item: Item) -> Result<(), Item> {
    if ring.load_count() == ring.size() {
        return Err(item); // full
    }
    let tail = ring.load_tail();
    ring.store_slot(tail, item);
    ring.store_tail(ring.after(tail));
    ring.store_count(ring.load_count().wrapping_add(1));
    Ok(())
}

pub fn dequeue(ring: &Bus) -> Option<Taken> {
    if ring.load_count() == 0 {
        return None; // empty
    }
    let head = ring.load_head();
    let item = ring.load_slot(head);
    ring.store_head(ring.after(head));
    ring.store_count(ring.load_count().wrapping_sub(1));
    Some(item)
}
