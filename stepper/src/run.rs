use super::{Access, Machine, Setup, Step};
use ringside_scheduler::{Choice, MAX_STEPS, ScheduleError};
use std::rc::Rc;

/// Seeking replays at most this many steps.
const SNAPSHOT_EVERY: usize = 64;

/// A schedule and a place in it. Cloning shares the steps.
#[derive(Clone, Debug)]
pub struct Run {
    choices: Vec<Choice>,
    steps: Vec<Rc<Step>>,
    snapshots: Vec<Rc<Machine>>,
    cursor: usize,
    machine: Machine,
}

impl PartialEq for Run {
    fn eq(&self, other: &Self) -> bool {
        (self.cursor, self.setup(), &self.choices) == (other.cursor, other.setup(), &other.choices)
    }
}

impl Run {
    pub fn new(setup: Setup) -> Self {
        let machine = Machine::new(setup);
        let snapshots = vec![Rc::new(machine.clone())];
        Self { choices: Vec::new(), steps: Vec::new(), snapshots, cursor: 0, machine }
    }

    /// Makes each choice in turn. On an error, the steps before it are kept.
    pub fn extend(&mut self, choices: &[Choice]) -> Result<(), ScheduleError> {
        choices.iter().try_for_each(|&choice| self.choose(choice))
    }

    /// The same for a schedule from a version 1 link, in which `UCSR0B |= …` was one step. Gives the
    /// cursor after each of its steps.
    pub fn extend_from_version_1(
        &mut self,
        choices: &[Choice],
    ) -> (Vec<usize>, Result<(), ScheduleError>) {
        let mut cursors = vec![self.cursor];
        let made = (1..).zip(choices).try_for_each(|(number, &choice)| {
            self.choose(choice).map_err(|error| {
                if error == ScheduleError::TooLong {
                    error
                } else {
                    ScheduleError::Impossible(number)
                }
            })?;
            if self
                .past()
                .last()
                .and_then(|step| step.accesses.last())
                .is_some_and(Access::begins_an_update)
            {
                self.choose(choice)?;
            }
            cursors.push(self.cursor);
            Ok(())
        });
        (cursors, made)
    }

    /// Makes a choice at the cursor, in place of any steps that were undone.
    pub fn choose(&mut self, choice: Choice) -> Result<(), ScheduleError> {
        if self.cursor >= MAX_STEPS {
            return Err(ScheduleError::TooLong);
        }
        let step = self.machine.step(choice).ok_or(ScheduleError::Impossible(self.cursor + 1))?;
        self.choices.truncate(self.cursor);
        self.steps.truncate(self.cursor);
        self.snapshots.truncate(self.cursor / SNAPSHOT_EVERY + 1);
        self.choices.push(choice);
        self.steps.push(Rc::new(step));
        self.cursor += 1;
        if self.cursor.is_multiple_of(SNAPSHOT_EVERY) {
            self.snapshots.push(Rc::new(self.machine.clone()));
        }
        Ok(())
    }

    /// Adds up to `count` random steps. Main is favoured, since it needs six for each item.
    pub fn choose_randomly(&mut self, seed: u64, count: usize) {
        let mut random = fastrand::Rng::with_seed(seed);
        for _ in 0..count {
            let weight = |choice| if choice == Choice::Main { 5 } else { 1 };
            let bag: Vec<Choice> =
                self.machine.choices().flat_map(|c| std::iter::repeat_n(c, weight(c))).collect();
            // Not `usize`, whose draws differ between the page and a 64-bit host.
            if bag.is_empty() || self.choose(bag[random.u8(..bag.len() as u8) as usize]).is_err() {
                return;
            }
        }
    }

    pub fn seek(&mut self, position: usize) {
        self.cursor = position.min(self.choices.len());
        let snapshot = self.cursor / SNAPSHOT_EVERY;
        self.machine = Machine::clone(&self.snapshots[snapshot]);
        for &choice in &self.choices[snapshot * SNAPSHOT_EVERY..self.cursor] {
            self.machine.step(choice);
        }
    }

    pub fn setup(&self) -> &Setup {
        &self.machine.setup
    }

    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    pub fn cursor(&self) -> usize {
        self.cursor
    }

    /// The whole schedule, undone steps included.
    pub fn choices(&self) -> &[Choice] {
        &self.choices
    }

    pub fn steps(&self) -> &[Rc<Step>] {
        &self.steps
    }

    /// The steps up to the cursor.
    pub fn past(&self) -> &[Rc<Step>] {
        &self.steps[..self.cursor]
    }
}
