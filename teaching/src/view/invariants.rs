use super::slots::slot_states;
use ringside_scene::SlotState;
use ringside_scheduler::{Actor, Fault};
use ringside_stepper::{Machine, Place, Run};

/// The rules of the ring, and whether each holds at the cursor. Once there is a fault, a rule that
/// was broken on the way to it stays broken, even if the ring now looks sound.
pub fn invariants(run: &Run) -> Vec<(&'static str, bool)> {
    let fault = run.fault();
    let is_of_the_pace =
        matches!(fault, Some(Fault::SkippedRebuffer { .. } | Fault::BackoffWrapped { .. }));
    let hangs = fault == Some(Fault::Hang);
    let holds = |rule: fn(&Machine) -> bool| match fault {
        Some(_) => has_always_held(run, rule),
        None => rule(run.machine()),
    };
    let mut rules = vec![
        ("Each index has one writer", has_single_writers(run)),
        (
            "Each published slot holds its whole item",
            holds(|machine| !slot_states(machine).contains(&SlotState::Damaged)),
        ),
        (
            "The ring claims no more than it can hold",
            holds(|machine| machine.length() <= machine.setup.capacity()),
        ),
        ("Items come out whole, once and in order", fault.is_none() || is_of_the_pace || hangs),
        ("Items keep moving", !hangs),
    ];
    rules.extend(run.setup().paced.then_some(("The backoff works as designed", !is_of_the_pace)));
    rules
}

fn has_always_held(run: &Run, rule: fn(&Machine) -> bool) -> bool {
    let mut machine = Machine::new(*run.setup());
    run.choices()[..run.cursor()].iter().all(|&choice| {
        machine.step(choice);
        rule(&machine)
    })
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
