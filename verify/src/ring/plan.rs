//! Decides which searches a ring needs, runs them, and replays whatever they find with real values.

use super::excursions::excursions;
use super::items::Items;
use super::profile::Profile;
use super::sequential::{Misbehaviour, Quirk};
use super::start::Start;
use super::{Machine, State};
use crate::job::{Deadline, Shortcuts};
use crate::model::Widening;
use crate::run::Stop;
use ringside_scheduler::Choice;
use ringside_scheduler::search::{Finding, Search};
use std::ops::ControlFlow;

/// About 300 MB.
const USUAL_STATE_LIMIT: usize = 3_000_000;
/// Up to this many items in a lap, the search from reset is short enough to read.
const SMALL: usize = 20;
/// Past this many pairs of a position and a fill, the whole search would not fit its limit.
const MOST_POSITIONS: usize = 300_000;
/// A search this long stops at an item that never comes out, without looking on for a worse fault.
const FIRST_LOOK: usize = 30_000;
const SLICE: usize = 10_000;
/// A variable that stands still while items pass, and yet takes more values than this, is a statistic.
const MOST_VALUES: u32 = 260;
/// A prime, so that no lap is a multiple of it.
const VALUES_IN_A_REPLAY: usize = 199;

pub struct Trouble {
    pub start: Start,
    /// With main's loop started.
    pub state: State,
    pub schedule: Vec<Choice>,
    pub is_hang: bool,
    /// Set if it needs no interrupt.
    pub quirk: Option<Quirk>,
}

pub enum Outcome {
    /// With the number of starts, if the search was cut short by design.
    Safe(Option<usize>),
    Broken(Box<Trouble>),
    /// With the reason.
    Unknown(&'static str),
    OutOfTime,
}

const AT_ITS_LIMIT: Outcome =
    Outcome::Unknown("The search met its limit, so it proves nothing. Try a smaller ring.");

/// It is told how many states there are so far, and may end the search.
type Progress<'a> = &'a mut dyn FnMut(usize) -> ControlFlow<()>;

pub struct Plan<'a> {
    machine: &'a mut Machine,
    reset: &'a State,
    shortcuts: Shortcuts,
    limit: usize,
    pub states: usize,
    pub profile: Profile,
    progress: Progress<'a>,
}

impl<'a> Plan<'a> {
    pub fn new(
        machine: &'a mut Machine,
        reset: &'a State,
        shortcuts: Shortcuts,
        limit: Option<usize>,
        progress: Progress<'a>,
    ) -> Self {
        let limit = limit.unwrap_or(USUAL_STATE_LIMIT);
        Self { machine, reset, shortcuts, limit, states: 0, profile: Profile::default(), progress }
    }

    /// The error is a refusal.
    pub fn run(&mut self, deadline: Deadline) -> Result<Outcome, Stop> {
        self.machine.harness.deadline = Some(deadline);
        let outcome = self.settle();
        self.machine.harness.deadline = None;
        if deadline.has_passed() { Ok(Outcome::OutOfTime) } else { outcome }
    }

    fn must_stop(deadline: Option<Deadline>, progress: ControlFlow<()>) -> bool {
        progress.is_break() || deadline.is_some_and(Deadline::has_passed)
    }

    fn settle(&mut self) -> Result<Outcome, Stop> {
        let every_value: Vec<_> = (b'!'..u8::MAX).collect();
        let can_tag = match self.shortcuts.tags_items.then(|| self.study(Items::Tagged)) {
            // These were found with real values already.
            Some(Err(
                misbehaviour @ Misbehaviour {
                    quirk: Quirk::Value(_) | Quirk::NegativeValues, ..
                },
            )) => {
                return self.acted_out(misbehaviour);
            }
            study => matches!(study, Some(Ok(()))),
        };
        if !can_tag {
            let usable = self.values_carried(&every_value);
            let values = if usable.len() > every_value.len() / 2 { usable } else { every_value };
            if let Err(misbehaviour) = self.study(Items::cycle(&values, VALUES_IN_A_REPLAY)) {
                return self.acted_out(misbehaviour);
            }
        }
        if can_tag {
            for widens in [true, false] {
                match self.search_all(Items::Tagged, widens)? {
                    Outcome::Broken(trouble) => match self.replayed(&trouble) {
                        Some(real) => return Ok(Outcome::Broken(real.into())),
                        None if self.machine.setting.widening.growth > 0 => {}
                        None => break,
                    },
                    Outcome::Safe(_) if !self.special_values().is_empty() => break,
                    outcome => return Ok(outcome),
                }
            }
        }
        match self.search_all(self.few_real_values(), false)? {
            Outcome::Broken(trouble) if !self.shows_harm(&trouble) => {
                Ok(Outcome::Unknown("A suspicious schedule did no harm when it was replayed."))
            }
            outcome => Ok(outcome),
        }
    }

