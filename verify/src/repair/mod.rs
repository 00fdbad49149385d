//! Mends torn values, lost updates and a missing `volatile`, by edits at clang's own source ranges.
//!
//! `locate` finds the checker's exposures in the `syntax`. `plan` closes each by `gather`, `enclose`,
//! a `snapshot` or a `reader`, as far as the `effects` of the code allow, and `write` turns that into text.
//! The result is offered only if it passes a new check, and does the same as before.

mod access;
mod again;
mod change;
mod copies;
mod edit;
mod effects;
mod enclose;
mod flag;
mod gather;
mod idiom;
mod layout;
mod locate;
mod lock;
mod names;
mod plan;
mod reader;
mod snapshot;
mod syntax;
#[cfg(test)]
mod tests;
mod volatile;
mod write;

use crate::board::Board;
use crate::clang::Clang;
use crate::driver::Checked;
use crate::explain::list;
use crate::job::{Deadline, File, Job};
use crate::report::{Change, Exposure, ExposureKind, Finding, Repair, Report, Verdict};
use crate::whole::Behaviour;
use edit::{Edit, rewritten};
use names::Names;
use std::collections::{BTreeMap, BTreeSet};
use syntax::Syntax;
use write::Writer;

/// One mend can bring another fault to light, as when a variable that is made volatile then tears.
const MOST_ROUNDS: usize = 4;

/// Something that is learnt by compiling and running a program.
type Finder<'a, T> = &'a mut dyn FnMut(&Job, &mut dyn Clang) -> T;

pub struct Repairer<'a> {
    pub board: Board,
    pub clang: &'a mut dyn Clang,
    /// No new round of mending starts after it.
    pub deadline: Deadline,
    pub recheck: Finder<'a, Checked>,
    /// What a program puts out when interrupts come only where main rests.
    pub behaviour: Finder<'a, Option<Behaviour>>,
}

/// A program with some mends in it.
struct Attempt {
    job: Job,
    checked: Checked,
    made_volatile: BTreeSet<String>,
    locked: BTreeSet<String>,
}

