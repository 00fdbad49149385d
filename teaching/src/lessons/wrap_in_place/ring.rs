use ringside_scheduler::{Item, Taken};
use ringside_stepper::Bus;
use ringside_core::queue::RingMemory;

pub fn enqueue(ring: &Bus, item: Item) -> Result<(), Item> {
    let tail = ring.load_tail();
    let next = ring.after(tail);
    if next == ring.load_head() {
        return Err(item); // full
    }
    ring.store_slot(tail, item);
    ring.store_tail(tail.wrapping_add(1));
    if ring.load_tail() == ring.size() {
        ring.store_tail(0);
    }
    Ok(())
}

pub fn dequeue(ring: &Bus) -> Option<Taken> {
    let head = ring.load_head();
    if head == ring.load_tail() {
        return None; // empty
    }
    let item = ring.load_slot(head);
    ring.store_head(head.wrapping_add(1));
    if ring.load_head() == ring.size() {
        ring.store_head(0);
    }
    Some(item)
}
