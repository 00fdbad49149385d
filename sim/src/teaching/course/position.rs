use super::{BEATS, Beat, Prediction, Press};
use crate::interleaving::scheduler::Choice;
use crate::interleaving::stepper::Run;

/// What `beat=N` opened in the first release's walkthrough, as a beat and its presses.
const WALKTHROUGH: [(&str, &str); 11] = [
    ("empty", ""),
    ("empty", "i"),
    ("room", "m"),
    ("first-byte", "m"),
    ("second-byte", "m"),
    ("third-byte", "m"),
    ("publish", "m"),
    ("reserve", "p"),
    ("start", "mm"),
    ("late", "i"),
    ("recap", ""),
];

/// What `chapter=N` opens, from 1.
const CHAPTER_LINKS: [&str; 8] =
    ["share", "lock", "queue", "empty", "reserve", "sketch", "wire", "two-handlers"];

/// How an interrupt has missed what a beat asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Miss {
    /// Main had not begun.
    Early,
    /// Main was in the middle of a call.
    Midway,
    /// Main had finished.
    Late,
}

impl Miss {
    pub fn key(self) -> &'static str {
        ["early", "midway", "late"][self as usize]
    }
}

/// A place in the course: a beat, and what has been pressed in it.
#[derive(Clone, Debug, PartialEq)]
pub struct Position {
    number: usize,
    presses: Vec<Press>,
    run: Run,
}

impl Position {
    /// The start of the beat with this number in [`BEATS`].
    pub fn at(number: usize) -> Self {
        let run = match BEATS[number].setup {
            Some(setup) => Run::new(setup()),
            None => Self::finished(number - 1).run,
        };
        Self { number, presses: Vec::new(), run }
    }

    pub fn of_chapter(chapter: u8) -> Option<Self> {
        BEATS.iter().position(|beat| beat.chapter == chapter).map(Self::at)
    }

    pub fn of_chapter_link(chapter: usize) -> Option<Self> {
        Self::named(CHAPTER_LINKS.get(chapter.checked_sub(1)?)?)
    }

    pub fn named(id: &str) -> Option<Self> {
        BEATS.iter().position(|beat| beat.id == id).map(Self::at)
    }

    pub fn of_walkthrough(beat: usize) -> Option<Self> {
        let (id, presses) = WALKTHROUGH.get(beat)?;
        Self::named(id)?.after_letters(presses)
    }

    fn finished(number: usize) -> Self {
        Self::at(number).after_all(&BEATS[number].script())
    }

    fn after_all(self, presses: &[Press]) -> Self {
        presses.iter().fold(self, |position, &press| position.after(press).unwrap_or(position))
    }

    /// `None` if one of them is not a press, or is not allowed.
    pub fn after_letters(mut self, letters: &str) -> Option<Self> {
        letters
            .chars()
            .all(|letter| Press::from_letter(letter).is_some_and(|press| self.make(press)))
            .then_some(self)
    }

    pub fn after(&self, press: Press) -> Option<Self> {
        let mut next = self.clone();
        next.make(press).then_some(next)
    }

    fn make(&mut self, press: Press) -> bool {
        let was_made = self.allows(press) && press.make(&mut self.run);
        self.presses.extend(was_made.then_some(press));
        was_made
    }

    pub fn allows(&self, press: Press) -> bool {
        let beat = self.beat();
        let is_offered = match beat.goal {
            Some(_) => beat.buttons.contains(&press),
            None => self.scripted() == Some(press),
        };
        is_offered && self.run.machine().allows(press.choice())
    }

    /// The script's next press, while the learner has kept to it.
    pub fn scripted(&self) -> Option<Press> {
        self.beat().script().strip_prefix(&self.presses[..])?.first().copied()
    }

    pub fn is_done(&self) -> bool {
        self.beat().goal.map_or(self.scripted().is_none(), |goal| goal(&self.run))
    }

    /// One press on, as a presenter's clicker goes. A learner who has strayed starts the beat again.
    pub fn forward(&self) -> Option<Self> {
        if self.is_done() {
            return self.next_beat();
        }
        self.scripted().map_or(Some(Self::at(self.number)), |press| self.after(press))
    }

    pub fn next_beat(&self) -> Option<Self> {
        (self.number + 1..BEATS.len()).find(|&next| self.leads_to(next)).map(Self::at)
    }

    fn leads_to(&self, number: usize) -> bool {
        self.beat().is_aside || !BEATS[number].is_aside
    }

    /// Set if the latest press was an interrupt that is not in the script, and the goal is still to reach.
    pub fn miss(&self) -> Option<Miss> {
        let has_strayed = self.presses.last() == Some(&Press::Fire)
            && !self.is_done()
            && self.scripted().is_none();
        has_strayed.then(|| match self.presses.iter().any(|press| press.choice() == Choice::Main) {
            false => Miss::Early,
            true if self.run.machine().main.is_idle() => Miss::Late,
            true => Miss::Midway,
        })
    }

    pub fn back(&self) -> Option<Self> {
        match self.presses.split_last() {
            Some((_, earlier)) => Some(Self::at(self.number).after_all(earlier)),
            None => (0..self.number).rfind(|&earlier| self.leads_to(earlier)).map(Self::finished),
        }
    }

    /// The latest position in this run that has made at most `cursor` steps.
    pub fn rewound_to(&self, cursor: usize) -> Self {
        let mut position = self.clone();
        while position.run.cursor() > cursor
            && let Some(earlier) = position.back()
        {
            position = earlier;
        }
        position
    }

    /// The right answer to the beat's question, once it has been asked, and whether it is still open.
    pub fn question(&self) -> Option<(Prediction, bool)> {
        let asked_at = self.beat().question_at()?;
        let then = Self::at(self.number).after_all(self.presses.get(..asked_at)?);
        Some((Prediction::actual(&then.run), self.presses.len() == asked_at))
    }

    pub fn number(&self) -> usize {
        self.number
    }

    pub fn beat(&self) -> &'static Beat {
        &BEATS[self.number]
    }

    pub fn letters(&self) -> String {
        self.presses.iter().map(|press| press.letter()).collect()
    }

    pub fn run(&self) -> &Run {
        &self.run
    }
}
