use ringside_scheduler::{Item, Taken};
use ringside_stepper::Bus;
use ringside_core::queue::RingMemory;

pub fn enqueue(ring: &Bus, item: Item) -> Result<(), Item> {
    let mask = ring.size().wrapping_mul(2).wrapping_sub(1);
    let tail = ring.load_tail();
    let next = tail.wrapping_add(1) & mask;
    if next == ring.load_head() {
        return Err(item); // full
    }
    ring.store_slot(tail % ring.size(), item);
    ring.store_tail(next); // publish
    Ok(())
}

pub fn dequeue(ring: &Bus) -> Option<Taken> {
    let mask = ring.size().wrapping_mul(2).wrapping_sub(1);
    let head = ring.load_head();
    if head == ring.load_tail() {
        return None; // empty
    }
    let item = ring.load_slot(head % ring.size());
    ring.store_head(head.wrapping_add(1) & mask); // give back
    Some(item)
}
