use ringside_scheduler::{Item, Taken};
use ringside_stepper::Bus;
use ringside_core::queue::RingMemory;

pub fn enqueue(ring: &Bus, item: Item) -> Result<(), Item> {
    let tail = ring.load_tail();
    let next = ring.after(tail);
    if next == ring.load_head_once() {
        return Err(item); // full
    }
    ring.store_slot(tail, item);
    ring.store_tail(next); // publish
    Ok(())
}

pub fn dequeue(ring: &Bus) -> Option<Taken> {
    let head = ring.load_head();
    if head == ring.load_tail_once() {
        return None; // empty
    }
    let item = ring.load_slot(head);
    ring.store_head(ring.after(head)); // give back
    Some(item)
}
