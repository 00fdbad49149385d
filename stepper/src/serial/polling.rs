use crate::Bus;
use ringside_scheduler::Item;

pub fn send(port: &Bus, item: Item) -> Result<(), Item> {
    while !port.load_udre0() {
        port.spin().ok_or(item)?; // wait
    }
    port.store_udr0(item);
    Ok(())
}
