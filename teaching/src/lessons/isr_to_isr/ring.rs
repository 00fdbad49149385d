use ringside_scheduler::{Item, Taken};
use ringside_stepper::Bus;
use ringside_core::queue::{dequeue, enqueue};

pub fn usart_rx_vect(ring: &Bus, item: Item) -> Result<(), Item> {
    enqueue(ring, item)
}

pub fn timer2_compa_vect(ring: &Bus) -> Option<Taken> {
    dequeue(ring)
}
