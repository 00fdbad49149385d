//! What the user asks to have checked.

use crate::board::{Board, Cpu};
use ringside_stepper::listing::{Language, Listing};
use ringside_stepper::{Hardware, Setup, Side};
use serde::{Deserialize, Serialize};
use std::time::Duration;

/// Who produces, or which way a UART's bytes go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    Main,
    Isr,
    Tx,
    Rx,
}

impl Role {
    pub(crate) fn main_produces(self) -> bool {
        matches!(self, Self::Main | Self::Tx)
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Main => "main producing and the ISR consuming",
            Self::Isr => "the ISR producing and main consuming",
            Self::Tx => "main sending through the UART's transmit interrupt",
            Self::Rx => "main reading from the UART's receive interrupt",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct File {
    pub name: String,
    pub text: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Job {
    pub files: Vec<File>,
    /// Found near the files. Each counts only if it is included.
    pub headers: Vec<File>,
    /// Without it, it is guessed.
    pub glue: Option<File>,
    pub cpu: Cpu,
    /// Without it, it is told from the code. With it, `cpu` is not looked at.
    pub board: Option<Board>,
    /// Without it, every role that the code can have is checked.
    pub role: Option<Role>,
    /// It is checked as a ring, even if it is a whole program.
    pub is_a_ring: bool,
    /// Each as `NAME` or `NAME=VALUE`.
    pub defines: Vec<String>,
    /// The most states in one search, if not the usual number.
    pub max_states: Option<usize>,
    /// The longest that the check may take, if not the usual time.
    pub max_seconds: Option<u64>,
    /// Set once the check has begun, so that every later look at the code ends by the same time.
    #[serde(skip)]
    pub deadline: Option<Deadline>,
    #[serde(skip)]
    pub shortcuts: Shortcuts,
}

/// When a check is to stop, with what it has settled by then.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Deadline {
    start: web_time::Instant,
    allowed: Duration,
    /// Of the whole check.
    pub seconds: u64,
}

impl Deadline {
    const USUAL_SECONDS: u64 = 60;

    /// It counts from now, unless the check has begun.
    pub fn of(job: &Job) -> Self {
        let seconds = job.max_seconds.unwrap_or(Self::USUAL_SECONDS);
        let allowed = Duration::from_secs(seconds);
        job.deadline.unwrap_or_else(|| Self { start: web_time::Instant::now(), allowed, seconds })
    }

    /// A little sooner, for a step that would take all the time from those after it.
    pub fn with_time_to_spare(self) -> Self {
        Self { allowed: self.allowed / 5 * 4, ..self }
    }

    pub fn has_passed(self) -> bool {
        self.start.elapsed() >= self.allowed
    }
}

/// The ways in which a search saves work. Tests switch each off, and expect the same verdict.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shortcuts {
    /// Tries an interrupt only where it can matter, keeps in a state only what can, and searches two builds at once.
    pub reduces: bool,
    /// Tells items apart by tags, and not by their values.
    pub tags_items: bool,
    /// Searches from a few starts, as for a huge ring, even where the whole search would fit.
    pub always_cuts_short: bool,
}

impl Default for Shortcuts {
    fn default() -> Self {
        Self { reduces: true, tags_items: true, always_cuts_short: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "stage", rename_all = "kebab-case")]
pub enum Progress {
    Compiling,
    Guessing,
    Searching { states: usize },
}

impl Job {
    /// Whether the user has said how to put and get. Glue that only supplies helpers leaves that to a guess.
    pub(crate) fn has_glue(&self) -> bool {
        self.files
            .iter()
            .chain(&self.glue)
            .any(|file| file.text.contains("ringside_put") || file.text.contains("ringside_get"))
    }

    /// A lesson's C, if there is a model of it here.
    pub fn of_lesson(setup: &Setup) -> Option<Self> {
        let listing = Listing::new(&setup.for_verifying()?);
        Some(Self {
            files: vec![File { name: "ring.c".into(), text: listing.file(Language::C) }],
            glue: Some(File { name: "glue".into(), text: listing.glue() }),
            role: Some(match (setup.hardware, setup.producer) {
                (Hardware::Transmitter, _) => Role::Tx,
                (_, Side::Main) => Role::Main,
                (_, Side::Isr) => Role::Isr,
            }),
            ..Self::default()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_look_shares_one_deadline_and_the_searches_leave_some_of_it() {
        let mut deadline = Deadline::of(&Job { max_seconds: Some(50), ..Job::default() });
        deadline.start -= Duration::from_secs(45);
        let later = Deadline::of(&Job { deadline: Some(deadline), ..Job::default() });
        assert!(later.with_time_to_spare().has_passed() && !later.has_passed());
    }
}
