use ringside_scheduler::{Item, Taken};
use ringside_stepper::Bus;

pub fn set_colour(shared: &Bus, item: Item) -> Result<(), Item> {
    if shared.load_ready() {
        return Err(item); // not shown yet
    }
    shared.store_colour(item);
    shared.store_ready(true);
    Ok(())
}

pub fn get_colour(shared: &Bus) -> Option<Taken> {
    if !shared.load_ready() {
        return None; // nothing new
    }
    let item = shared.load_colour();
    shared.store_ready(false);
    Some(item)
}
