use ringside_scheduler::Item;
use ringside_stepper::Bus;
use ringside_core::queue;

pub fn locked_enqueue(ring: &Bus, item: Item) -> Result<(), Item> {
    ring.disable_interrupts();
    let result = queue::enqueue(ring, item);
    ring.restore_interrupts();
    result
}
