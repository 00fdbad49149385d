use super::narration::{actor_name, describe};
use super::{BYTE_NAMES, Naming};
use crate::interleaving::scheduler::Actor;
use crate::interleaving::stepper::{Access, Hardware, Layout, Outcome, Place, Run};
use crate::teaching::scene::{Mark, Timeline, TimelineStep};

pub fn timeline(run: &Run, naming: Naming) -> Timeline {
    let (steps, cursor) = (run.steps(), run.cursor());
    let letter = |place: Place| match place {
        Place::Slot { byte: Place::WHOLE_ITEM, .. } => "S".into(),
        Place::UDR => "D".into(),
        Place::UDRE => "E".into(),
        Place::Slot { byte, .. } => BYTE_NAMES[usize::from(byte)].into(),
        _ => naming.apply(place.variable())[..1].to_ascii_uppercase(),
    };
    let window = Timeline::window(cursor, steps.len(), |position| steps[position].accesses.len());
    let first = window.start;
    let near = steps[window].iter().map(|step| {
        let who = actor_name(step.actor, run.setup());
        let mark = |access: &Access| Mark {
            letter: letter(access.place),
            title: naming.apply(&format!("{who} {}", describe(access, run.machine()))),
            is_store: access.kind.is_store(),
        };
        let byte_ends = match (step.actor, step.outcome) {
            (Actor::Device, Some(Outcome::Sent(_))) => {
                Some(Mark { letter: "✓".into(), title: "A byte ends".into(), is_store: false })
            }
            (Actor::Device, Some(Outcome::Accepted(item))) => Some(Mark {
                letter: "S".into(),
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
    let pacing = [Place::ENABLED, Place::MODIFIER].into_iter().filter(|_| run.setup().paced);
    let serial = [Place::Slot { index: 0, byte: Place::WHOLE_ITEM }, Place::UDR, Place::UDRIE];
    let serial = serial.into_iter().filter(|_| run.setup().hardware == Hardware::Transmitter);
    let tail = if run.setup().cast().dma.is_some() { Place::NDTR } else { Place::TAIL };
    let key = [Place::HEAD, tail].into_iter().chain(pacing).chain(serial);
    let is_ring = run.setup().program.layout != Layout::Single;
    let key = key
        .filter(|_| is_ring)
        .map(|place| format!("{} {}", letter(place), naming.apply(place.variable())));
    Timeline { cursor, total: steps.len(), first, steps: near.collect(), key: key.collect() }
}
