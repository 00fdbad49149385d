use ringside_scheduler::Taken;
use ringside_stepper::Bus;
use ringside_core::pacing::{PaceMemory, Pacer, Tick};

pub fn tick(pacer: &mut Pacer, pace: &Bus, dequeue: &dyn Fn() -> Option<Taken>) -> Tick<Taken> {
    if !pace.load_enabled() {
        return Tick::Rebuffering;
    }
    let extra = pace.load_modifier();
    let due = u16::from(pacer.consume_every) + u16::from(extra);
    let cycle = pacer.cycle.wrapping_add(1);
    if u16::from(cycle) < due {
        pacer.cycle = cycle;
        return Tick::Counting;
    }
    pacer.cycle = 0;
    if let Some(item) = dequeue() {
        return Tick::Took(item);
    }
    pacer.consume_every = pacer.consume_every.wrapping_add(1);
    pace.store_enabled(false);
    Tick::Underrun
}
