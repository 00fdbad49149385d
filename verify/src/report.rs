//! The answer, as the command line's JSON and the page both have it.

use crate::board::Board;
use crate::causes::UsualCause;
use crate::job::Role;
use crate::program::Location;
use crate::run::{Cause, Stop};
use crate::source::Tree;
use serde::{Deserialize, Serialize};

/// From the best to the worst.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Safe,
    Unknown,
    #[default]
    Refused,
    Hangs,
    Fails,
}

impl Verdict {
    pub fn word(self) -> &'static str {
        ["safe", "unknown", "refused", "hangs", "fails"][self as usize]
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub verdict: Verdict,
    pub capacity: Option<usize>,
    /// What a full ring does with one more item.
    pub when_full: Option<String>,
    pub states: usize,
    pub scope: String,
    /// `as-written` or `optimised` for the build that broke, and `both` for a safe ring.
    pub build: Option<String>,
    /// The role that the schedule is for.
    pub role: Option<Role>,
    /// Each role that was checked, with its own verdict.
    pub roles: Vec<(Role, Verdict)>,
    /// How the schedule's start differs from reset.
    pub start: Option<String>,
    pub schedule: Vec<Step>,
    /// The schedule as a link writes it.
    pub run: String,
    /// The harm, or the reason for a refusal.
    pub fault: Option<Fault>,
    pub cause: Option<String>,
    /// The id of the lesson about the cause.
    pub lesson: Option<String>,
    /// Why the verdict is `unknown`.
    pub reason: Option<String>,
    /// The functions that touch what was checked, and were not run.
    pub unchecked: Vec<String>,
    pub warnings: Vec<String>,
    pub errors: Vec<Diagnostic>,
    pub glue: String,
    pub glue_was_guessed: bool,
    /// A ring had too many states, so it was searched only from near each wrap and level.
    pub searched_in_part: bool,
    /// The program's own sources that were compiled.
    pub files: Vec<String>,
    /// Those that were compiled with it.
    pub libraries: Vec<Library>,
    pub missing_libraries: Vec<MissingLibrary>,
    /// The rest is for a whole program. This is set exactly when the code was checked as one.
    pub board: Option<Board>,
    pub handlers: Vec<String>,
    pub shared: Vec<Shared>,
    /// Every fault, the worst first. `fault` is the first of them.
    pub findings: Vec<Finding>,
    /// What a `safe` depends on, and the code cannot show.
    pub conditions: Vec<Condition>,
    /// How many findings and conditions a `// ringside: intended` has answered.
    pub set_aside: usize,
    /// What to do about an `unknown` or a refusal.
    pub next: Option<String>,
    /// Every open window on whatever is harmed. A repair must close them all.
    #[serde(skip)]
    pub exposures: Vec<Exposure>,
    pub assumptions: Vec<String>,
    pub repair: Option<Repair>,
    /// How the verdict differs on another board.
    pub elsewhere: Option<String>,
    /// What else to try, if the program still misbehaves.
    pub usual_causes: Vec<UsualCause>,
}

impl Report {
    /// The finding in a sentence or two. After a compile error, clang's own words follow on new lines.
    pub fn summary(&self) -> String {
        match (&self.fault, self.capacity, &self.when_full) {
            (Some(fault), ..) => fault.message.clone(),
            _ if self.verdict == Verdict::Safe && !self.conditions.is_empty() => {
                let all: Vec<_> =
                    self.conditions.iter().map(|condition| &*condition.words).collect();
                format!("No interrupt can do harm, if {}.", all.join(", and if "))
            }
            _ if self.board.is_some() && self.verdict == Verdict::Safe => match &self.shared[..] {
                [] if self.handlers.is_empty() => {
                    "This program has no interrupt handler, so it shares nothing with one.".into()
                }
                [] => "Main and the handlers share no variable.".into(),
                [only] => format!(
                    "No interrupt can harm `{}`, the one variable that is shared.",
                    only.name
                ),
                all => format!(
                    "No interrupt can harm any of the {} variables that are shared.",
                    all.len()
                ),
            },
            (_, Some(capacity), Some(design))
                if self.verdict == Verdict::Safe && self.searched_in_part =>
            {
                format!(
                    "This ring was searched only in part, near each wrap and each level that it tests for, and no schedule there harms \
                     an item ({} states). It holds {capacity} items, and when full it {design}.",
                    self.states
                )
            }
            (_, Some(capacity), Some(design)) if self.verdict == Verdict::Safe => format!(
                "No schedule harms an item ({} states). It holds {capacity} items, and when full it {design}.",
                self.states
            ),
            _ => self.reason.clone().unwrap_or_default(),
        }
    }

    pub(crate) fn warn(&mut self, warning: String) {
        self.warnings.extend((!self.warnings.contains(&warning)).then_some(warning));
    }
}

/// A variable that more than one context uses.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shared {
    pub name: String,
    pub verdict: Verdict,
    pub writers: Vec<String>,
    pub readers: Vec<String>,
    pub why: String,
    /// The rule that keeps it safe.
    pub rule: Option<Rule>,
    pub declared: Place,
    pub is_array: bool,
    /// The interrupt does its harm between these two places, or is suspected of it.
    pub between: Option<[Place; 2]>,
}

/// Why something that is shared comes to no harm. From the plainest to the least plain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Rule {
    #[serde(rename = "one store")]
    OneStore,
    #[serde(rename = "locked")]
    Locked,
    #[serde(rename = "handed over")]
    HandedOver,
    #[serde(rename = "read again")]
    ReadAgain,
    #[serde(rename = "searched")]
    Searched,
}

