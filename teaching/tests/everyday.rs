//! What the lessons on ports, pairs, tests and sleep say, beyond their verdicts.

mod support;

use ringside_scheduler::{Choice, decode};
use ringside_stepper::listing::{Language, Listing};
use ringside_stepper::{Bus, Cast, Duty, Part, Program, Run, Setup, Side};
use ringside_teaching::lessons;
use ringside_teaching::view::narrate;
use support::c::avr_assembly;

fn broken(id: &str) -> Setup {
    lessons::find(id).unwrap().setup(Side::Main)
}

fn repaired(id: &str) -> Setup {
    lessons::find(id).unwrap().repaired(Side::Main).unwrap()
}

fn after(setup: Setup, schedule: &str) -> Run {
    let mut run = Run::new(setup);
    run.extend(&decode(schedule).unwrap()).unwrap();
    run
}

/// The instructions of one function, as avr-gcc compiles it, with no operands.
fn instructions(setup: Setup, function: &str) -> Vec<String> {
    let assembly = avr_assembly(&Listing::new(&setup).file(Language::C));
    let body = assembly.split_once(&format!("\n{function}:")).unwrap().1;
    let lines = body.lines().filter_map(|line| line.strip_prefix('\t')?.split_whitespace().next());
    lines.take_while(|&word| word != "ret").map(str::to_owned).collect()
}

#[test]
fn each_fault_is_told_with_the_values_of_its_run() {
    let told = [
        ("shared-port", "Main stores PORTB = 00100000. That puts pin 8 back"),
        ("two-values", "makes 0:00, but the time is 1:00"),
        ("test-then-use", "Main loads position, which is 4. So it reads notes[4]"),
        ("lost-wake-up", "Main goes to sleep. The one interrupt that could wake it is off"),
    ];
    for (id, words) in told {
        let sentence = narrate(&after(broken(id), "mim"));
        assert!(sentence.contains(words), "{sentence}");
        assert_eq!(after(broken(id), "mmi").fault(), None, "{id}");
    }
}

#[test]
fn flipping_a_pin_is_a_load_and_a_store_on_the_chip_too() {
    assert_eq!(instructions(broken("shared-port"), "flip_led"), ["in", "ldi", "eor", "out"]);
}

#[test]
fn two_flips_between_the_load_and_the_store_lose_nothing() {
    assert_eq!(after(broken("shared-port"), "miim").fault(), None);
}

fn clock_read_by(read_clock: fn(&Bus) -> u16) -> Setup {
    let setup = broken("two-values");
    let parts =
        Box::leak(Box::new([Part::main("", Duty::Read(read_clock)), setup.cast().parts[1]]));
    let cast = Box::leak(Box::new(Cast { parts, ..*setup.cast() }));
    Setup { program: Box::leak(Box::new(Program { cast: Some(cast), ..*setup.program })), ..setup }
}

#[test]
fn a_clock_tears_in_the_other_order_too_and_with_a_lock_for_each_copy() {
    let seconds_first = clock_read_by(|shared| {
        u16::from(shared.load_seconds()) + u16::from(shared.load_minutes()) * 60
    });
    assert!(narrate(&after(seconds_first, "mim")).contains("1:59"));
    let locked_apart = clock_read_by(|shared| {
        [Bus::load_minutes, Bus::load_seconds].into_iter().fold(0, |time, load| {
            shared.disable_interrupts();
            let copy = load(shared);
            shared.restore_interrupts();
            time * 60 + u16::from(copy)
        })
    });
    assert_eq!(after(locked_apart, "m3im3").fault().unwrap().kind(), "torn");
}

#[test]
fn a_sleeping_main_takes_no_step_and_an_early_press_wakes_the_repaired_one() {
    let allows = |setup, schedule, choice| after(setup, schedule).machine().allows(choice);
    assert!(!allows(broken("lost-wake-up"), "", Choice::ISR));
    assert!(!allows(broken("lost-wake-up"), "mm", Choice::Main));
    assert!(!allows(repaired("lost-wake-up"), "mmim", Choice::Main));
    assert!(allows(repaired("lost-wake-up"), "mmimi", Choice::Main));
}

#[test]
fn the_repaired_sleep_is_the_very_next_instruction_after_sei() {
    assert!(
        instructions(repaired("lost-wake-up"), "nap").ends_with(&["sei".into(), "sleep".into()])
    );
}
