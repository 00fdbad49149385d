use ringside_scheduler::{Item, Taken};
use ringside_stepper::Bus;
use ringside_core::queue::{dequeue, enqueue};

pub fn int0_vect(ring: &Bus, item: Item) -> Result<(), Item> {
    enqueue(ring, item)
}

pub fn int1_vect(ring: &Bus, item: Item) -> Result<(), Item> {
    enqueue(ring, item)
}

pub fn poll(ring: &Bus) -> Option<Taken> {
    dequeue(ring)
}
