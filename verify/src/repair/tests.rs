//! What a repair must pass before it is offered.

use super::*;
use crate::clang::Installed;
use crate::driver::{Taken, check};
use crate::whole;

const SKETCH: &str = "volatile long n;\nvoid tick() { n++; }\n\
    void setup() { attachInterrupt(0, tick, RISING); }\nvoid loop() { Serial.println(n); }\n";

/// `spoil` changes what each new check finds, and `run_instead` gives the program whose outputs are taken.
fn is_offered(
    spoil: impl Fn(&Report, &mut Report),
    run_instead: impl Fn(&Job) -> Option<Job>,
) -> bool {
    let job =
        Job { files: vec![File { name: "a.ino".into(), text: SKETCH.into() }], ..Job::default() };
    let (board, clang) = (Board::Uno, &mut Installed::find().unwrap());
    let report = check(&job, Taken::AsAProgram, board, clang, &mut |_| {}).report;
    let recheck = &mut |edited: &Job, clang: &mut dyn Clang| {
        let mut checked = check(edited, Taken::AsAProgram, board, clang, &mut |_| {});
        spoil(&report, &mut checked.report);
        checked
    };
    let mut repairer = Repairer {
        board,
        clang,
        deadline: Deadline::of(&job),
        recheck,
        behaviour: &mut |job, clang| whole::behaviour(&run_instead(job)?, board, clang),
    };
    repairer.repair(&job, &report, &job.files).is_some()
}

#[test]
fn a_repair_must_do_the_same_as_before() {
    let off_by_one = |job: &Job| {
        let mut job = job.clone();
        job.files[0].text = job.files[0].text.replace("(nCopy)", "(nCopy + 1)");
        Some(job)
    };
    assert!(is_offered(|_, _| {}, |job| Some(job.clone())));
    assert!(!is_offered(|_, _| {}, off_by_one));
    assert!(!is_offered(|_, _| {}, |_| None));
}

#[test]
fn a_repair_must_leave_no_harm_that_it_claims_to_mend_and_bring_none() {
    let same = |job: &Job| Some(job.clone());
    assert!(!is_offered(|before, after| after.findings = before.findings.clone(), same));
    let elsewhere = |before: &Report, after: &mut Report| {
        after.findings = vec![Finding { name: Some("other".into()), ..before.findings[0].clone() }];
    };
    assert!(!is_offered(elsewhere, same));
}
