use crate::Bus;
use ringside_core::queue::enqueue;
use ringside_scheduler::Item;

pub fn usart_rx_vect(ring: &Bus, item: Item) -> Result<(), Item> {
    enqueue(ring, item) // if full, it is dropped
}
