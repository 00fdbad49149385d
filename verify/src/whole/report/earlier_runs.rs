//! Fits a run from a link of draft format 2 to today's steps.
//!
//! That format made no step of a register's access, or of a load of what only main stores. It asked for a
//! library's result even where nothing looks at that.

use crate::model::{Event, Fork, What};
use crate::whole::inventory::Bytes;
use crate::whole::machine::{Machine, Played, State};
use ringside_scheduler::{Actor, Choice};

/// One step of that format is at most this many of today's.
const MOST_STEPS_FOR_ONE: usize = 64;

impl Machine {
    /// For each of the earlier run's choices, today's. It ends at one that can no longer be made.
    pub(super) fn refitted(&mut self, start: &State, earlier: &[Choice]) -> Vec<Vec<Choice>> {
        let mut state = start.clone();
        earlier.iter().map_while(|&choice| self.make_earlier_step(&mut state, choice)).collect()
    }

    fn make_earlier_step(&mut self, state: &mut State, choice: Choice) -> Option<Vec<Choice>> {
        let mut made = Vec::new();
        while made.len() < MOST_STEPS_FOR_ONE {
            let asks = matches!(state.fork(), Fork::Input(_));
            let next = match choice {
                Choice::Input(_) if !asks => break,
                _ if asks && !made.is_empty() => break,
                Choice::OtherWay if state.fork() == Fork::None => Choice::Main,
                Choice::Reenter(handler) if !made.is_empty() => Choice::Run(handler),
                _ => choice,
            };
            let step = self.play(state, &[next]).pop()?;
            made.push(next);
            let only_goes_on = made.len() == 1 && step.events.iter().all(|event| !event.is_visible);
            let is_over =
                only_goes_on || self.was_a_step(&step) || step.after.running() != step.actor;
            *state = step.after;
            if is_over || step.stop.is_some() {
                break;
            }
        }
        Some(made)
    }

    fn was_a_step(&self, step: &Played) -> bool {
        let is_new = |event: &Event| match event.what {
            What::Register { .. } => true,
            What::Access { address, is_store: false, .. } => self.is_stored_only_by_main(address),
            _ => false,
        };
        let mut visible = step.events.iter().filter(|event| event.is_visible);
        let is_stepwise = matches!(step.choice, Choice::Main | Choice::Run(_) | Choice::Reenter(_));
        !is_stepwise || !visible.all(is_new)
    }

    fn is_stored_only_by_main(&self, address: u64) -> bool {
        let Some(object) = self.layout().object_at(address) else { return false };
        let offset = (address - self.layout().objects[object].address) as i64;
        let mut stores = self.accesses_to(object).filter(|access| {
            let Bytes { extent, size } = access.bytes;
            access.is_store && (extent.low..extent.high.saturating_add(size)).contains(&offset)
        });
        let is_filled = self.writers_of(object).contains(&Actor::Device);
        !is_filled && stores.all(|store| store.actor == Actor::Main)
    }
}
