//! The badges, the timeline and the buttons of a scene.

use super::sentence::describe;
use super::{Told, tell};
use crate::model::{Event, Fork, Machine, Played, State, What};
use ringside_scene::{Activity, Badge, Mark, Move, Timeline, TimelineStep};
use ringside_scheduler::{Actor, Choice};

pub fn badges<H: Told>(
    machine: &Machine<H>,
    cast: &[Actor],
    state: &State<H::Notes>,
    last: Option<Actor>,
) -> Vec<Badge> {
    let cpu = &state.world.chip.cpu;
    let activity = |actor: Actor| match actor {
        Actor::Device if last == Some(actor) => Activity::Running,
        Actor::Handler(_) if last == Some(actor) && !cpu.stack().contains(&actor) => {
            Activity::Returned
        }
        _ if !cpu.stack().contains(&actor) => Activity::Idle,
        _ if actor != cpu.running() => Activity::Stopped,
        Actor::Main if cpu.is_masked => Activity::Masking,
        Actor::Main if last != Some(actor) => Activity::Idle,
        _ => Activity::Running,
    };
    cast.iter()
        .map(|&actor| Badge { actor, name: machine.harness.name(actor), activity: activity(actor) })
        .collect()
}

/// `is_marked` says which addresses are worth a mark.
pub fn timeline<H: Told>(
    machine: &Machine<H>,
    played: &[Played<H::Notes>],
    cursor: usize,
    is_marked: impl Fn(u64) -> bool,
) -> Timeline {
    const MOST_MARKS: usize = 10;
    let marks = |step: &Played<H::Notes>| -> Vec<Mark> {
        let mark = |event: &Event| {
            let (name, is_store) = match event.what {
                What::Access { address, is_store, .. } => {
                    let named = machine.layout().name(address).filter(|_| is_marked(address))?;
                    (named.name.rsplit('.').next()?.trim_start_matches('_').to_owned(), is_store)
                }
                What::Register { address, is_store, .. } => {
                    (machine.harness.register_name(address)?, is_store)
                }
                What::Masks(_) | What::HoldsOff(_) | What::Enables(..) => ("I".into(), true),
                What::Sent(_) => ("→".into(), true),
                What::Input(..) => ("←".into(), false),
                _ => return None,
            };
            let title =
                describe(machine, event, &step.after).unwrap_or_else(|| tell(machine, step));
            Some(Mark { letter: name.chars().take(1).collect(), title, is_store })
        };
        let own = step.events.iter().filter(|event| event.is_visible || !step.is_mains());
        let marks: Vec<_> = own.filter_map(mark).take(MOST_MARKS).collect();
        if marks.is_empty() {
            vec![Mark { letter: "·".into(), title: tell(machine, step), is_store: false }]
        } else {
            marks
        }
    };
    let window = Timeline::window(cursor, played.len(), |at| marks(&played[at]).len());
    let first = window.start;
    let steps = played[window]
        .iter()
        .map(|step| TimelineStep { actor: step.actor, marks: marks(step) })
        .collect();
    Timeline { cursor, total: played.len(), first, steps, key: Vec::new() }
}

/// The harness's own buttons, and then those of the fork that the running context is at.
pub fn moves<H: Told>(
    machine: &Machine<H>,
    state: &State<H::Notes>,
    has_stopped: bool,
    mut offered: Vec<(Choice, String)>,
) -> Vec<Move> {
    let chip = &state.world.chip;
    let again = chip
        .cpu
        .active()
        .iter()
        .map(|&handler| Choice::Reenter(handler))
        .find(|&choice| machine.allows(state, choice));
    offered.extend(again.map(|choice| (choice, "Fire it again".into())));
    let other_way = |label: &str| vec![(Choice::OtherWay, label.to_owned())];
    offered.extend(match state.fork() {
        Fork::HighFirst => other_way("Step, high byte first"),
        Fork::Exchange => other_way("Let the exchange fail"),
        Fork::Arrival => other_way("Step, as a byte arrives"),
        Fork::Flush => vec![(Choice::Flush, "Flush".into())],
        Fork::Input(bits) => {
            let values = [0, 1, 255, 256, 1000].into_iter().filter(|value| value & !bits == 0);
            values.map(|value| (Choice::Input(value), format!("Input {value}"))).collect()
        }
        Fork::None | Fork::Branch => Vec::new(),
    });
    let offer = |(choice, label)| Move {
        actor: chip.actor_of(choice),
        choice,
        label,
        is_allowed: !has_stopped && machine.allows(state, choice),
    };
    offered.into_iter().map(offer).collect()
}
