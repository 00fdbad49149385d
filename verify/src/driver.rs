//! What every check does, of a ring or of a whole program: compile, examine, and account for the sources.

use crate::board::Board;
use crate::clang::{Clang, Compilation};
use crate::explain::Stage;
use crate::job::{Job, Progress};
use crate::report::{Fault, Place, Refusal, Report, Verdict};
use crate::source::Tree;
use crate::{ring, whole};

/// What the code is checked as.
#[derive(Clone, Copy, PartialEq)]
pub enum Taken {
    AsARing,
    AsAProgram,
}

pub struct Checked {
    pub report: Report,
    /// Absent if there is no run to draw.
    pub stage: Option<Stage>,
}

impl Checked {
    pub(crate) fn refused(report: Report, refusal: Refusal, tree: Option<&Tree>) -> Self {
        if refusal.kind == Refusal::OUT_OF_TIME {
            let next = Some("Give it more time with --max-seconds.".into());
            let (verdict, reason) = (Verdict::Unknown, Some(refusal.message));
            return Self { report: Report { verdict, reason, next, ..report }, stage: None };
        }
        let place = tree.map(|tree| Place::of(tree, refusal.location)).unwrap_or_default();
        let kind = if refusal.kind == Refusal::NO_RING { "refused" } else { refusal.kind };
        let fault = Some(Fault { kind: kind.into(), message: refusal.message, place });
        let report = Report { verdict: Verdict::Refused, fault, errors: refusal.errors, ..report };
        Self { report, stage: None }
    }
}

pub fn check(
    job: &Job,
    taken: Taken,
    board: Board,
    clang: &mut dyn Clang,
    progress: &mut dyn FnMut(Progress),
) -> Checked {
    let is_a_program = taken == Taken::AsAProgram;
    let mut report = Report { board: is_a_program.then_some(board), ..Report::default() };
    let mut compilation = match Compilation::new(job, board, is_a_program, clang) {
        Ok(compilation) => compilation,
        Err(refusal) => return Checked::refused(report, refusal, None),
    };
    let result = match taken {
        Taken::AsARing => ring::examine(job, &mut compilation, &mut report, progress).map(Some),
        Taken::AsAProgram => whole::examine(job, &mut compilation, &mut report, progress),
    };
    report.warnings.extend(compilation.notes());
    compilation.account(&mut report);
    match result {
        Ok(stage) => Checked { report, stage },
        Err(refusal) => Checked::refused(report, refusal, Some(&compilation.tree)),
    }
}
