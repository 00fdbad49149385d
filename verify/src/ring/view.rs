//! Tells which of the user's variables are the ring, its indices and the rest, for the stage to draw.

use super::items_on_stage::Items;
use super::start::Start;
use super::{Machine, State};
use crate::explain::{MOST_SLOTS, Panes, RingView, Stage, View, value_in};
use crate::model::{Event, What};
use crate::program::{Array, Named};
use crate::source::Tree;
use ringside_scheduler::{Actor, Choice};

const MOST_VARIABLES: usize = 12;

/// `state` is where `start` leads, and `schedule` is the run whose lines the panes show.
pub fn stage(
    mut machine: Machine,
    reset: &State,
    start: Start,
    state: State,
    schedule: &[Choice],
    tree: &Tree,
) -> Stage {
    let (producer, consumer) = match machine.role().main_produces() {
        true => (Actor::Main, Actor::ISR),
        false => (Actor::ISR, Actor::Main),
    };
    let [put, take] = machine.sample_calls(reset);
    let array = machine.array_filled_by(&put);
    let variables = machine.variables_beside(array.as_ref());
    let index = |own: &[Event], other: &[Event], owner: Actor| {
        let is_its_own = |named: &&Named| stores_in(own, named) && !stores_in(other, named);
        Some((variables.iter().find(is_its_own)?.clone(), owner))
    };
    let indices = [index(&put, &take, producer), index(&take, &put, consumer)];
    let indices: Vec<_> = indices.into_iter().flatten().collect();
    let with_its_owner = |named: &Named| {
        let index = indices.iter().find(|(index, _)| index == named);
        (named.clone(), index.map(|&(_, owner)| owner))
    };
    let variables = variables.iter().map(with_its_owner).collect();
    let ring = array.map(|array| {
        let are_slot_numbers = machine.wraps_after_a_lap(reset, &array, &indices);
        RingView { array, indices, are_slot_numbers }
    });
    let mut calls = vec![(producer, put), (consumer, take)];
    calls.sort_by_key(|&(actor, _)| actor);
    let played = machine.play(&state, schedule);
    let panes = Panes::new(tree, &machine.program, calls, &played);
    let cast = vec![Actor::Main, Actor::ISR];
    let view = View { cast, producer, consumer, ring, variables, panes };
    Stage::new(Items { start }, machine, state, view)
}

fn stores_in(events: &[Event], named: &Named) -> bool {
    let mut accesses = events.iter().filter_map(Event::access);
    accesses.any(|(address, is_store)| is_store && named.addresses.contains(&address))
}

impl Machine {
    /// What one whole put and one whole take do.
    pub(super) fn sample_calls(&mut self, reset: &State) -> [Vec<Event>; 2] {
        let mut state = reset.clone();
        [true, false].map(|produces| {
            self.log = Some(Vec::new());
            let _ = if produces {
                self.fill(&mut state, 1).map(drop)
            } else {
                self.drain(&mut state, 1).map(drop)
            };
            self.log.take().unwrap_or_default()
        })
    }

    /// The longest array that a put stores its item in, if that can be drawn.
    fn array_filled_by(&self, put: &[Event]) -> Option<Array> {
        let array = |event: &Event| match event.what {
            What::Access { address, is_store: true, value, .. } if value.has_tags() => {
                self.layout().name(address)?.array
            }
            _ => None,
        };
        let longest = put.iter().filter_map(array).max_by_key(|array| array.count);
        longest.filter(|array| (2..=MOST_SLOTS).contains(&array.count))
    }

    fn variables_beside(&self, array: Option<&Array>) -> Vec<Named> {
        let layout = self.layout();
        let in_state = (0..layout.cells()).filter(|&cell| self.setting.sharing.is_in_state(cell));
        let mut variables = Vec::new();
        for named in in_state.filter_map(|cell| layout.name(layout.address_of(cell))) {
            let is_a_slot = array.is_some() && named.array.as_ref() == array;
            if !is_a_slot && variables.len() < MOST_VARIABLES && !variables.contains(&named) {
                variables.push(named);
            }
        }
        variables
    }

    fn wraps_after_a_lap(
        &mut self,
        reset: &State,
        array: &Array,
        indices: &[(Named, Actor)],
    ) -> bool {
        let mut lapped = reset.clone();
        (0..=array.count).for_each(|_| _ = self.passes(&mut lapped));
        indices.iter().all(|(index, _)| value_in(self, index, &lapped).bits <= 1)
    }
}
