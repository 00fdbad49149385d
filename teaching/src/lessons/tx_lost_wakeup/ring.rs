use ringside_scheduler::Item;
use ringside_stepper::Bus;
use ringside_core::queue::{RingMemory, enqueue};

pub fn send(ring: &Bus, item: Item) -> Result<(), Item> {
    let was_empty = ring.load_head() == ring.load_tail();
    enqueue(ring, item)?;
    if was_empty {
        ring.store_udrie0(true); // interrupt on
    }
    Ok(())
}
