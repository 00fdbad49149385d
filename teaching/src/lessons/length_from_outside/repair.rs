use ringside_scheduler::{Item, Taken};
use ringside_stepper::Bus;
use ringside_core::queue::{RingMemory, dequeue, enqueue};

pub fn usart_rx_vect(ring: &Bus, item: Item) -> Result<(), Item> {
    enqueue(ring, item)
}

pub fn timer2_compa_vect(ring: &Bus) -> Option<Taken> {
    dequeue(ring)
}

pub fn length(ring: &Bus) -> u8 {
    ring.disable_interrupts();
    let tail = ring.load_tail();
    let head = ring.load_head();
    ring.restore_interrupts();
    (tail + ring.size() - head) % ring.size()
}
