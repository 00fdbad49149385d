//! A move of the scheduler's, and what it means for the items.

use super::harness::{FLUSH, Tally};
use super::items::Items;
use super::{Design, Machine, State};
use crate::job::Role;
use crate::model::{MOST_ROUNDS, What};
use crate::run::{Cell, GONE, Stop, is_item};
use ringside_scheduler::search::{Effect, Model};
use ringside_scheduler::{Actor, Choice, Tag};
use rustc_hash::FxHashSet;

/// Items are numbered afresh well before their tags run out.
const MOST_NUMBER: u16 = 8_000;

impl Machine {
    pub fn role(&self) -> Role {
        self.harness.role
    }

    pub fn flushes(&self) -> bool {
        self.role().main_produces() && self.program.defined(FLUSH).is_some()
    }

    /// Starts main's loop, and runs it up to its first visible access.
    pub(super) fn start(&mut self, state: &mut State) -> Result<(), Stop> {
        let entry = match self.role().main_produces() {
            true if self.flushes() => "ringside_main_flushes",
            true => "ringside_main_puts",
            false => "ringside_main_gets",
        };
        state.world.notes.is_at_rest = self.role().main_produces();
        self.harness.judges = true;
        self.start_main(
            state,
            self.program.defined(entry).ok_or_else(|| Stop::refusal("Main's loop is missing."))?,
        )
    }

    /// Makes a move that is allowed. Items keep their numbers.
    pub(super) fn judged(&mut self, state: &mut State, choice: Choice) -> Result<Effect, Stop> {
        let actor = state.world.chip.actor_of(choice);
        let is_producers =
            actor != Actor::Device && (actor == Actor::Main) == self.role().main_produces();
        let is_forced = state.world.chip.due(self.wiring()).is_some();
        let (loses_items, capacity) = (self.harness.design.loses_items(), self.harness.capacity);
        let notes = &mut state.world.notes;
        if is_producers && loses_items && notes.is_at_rest && actor == Actor::Main {
            notes.was_full = notes.ledger.owed_count() >= capacity;
        }
        (self.harness.tally, self.harness.judges) = (Tally::default(), true);
        self.make(state, choice)?;
        let (Tally { accepted, delivered, .. }, notes) =
            (std::mem::take(&mut self.harness.tally), &mut state.world.notes);
        let was_full = notes.was_full;
        if actor == Actor::Main {
            notes.is_at_rest = accepted.is_some() && is_producers;
            notes.was_full &= accepted.is_none();
        }
        let excess = match actor {
            Actor::Main => usize::from(was_full && accepted.is_some()),
            _ if is_producers && loses_items && state.handlers.is_empty() => {
                notes.ledger.owed_count().saturating_sub(capacity)
            }
            _ => 0,
        };
        let dropped =
            if excess > 0 && !state.is_stuck { self.drop_up_to(excess, state) } else { Vec::new() };
        if self.harness.items != Items::Tagged {
            forget_dropped(state);
        }
        Ok(Effect {
            put_an_item: accepted.is_some_and(|item| !dropped.contains(&item)),
            took_an_item: delivered > 0,
            is_producers: is_producers && !is_forced,
            is_past_bound: false,
        })
    }

    /// After a put into a full ring, lets off the items that the ring's design has given up.
    fn drop_up_to(&mut self, most: usize, state: &mut State) -> Vec<Tag> {
        let Some(coming) = self.would_come_out(state) else { return Vec::new() };
        let ledger = &mut state.world.notes.ledger;
        let mut coming = coming.into_iter().peekable();
        let missing: Vec<_> = ledger
            .owed()
            .filter(|&item| coming.next_if(|&cell| self.harness.items.is(cell, item)).is_none())
            .collect();
        let is_newest = |item: &Tag| usize::from(ledger.accepted[0] - item.0) < most;
        if missing.len() > most
            || missing
                .iter()
                .any(|item| is_newest(item) != (self.harness.design == Design::DropsNewest))
        {
            return Vec::new();
        }
        for &item in &missing {
            ledger.strike(item);
            self.note(What::Dropped(item));
        }
        missing
    }

