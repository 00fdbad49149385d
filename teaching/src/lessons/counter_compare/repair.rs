use ringside_scheduler::{Item, Taken};
use ringside_stepper::Bus;
use ringside_core::queue::RingMemory;

pub fn enqueue(ring: &Bus, item: Item) -> Result<(), Item> {
    let tail = ring.load_tail();
    if tail.wrapping_sub(ring.load_head()) == ring.size() {
        return Err(item); // full
    }
    ring.store_slot(tail % ring.size(), item);
    ring.store_tail(tail.wrapping_add(1)); // publish
    Ok(())
}

pub fn dequeue(ring: &Bus) -> Option<Taken> {
    let head = ring.load_head();
    if ring.load_tail() != head {
        let item = ring.load_slot(head % ring.size());
        ring.store_head(head.wrapping_add(1)); // give back
        return Some(item);
    }
    None // empty
}
