use ringside_scheduler::{Item, Taken};
use ringside_stepper::Bus;

pub fn enqueue(ring: &Bus, item: Item) -> Result<(), Item> {
    let tail = ring.load_tail_16();
    let next = ring.after_16(tail);
    if next == ring.load_head_16() {
        return Err(item); // full
    }
    ring.store_slot_16(tail, item);
    ring.store_tail_16(next); // publish
    Ok(())
}

pub fn dequeue(ring: &Bus) -> Option<Taken> {
    let head = ring.load_head_16();
    if head == ring.load_tail_16() {
        return None; // empty
    }
    let item = ring.load_slot_16(head);
    ring.store_head_16(ring.after_16(head)); // give back
    Some(item)
}