impl Repairer<'_> {
    /// `job` is as it was checked, and `originals` are its files as the user gave them.
    pub fn repair(&mut self, job: &Job, report: &Report, originals: &[File]) -> Option<Repair> {
        let worst = report.findings.first()?;
        let mut attempt = self.attempt(job, report, &BTreeSet::new())?;
        // Half a mend would only mislead, so what is still harmed is left as it was.
        let still_harmed = in_doubt(&attempt.checked.report);
        if attempt.touched().any(|name| still_harmed.contains(name)) {
            attempt = self.attempt(job, report, &still_harmed)?;
        }
        let after = &attempt.checked.report;
        let mended: Vec<_> = harmed(report).difference(&in_doubt(after)).cloned().collect();
        if mended.is_empty() || is_worse(report, after) || !self.does_the_same(job, &attempt.job) {
            return None;
        }
        let edited = job
            .files
            .iter()
            .chain(&job.headers)
            .zip(attempt.job.files.iter().chain(&attempt.job.headers));
        let mut changes = edited.filter(|(old, new)| old != new).map(|(old, new)| {
            Change::new(
                originals.iter().find(|file| file.name == old.name).unwrap_or(old),
                &new.text,
            )
        });
        let is_the_worst_mended = worst.name.as_ref().is_some_and(|name| mended.contains(name));
        let stage = attempt.checked.stage.as_mut().filter(|_| is_the_worst_mended);
        let run = stage.and_then(|stage| again::again(report, stage));
        let after = &attempt.checked.report;
        Some(Repair {
            words: attempt.words(),
            change: changes.next()?,
            further: changes.collect(),
            verdict: after.verdict,
            mended,
            left: report
                .findings
                .iter()
                .filter(|old| after.findings.iter().any(|new| is_like(old, new)))
                .cloned()
                .collect(),
            conditions: after.conditions.iter().map(|condition| condition.words.clone()).collect(),
            run,
        })
    }

    /// Mends and checks again until there is nothing more that it can do. `None` if it can do nothing.
    fn attempt(
        &mut self,
        job: &Job,
        report: &Report,
        left_alone: &BTreeSet<String>,
    ) -> Option<Attempt> {
        let checked = Checked { report: report.clone(), stage: None };
        let mut attempt = Attempt {
            job: job.clone(),
            checked,
            made_volatile: BTreeSet::new(),
            locked: BTreeSet::new(),
        };
        for _ in 0..MOST_ROUNDS {
            let Some(next) = self.mended(&attempt, left_alone) else { break };
            attempt = next;
        }
        (attempt.job != *job).then_some(attempt)
    }

    fn mended(&mut self, attempt: &Attempt, left_alone: &BTreeSet<String>) -> Option<Attempt> {
        let report = &attempt.checked.report;
        let is_wanted =
            |exposure: &&Exposure| !exposure.names.iter().any(|name| left_alone.contains(name));
        let exposures: Vec<_> = report.exposures.iter().filter(is_wanted).collect();
        if exposures.is_empty() || self.deadline.has_passed() {
            return None;
        }
        let (mut made_volatile, mut locked) =
            (attempt.made_volatile.clone(), attempt.locked.clone());
        let mut edits = BTreeMap::<String, Vec<Edit>>::new();
        let syntax = Syntax::new(&attempt.job, self.board, self.clang)?;

        for exposure in
            exposures.iter().filter(|exposure| exposure.kind == ExposureKind::NotVolatile)
        {
            let row = report.shared.iter().find(|row| row.name == exposure.names[0]);
            let declarations =
                row.and_then(|row| volatile::make_volatile(&syntax, exposure, &row.declared));
            for (file, edit) in declarations.into_iter().flatten() {
                edits.entry(file).or_default().push(edit);
                made_volatile.insert(exposure.names[0].clone());
            }
        }
        // What is volatile is locked in another way, so the locks wait for the next check.
        if edits.is_empty() {
            let (plans, mut names) = (plan::plans(&syntax, &exposures), Names::default());
            for plans in plans.chunk_by(|one, other| one.function.file == other.function.file) {
                let Some(written) = Writer::edits(&syntax, plans, &mut names) else { continue };
                edits.insert(plans[0].function.source.name.clone(), written);
                locked.extend(plans.iter().flat_map(plan::Plan::variables));
            }
        }
        drop(syntax);

        let mut job = attempt.job.clone();
        for file in job.files.iter_mut().chain(&mut job.headers) {
            if let Some(edits) = edits.remove(&file.name) {
                file.text = rewritten(&file.text, 0..file.text.len(), edits)?;
            }
        }
        let checked = (job != attempt.job).then(|| (self.recheck)(&job, self.clang))?;
        (checked.report.verdict != Verdict::Refused).then_some(Attempt {
            job,
            checked,
            made_volatile,
            locked,
        })
    }

    fn does_the_same(&mut self, before: &Job, after: &Job) -> bool {
        let before = (self.behaviour)(before, self.clang);
        before.is_some() && before == (self.behaviour)(after, self.clang)
    }
}

impl Attempt {
    fn touched(&self) -> impl Iterator<Item = &String> {
        self.made_volatile.iter().chain(&self.locked)
    }

    fn words(&self) -> String {
        let quoted = |names: &BTreeSet<String>| {
            let names: Vec<_> = names.iter().map(|name| format!("`{name}`")).collect();
            (!names.is_empty()).then(|| list(&names))
        };
        let declare = quoted(&self.made_volatile)
            .map(|names| format!("Declare {names} volatile, so that every read really happens."));
        let lock = quoted(&self.locked).map(|names| {
            format!(
                "Turn interrupts off for just the moment that it takes to read or change {names}."
            )
        });
        declare.into_iter().chain(lock).collect::<Vec<_>>().join(" ")
    }
}

fn harmed(report: &Report) -> BTreeSet<String> {
    let rows =
        report.shared.iter().filter(|row| matches!(row.verdict, Verdict::Fails | Verdict::Hangs));
    let findings = report.findings.iter().filter_map(|finding| finding.name.clone());
    rows.map(|row| row.name.clone()).chain(findings).collect()
}

/// What is harmed, or could not be proved safe.
fn in_doubt(report: &Report) -> BTreeSet<String> {
    let rows = report.shared.iter().filter(|row| row.verdict != Verdict::Safe);
    rows.map(|row| row.name.clone()).chain(harmed(report)).collect()
}

fn is_like(one: &Finding, other: &Finding) -> bool {
    (&one.name, &one.fault.kind) == (&other.name, &other.fault.kind)
}

/// It has a new fault, or something that was safe is no longer known to be.
fn is_worse(before: &Report, after: &Report) -> bool {
    let is_new = |finding: &Finding| !before.findings.iter().any(|old| is_like(old, finding));
    let was_safe = |name: &String| {
        before.shared.iter().all(|row| row.name != *name || row.verdict == Verdict::Safe)
    };
    after.findings.iter().any(is_new)
        || after.shared.iter().any(|row| row.verdict != Verdict::Safe && was_safe(&row.name))
}