    /// What the consumer would take if the producer stopped here. `None` if it would fail.
    pub(super) fn would_come_out(&mut self, state: &State) -> Option<Vec<Cell>> {
        let (mut state, log) = (state.clone(), self.log.take());
        let most = state.world.notes.ledger.owed_count() + 1;
        let listed = if self.role().main_produces() {
            self.drain(&mut state, most)
        } else {
            self.let_main_drain(&mut state, most)
        };
        self.log = log;
        listed.ok()
    }

    fn let_main_drain(&mut self, state: &mut State, most: usize) -> Result<Vec<Cell>, Stop> {
        (self.harness.tally, self.harness.judges) = (Tally::default(), false);
        let mut seen = FxHashSet::default();
        while self.harness.tally.listed.len() < most && seen.len() < MOST_ROUNDS {
            let before = self.harness.tally.listed.len();
            self.make(state, Choice::Main)?;
            let mut key = Vec::new();
            Self::key(self, state, &mut key);
            if self.harness.tally.listed.len() > before {
                seen.clear();
            } else if !seen.insert(key) {
                break;
            }
        }
        Ok(std::mem::take(&mut self.harness.tally.listed))
    }

    /// Whether the producer is at rest with an item still in the ring.
    pub(super) fn is_owing(&self, state: &State) -> bool {
        let notes = &state.world.notes;
        let is_at_rest =
            if self.role().main_produces() { notes.is_at_rest } else { state.handlers.is_empty() };
        is_at_rest && !state.is_stuck && notes.ledger.owed_count() > 0
    }

    /// Numbers the items afresh if their numbers have grown large. Each keeps its value.
    pub(super) fn renumber(&self, state: &mut State) {
        let ledger = &mut state.world.notes.ledger;
        if ledger.delivered[0] > MOST_NUMBER {
            let cycle =
                if let Items::Real(values) = &self.harness.items { values.len() as u16 } else { 1 };
            let shift = (ledger.delivered[0] - 1) / cycle * cycle;
            (ledger.accepted[0], ledger.delivered[0]) =
                (ledger.accepted[0] - shift, ledger.delivered[0] - shift);
            state.retag(
                |tag| if is_item(tag) { Tag(tag.0.saturating_sub(shift).max(1)) } else { tag },
            );
        }
    }
}

/// Closes the gaps that dropped items leave in the line, so that any number of them make few states.
fn forget_dropped(state: &mut State) {
    let notes = &mut state.world.notes;
    if notes.ledger.dropped.is_empty() {
        return;
    }
    let dropped = std::mem::take(&mut notes.ledger.dropped);
    notes.ledger.accepted[0] -= dropped.len() as u16;
    state.retag(|tag| match tag {
        _ if !is_item(tag) => tag,
        _ if dropped.contains(&tag) => GONE,
        _ => Tag(tag.0 - dropped.iter().filter(|&&own| own < tag).count() as u16),
    });
}

impl Model for &mut Machine {
    type State = State;
    type Fault = Stop;

    fn choices(&self, state: &State, choices: &mut Vec<Choice>) {
        Machine::choices(self, state, choices);
    }

    fn step(&mut self, state: &mut State, choice: Choice) -> Result<Effect, Stop> {
        let mut effect = self.judged(state, choice)?;
        forget_dropped(state);
        self.renumber(state);
        let notes = &mut state.world.notes;
        // A producer that never waits can outrun a deaf consumer for ever. By now the harm is done,
        // and the search finds it by letting the consumer run from a state before this one.
        effect.is_past_bound = notes.ledger.owed_count() > 2 * self.harness.capacity + 8;
        for (left, is_spent) in
            notes.budget.iter_mut().flatten().zip([effect.put_an_item, effect.took_an_item])
        {
            effect.is_past_bound |= is_spent && *left == 0;
            *left = left.saturating_sub(is_spent.into());
        }
        Ok(effect)
    }

    fn key(&self, state: &State, key: &mut Vec<u8>) {
        Machine::key(self, state, key);
    }

    fn is_owing(&self, state: &State) -> bool {
        Machine::is_owing(self, state)
    }
}
