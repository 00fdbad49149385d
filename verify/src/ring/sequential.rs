//! One side at a time: how much the ring holds, and what it does when full.

use super::harness::{FLUSH, OFFER, TAKE, Tally};
use super::start::Start;
use super::{Design, Machine, State};
use crate::job::{Deadline, Role};
use crate::model::{Harness, Pace};
use crate::run::{Cell, Ended, Stop, Thread};
use ringside_scheduler::{Choice, Tag};

/// Items are numbered in 15 bits, and a ring is overfilled twice.
const MOST_ITEMS: usize = 8 * 1024;

/// Something that goes wrong with no interrupt: from `start`, with that many puts and then takes.
pub struct Misbehaviour {
    pub start: Start,
    pub puts: usize,
    pub takes: usize,
    pub quirk: Quirk,
    /// The refusal, if it is one.
    pub stop: Option<Box<Stop>>,
}

/// What it took to show a misbehaviour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quirk {
    FirstItem,
    Overfilling,
    ManyItems(u64),
    Value(u8),
    /// No value with its top bit set gets through.
    NegativeValues,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Put {
    Accepted,
    Refused,
    Waits,
}

impl Misbehaviour {
    pub(super) fn of(start: Start, puts: usize, quirk: Quirk) -> Self {
        Self { start, puts, takes: puts + 1, quirk, stop: None }
    }

    /// The next item after this many does not get through.
    pub(super) fn after(passed: u64) -> Self {
        Self::of(Start { passed, ..Start::RESET }, 1, Quirk::ManyItems(passed))
    }
}

impl From<Stop> for Misbehaviour {
    fn from(stop: Stop) -> Self {
        Self { stop: Some(stop.into()), ..Self::of(Start::RESET, 0, Quirk::FirstItem) }
    }
}

impl Machine {
    fn call(&mut self, symbol: &str, state: &mut State) -> Result<Ended, Stop> {
        let function = self
            .program
            .defined(symbol)
            .ok_or_else(|| Stop::refusal(format!("{symbol} is missing.")))?;
        self.run_on(&mut Thread::calling(&self.program, function, 0, &[]), state, Pace::WHOLE)
    }

    /// One whole call by the producer or the consumer. `None` if it waits, which leaves the state as it was.
    fn operate(&mut self, state: &mut State, produces: bool) -> Result<Option<Tally>, Stop> {
        if self.harness.deadline.is_some_and(Deadline::has_passed) {
            return Err(Stop::refusal("The time is up."));
        }
        let (before, is_mains) = (state.clone(), produces == self.role().main_produces());
        (self.harness.tally, self.harness.judges, self.harness.is_patient) =
            (Tally::default(), false, !is_mains);
        let has_returned = if is_mains {
            self.call(if produces { OFFER } else { TAKE }, state)
                .map(|ended| ended == Ended::Returned)
        } else {
            // Main may be paused with interrupts off, and is taken to turn them on again.
            state.world.chip.cpu.is_masked = false;
            self.make_at(state, Choice::ISR, false).map(|()| state.handlers.is_empty())
        };
        self.harness.is_patient = false;
        if !has_returned? {
            *state = before;
            return Ok(None);
        }
        Ok(Some(std::mem::take(&mut self.harness.tally)))
    }

    /// A transmitter may send the item at once, which goes into `out`.
    fn put(&mut self, state: &mut State, out: &mut Vec<Cell>) -> Result<Put, Stop> {
        let Some(mut tally) = self.operate(state, true)? else { return Ok(Put::Waits) };
        out.append(&mut tally.listed);
        Ok(if tally.accepted.is_some() { Put::Accepted } else { Put::Refused })
    }

    /// Takes items until there are none, or `most` have come.
    pub fn drain(&mut self, state: &mut State, most: usize) -> Result<Vec<Cell>, Stop> {
        const IDLE_INTERRUPTS: usize = 4;
        let (mut listed, mut idle) = (Vec::new(), 0);
        let is_tx = self.role() == Role::Tx;
        while listed.len() < most && idle < if is_tx { IDLE_INTERRUPTS } else { 1 } {
            let (before, uart) = (listed.len(), &mut state.world.chip.devices.transmitter);
            if !is_tx || uart.wants_interrupt() {
                listed
                    .extend(self.operate(state, false)?.into_iter().flat_map(|tally| tally.listed));
            } else if uart.shifting.is_some() {
                uart.finish(false);
            }
            idle = if listed.len() > before { 0 } else { idle + 1 };
        }
        Ok(listed)
    }

    /// Puts up to `count` items, with a transmitter kept busy meanwhile. Gives how the last put went.
    pub fn fill(&mut self, state: &mut State, count: usize) -> Result<Put, Stop> {
        while self.role() == Role::Tx
            && count > 0
            && state.world.chip.devices.transmitter.write(Tag::NONE, false).is_ok()
        {}
        for _ in 0..count {
            match self.put(state, &mut Vec::new())? {
                Put::Accepted => {}
                other => return Ok(other),
            }
        }
        Ok(Put::Accepted)
    }

