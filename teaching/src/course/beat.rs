use ringside_scheduler::Choice;
use ringside_scheduler::device::{Dma, Transmitter};
use ringside_stepper::{Outcome, Run, Setup};

/// One of the learner's buttons.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Press {
    StepMain,
    /// Main runs to the end of its call.
    Put,
    Fire,
    StepIsr,
    FinishByte,
    /// The second handler runs.
    FireSecond,
    DmaWrites,
}

const LETTERS: [(char, Press); 7] = [
    ('m', Press::StepMain),
    ('p', Press::Put),
    ('i', Press::Fire),
    ('s', Press::StepIsr),
    ('f', Press::FinishByte),
    ('r', Press::FireSecond),
    ('x', Press::DmaWrites),
];

impl Press {
    pub fn letter(self) -> char {
        LETTERS[self as usize].0
    }

    pub fn from_letter(letter: char) -> Option<Self> {
        LETTERS.iter().find(|entry| entry.0 == letter).map(|entry| entry.1)
    }

    pub fn choice(self) -> Choice {
        match self {
            Self::StepMain | Self::Put => Choice::Main,
            Self::Fire => Choice::ISR,
            Self::StepIsr => Choice::ISR_ACCESS,
            Self::FinishByte => Transmitter::FINISHES,
            Self::FireSecond => Choice::Run(1),
            Self::DmaWrites => Dma::WRITES,
        }
    }

    /// Whether it could be made. An interrupt that was waiting runs as soon as it can.
    pub fn make(self, run: &mut Run) -> bool {
        let was_made = run.choose(self.choice()).is_ok();
        while self == Self::Put && !run.machine().main.is_idle() && run.choose(Choice::Main).is_ok()
        {
        }
        if self.choice() == Choice::Main && was_made && run.machine().holds_main_up() {
            let _ = run.choose(Choice::ISR);
        }
        was_made
    }
}

/// How much is on the screen. From `Row` on, each adds one thing to the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reveal {
    Row,
    Indices,
    Ring,
    Spare,
    Code,
    Memory,
    Timeline,
}

/// What a beat has beside its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extra {
    None,
    Checker,
    /// The ring is drawn large, as two territories.
    Territories(Focus),
    /// The rest draw themselves.
    Opening,
    Sweep,
    TwoLeds,
    Sketch,
    Order,
    Spot,
}

/// Which code stands beside the territories.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Focus {
    /// None yet.
    Picture,
    /// The lines that fill a slot and move `tail`.
    Filling,
    /// The lines that look for room.
    Testing,
    /// Main's steps, with the interrupt in whichever gap the learner puts it.
    Gaps,
    /// A waiting loop, and what a compiler makes of it.
    Waiting,
    /// No code and no caption.
    Summary,
    /// Both functions, told in loads and stores.
    Everything,
}

#[derive(Debug)]
pub struct Beat {
    /// Its name in links, and of its text.
    pub id: &'static str,
    /// Counted from 1.
    pub chapter: u8,
    /// `None` carries on from where the script of the beat before ends.
    pub(super) setup: Option<fn() -> Setup>,
    /// Presses that have been made before the beat begins.
    pub(super) prelude: &'static str,
    /// Presses by their letters. A `?` asks for a prediction before the next, and a capital is one
    /// that the chip makes by itself.
    pub(super) script: &'static str,
    /// With a goal, the learner presses freely and the script is one way there.
    pub(super) goal: Option<fn(&Run) -> bool>,
    pub buttons: &'static [Press],
    pub reveal: Reveal,
    /// How much is on the screen until the learner asks for more.
    pub brief: Reveal,
    /// The variables that are on the screen until then.
    pub variables: &'static [&'static str],
    pub extra: Extra,
    /// Only a link leads to it.
    pub is_aside: bool,
    /// The beat of an earlier release that it stands for, in saved progress.
    pub formerly: Option<&'static str>,
}

impl PartialEq for Beat {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Beat {
    pub fn script(&self) -> Vec<Press> {
        presses(self.script)
    }

    /// Whether the chip makes the press with this number by itself.
    pub(super) fn is_automatic(&self, press: usize) -> bool {
        let mut letters = self.script.chars().filter(char::is_ascii_alphabetic);
        letters.nth(press).is_some_and(|letter| letter.is_ascii_uppercase())
    }

    /// How many presses come before the question.
    pub fn question_at(&self) -> Option<usize> {
        self.script.find('?')
    }
}

pub(super) fn presses(letters: &str) -> Vec<Press> {
    letters.chars().filter_map(|letter| Press::from_letter(letter.to_ascii_lowercase())).collect()
}

/// An answer to "the interrupt fires now: what does it do?"
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prediction {
    TakesNothing,
    TakesAnItem,
    BacksOff,
}

impl Prediction {
    /// The right answer, found by firing the interrupt.
    pub(super) fn actual(run: &Run) -> Self {
        let step = run.machine().clone().step(Choice::ISR);
        match step.and_then(|step| step.outcome) {
            Some(Outcome::Took(_)) => Self::TakesAnItem,
            Some(Outcome::Underrun) => Self::BacksOff,
            _ => Self::TakesNothing,
        }
    }
}
