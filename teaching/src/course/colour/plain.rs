use ringside_scheduler::{Item, Taken};
use ringside_stepper::Bus;

pub fn set_colour(shared: &Bus, item: Item) -> Result<(), Item> {
    shared.store_colour(item);
    Ok(())
}

pub fn get_colour(shared: &Bus) -> Option<Taken> {
    Some(shared.load_colour())
}
