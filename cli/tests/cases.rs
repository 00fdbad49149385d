//! Each file in `cases/` is checked, and what is printed is compared with the `.out` beside it.
//! A first line `// flags: …` adds flags. `BLESS=1 cargo test --test cases` rewrites the outputs.

use std::path::Path;
use std::process::Command;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases");

fn printed(case: &Path) -> String {
    let source = std::fs::read_to_string(case).unwrap();
    let flags = source.lines().next().unwrap().strip_prefix("// flags:").unwrap_or_default();
    let mut command = Command::new(env!("CARGO_BIN_EXE_ringside"));
    let output = command
        .current_dir(FOLDER)
        .env("NO_COLOR", "1")
        .arg("verify")
        .args(flags.split_whitespace())
        .arg(case.file_name().unwrap())
        .output()
        .unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    // The number of states depends on the version of clang.
    let (first, rest) = text
        .split_once(" states)")
        .map_or((&text[..], ""), |(first, rest)| (first.rsplit_once(" (").unwrap().0, rest));
    format!("{first}{rest}exit code {}\n", output.status.code().unwrap())
}

#[test]
fn each_case_prints_what_is_beside_it() {
    let paths = std::fs::read_dir(FOLDER).unwrap().map(|entry| entry.unwrap().path());
    let cases: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|ending| ending != "out")).collect();
    assert!(!cases.is_empty());
    for case in cases {
        let (printed, beside) = (printed(&case), case.with_extension("out"));
        if std::env::var_os("BLESS").is_some() {
            std::fs::write(&beside, &printed).unwrap();
        }
        assert_eq!(
            printed,
            std::fs::read_to_string(beside).unwrap_or_default(),
            "{}",
            case.display()
        );
    }
}

#[test]
fn a_pipe_gets_colour_only_if_it_asks_for_it() {
    let has_colour = |variables: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ringside"));
        command.current_dir(FOLDER).args(["verify", "no_ring.c"]);
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command.envs(variables.iter().map(|name| (name, "1")));
        command.output().unwrap().stdout.contains(&0x1B)
    };
    let settings: [&[_]; 3] = [&[], &["CLICOLOR_FORCE"], &["CLICOLOR_FORCE", "NO_COLOR"]];
    assert_eq!(settings.map(has_colour), [false, true, false]);
}

#[test]
fn with_no_clang_it_says_how_to_get_one() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ringside"));
    let output = command
        .current_dir(FOLDER)
        .args(["verify", "plain.c", "--json"])
        .env("PATH", "")
        .env_remove("RINGSIDE_CLANG")
        .output()
        .unwrap();
    let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), report["verdict"].as_str()), (Some(2), Some("refused")));
    assert!(report["fault"]["message"].as_str().unwrap().contains("apt install clang"));
}

#[test]
fn the_glue_in_the_manual_is_glue_that_is_tested() {
    let manual = include_str!("../../docs/rings.md");
    let other_chip = include_str!("cases/other_chip.c").split_once("// The driver has").unwrap().1;
    assert!(manual.contains(other_chip));
    assert!(manual.contains(include_str!("../../stepper/src/listing/glue.c")));
}