    /// Code that never returns would take its whole limit over each value, so the trying has a limit too.
    fn values_carried(&mut self, values: &[u8]) -> Vec<u8> {
        const MOST_OPS: usize = 5_000_000;
        let (before, mut carried) = (self.machine.interpreter.spent, Vec::new());
        for &value in values {
            if self.machine.carries_value(self.reset, value) {
                carried.push(value);
            } else if carried.is_empty()
                && self.machine.interpreter.spent.wrapping_sub(before) > MOST_OPS
            {
                break;
            }
        }
        carried
    }

    /// Runs the ring with no interrupt.
    fn study(&mut self, items: Items) -> Result<(), Misbehaviour> {
        self.machine.harness.items = items;
        self.machine.measure(self.reset)?;
        self.machine.profile(self.reset, &mut self.profile)
    }

    /// Those that the code treats apart, and yet passes on.
    fn special_values(&self) -> Vec<u8> {
        let special = self.machine.harness.special_values.iter().copied();
        special.filter(|value| self.profile.usable_values.contains(value)).collect()
    }

    /// As few as still tell an item from any that a fault could put in its place.
    fn few_real_values(&self) -> Items {
        let (capacity, special) = (self.machine.harness.capacity, self.special_values());
        let distances =
            [capacity.max(2) - 1, capacity, capacity + 1, capacity + 2, self.profile.lap];
        let primes = [5, 7, 11, 13, 17, 19, 23, 29];
        let count = primes
            .into_iter()
            .find(|&prime| prime > special.len() && distances.iter().all(|own| own % prime != 0))
            .unwrap_or(31);
        let Items::Real(others) = Items::cycle(&self.profile.usable_values, usize::MAX) else {
            return Items::Tagged;
        };
        Items::Real(
            special
                .iter()
                .chain(others.iter().filter(|value| !special.contains(value)))
                .copied()
                .take(count)
                .collect(),
        )
    }

    /// The same trouble with a different value for each item, if it still does harm.
    fn replayed(&mut self, trouble: &Trouble) -> Option<Trouble> {
        self.machine.setting.widening.rules.clear();
        let mut values = self.profile.usable_values.clone();
        values.retain(|value| !self.machine.harness.special_values.contains(value));
        self.machine.harness.items = Items::cycle(&values, VALUES_IN_A_REPLAY);
        let mut state = self.machine.prepare(self.reset, trouble.start, &self.profile).ok()?;
        self.machine.start(&mut state).ok()?;
        let real = Trouble { state, schedule: trouble.schedule.clone(), ..*trouble };
        self.shows_harm(&real).then_some(real)
    }

    fn shows_harm(&mut self, trouble: &Trouble) -> bool {
        let played = self.machine.play(&trouble.state, &trouble.schedule);
        matches!(self.machine.harm(&trouble.state, &played), Ok(Some(fault)) if (fault.kind() == "hang") == trouble.is_hang)
    }

    fn acted_out(&mut self, misbehaviour: Misbehaviour) -> Result<Outcome, Stop> {
        let mut trouble = self.machine.act_out(self.reset, misbehaviour, &self.profile)?;
        let played = self.machine.play(&trouble.state, &trouble.schedule);
        Ok(match self.machine.harm(&trouble.state, &played) {
            Ok(Some(fault)) => {
                trouble.is_hang = fault.kind() == "hang";
                Outcome::Broken(trouble.into())
            }
            _ => Outcome::Unknown(
                "With no interrupt it does not behave as a queue, but no run of it could be shown to do harm. Check the glue.",
            ),
        })
    }

    fn search_all(&mut self, items: Items, widens: bool) -> Result<Outcome, Stop> {
        let machine = &mut *self.machine;
        machine.harness.items = items;
        machine.setting.widening = if widens && self.shortcuts.reduces {
            statistics(machine, self.reset)
        } else {
            Widening::default()
        };
        let (capacity, lap) = (machine.harness.capacity, self.profile.lap);
        let is_whole = self.profile.is_periodic
            && lap * capacity <= MOST_POSITIONS
            && !self.shortcuts.always_cuts_short;
        let mut bounded =
            excursions(&self.profile, capacity, machine.role().main_produces(), is_whole);
        bounded.retain(|_| !is_whole || lap > SMALL);

        let mut worst = Outcome::Safe((!is_whole).then_some(bounded.len()));
        let all = bounded.into_iter().map(|(start, budget)| (start, Some(budget)));
        for (start, budget) in all.chain(is_whole.then_some((Start::RESET, None))) {
            match self.search(start, budget)? {
                Outcome::Broken(trouble) if !trouble.is_hang => {
                    return Ok(Outcome::Broken(trouble));
                }
                Outcome::Safe(_) => {}
                _ if matches!(worst, Outcome::Broken(_)) => {}
                Outcome::Unknown(reason) => return Ok(Outcome::Unknown(reason)),
                other => worst = other,
            }
        }
        Ok(worst)
    }

