mod support;

use ringside_stepper::checker::{DEFAULT_STATE_LIMIT, Search};
use ringside_stepper::listing::{Language, Listing};
use ringside_stepper::{Setup, Side};
use ringside_teaching::lessons::{self, ALL};
use ringside_verify::{Cpu, Job, Report, Verdict};

fn job(setup: &Setup) -> Job {
    Job::of_lesson(setup).unwrap()
}

fn agrees(setup: Setup, id: &str) -> Report {
    let report = support::check(&job(&setup));
    let in_rust = Search::new(setup, DEFAULT_STATE_LIMIT).finish();
    assert_eq!(
        format!("{:?}", report.verdict).to_lowercase(),
        in_rust.key(),
        "{id} {:?}: {:?}",
        setup.producer,
        report.fault
    );
    report
}

#[test]
fn each_lessons_c_gets_the_verdict_that_its_rust_gets() {
    for lesson in ALL {
        for setup in lesson
            .roles
            .iter()
            .map(|&side| lesson.setup(side))
            .filter(|setup| setup.for_verifying().is_some())
        {
            let report = agrees(setup, lesson.id);
            if ["cached-index", "publish-early", "shared-count", "wrap-in-place", "wide-index"]
                .contains(&lesson.id)
                && report.verdict != Verdict::Safe
            {
                assert_eq!(report.lesson.as_deref(), Some(lesson.id));
            }
            assert_eq!(report.build.as_deref() == Some("optimised"), lesson.id == "cached-index");
        }
    }
}

#[test]
fn each_repairs_c_is_safe() {
    let mut checked = Vec::new();
    for lesson in ALL {
        for setup in lesson
            .roles
            .iter()
            .filter_map(|&side| lesson.repaired(side))
            .filter(|setup| setup.for_verifying().is_some())
        {
            if !checked.contains(&job(&setup)) {
                assert_eq!(agrees(setup, lesson.id).verdict, Verdict::Safe);
                checked.push(job(&setup));
            }
        }
    }
    assert!(checked.len() >= 10);
}

#[test]
fn a_32_bit_cpu_stores_a_wide_index_whole() {
    let setup = lessons::find("wide-index").unwrap().setup(Side::Main);
    let verdict = |cpu| support::check(&Job { cpu, ..job(&setup) }).verdict;
    assert_eq!([Cpu::Avr, Cpu::CortexM].map(verdict), [Verdict::Fails, Verdict::Safe]);
}

/// `verify` has no notion of a message or of a length. It takes DMA never to lap its reader, and cannot tell
/// whether a reader means to pass over bytes.
const BEYOND_VERIFY: [&str; 4] =
    ["message-flag", "length-from-outside", "dma-counter-read-twice", "dma-lapped"];

#[test]
fn each_lesson_that_is_a_whole_program_gets_the_verdict_that_its_rust_gets() {
    let mut disagreeing = Vec::new();
    for lesson in ALL.iter().filter(|lesson| lesson.program.cast.is_some()) {
        let agrees = |setup: Setup| {
            let files = vec![support::file("main.c", &Listing::new(&setup).file(Language::C))];
            let report = support::check(&Job { files, ..Job::default() });
            println!("{}: {}", lesson.id, report.summary());
            assert_ne!(report.verdict, Verdict::Refused, "{}: {}", lesson.id, report.summary());
            report.verdict.word() == Search::new(setup, DEFAULT_STATE_LIMIT).finish().key()
        };
        let agreements = [Some(lesson.setup(Side::Main)), lesson.repaired(Side::Main)]
            .into_iter()
            .flatten()
            .map(agrees);
        disagreeing.extend(agreements.collect::<Vec<_>>().contains(&false).then_some(lesson.id));
    }
    assert_eq!(disagreeing, BEYOND_VERIFY);
}
