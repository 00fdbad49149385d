use ringside_scheduler::{Item, Taken};
use ringside_stepper::Bus;
use ringside_core::queue::{dequeue, enqueue};

pub fn tim3_irq_handler(ring: &Bus, item: Item) -> Result<(), Item> {
    enqueue(ring, item)
}

pub fn exti0_irq_handler(ring: &Bus, item: Item) -> Result<(), Item> {
    enqueue(ring, item)
}

pub fn poll(ring: &Bus) -> Option<Taken> {
    dequeue(ring)
}
