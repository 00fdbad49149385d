use ringside_scheduler::Item;
use ringside_stepper::Bus;
use ringside_core::queue::{RingMemory, enqueue};

pub fn send(ring: &Bus, item: Item) -> Result<(), Item> {
    enqueue(ring, item)?;
    let head = ring.load_head();
    if head != ring.load_tail() && ring.load_udre0() {
        let first = ring.load_slot(head);
        ring.store_head(ring.after(head));
        ring.store_udr0(first); // prime the pump
    }
    ring.store_udrie0(true); // interrupt on
    Ok(())
}
