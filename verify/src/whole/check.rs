//! From a whole program to a report.

use super::case::Case;
use super::project::inventory_of;
use super::report::{Account, some_of, task_trouble};
use super::rules::Wait;
use super::witness::{Behaviour, Hunter};
use crate::board::Board;
use crate::clang::{Build, Clang, Compilation};
use crate::explain::Stage;
use crate::job::{Deadline, Job, Progress};
use crate::report::{Refusal, Report};

const HUNT_FOR_CACHING: usize = 20_000;

/// What the program puts out in a few fixed runs, in which no interrupt comes at a bad moment.
pub fn behaviour(job: &Job, board: Board, clang: &mut dyn Clang) -> Option<Behaviour> {
    let mut compilation = Compilation::new(job, board, true, clang).ok()?;
    let inventory = inventory_of(&mut compilation, Build::AsWritten, Deadline::of(job)).ok()?;
    Some(Hunter::new(&inventory, Deadline::of(job)).ok()?.behaviour())
}

pub fn examine(
    job: &Job,
    compilation: &mut Compilation<'_>,
    report: &mut Report,
    progress: &mut dyn FnMut(Progress),
) -> Result<Option<Stage>, Refusal> {
    let result = examine_both_builds(job, compilation, report, progress);
    if !compilation.missing_headers.is_empty() {
        let headers = some_of(compilation.missing_headers.clone());
        let are = if compilation.missing_headers.len() == 1 { "is" } else { "are" };
        report.assumptions.insert(0, format!("{headers} {are} not here, so what the code uses from there was made up from how it is used."));
    }
    result
}

fn examine_both_builds(
    job: &Job,
    compilation: &mut Compilation<'_>,
    report: &mut Report,
    progress: &mut dyn FnMut(Progress),
) -> Result<Option<Stage>, Refusal> {
    let deadline = Deadline::of(job);
    progress(Progress::Compiling);
    let inventory = inventory_of(compilation, Build::AsWritten, deadline)?;
    let tree = compilation.tree.clone();
    if let Some(trouble) = task_trouble(&inventory) {
        report.lesson = Some("two-cores".into());
        report.next = Some("Guard what the tasks share with a queue or a mutex. To check the interrupts alone, take the tasks out of a copy.".into());
        return Err(trouble.into());
    }
    let mut written = Case::open(inventory, job, &tree, deadline)?;
    written.settle(job, Build::AsWritten, deadline.with_time_to_spare(), progress);
    written.hunt_for_certain_harm();
    let mut account = Account::of(&written, Build::AsWritten, &tree, job)?;
    (report.states, report.build) = (written.states, Some("both".into()));

    // Where every access that an interrupt can come near is volatile, optimising changes none of them.
    let hoistable: Vec<&Wait> =
        written.waits.iter().filter(|wait| wait.may_be_hoisted && wait.writers != 0).collect();
    let is_plain = written.inventory.shared.iter().any(|&place| written.inventory.is_plain(place));
    let mut optimised = None;
    if is_plain && (!account.has_harm() || !hoistable.is_empty()) {
        optimised = inventory_of(compilation, Build::Optimised, deadline)
            .and_then(|inventory| Case::open(inventory, job, &tree, deadline))
            .ok();
        let hunter =
            optimised.as_mut().filter(|_| !hoistable.is_empty()).map(|case| &mut case.hunter);
        match hunter.and_then(|hunter| {
            hunter.hang_from_caching(&mut written.hunter, &hoistable, HUNT_FOR_CACHING)
        }) {
            Some((number, witness)) => {
                account.add_cached_wait(&written, hoistable[number], witness, &tree)
            }
            None => {
                hoistable.iter().for_each(|wait| account.add_hoistable_wait(&written, wait, &tree))
            }
        }
        let second = optimised.as_mut().filter(|_| !account.has_harm()).and_then(|case| {
            case.settle(job, Build::Optimised, deadline, progress);
            report.states += case.states;
            Account::of(case, Build::Optimised, &tree, job).ok()
        });
        if !second.is_some_and(|second| account.take_in_optimised(second, &written, &tree)) {
            report.build = Some(Build::AsWritten.name().into());
        }
    }
    account.write(written, optimised, &tree, report)
}