    /// Puts one item through an empty ring. `false` if it does not come out, alone and whole.
    pub fn passes(&mut self, state: &mut State) -> bool {
        let (item, mut out) = (state.world.notes.ledger.offered(0), Vec::new());
        let was_accepted = self.put(state, &mut out) == Ok(Put::Accepted);
        let Ok(rest) = self.drain(state, 2) else { return false };
        out.extend(rest);
        state.world.notes.ledger.strike(item);
        self.renumber(state);
        was_accepted && matches!(out[..], [cell] if self.harness.items.is(cell, item))
    }

    /// Offers `count` items. Gives how the last went, and what comes out. `None` is a fault, and the error a refusal.
    fn fill_and_drain(
        &mut self,
        reset: &State,
        count: usize,
    ) -> Result<Option<(Put, Vec<Cell>)>, Stop> {
        let mut state = reset.clone();
        match self
            .fill(&mut state, count)
            .and_then(|last| Ok((last, self.drain(&mut state, count + 1)?)))
        {
            Err(stop) if stop.is_refusal() => Err(stop),
            other => Ok(other.ok()),
        }
    }

    /// Whether these are the items with the numbers from `first` to `last`.
    fn are_items(&self, out: &[Cell], first: usize, last: usize) -> bool {
        out.len() == last + 1 - first
            && (first..)
                .zip(out)
                .all(|(number, &cell)| self.harness.items.is(cell, Tag(number as u16)))
    }

    /// Finds the capacity and the design.
    pub fn measure(&mut self, reset: &State) -> Result<(), Misbehaviour> {
        let mut holds =
            |count| {
                let found = self.fill_and_drain(reset, count)?;
                Ok::<_, Stop>(found.is_some_and(|(last, out)| {
                    last == Put::Accepted && self.are_items(&out, 1, count)
                }))
            };
        let (mut fits, mut too_many) = (0, 1);
        while holds(too_many)? {
            (fits, too_many) = (too_many, 2 * too_many);
            if fits > MOST_ITEMS {
                return Err(Stop::refusal(format!("It holds more than the limit of {MOST_ITEMS} items. A race shows at a small size too, so make it smaller.")).into());
            }
        }
        while fits + 1 < too_many {
            let middle = usize::midpoint(fits, too_many);
            *(if holds(middle)? { &mut fits } else { &mut too_many }) = middle;
        }
        self.harness.capacity = fits;
        if fits == 0 {
            return Err(self.holds_nothing(reset));
        }
        let mut designs = Vec::new();
        for count in [fits + 1, fits + 2, 2 * fits + 3] {
            designs.push(self.fill_and_drain(reset, count)?.and_then(|(last, out)| match last {
                Put::Refused if self.are_items(&out, 1, fits) => Some(Design::Refuses),
                Put::Waits if self.are_items(&out, 1, fits) => Some(Design::Waits),
                Put::Accepted if self.are_items(&out, 1, fits) => Some(Design::DropsNewest),
                Put::Accepted if self.are_items(&out, count - fits + 1, count) => {
                    Some(Design::OverwritesOldest)
                }
                _ => None,
            }));
            if designs.last() != designs.first() || designs[0].is_none() {
                let waiting = if fits > 8 { fits - 1 } else { 0 };
                let start = Start { waiting, ..Start::RESET };
                return Err(Misbehaviour {
                    takes: count + 1,
                    ..Misbehaviour::of(start, count - waiting, Quirk::Overfilling)
                });
            }
        }
        self.harness.design = designs[0].unwrap_or_default();
        Ok(())
    }

    fn holds_nothing(&mut self, reset: &State) -> Misbehaviour {
        let cause = match self.fill_and_drain(reset, 1) {
            Ok(Some((Put::Waits, _))) => {
                "It waits for ever on its very first item, so there is no ring to check."
            }
            Ok(Some((Put::Refused, _))) => {
                "It refuses its very first item. Does it need setting up in ringside_setup, or is the glue's result the wrong way round?"
            }
            _ => return Misbehaviour::of(Start::RESET, 1, Quirk::FirstItem),
        };
        Stop::refusal(cause).into()
    }

    /// Whether `ringside_flush` waits while an item is on its way, as a real flush must.
    pub fn flush_waits(&mut self, reset: &State) -> bool {
        let mut state = reset.clone();
        self.fill(&mut state, 1).is_ok() && self.call(FLUSH, &mut state) == Ok(Ended::Looping)
    }

    /// Whether a fresh call by the consumer returns, and finds nothing.
    pub(super) fn looks_empty(&mut self, state: &State) -> bool {
        let (mut state, log) = (State { handlers: Vec::new(), ..state.clone() }, self.log.take());
        state.world.splits.clear();
        state.world.chip.cpu.abandon_handlers(self.harness.core());
        let is_empty = self.role() == Role::Tx
            || matches!(self.operate(&mut state, false), Ok(Some(tally)) if tally.listed.is_empty());
        self.log = log;
        is_empty
    }

    /// Lets the machine be tried with real values, for code that mixes items.
    pub fn use_real_values(&mut self) {
        self.harness.items = super::items::Items::cycle(&(b'A'..=b'z').collect::<Vec<_>>(), 53);
    }
}
