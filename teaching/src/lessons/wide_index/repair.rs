use ringside_scheduler::{Item, Taken};
use ringside_stepper::Bus;

pub fn enqueue(ring: &Bus, item: Item) -> Result<(), Item> {
    let tail = ring.load_tail_16();
    let next = ring.after_16(tail);
    ring.disable_interrupts();
    let head = ring.load_head_16();
    ring.restore_interrupts();
    if next == head {
        return Err(item); // full
    }
    ring.store_slot_16(tail, item);
    ring.disable_interrupts();
    ring.store_tail_16(next); // publish
    ring.restore_interrupts();
    Ok(())
}

pub fn dequeue(ring: &Bus) -> Option<Taken> {
    let head = ring.load_head_16();
    ring.disable_interrupts();
    let tail = ring.load_tail_16();
    ring.restore_interrupts();
    if head == tail {
        return None; // empty
    }
    let item = ring.load_slot_16(head);
    ring.disable_interrupts();
    ring.store_head_16(ring.after_16(head)); // give back
    ring.restore_interrupts();
    Some(item)
}
