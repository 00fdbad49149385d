use ringside_stepper::serial::{TRANSMIT, on_a_transmitter};
use ringside_stepper::{GOOD, Program, Setup, Side, Start};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    FirstSteps,
    Ordering,
    Ownership,
    Atomicity,
    FullOrEmpty,
    Pacing,
    TwoCores,
    Serial,
    Counters,
    Everyday,
    Handlers,
    Dma,
}

/// How hard it is to find the schedule that matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Easy,
    Medium,
    Hard,
}

impl Group {
    /// Its name, and the question that its lessons ask.
    pub fn heading(self) -> (&'static str, &'static str) {
        match self {
            Self::FirstSteps => ("First steps", "What does the good ring rely on?"),
            Self::Ordering => ("Ordering", "Which access has to come first?"),
            Self::Ownership => ("Ownership", "Who may store each variable?"),
            Self::Atomicity => ("In one piece", "What does the other side see halfway through?"),
            Self::FullOrEmpty => ("Full or empty", "How do two indices tell them apart?"),
            Self::TwoCores => ("Two cores", "What changes when both sides run at once?"),
            Self::Serial => ("Serial ports", "Who starts the transmitter, and who stops it?"),
            Self::Counters => ("One variable", "Can a simple counter go wrong?"),
            Self::Everyday => ("Everyday sketches", "What else can go wrong between two steps?"),
            Self::Handlers => ("More than one interrupt", "Who may interrupt whom?"),
            Self::Dma => ("DMA", "What if the producer cannot be stopped?"),
            Self::Pacing => ("Pacing", "Does the backoff keep its promises?"),
        }
    }
}

#[derive(Debug)]
pub struct Lesson {
    pub id: &'static str,
    pub group: Group,
    pub level: Level,
    /// Neither the title nor `change` gives the verdict away.
    pub title: &'static str,
    pub change: &'static str,
    pub program: &'static Program,
    pub repair: Option<&'static Program>,
    /// Who may produce. The lesson opens with the first.
    pub roles: &'static [Side],
    pub slots: u16,
    /// Adds the lesson's hardware, pacing, start or bound to a plain set-up.
    pub arrange: fn(Setup) -> Setup,
    /// GitHub issues or pull requests, as `owner/repository#number`.
    pub reports: &'static [&'static str],
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum SetupError {
    #[error("in {0}, only main can be the producer")]
    Role(&'static str),
    #[error("{id} needs a power of two from 2 to {most} slots, not {slots}")]
    Slots { id: &'static str, most: u16, slots: u32 },
}

impl Lesson {
    pub(super) const fn new(
        id: &'static str,
        group: Group,
        level: Level,
        title: &'static str,
        change: &'static str,
    ) -> Self {
        Self {
            id,
            group,
            level,
            title,
            change,
            program: &GOOD,
            repair: None,
            roles: &[Side::Main, Side::Isr],
            slots: 4,
            arrange: |setup| setup,
            reports: &[],
        }
    }

    /// One about a change to the serial driver.
    pub(super) const fn serial(
        id: &'static str,
        level: Level,
        title: &'static str,
        change: &'static str,
    ) -> Self {
        Self {
            program: &TRANSMIT,
            roles: &[Side::Main],
            // Every race needs a busy transmitter, and this saves the learner twenty steps.
            arrange: |setup| {
                on_a_transmitter(Setup {
                    start: Start { passed: 2, waiting: 1, ..Start::RESET },
                    ..setup
                })
            },
            ..Self::new(id, Group::Serial, level, title, change)
        }
    }

    /// One whose program has a cast of its own.
    pub(super) const fn with_cast(
        self,
        program: &'static Program,
        repair: Option<&'static Program>,
    ) -> Self {
        Self { program, repair, roles: &[Side::Main], ..self }
    }

    /// The set-up at the lesson's own size.
    pub fn setup(&self, producer: Side) -> Setup {
        self.arranged(producer, self.slots)
    }

    pub fn setup_with(&self, producer: Side, slots: u32) -> Result<Setup, SetupError> {
        /// A DMA lesson copies a whole ring in one call, and a call's length is limited.
        const MOST_WITH_A_CAST: u16 = 16;
        let has_cast = self.program.cast.is_some();
        let most =
            self.program.layout.max_slots().min(if has_cast { MOST_WITH_A_CAST } else { u16::MAX });
        // A cast says for itself who produces.
        let producer = if has_cast { self.roles[0] } else { producer };
        if !self.roles.contains(&producer) {
            return Err(SetupError::Role(self.id));
        }
        if slots != self.slots.into()
            && (!slots.is_power_of_two() || !(2..=most.into()).contains(&slots))
        {
            return Err(SetupError::Slots { id: self.id, most, slots });
        }
        Ok(self.arranged(producer, slots as u16))
    }

    /// The same set-up, running the repair.
    pub fn repaired(&self, producer: Side) -> Option<Setup> {
        self.repair.map(|program| Setup { program, ..self.setup(producer) })
    }

    fn arranged(&self, producer: Side, slots: u16) -> Setup {
        (self.arrange)(Setup { program: self.program, ..Setup::plain(slots, producer) })
    }
}

impl PartialEq for Lesson {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}
