//! Repairs: the reference cases, each board's idiom, and programs of several files.

mod support;

use ringside_verify::{Board, Job, Repair, Verdict};
use std::collections::BTreeMap;
use std::path::Path;
use support::{check, file};

#[derive(serde::Deserialize)]
struct Case {
    file: String,
    repair_has: Option<Vec<String>>,
}

fn job(files: &[(&str, &str)]) -> Job {
    Job { files: files.iter().map(|(name, text)| file(name, text)).collect(), ..Job::default() }
}

fn sketch(globals: &str, handler: &str, turn: &str) -> Job {
    let setup = "void setup() { attachInterrupt(0, tick, RISING); }";
    job(&[(
        "a.ino",
        &format!("{globals}\nvoid tick() {{ {handler} }}\n{setup}\nvoid loop() {{\n  {turn}\n}}\n"),
    )])
}

fn whole_repair(job: &Job) -> Repair {
    let report = check(job);
    let summary = report.summary();
    let repair = report.repair.unwrap_or_else(|| panic!("no repair: {summary}"));
    assert_eq!(repair.verdict, Verdict::Safe, "{}", repair.change.diff);
    repair
}

fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in\n{text}");
}

#[test]
fn each_reference_case_gets_the_repair_that_is_due() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../cases/programs/repairs");
    let read = |name: &str| std::fs::read_to_string(folder.join(name)).unwrap();
    let cases: BTreeMap<String, Case> = serde_json::from_str(&read("expected.json")).unwrap();
    let complaint = |(name, case): (&String, &Case)| {
        let report = check(&job(&[(&case.file, &read(&case.file))]));
        let is_right = match (&report.repair, &case.repair_has) {
            (Some(repair), Some(parts)) => {
                repair.verdict == Verdict::Safe
                    && parts.iter().all(|part| repair.change.text.contains(part))
            }
            (None, None) => report.verdict == Verdict::Fails,
            _ => false,
        };
        (!is_right).then(|| {
            format!(
                "{name}: {}\n{}",
                report.summary(),
                report.repair.map_or(String::new(), |repair| repair.change.diff)
            )
        })
    };
    let complaints: Vec<_> = cases.iter().filter_map(complaint).collect();
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}

#[test]
fn a_flag_is_cleared_in_the_lock_that_copies_its_data() {
    for steps in ["isNew = false;\n    copy = stamp;", "copy = stamp;\n    isNew = false;"] {
        let job = sketch(
            "volatile long stamp; volatile bool isNew; long copy;",
            "stamp = micros(); isNew = true;",
            &format!("if (isNew) {{\n    {steps}\n    Serial.println(copy);\n  }}"),
        );
        let locked = format!("noInterrupts();\n    {steps}\n    interrupts();");
        assert_has(&whole_repair(&job).change.text, &locked);
    }
}

#[test]
fn what_could_not_be_proved_is_locked_with_what_fails() {
    let job = sketch(
        "volatile int n; volatile long rare;",
        "n++; if (micros() * 7 == 123456789) rare = millis();",
        "Serial.println(n);\n  Serial.println(rare);",
    );
    let verdicts: Vec<_> = check(&job).shared.iter().map(|row| row.verdict).collect();
    assert!(verdicts.contains(&Verdict::Unknown), "{verdicts:?}");
    assert_has(&whole_repair(&job).change.text, "rareCopy");
}

#[test]
fn text_that_the_repair_moves_in_memory_is_still_the_same_output() {
    let turn = "lcd.print(n);\n  lcd.print(\"rpm\");\n  Serial.println(n);";
    let job = sketch(
        "#include <LiquidCrystal.h>\nLiquidCrystal lcd(7, 8, 9, 10, 11, 12); volatile int n;",
        "n++;",
        turn,
    );
    assert_has(&whole_repair(&job).change.text, "nCopy");
}

#[test]
fn each_board_gets_its_own_idiom() {
    let turn = "int taken = n;\n  n = 0;\n  Serial.println(taken);";
    let esp32 = Job { board: Some(Board::Esp32), ..sketch("volatile int n;", "n++;", turn) };
    assert_has(
        &whole_repair(&esp32).change.text,
        "portENTER_CRITICAL(&interruptMux);\n  int taken = n;\n  n = 0;\n  portEXIT",
    );

    let avr = "#include <avr/interrupt.h>\nvolatile uint16_t n;\nISR(INT0_vect) { n++; }\n\
        int main(void) {\n    EIMSK = 1;\n    sei();\n    for (;;) {\n        OCR1A = n / 3;\n    }\n}\n";
    assert_has(
        &whole_repair(&job(&[("main.c", avr)])).change.text,
        "cli();\n        uint16_t nCopy = n;\n        sei();",
    );

    let stm32 = "#include \"stm32f4xx_hal.h\"\nvolatile uint32_t n;\nvoid EXTI0_IRQHandler(void) { n++; }\n\
        static uint32_t take(void) {\n  uint32_t taken = n;\n  n = 0;\n  return taken;\n}\n\
        int main(void) {\n  NVIC_EnableIRQ(EXTI0_IRQn);\n  for (;;) GPIOA->ODR = take();\n}\n";
    assert_has(
        &whole_repair(&job(&[("main.c", stm32)])).change.text,
        "n = 0;\n  __set_PRIMASK(primask);\n  return taken;",
    );
}

