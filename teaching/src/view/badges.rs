//! What each context is doing, for its box in the picture.

use ringside_scene::{Activity, Badge};
use ringside_scheduler::{Actor, Core};
use ringside_stepper::{Outcome, Place, Run};

pub fn badges(run: &Run) -> Vec<Badge> {
    let cast = run.setup().cast();
    let contexts = cast.actors().map(|(actor, part)| (actor, part.name));
    let all = contexts.chain(cast.dma.map(|_| (Actor::Device, "DMA")));
    all.map(|(actor, name)| Badge { actor, name: name.into(), activity: activity(run, actor) })
        .collect()
}

fn activity(run: &Run, actor: Actor) -> Activity {
    let (machine, cast) = (run.machine(), run.setup().cast());
    let chip = machine.chip();
    let last = run.past().last().filter(|step| step.outcome != Some(Outcome::Deferred));
    let has_stepped = last.is_some_and(|step| step.actor == actor);
    let (stack, due) =
        (chip.cpu.stack(), chip.due(cast.wiring()).filter(|_| machine.interrupt_is_due()));
    match actor {
        _ if actor == Actor::Device || cast.core == Core::Two => {
            if has_stepped {
                Activity::Running
            } else {
                Activity::Idle
            }
        }
        Actor::Handler(own) if chip.cpu.is_pending(own) || due == Some(own) && !has_stepped => {
            Activity::Waiting
        }
        Actor::Handler(_) if has_stepped && !stack.contains(&actor) => Activity::Returned,
        _ if !stack.contains(&actor) => Activity::Idle,
        _ if actor != chip.cpu.running() || due.is_some_and(|own| !chip.cpu.is_pending(own)) => {
            Activity::Stopped
        }
        Actor::Main if machine.memory.is_set(Place::SLEEP) => Activity::Asleep,
        Actor::Main if chip.cpu.is_masked => Activity::Masking,
        Actor::Main if !has_stepped => Activity::Idle,
        _ => Activity::Running,
    }
}
