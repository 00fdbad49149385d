use super::{SlotState, slot_states};
use crate::stepper::{Actor, Fault, Run};

/// The rules of the ring, and whether each holds at the cursor.
pub fn invariants(run: &Run) -> [(&'static str, bool); 4] {
    let machine = run.machine();
    let has_one_writer = |variable: &str| {
        let mut writers = run.past().iter().filter(|step| {
            let mut stores = step.accesses.iter().filter(|access| access.kind.is_store());
            step.actor != Actor::Buffer && stores.any(|store| store.place.variable() == variable)
        });
        writers.next().is_none_or(|first| writers.all(|step| step.actor == first.actor))
    };
    let harms_items =
        |fault| !matches!(fault, Fault::SkippedRebuffer { .. } | Fault::BackoffWrapped { .. });
    [
        ("Each index has one writer", ["head", "tail", "count"].into_iter().all(has_one_writer)),
        (
            "Each published slot holds its whole item",
            !slot_states(machine).contains(&SlotState::Damaged),
        ),
        ("The ring claims no more than it can hold", machine.length() <= machine.setup.capacity()),
        ("Items come out whole, once and in order", !machine.fault.is_some_and(harms_items)),
    ]
}
