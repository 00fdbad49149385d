use crate::Bus;
use ringside_core::queue::{dequeue, enqueue};
use ringside_scheduler::{Item, Taken};

pub fn send(ring: &Bus, item: Item) -> Result<(), Item> {
    enqueue(ring, item)?;
    ring.store_udrie0(true); // interrupt on
    Ok(())
}

pub fn on_data_register_empty(ring: &Bus) -> Option<Taken> {
    let item = dequeue(ring);
    match item {
        Some(item) => ring.store_udr0(item),
        None => ring.store_udrie0(false), // interrupt off
    }
    item
}
