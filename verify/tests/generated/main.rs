//! Generated rings get the same verdict with each shortcut off, at twice the size, and as machine code.
//! `RINGSIDE_RINGS=1000` asks for a longer run.

mod grammar;
#[path = "../support/mod.rs"]
mod support;

use grammar::{Mutant, Ring, Scheme};
use ringside_verify::{Cpu, Job, Role, Shortcuts, Verdict};
use std::process::Command;

const USUAL: u64 = 32;
const EVERY_SHORTCUT: Shortcuts =
    Shortcuts { reduces: true, tags_items: true, always_cuts_short: false };

/// `None` for no verdict.
fn is_safe(ring: &Ring, shortcuts: Shortcuts) -> Option<bool> {
    let files = vec![support::file("ring.c", &ring.source())];
    let report = support::check(&Job {
        files,
        cpu: ring.cpu,
        role: Some(ring.role),
        shortcuts,
        max_states: Some(300_000),
        ..Job::default()
    });
    assert_ne!(report.verdict, Verdict::Refused, "{:?}\n{}", report.fault, ring.source());
    (report.verdict != Verdict::Unknown).then_some(report.verdict == Verdict::Safe)
}

fn survives_as_machine_code(ring: &Ring) -> bool {
    let file = tempfile::Builder::new().suffix(".c").tempfile().unwrap();
    std::fs::write(&file, ring.source()).unwrap();
    let producer = if ring.role == Role::Main { "main" } else { "isr" };
    let output = Command::new("node")
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/shake/shake.js"))
        .arg(file.path())
        .arg(producer)
        .output()
        .expect("this test needs node");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    output.stdout == b"survives\n"
}

#[test]
fn generated_rings_get_one_verdict_however_they_are_checked() {
    let count = std::env::var("RINGSIDE_RINGS").map_or(USUAL, |count| count.parse().unwrap());
    let (mut safe, mut unknown, mut unsettled, mut emulated, mut disagreements) =
        (0, 0, 0, 0, Vec::new());
    for seed in 0..count {
        let ring = Ring::of_seed(seed);
        let verdict = is_safe(&ring, EVERY_SHORTCUT);
        let (way, other) = match seed % 4 {
            0 => (
                "with every access visible",
                is_safe(&ring, Shortcuts { reduces: false, ..EVERY_SHORTCUT }),
            ),
            1 => (
                "with real values",
                is_safe(&ring, Shortcuts { tags_items: false, ..EVERY_SHORTCUT }),
            ),
            2 => (
                "cut short",
                is_safe(&ring, Shortcuts { always_cuts_short: true, ..EVERY_SHORTCUT }),
            ),
            _ => ("at twice the size", is_safe(&ring.doubled(), EVERY_SHORTCUT)),
        };
        // What becomes of a missing `volatile` is up to the compiler.
        let is_emulated =
            seed % 5 == 0 && ring.cpu == Cpu::Avr && ring.mutant != Mutant::NotVolatile;
        // A wide counter tears at one instruction in 256 items, and only in one of the two byte orders. Chance may miss that.
        let is_emulated = is_emulated
            && (verdict == Some(true)
                || ring.scheme != Scheme::FreeRunning
                || ring.index == "uint8_t");
        for (way, other) in [
            (way, other),
            ("as machine code", is_emulated.then(|| survives_as_machine_code(&ring))),
        ] {
            if verdict.zip(other).is_some_and(|(own, other)| own != other) {
                disagreements
                    .push(format!("seed {seed} is safe: {verdict:?}, but not so {way}: {ring:?}"));
            }
        }
        safe += u64::from(verdict == Some(true));
        unknown += u64::from(verdict.is_none());
        unsettled += u64::from(other.is_none());
        emulated += u64::from(is_emulated);
    }
    println!(
        "{count} rings: {safe} safe, {unknown} unknown, {unsettled} unknown the second way, {emulated} emulated"
    );
    assert_eq!(disagreements, Vec::<String>::new());
    assert!(safe > count / 4 && safe < count * 3 / 4 && unknown <= count / 20 && emulated > 0);
    assert!(unsettled <= count / 10, "a second way that gives no verdict confirms nothing");
}
