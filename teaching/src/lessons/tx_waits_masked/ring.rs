use ringside_scheduler::Item;
use ringside_stepper::Bus;
use ringside_core::queue::enqueue;

pub fn send(ring: &Bus, item: Item) -> Result<(), Item> {
    ring.disable_interrupts();
    while enqueue(ring, item).is_err() {
        ring.spin().ok_or(item)?; // wait for room
    }
    ring.store_udrie0(true); // interrupt on
    ring.restore_interrupts();
    Ok(())
}
