use ringside_scheduler::{Item, Taken};
use ringside_stepper::Bus;
use ringside_core::queue::{dequeue, enqueue};

pub fn int0_vect(ring: &Bus, item: Item) -> Result<(), Item> {
    let result = enqueue(ring, item);
    ring.enable_interrupts(); // let other interrupts in
    result
}

pub fn poll(ring: &Bus) -> Option<Taken> {
    dequeue(ring)
}