    fn search(&mut self, start: Start, budget: Option<[u16; 2]>) -> Result<Outcome, Stop> {
        // The way to a start is run with real counters.
        let rules = std::mem::take(&mut self.machine.setting.widening.rules);
        let prepared = self.machine.prepare(self.reset, start, &self.profile);
        self.machine.setting.widening.rules = rules;
        let prepared = match prepared {
            Ok(prepared) => prepared,
            Err(passed) if passed < start.passed => {
                return self.acted_out(Misbehaviour::after(passed));
            }
            Err(_) => {
                return self.acted_out(Misbehaviour::of(
                    Start { waiting: 0, ..start },
                    start.waiting,
                    Quirk::ManyItems(start.passed),
                ));
            }
        };
        let deadline = self.machine.harness.deadline;
        loop {
            self.machine.setting.sharing.assume_what_was_learnt();
            let (mut state, growth) = (prepared.clone(), self.machine.setting.widening.growth);
            self.machine.setting.widening.apply(&mut state.world.memory);
            self.machine.start(&mut state)?;
            let mut first = state.clone();
            first.world.notes.budget = budget;

            let mut search = Search::new(&mut *self.machine, first, self.limit);
            let mut next_look = FIRST_LOOK;
            let finding = loop {
                match search.advance(SLICE) {
                    Some(finding) => break Some(finding),
                    None if search.model.setting.sharing.has_learnt_more()
                        || search.model.setting.widening.growth > growth =>
                    {
                        break None;
                    }
                    None if search.states() > next_look && search.stranded().is_some() => {
                        break Some(Finding::CutOff);
                    }
                    None if search.states() > next_look => next_look *= 2,
                    None if Self::must_stop(
                        deadline,
                        (self.progress)(self.states + search.states()),
                    ) =>
                    {
                        return Ok(AT_ITS_LIMIT);
                    }
                    None => {}
                }
            };
            let is_sound = finding.is_some() && !search.model.setting.sharing.has_learnt_more();
            let (stranded, hang) = match finding {
                Some(Finding::Safe) | None => (None, None),
                _ => (search.stranded().filter(|_| is_sound), search.hang().filter(|_| is_sound)),
            };
            let states = search.states();
            let broken = |schedule, is_hang| {
                Outcome::Broken(Box::new(Trouble {
                    start,
                    state: state.clone(),
                    schedule,
                    is_hang,
                    quirk: None,
                }))
            };
            let is_stranded =
                stranded.as_ref().is_some_and(|schedule| self.strands(&state, schedule));
            let outcome = match (finding, stranded) {
                (Some(Finding::Fault(stop, _)), _) if stop.is_refusal() => return Err(stop),
                (Some(Finding::Fault(_, schedule)), Some(shorter))
                    if is_stranded && shorter.len() < schedule.len() =>
                {
                    broken(shorter, false)
                }
                (Some(Finding::Fault(_, schedule)), _) => broken(schedule, false),
                _ if !is_sound => continue,
                (_, Some(schedule)) if is_stranded => broken(schedule, false),
                (Some(Finding::Safe), _) => Outcome::Safe(None),
                (_, stranded) => {
                    hang.or(stranded).map_or(AT_ITS_LIMIT, |schedule| broken(schedule, true))
                }
            };
            self.states += states;
            return Ok(if Self::must_stop(deadline, (self.progress)(self.states)) {
                AT_ITS_LIMIT
            } else {
                outcome
            });
        }
    }

    /// An item that never comes out is stranded if the ring says that it is empty. If a fresh look
    /// would find it, the consumer hangs instead.
    fn strands(&mut self, start: &State, schedule: &[Choice]) -> bool {
        let mut state = start.clone();
        schedule.iter().all(|&choice| self.machine.judged(&mut state, choice).is_ok())
            && self.machine.looks_empty(&state)
    }
}

/// Widens what no ordinary item changes, such as a count of drops that stops at its largest value.
fn statistics(machine: &mut Machine, reset: &State) -> Widening {
    let mut used = reset.clone();
    let _ = (machine.passes(&mut used), machine.fill(&mut used, machine.harness.capacity));
    let layout = machine.layout();
    Widening::new(layout.cells(), u32::MAX, |cell| {
        let named = layout
            .name(layout.address_of(cell))
            .filter(|named| named.array.is_none() && !named.is_pointer)?;
        let cells = named.addresses.filter_map(|address| layout.cell(address));
        let is_still = cells
            .into_iter()
            .all(|cell| used.world.memory.get(cell) == reset.world.memory.get(cell));
        is_still.then_some((
            cell as u32,
            MOST_VALUES.max(2 * machine.harness.capacity as u32 + 4),
            false,
        ))
    })
}
