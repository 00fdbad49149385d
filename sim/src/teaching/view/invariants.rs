use super::slot_states;
use crate::interleaving::scheduler::{Actor, Fault};
use crate::interleaving::stepper::{Place, Run};
use crate::teaching::scene::SlotState;

/// The rules of the ring, and whether each holds at the cursor.
pub fn invariants(run: &Run) -> [(&'static str, bool); 5] {
    let machine = run.machine();
    let harms_items = |fault: &Fault| {
        !matches!(fault, Fault::SkippedRebuffer { .. } | Fault::BackoffWrapped { .. })
    };
    [
        ("Each index has one writer", has_single_writers(run)),
        (
            "Each published slot holds its whole item",
            !slot_states(machine).contains(&SlotState::Damaged),
        ),
        ("The ring claims no more than it can hold", machine.length() <= machine.setup.capacity()),
        (
            "Items come out whole, once and in order",
            !machine.fault.as_ref().is_some_and(harms_items),
        ),
        ("Items keep moving", run.fault() != Some(Fault::Hang)),
    ]
}

fn has_single_writers(run: &Run) -> bool {
    let mut writers = [None; 3];
    run.past().iter().filter(|step| step.actor != Actor::Device).all(|step| {
        step.accesses.iter().filter(|access| access.kind.is_store()).all(|store| {
            let writer = match store.place {
                Place::Head { .. } => &mut writers[0],
                Place::Tail { .. } => &mut writers[1],
                Place::COUNT => &mut writers[2],
                _ => return true,
            };
            *writer.get_or_insert(step.actor) == step.actor
        })
    })
}
