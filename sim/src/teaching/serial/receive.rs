use crate::interleaving::scheduler::Item;
use crate::interleaving::stepper::Bus;
use ringside_core::queue::enqueue;

pub fn usart_rx_vect(ring: &Bus, item: Item) -> Result<(), Item> {
    enqueue(ring, item) // if full, it is dropped
}
