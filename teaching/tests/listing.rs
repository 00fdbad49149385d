mod support;

use ringside_scheduler::Choice;
use ringside_stepper::listing::{Change, Language, Listing, changes};
use ringside_stepper::serial;
use ringside_stepper::{Hardware, Machine, Place, Run, Setup, Side, Start};
use ringside_teaching::lessons::{self, ALL};
use std::collections::BTreeSet;
use support::c::{compile_for_avr, run_natively};

fn every_setup() -> Vec<Setup> {
    let roles = ALL.iter().flat_map(|lesson| lesson.roles.iter().map(move |&side| (lesson, side)));
    let setups = roles.flat_map(|(lesson, side)| [Some(lesson.setup(side)), lesson.repaired(side)]);
    setups
        .flatten()
        .chain([Setup::plain(4, Side::Isr).with_pacing(), serial::polling(), serial::receiving()])
        .collect()
}

#[test]
fn every_access_has_a_line_in_both_languages_and_every_such_line_is_reached() {
    for setup in every_setup() {
        let listing = Listing::new(&setup);
        let mut reached = BTreeSet::new();
        for seed in 0..40 {
            let mut run = Run::new(setup);
            run.choose_randomly(seed, 250);
            let _ = run.extend(&[Choice::ISR; 20]);
            for access in run.steps().iter().flat_map(|step| &step.accesses) {
                let text = |language| {
                    let (name, line) =
                        listing.locate(access, language).unwrap_or_else(|| panic!("{access:?}"));
                    &listing.blocks(language).iter().find(|block| block.name == name).unwrap().lines
                        [line]
                };
                let variable = access.place.variable();
                assert!(text(Language::Rust).contains(&variable.to_lowercase()), "{access:?}");
                assert!(
                    text(Language::C).contains(variable) || variable == "interrupts",
                    "{access:?}"
                );
                reached.insert(listing.locate(access, Language::Rust).unwrap());
            }
        }
        for block in listing.blocks(Language::Rust) {
            for (line, text) in block.lines.iter().enumerate() {
                let accesses = text.contains(".load_") || text.contains(".store_");
                assert!(!accesses || reached.contains(&(block.name, line)), "never ran: {text}");
            }
        }
    }
}

/// Runs the C as the page shows it, one whole call at a time, and gives the indices after each.
fn run_c(setup: &Setup, calls: &str) -> Vec<String> {
    let listing = Listing::new(setup);
    let blocks = listing.blocks(Language::C);
    let entry = |producer| {
        blocks.iter().rfind(|b| b.is_operation() && b.is_producers() == producer).unwrap().name
    };
    let pacing = if setup.paced { "enabled, consume_every" } else { "0, 1" };
    let main = format!(
        "Item item = {{0}};
         for (const char *call = \"{calls}\"; *call; call++) {{
             if (*call == 'p') {}(item); else {}(&item);
             printf(\"%d %d %d %d\\n\", head, tail, {pacing});
         }}",
        entry(true),
        entry(false),
    );
    run_natively(&listing.file(Language::C), &main).unwrap().lines().map(str::to_owned).collect()
}

#[test]
fn every_listing_compiles_with_avr_gcc_as_c_and_as_a_sketch() {
    let files: BTreeSet<_> =
        every_setup().iter().map(|setup| Listing::new(setup).file(Language::C)).collect();
    // `verify`'s tests compile those for the STM32, since they need a HAL.
    for file in files.iter().filter(|file| !file.contains("stm32")) {
        compile_for_avr(file);
    }
}

#[test]
fn the_c_compiles_and_does_what_the_rust_does() {
    let mut random = fastrand::Rng::with_seed(1);
    // A serial driver needs its UART, so `verify`'s tests compare those.
    let runs_here = |setup: &Setup| setup.producer == Side::Main && !setup.holds_bytes();
    for setup in every_setup().into_iter().filter(runs_here) {
        let setup = Setup { start: Start::RESET, hardware: Hardware::OneCore, ..setup };
        let calls: String = (0..1500).map(|_| if random.bool() { 'p' } else { 'c' }).collect();
        let mut machine = Machine::new(setup);
        for (call, in_c) in calls.chars().zip(run_c(&setup, &calls)) {
            let choice = if call == 'p' { Choice::Main } else { Choice::ISR };
            // A broken ring must be broken in the same way, so faults and kept registers are cleared.
            while machine.step(choice).unwrap().outcome.is_none() {}
            (machine.fault, machine.main.kept) = (None, None);
            let Machine { memory, pacer, .. } = &machine;
            let in_rust = format!(
                "{} {} {} {}",
                memory.head,
                memory.tail,
                memory.read(Place::ENABLED),
                pacer.consume_every
            );
            assert_eq!(in_c, in_rust, "{:?}", setup.program.source.map(|source| source.path));
        }
    }
}

#[test]
fn a_diff_holds_only_what_changed() {
    let good = Listing::new(&Setup::plain(4, Side::Main));
    let early = Listing::new(&lessons::find("publish-early").unwrap().setup(Side::Main));
    for language in [Language::Rust, Language::C] {
        let diffs = changes(&good, &early, language);
        let changed: Vec<_> =
            diffs.concat().into_iter().filter(|line| line.0 != Change::Same).collect();
        assert_eq!((diffs.len(), changed.len()), (1, 2));
        assert_eq!(changed[0].1, changed[1].1);
        assert!(changes(&good, &good, language).is_empty());
    }
}
