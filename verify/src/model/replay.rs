//! Plays a schedule again, and keeps everything that each move did.

use super::{Event, Harness, Machine, State, What};
use crate::program::{Location, Program};
use crate::run::{Cause, Stop};
use ringside_scheduler::{Actor, Choice, Fault};

pub struct Played<N> {
    pub choice: Choice,
    pub actor: Actor,
    /// The context that was running, if the move started a handler.
    pub interrupted: Option<Actor>,
    pub events: Vec<Event>,
    pub after: State<N>,
    pub stop: Option<Stop>,
}

impl<N> Played<N> {
    pub fn is_mains(&self) -> bool {
        self.actor == Actor::Main
    }

    /// The fault that it stopped at. `Err` says why it stopped, where that is no fault.
    pub fn fault(&self) -> Result<Option<Fault>, String> {
        match self.stop.clone().map(|stop| stop.cause) {
            Some(Cause::Fault(fault)) => Ok(Some(fault)),
            Some(Cause::Refused(words)) => Err(words),
            Some(Cause::Doubt(what)) => Err(format!("It comes to {what}.")),
            None => Ok(None),
        }
    }

    /// The event that the step is about.
    pub fn chief_event(&self) -> Option<&Event> {
        let is_store = |event: &&Event| {
            matches!(
                event.what,
                What::Access { is_store: true, .. } | What::Register { is_store: true, .. }
            )
        };
        let is_access =
            |event: &&Event| matches!(event.what, What::Access { .. } | What::Register { .. });
        let visible = || self.events.iter().filter(|event| event.is_visible);
        match self.is_mains() {
            true => visible().next(),
            false => visible().rfind(is_store).or_else(|| visible().next_back()),
        }
        .or_else(|| self.events.iter().rfind(is_access))
    }

    pub fn location(&self, program: &Program) -> Option<Location> {
        let is_under_way = self.actor == self.after.running() && self.actor != Actor::Device;
        let stopped = self.stop.as_ref().and_then(|stop| stop.location.clone());
        let is_delivery = self
            .events
            .iter()
            .any(|event| matches!(event.what, What::Delivered(_) | What::Flushes));
        let chief = self.chief_event().and_then(|event| event.location.clone());
        if is_delivery { chief.or(stopped) } else { stopped.or(chief) }
            .or_else(|| self.after.running_thread().location(program).filter(|_| is_under_way))
    }
}

/// It ends at the first move that is not allowed, or that stops the run. `make` makes one.
pub fn play<H: Harness>(
    machine: &mut Machine<H>,
    start: &State<H::Notes>,
    schedule: &[Choice],
    make: impl Fn(&mut Machine<H>, &mut State<H::Notes>, Choice) -> Result<(), Stop>,
) -> Vec<Played<H::Notes>> {
    let mut played = Vec::<Played<H::Notes>>::new();
    for &choice in schedule {
        let mut after = played.last().map_or(start, |last| &last.after).clone();
        if !machine.allows(&after, choice) || played.last().is_some_and(|last| last.stop.is_some())
        {
            break;
        }
        let chip = &after.world.chip;
        let (actor, interrupted) =
            (chip.actor_of(choice), chip.starts(choice).map(|_| after.running()));
        machine.log = Some(Vec::new());
        let stop = make(machine, &mut after, choice).err();
        played.push(Played {
            choice,
            actor,
            interrupted,
            events: machine.log.take().unwrap_or_default(),
            after,
            stop,
        });
    }
    played
}
