use ringside_scheduler::Actor;
use ringside_stepper::{Place, Run};

/// Whoever touched such a place in the latest step.
pub fn toucher(run: &Run, is_place: impl Fn(Place) -> bool) -> Option<Actor> {
    let step = run.past().last()?;
    step.accesses.iter().any(|access| is_place(access.place)).then_some(step.actor)
}
