//! Runs that were shared in draft format 2, each with how that release began to tell each step.

mod support;

use ringside_scheduler::decode;
use ringside_verify::{Installed, Job, verify};
use std::path::Path;

#[derive(serde::Deserialize)]
struct Shared {
    file: String,
    run: String,
    steps: Vec<String>,
}

#[test]
fn a_run_of_format_2_makes_the_same_accesses_in_the_same_order() {
    let all: Vec<Shared> = serde_json::from_str(include_str!("format-2-runs.json")).unwrap();
    for Shared { file, run, steps } in all {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(&file);
        let source = support::file("sketch.ino", &std::fs::read_to_string(path).unwrap());
        let job = Job { files: vec![source], ..Job::default() };
        let mut stage = verify(&job, &mut Installed::find().unwrap(), &mut |_| {}).stage.unwrap();
        for (cursor, start) in (1..).zip(steps) {
            let (schedule, place) = stage.refitted(&decode(&run).unwrap(), cursor);
            let sentence = stage.scene(&schedule, place).sentence;
            assert!(sentence.starts_with(&start), "{file}, step {cursor}: {sentence}");
        }
    }
}
