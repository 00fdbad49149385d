use ringside_scheduler::Taken;
use ringside_stepper::Bus;
use ringside_core::queue::RingMemory;

pub fn on_data_register_empty(ring: &Bus) -> Option<Taken> {
    let head = ring.load_head();
    let item = ring.load_slot(head);
    ring.store_head(ring.after(head)); // give back
    ring.store_udr0(item);
    if ring.after(head) == ring.load_tail() {
        ring.store_udrie0(false); // interrupt off
    }
    Some(item)
}
