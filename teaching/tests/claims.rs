//! The figures and limits that the lessons' text gives, found by running their C.

mod support;

use ringside_scheduler::decode;
use ringside_stepper::listing::{Language, Listing};
use ringside_stepper::{Outcome, Run, Setup, Side};
use ringside_teaching::lessons;
use ringside_timing::Settings;
use support::c::run_natively;

fn listing(id: &str, slots: u16) -> String {
    let lesson = lessons::find(id).unwrap();
    let setup = lesson.repaired(Side::Main).unwrap_or(lesson.setup(Side::Main));
    Listing::new(&Setup { slots, ..setup }).file(Language::C)
}

fn unguarded(listing: &str) -> String {
    let lines: Vec<_> = listing.lines().filter(|line| !line.starts_with("static_assert")).collect();
    format!("#pragma GCC diagnostic ignored \"-Wtype-limits\"\n{}", lines.join("\n"))
}

/// Offers that many items, then takes all that it can, and prints both counts.
fn in_and_out(listing: &str, offered: u16) -> Result<String, String> {
    let main = format!(
        "Item item = {{0}}; int in = 0, out = 0;
         for (int n = 0; n < {offered}; n++) in += enqueue(item);
         while (out < 999 && dequeue(&item)) out++;
         printf(\"%d in, %d out\", in, out);"
    );
    run_natively(listing, &main)
}

#[test]
fn a_size_that_would_break_a_listing_does_not_compile() {
    let refused = [
        ("counter-compare", 256),
        ("counter-compare", 100),
        ("mirrored", 100),
        ("mirrored", 256),
        ("baseline", 257),
    ];
    for (id, slots) in refused {
        assert!(
            in_and_out(&listing(id, slots), 1).unwrap_err().contains("static assertion"),
            "{id}"
        );
    }
    for id in ["counter-compare", "mirrored"] {
        assert_eq!(in_and_out(&listing(id, 128), 512).unwrap(), "128 in, 128 out");
    }
    let counters = unguarded(&listing("counter-compare", 256));
    assert_eq!(in_and_out(&counters, 512).unwrap(), "512 in, 0 out");
    assert_eq!(in_and_out(&unguarded(&listing("mirrored", 100)), 100).unwrap(), "100 in, 4 out");
}

#[test]
fn the_good_c_works_at_any_size_and_only_one_formula_for_its_length_does() {
    for slots in [2, 10, 100, 256] {
        assert_eq!(
            in_and_out(&listing("baseline", slots), 300).unwrap(),
            format!("{0} in, {0} out", slots - 1)
        );
    }
    let main = r#"Item item = {0};
        for (int n = 0; n < 25; n++) {
            if (enqueue(item) && n >= 4) dequeue(&item);
            if (n == 3) printf("%d:", (tail - head) & (SLOTS - 1));
            if (n >= 3) printf("%d", (tail + SLOTS - head) % SLOTS);
        }"#;
    assert_eq!(
        run_natively(&listing("baseline", 10), main).unwrap(),
        format!("0:{}", "4".repeat(22))
    );
}

#[test]
fn counters_need_their_cast() {
    let main = r#"head = 254; tail = 0; printf("%d %d", tail - head, (uint8_t)(tail - head));"#;
    assert_eq!(run_natively(&listing("counter-compare", 4), main).unwrap(), "-254 2");
}

#[test]
fn drop_oldests_repair_keeps_the_newest_readings() {
    let main = r#"Item item = {0};
        for (item.r = 1; item.r <= 100; item.r++) locked_enqueue(item);
        while (locked_dequeue(&item)) printf("%d ", item.r);"#;
    assert_eq!(run_natively(&listing("drop-oldest", 4), main).unwrap(), "98 99 100 ");
}

#[test]
fn a_count_that_is_too_low_also_overfills_the_ring() {
    let mut run = Run::new(lessons::find("shared-count").unwrap().setup(Side::Isr));
    run.extend(&decode("im7imi4").unwrap()).unwrap();
    assert!(matches!(run.past().last().unwrap().outcome, Some(Outcome::Accepted(_))));
    let slots = &run.machine().memory.slots;
    let from_head: Vec<_> = (1..=4).map(|slot| slots.get(slot % 4).bytes()[0].number()).collect();
    assert_eq!(from_head, [6, 3, 4, 5]);
}

#[test]
fn a_printed_line_outlasts_a_tick_only_at_the_faster_clock() {
    let line = include_str!("../../web/samples/printing-c.log").lines().nth(2).unwrap();
    let line_ms = (line.len() + 2) as f64 * 10.0 / 115.2;
    let tick_ms = |clock_hz| Settings { clock_hz, ..Settings::default() }.tick_ms();
    assert_eq!(
        format!("{:.1} {line_ms:.1} {:.1}", tick_ms(18_432_000), tick_ms(16_000_000)),
        "3.6 4.0 4.1"
    );
}

#[test]
fn compare_and_reset_works_at_any_size_and_needs_no_division_on_an_avr() {
    let lesson = include_str!("../src/lessons/baseline/lesson.md");
    let taught = "uint8_t next = at + 1; if (next == SLOTS) next = 0;";
    assert!(lesson.contains(taught));
    let reset = |slots| {
        let body = format!("uint8_t at = index; {taught} return next;");
        listing("baseline", slots).replace("return (index + 1) % SLOTS;", &body)
    };
    for slots in [3, 10, 100, 256] {
        let source = format!("#pragma GCC diagnostic ignored \"-Wtype-limits\"\n{}", reset(slots));
        assert_eq!(in_and_out(&source, 300).unwrap(), format!("{0} in, {0} out", slots - 1));
    }
    let divides = |source: &str| support::c::avr_assembly(source).contains("divmod");
    assert_eq!([divides(&listing("baseline", 10)), divides(&reset(10))], [true, false]);
}
