use ringside_scheduler::Taken;
use ringside_stepper::Bus;
use ringside_core::queue::RingMemory;

pub fn dequeue(ring: &Bus) -> Option<Taken> {
    let head = ring.load_head();
    if head == ring.load_tail() {
        return None; // empty
    }
    ring.store_head(ring.after(head)); // give back
    let item = ring.load_slot(head);
    Some(item)
}