impl Rule {
    pub fn name(self) -> &'static str {
        ["one store", "locked", "handed over", "read again", "searched"][self as usize]
    }

    /// The id of the lesson that teaches it.
    pub fn lesson(self) -> &'static str {
        ["baseline", "read-then-clear", "baseline", "wide-counter", "wide-index-small"]
            [self as usize]
    }
}

/// Harm that a run from reset has done.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    #[serde(flatten)]
    pub fault: Fault,
    /// `fails` or `hangs`.
    pub verdict: Verdict,
    /// The shared thing that is harmed, if it is about one.
    pub name: Option<String>,
    pub between: Option<[Place; 2]>,
    /// It takes an interrupt at just the wrong moment. Any other happens whenever the program comes there.
    pub is_rare: bool,
    pub runs: Option<ThreeRuns>,
    /// What to change, in words.
    pub advice: String,
    pub lesson: Option<String>,
}

/// What comes of the same interrupt just before a window, just after it, and inside it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ThreeRuns {
    /// What the three are, such as "`ticks` reads as".
    pub subject: String,
    pub earlier: String,
    pub later: String,
    pub here: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Condition {
    /// It completes "Safe, if …", and has no full stop.
    pub words: String,
    pub name: String,
    pub between: Option<[Place; 2]>,
    pub runs: Option<ThreeRuns>,
}

/// Two accesses by one context, with room for an interrupt between them.
#[derive(Clone, Debug, PartialEq)]
pub struct Exposure {
    pub kind: ExposureKind,
    /// The shared thing that each access is to, as its row names it.
    pub names: [String; 2],
    /// Where clang puts each: a load at its expression, a store at its operator, and a copy or a call at the call.
    pub between: [Place; 2],
    pub are_stores: [bool; 2],
    /// One of the lines also runs in a handler, or with interrupts off.
    pub may_be_masked: bool,
    /// A wait, or the end of a turn, may lie in between.
    pub spans_a_wait: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExposureKind {
    /// One access, in parts. Both places are the same.
    Split,
    /// Two loads, or two stores, of values that belong together.
    Pair,
    /// A load, and a store over what a handler has stored since.
    LostUpdate,
    /// A test, and a second load that relies on it.
    TestThenUse,
    /// A wait on something that is not `volatile`. Both places are the same.
    NotVolatile,
}

/// An edit of the user's files, which has been checked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Repair {
    /// What it does, in a sentence or two.
    pub words: String,
    #[serde(flatten)]
    pub change: Change,
    /// The changes to any other files.
    pub further: Vec<Change>,
    /// The program's, once edited.
    pub verdict: Verdict,
    /// The shared things that are no longer harmed.
    pub mended: Vec<String>,
    /// The findings that it does not mend.
    pub left: Vec<Finding>,
    /// What the edited program's `safe` depends on. Each completes "Safe, if …".
    pub conditions: Vec<String>,
    /// A schedule of the edited program, in which the interrupt that did harm comes again.
    pub run: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Change {
    pub file: String,
    /// All of the file, once edited.
    pub text: String,
    /// The hunks of a unified diff.
    pub diff: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Step {
    /// `main`, `isr`, `uart` or `dma`.
    pub actor: String,
    /// Which of them, where there are several.
    pub context: String,
    pub text: String,
    #[serde(flatten)]
    pub place: Place,
    /// This is where it went wrong.
    pub culprit: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fault {
    pub kind: String,
    pub message: String,
    #[serde(flatten)]
    pub place: Place,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub file: Option<String>,
    pub line: Option<u32>,
    pub column: Option<u32>,
    /// That line's text.
    pub source: Option<String>,
}

impl Place {
    pub(crate) fn of(tree: &Tree, location: Option<Location>) -> Self {
        location.map_or_else(Self::default, |Location { file, line, column }| Self {
            source: tree.line(&file, line).map(str::to_owned),
            file: Some(file.to_string()),
            line: Some(line),
            column: Some(column),
        })
    }
}

/// Why there is no verdict.
pub struct Refusal {
    pub kind: &'static str,
    pub message: String,
    pub location: Option<Location>,
    pub errors: Vec<Diagnostic>,
}

impl Refusal {
    /// The code has nothing that behaves as a queue. JSON calls it `refused` like the rest.
    pub const NO_RING: &str = "no-ring";
    /// Nothing is wrong with the code, so the verdict is `unknown`.
    pub const OUT_OF_TIME: &str = "out-of-time";
}

impl From<String> for Refusal {
    fn from(message: String) -> Self {
        Self { kind: "refused", message, location: None, errors: Vec::new() }
    }
}

impl From<Stop> for Refusal {
    fn from(Stop { cause, location }: Stop) -> Self {
        let message = match cause {
            Cause::Refused(message) => message,
            Cause::Fault(fault) => format!("It goes wrong while it is being set up. {fault}"),
            Cause::Doubt(what) => {
                format!("The code comes to {what}, which Ringside cannot follow.")
            }
        };
        Self { location, ..message.into() }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Library {
    pub name: String,
    pub folder: String,
}

/// A header that the program includes, and whose code was not checked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MissingLibrary {
    pub header: String,
    /// How to add it.
    pub advice: String,
}

/// One of clang's errors, at the user's own line.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Diagnostic {
    pub file: String,
    pub line: u32,
    pub column: u32,
    pub message: String,
}
