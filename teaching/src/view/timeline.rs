use super::naming::Naming;
use super::phrases::{actor_name, describe};
use ringside_scene::{Mark, Timeline, TimelineStep};
use ringside_scheduler::Actor;
use ringside_stepper::{Access, BYTE_NAMES, Outcome, Place, Run};

pub fn timeline(run: &Run, naming: Naming) -> Timeline {
    let (steps, cursor) = (run.steps(), run.cursor());
    let name = |place: Place| match place {
        Place::Slot { byte, .. } if byte != Place::WHOLE_ITEM => {
            BYTE_NAMES[usize::from(byte)].into()
        }
        _ => naming.apply(place.variable()),
    };
    let window = Timeline::window(cursor, steps.len(), |position| steps[position].accesses.len());
    let first = window.start;
    let near = steps[window].iter().map(|step| {
        let who = actor_name(step.actor, run.setup());
        let mark = |access: &Access| Mark {
            letter: name(access.place),
            title: naming.apply(&format!("{who} {}", describe(access, run.machine()))),
            is_store: access.kind.is_store(),
        };
        let byte_ends = match (step.actor, step.outcome) {
            (Actor::Device, Some(Outcome::Sent(_))) => {
                Some(Mark { letter: "sent".into(), title: "A byte ends".into(), is_store: false })
            }
            (Actor::Device, Some(Outcome::Accepted(item))) => Some(Mark {
                letter: "slot".into(),
                title: format!("The DMA stores item {item}"),
                is_store: true,
            }),
            _ => None,
        };
        TimelineStep {
            actor: step.actor,
            marks: step.accesses.iter().map(mark).chain(byte_ends).collect(),
        }
    });
    Timeline { cursor, total: steps.len(), first, steps: near.collect(), key: Vec::new() }
}