#[test]
fn one_repair_spans_tabs() {
    let main = "volatile long a, b;\nvoid tick() { a++; }\nvoid tock() { b++; }\n\
        void setup() { attachInterrupt(0, tick, RISING); attachInterrupt(1, tock, RISING); }\n\
        void loop() {\n  Serial.println(a);\n  show();\n}\n";
    let repair = whole_repair(&job(&[
        ("a.ino", main),
        ("show.ino", "void show() {\n  Serial.println(b);\n}\n"),
    ]));
    assert_eq!(
        repair.changes().map(|change| &*change.file).collect::<Vec<_>>(),
        ["a.ino", "show.ino"]
    );
    assert_eq!(repair.mended, ["a", "b"]);
}

#[test]
fn volatile_goes_on_every_declaration() {
    let repair = whole_repair(&job(&[
        (
            "a.ino",
            "#include \"flag.h\"\nvoid setup() { attachInterrupt(0, tick, RISING); }\nvoid loop() { while (!go) {} go = false; }\n",
        ),
        ("flag.h", "extern bool go;\nvoid tick();\n"),
        ("flag.cpp", "#include \"flag.h\"\nbool go;\nvoid tick() { go = true; }\n"),
    ]));
    let texts: String = repair.changes().map(|change| &*change.text).collect();
    assert_has(&texts, "extern volatile bool go;");
    assert_has(&texts, "\nvolatile bool go;");
}

#[test]
fn volatile_goes_after_a_pointers_star() {
    let job = sketch("volatile const char *next = \"a\";", "next = NULL;", "while (next) {}");
    let repair = whole_repair(&Job { board: Some(Board::Esp32), ..job });
    assert_has(&repair.change.text, "volatile const char *volatile next");
}

#[test]
fn what_cannot_be_mended_is_named_and_left_as_it_was() {
    let turn = "Serial.println(n);\n  level = level * 0.9;\n  Serial.println(level);";
    let job = sketch("volatile long n;\nvolatile float level;", "n++; level += 1;", turn);
    let repair = check(&job).repair.unwrap();
    assert_has(
        &repair.change.text,
        "Serial.println(nCopy);\n  level = level * 0.9;\n  Serial.println(level);\n}",
    );
    assert_eq!(repair.verdict, Verdict::Fails);
    assert_has(&repair.outcome(), "It does not mend the problem with `level`.");
}

#[test]
fn no_copy_hides_a_change_or_goes_ahead_of_a_flag() {
    for (turn, kept) in [
        (
            "long start = n;\n  analogRead(A0);\n  Serial.println(n - start);",
            "long start = n;\n  interrupts();\n  analogRead(A0);",
        ),
        (
            "Serial.println(n);\n  if (isNew) Serial.println(n);",
            "if (isNew) Serial.println(readN());",
        ),
    ] {
        let job = sketch("volatile long n;\nvolatile bool isNew;", "n++; isNew = true;", turn);
        assert_has(&whole_repair(&job).change.text, kept);
    }
}

#[test]
fn no_lock_is_half_in_a_conditional() {
    let turn = "#ifndef QUIET\n  Serial.println(n);\n#endif\n  n = 0;";
    let report = check(&sketch("volatile uint8_t n;", "n++;", turn));
    assert_eq!((report.verdict, report.repair), (Verdict::Fails, None));
}

#[test]
fn the_interrupt_that_did_harm_comes_again_and_waits_for_the_lock() {
    use ringside_scene::Activity;
    use ringside_scheduler::decode;
    let mut job = sketch("volatile long n;", "n++;", "Serial.println(n);");
    let repair = whole_repair(&job);
    job.files[0].text = repair.change.text;
    let clang = &mut ringside_verify::Installed::find().unwrap();
    let mut stage = ringside_verify::verify(&job, clang, &mut |_| {}).stage.unwrap();
    let run = decode(&repair.run.unwrap()).unwrap();
    let scenes: Vec<_> = (0..=run.len()).map(|cursor| stage.scene(&run, cursor)).collect();
    let latest = |activity| {
        scenes
            .iter()
            .rposition(|scene| scene.picture.badges.iter().any(|badge| badge.activity == activity))
    };
    let first_lock =
        scenes.iter().position(|scene| scene.picture.badges[0].activity == Activity::Masking);
    assert!(first_lock.is_some() && first_lock < latest(Activity::Returned));
    assert!(scenes.iter().all(|scene| !scene.has_fault));
}
