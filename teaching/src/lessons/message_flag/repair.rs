use ringside_scheduler::{Item, Taken};
use ringside_stepper::Bus;
use ringside_core::queue::{RingMemory, dequeue, enqueue};

pub fn usart_rx_vect(ring: &Bus, item: Item) -> Result<(), Item> {
    let result = enqueue(ring, item);
    ring.store_ready(true); // a message has ended
    result
}

pub fn poll(ring: &Bus) -> Option<Taken> {
    if !ring.load_ready() {
        return None;
    }
    let item = dequeue(ring);
    if item.is_none() {
        ring.store_ready(false);
        if ring.load_head() != ring.load_tail() {
            ring.store_ready(true); // one has slipped in
        }
    }
    item
}
