use ringside_scheduler::{Item, Taken};
use ringside_stepper::Bus;

pub fn set_colour(shared: &Bus, item: Item) -> Result<(), Item> {
    shared.store_locked(true);
    shared.store_colour(item);
    shared.store_locked(false);
    Ok(())
}

pub fn get_colour(shared: &Bus) -> Option<Taken> {
    while shared.load_locked() {
        shared.spin()?; // wait
    }
    Some(shared.load_colour())
}
