use super::beat::presses;
use super::{BEATS, Beat, Extra, Focus, Prediction, Press};
use ringside_scheduler::Choice;
use ringside_stepper::Run;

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
    /// How many of main's steps come before the interrupt, once the learner has moved it.
    gap: Option<usize>,
    presses: Vec<Press>,
    run: Run,
}

impl Position {
    /// The start of the beat with this number in [`BEATS`].
    pub fn at(number: usize) -> Self {
        let mut run = match BEATS[number].setup {
            Some(setup) => Run::new(setup()),
            None => Self::finished(number - 1).run,
        };
        for press in presses(BEATS[number].prelude) {
            press.make(&mut run);
        }
        Self { number, gap: None, presses: Vec::new(), run }
    }

    pub fn of_chapter(chapter: u8) -> Option<Self> {
        BEATS.iter().position(|beat| beat.chapter == chapter && !beat.is_aside).map(Self::at)
    }

    pub fn of_chapter_link(chapter: usize) -> Option<Self> {
        Self::named(CHAPTER_LINKS.get(chapter.checked_sub(1)?)?)
    }

    pub fn named(id: &str) -> Option<Self> {
        let successor = || BEATS.iter().position(|beat| beat.formerly == Some(id));
        BEATS.iter().position(|beat| beat.id == id).or_else(successor).map(Self::at)
    }

    pub fn of_walkthrough(beat: usize) -> Option<Self> {
        let (id, presses) = WALKTHROUGH.get(beat)?;
        Self::named(id)?.after_letters(presses)
    }

    fn finished(number: usize) -> Self {
        Self::at(number).after_all(&BEATS[number].script())
    }

    fn after_all(mut self, presses: &[Press]) -> Self {
        for &press in presses {
            self.make(press);
        }
        self
    }

    /// The same beat and gap, after other presses.
    fn replayed(&self, presses: &[Press]) -> Self {
        Self { gap: self.gap, ..Self::at(self.number) }.after_all(presses)
    }

    /// A leading digit is the gap. `None` if a letter is not a press, or is not allowed.
    pub fn after_letters(mut self, mut letters: &str) -> Option<Self> {
        if let Some(gap) = letters.chars().next().and_then(|first| first.to_digit(10)) {
            self = self.with_gap(gap as usize)?.replayed(&[]);
            letters = &letters[1..];
        }
        letters
            .chars()
            .all(|letter| Press::from_letter(letter).is_some_and(|press| self.make(press)))
            .then_some(self)
    }

    /// With whatever the chip then does by itself.
    pub fn after(&self, press: Press) -> Option<Self> {
        let mut next = self.clone();
        if !next.make(press) {
            return None;
        }
        match next.scripted() {
            Some(own) if next.beat().is_automatic(next.presses.len()) => next.after(own),
            _ => Some(next),
        }
    }

    /// The beat's own, with the ISR's steps moved to the learner's gap.
    pub fn script(&self) -> Vec<Press> {
        let script = self.beat().script();
        let Some(gap) = self.gap else { return script };
        let (of_the_isr, rest): (Vec<_>, Vec<_>) =
            script.into_iter().partition(|&press| press == Press::StepIsr);
        [&rest[..gap], &of_the_isr, &rest[gap..]].concat()
    }

    /// How many of main's steps come before the ISR's.
    pub fn gap(&self) -> usize {
        self.script().iter().take_while(|&&press| press == Press::StepMain).count()
    }

    /// The moment at which the interrupt comes in that gap, if the learner may put it there.
    pub fn with_gap(&self, gap: usize) -> Option<Self> {
        let steps = self.script().iter().filter(|&&press| press == Press::StepMain).count();
        let is_open = self.beat().extra == Extra::Territories(Focus::Gaps) && gap <= steps;
        is_open.then(|| Self { gap: Some(gap), ..self.clone() }.scrubbed_to(gap))
    }

    /// After that many of the script's presses.
    pub fn scrubbed_to(&self, presses: usize) -> Self {
        let script = self.script();
        self.replayed(&script[..presses.min(script.len())])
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
        self.script().strip_prefix(&self.presses[..])?.first().copied()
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
        let by_hand = (0..self.presses.len()).rfind(|&press| !self.beat().is_automatic(press));
        match by_hand {
            Some(latest) => Some(self.replayed(&self.presses[..latest])),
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
        let gap = self.gap.and_then(|gap| char::from_digit(gap as u32, 10));
        gap.into_iter().chain(self.presses.iter().map(|press| press.letter())).collect()
    }

    pub fn presses(&self) -> &[Press] {
        &self.presses
    }

    pub fn run(&self) -> &Run {
        &self.run
    }
}
