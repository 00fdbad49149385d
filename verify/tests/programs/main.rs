//! Whole programs: what the report says, and the kinds of code that the reference cases leave out.

mod absent;
mod stm32;
#[path = "../support/mod.rs"]
mod support;

use ringside_verify::{Board, Job, Report, Shortcuts, Verdict};
use support::{check, file};

const ATTACH: &str = "attachInterrupt(digitalPinToInterrupt(2), onPin, RISING);";

fn job(globals: &str, handler: &str, turn: &str) -> Job {
    let text = format!(
        "{globals}\nvoid onPin() {{\n  {handler}\n}}\nvoid setup() {{\n  {ATTACH}\n}}\nvoid loop() {{\n  {turn}\n}}\n"
    );
    Job { files: vec![file("sketch.ino", &text)], ..Job::default() }
}

fn outcome(report: &Report) -> &str {
    if report.verdict == Verdict::Safe && !report.conditions.is_empty() {
        return "condition";
    }
    report
        .fault
        .as_ref()
        .filter(|_| report.verdict == Verdict::Fails)
        .map_or(report.verdict.word(), |fault| &fault.kind)
}

/// The globals, the handler, one turn of `loop()`, and what comes of them.
const SKETCHES: &[[&str; 4]] = &[
    ["volatile long n;", "n--;", "if (n < -100) digitalWrite(13, HIGH);", "torn"],
    ["volatile float f;", "f = analogRead(A0) * 0.1;", "Serial.println(f);", "torn"],
    [
        "volatile long n;",
        "n++;",
        "long copy;\n  memcpy(&copy, (void *)&n, 4);\n  Serial.println(copy);",
        "torn",
    ],
    ["volatile byte n;", "n = 0;", "n++;\n  Serial.println(n);", "lost-update"],
    ["volatile long n;", "n++;", "long unused = n;", "safe"],
    [
        "volatile long n; ISR(TIMER1_CAPT_vect) { n++; }",
        "",
        "TCCR1B = 1;\n  TCCR1B = 0;\n  TIMSK1 = _BV(ICIE1);\n  Serial.println(n);",
        "torn",
    ],
    [
        "volatile byte n;",
        "n++;",
        "for (byte i = 0; i < 200; i++) {\n  char line[40 + digitalRead(3)];\n  line[0] = n;\n  Serial.write(line, 1);\n  }",
        "safe",
    ],
    [
        "volatile int n;",
        "n++;",
        "int kept[1] = { n };\n  { char line[1 + digitalRead(3)]; Serial.write(line, 1); }\n  Serial.println(kept[0]);",
        "torn",
    ],
    [
        "volatile byte n; volatile int size = 2000;",
        "n++;",
        "long line[size];\n  Serial.write((char *)line, n);",
        "safe",
    ],
    ["volatile long n; long kept;", "n++;", "Serial.println(kept);\n  kept = n;", "torn"],
    ["volatile int n;", "n++;", "volatile int *at = &n;\n  Serial.println(*at);", "torn"],
    [
        "volatile int n[3];",
        "n[PIND % 3] += 100;",
        "for (byte i = 0; i < 3; i++) Serial.println(n[i]);",
        "torn",
    ],
    [
        "volatile int n[4];",
        "n[PIND % 4] = micros();",
        "noInterrupts();\n  int copy = n[PINB % 4];\n  interrupts();\n  Serial.println(copy);",
        "safe",
    ],
    [
        "volatile byte n[3];",
        "n[PIND % 3]++;",
        "byte i = PINB % 3;\n  Serial.println(n[i]);\n  n[i] = 0;",
        "lost-update",
    ],
    [
        "volatile int n;",
        "n++;",
        "byte was = SREG;\n  cli();\n  int copy = n;\n  SREG = was;\n  Serial.println(copy);",
        "safe",
    ],
    [
        "volatile int n;",
        "n++;",
        "EIMSK = 0;\n  int copy = n;\n  EIMSK = 1;\n  Serial.println(copy);",
        "safe",
    ],
    ["volatile int n;", "n++;", "detachInterrupt(1);\n  Serial.println(n);", "torn"],
    [
        "volatile byte n;",
        "n++;",
        "cli();\n  byte copy = n;\n  sei();\n  Serial.println(copy);\n  cli();\n  n = 0;\n  sei();",
        "lost-update",
    ],
    [
        "volatile byte left;",
        "if (left) left--;",
        "if (digitalRead(3) && left < 5) left = 50;",
        "safe",
    ],
    ["volatile byte n;", "n++;", "noInterrupts();\n  if (n > 3) return;\n  interrupts();", "hangs"],
    ["volatile bool go;", "go = true;", "if (go) {\n    cli();\n    for (;;) {}\n  }", "safe"],
    [
        "volatile bool busy;",
        "while (busy) {}",
        "busy = true;\n  delay(1);\n  busy = false;",
        "hangs",
    ],
    [
        "struct Time { byte m, s; }; volatile Time t;",
        "if (++t.s == 60) { t.s = 0; t.m++; }",
        "Serial.print(t.m);\n  Serial.println(t.s);",
        "torn",
    ],
    [
        "class Tally { volatile int n; public: void up() { n++; } int get() { return n; } }; Tally *tally = new Tally;",
        "tally->up();",
        "Serial.println(tally->get());",
        "torn",
    ],
    [
        "volatile int last[8]; byte at;",
        "last[at++ % 8] = ADC;",
        "long sum = 0;\n  cli();\n  for (int value : last) sum += value;\n  sei();\n  Serial.println(sum);",
        "safe",
    ],
    [
        "#include <Knob.h>\nKnob knob;",
        "knob.tick();",
        "Serial.println(knob.position());",
        "unknown",
    ],
    ["#include <Log.h>\nvolatile int n;", "n++;", "record(&n);", "unknown"],
    [
        "#include <Os.h>\nvolatile int n;",
        "n++;",
        "enterCritical();\n  Serial.println(n);\n  leaveCritical();",
        "condition",
    ],
    [
        "#include <secrets.h>\nchar name[] = NETWORK; const char *key = KEY; volatile int n;",
        "n++;",
        "Serial.println(n);",
        "torn",
    ],
    [
        "#include <bus.h>\nvoid heard(const notes::Text &text) {}\nbus::Listener<notes::Text> ear(\"a\", heard);\nvolatile int n;",
        "n++;",
        "Serial.println(n);",
        "torn",
    ],
    [
        "#include <Panel.h>\nPanel panel(WIDE, HIGH_UP);\nvolatile int n;",
        "n++;",
        "panel.show(n);",
        "torn",
    ],
    [
        "volatile int n; unsigned long last;",
        "if (millis() - last < 50) return;\n  last = millis();\n  n++;",
        "Serial.println(n);",
        "torn",
    ],
    ["volatile byte n;", "while (digitalRead(2) == LOW) {}\n  n++;", "Serial.println(n);", "safe"],
    [
        "volatile byte n;",
        "unsigned long start = micros();\n  while (micros() - start < 20) {}\n  n++;",
        "Serial.println(n);",
        "safe",
    ],
    [
        "volatile byte n;",
        "unsigned long start = millis();\n  while (millis() - start < 20) {}\n  n++;",
        "Serial.println(n);",
        "hangs",
    ],
    [
        "volatile int n;",
        "n = micros();",
        "if (n) {\n    cli();\n    int copy = n;\n    n = 0;\n    sei();\n    Serial.println(copy);\n  }",
        "condition",
    ],
    [
        "volatile int n = 300;",
        "if (n) n--;",
        "if (n) {\n    cli();\n    int copy = n;\n    n = 0;\n    sei();\n    Serial.println(copy);\n  } else Serial.println(0);",
        "torn",
    ],
    ["volatile int n = 1000;", "if (n) n--;", "if (n == 0) digitalWrite(13, HIGH);", "torn"],
    [
        "volatile unsigned long n = 5000;",
        "if (n) n--;",
        "while (n) {}\n  Serial.println(1);",
        "torn",
    ],
    ["volatile unsigned n = 700;", "if (n) n--;", "if (n > 0) digitalWrite(13, HIGH);", "torn"],
    [
        "#include <Leds.h>\n#include <BetterEeprom.h>\n#include <Wire.h>\nstruct Pixel pixels[4]; Parser parser; volatile int n;",
        "n++;",
        "Tree &tree = parser.parse(EEPROM.readWord(1));\n  Tree copy = parser.parse(2);\n  pixels[0].red = tree.size();\n  Serial.println(n);",
        "torn",
    ],
    ["String text;", "text += 'a';", "Serial.println(text.length());", "torn"],
    ["volatile byte n;", "n++;", "n--;", "lost-update"],
    [
        "volatile unsigned level;",
        "Serial.write(highByte(level));\n  Serial.write(lowByte(level));",
        "level = analogRead(A0);",
        "torn",
    ],
    [
        "#include <Log.h>\nvolatile byte slots[8], in, out;",
        "if (in != out) { PORTB = slots[out]; out = (out + 1) % 8; }",
        "byte at = in, next = (at + 1) % 8;\n  if (next == out) return;\n  cli(); note(); in = next; slots[at] = PIND; sei();",
        "condition",
    ],
    [
        "#include <Wire.h>\nvolatile byte got[4];",
        "byte at = 0;\n  while (Wire.available()) got[at++] = Wire.read();",
        "Serial.println(got[0]);",
        "condition",
    ],
    [
        "volatile unsigned n; byte was;",
        "byte now = digitalRead(2);\n  if (now && !was) n++;\n  was = now;",
        "Serial.println(n);",
        "torn",
    ],
    ["#include <Sonar.h>\nvolatile int n;", "n++;", "goAhead();", "unknown"],
    ["#include <Sonar.h>\nvolatile int n; Sonar sonar;", "n++;", "sonar.ping();", "safe"],
    [
        "volatile byte m, s;",
        "if (++s == 60) { s = 0; m++; }",
        "char text[8];\n  sprintf(text, \"%d:%d\", m, s);\n  Serial.println(text);",
        "torn",
    ],
    [
        "volatile int n; void show(int count, ...) { va_list list; va_start(list, count); Serial.println(*va_arg(list, int *)); }",
        "n++;",
        "show(1, &n);",
        "unknown",
    ],
    [
        "volatile byte n; void say(const char *form, ...) { char text[20]; va_list list; va_start(list, form); vsprintf(text, form, list); Serial.println(text); }",
        "n++;",
        "char unit[] = \"rpm\";\n  say(\"%d %s\", n, unit);",
        "safe",
    ],
    [
        "#include <avr/eeprom.h>\nvolatile int n;",
        "n++;",
        "eeprom_update_byte(0, eeprom_read_byte(0));\n  Serial.println(n);",
        "torn",
    ],
    [
        "#include <Os.h>\nvolatile int n;",
        "n++;",
        "enterCritical();\n  leaveCritical();\n  Serial.println(n);",
        "torn",
    ],
    [
        "volatile int level;",
        "OCR1A = level;",
        "ADCSRA |= _BV(ADSC);\n  while (ADCSRA & _BV(ADSC)) {}\n  level = ADC;",
        "torn",
    ],
    [
        "void up() { PORTB = 1; } void down() { PORTB = 0; } void (*volatile act)() = up;",
        "act();",
        "act = digitalRead(4) ? up : down;",
        "torn",
    ],
    ["volatile byte n;", "n++;", "Serial.println(n);\n  if (digitalRead(4)) n = 0;", "condition"],
    [
        "volatile byte n;",
        "n++;",
        "Serial.println(n);\n  if (digitalRead(4)) n = 0; // ringside: intended",
        "safe",
    ],
    [
        "#include <avr/sleep.h>",
        "detachInterrupt(0);",
        "set_sleep_mode(SLEEP_MODE_PWR_DOWN);\n  sleep_enable();\n  attachInterrupt(0, onPin, LOW);\n  sleep_cpu();",
        "hangs",
    ],
    [
        "#include <avr/sleep.h>",
        "sleep_disable();\n  detachInterrupt(0);",
        "set_sleep_mode(SLEEP_MODE_PWR_DOWN);\n  sleep_enable();\n  attachInterrupt(0, onPin, LOW);\n  sleep_cpu();",
        "safe",
    ],
];

#[test]
fn each_kind_of_sharing_gets_its_verdict_with_and_without_the_shortcuts() {
    let mut wrong = Vec::new();
    for [globals, handler, turn, expected] in SKETCHES {
        for reduces in [true, false] {
            let report = check(&Job {
                shortcuts: Shortcuts { reduces, ..Shortcuts::default() },
                ..job(globals, handler, turn)
            });
            wrong.extend(
                (outcome(&report) != *expected)
                    .then(|| format!("{turn} ({reduces}): {}", report.summary())),
            );
        }
    }
    assert_eq!(wrong, Vec::<String>::new());
}

#[test]
fn the_verdict_says_where_another_board_differs() {
    let job = job("volatile long n;", "n++;", "Serial.println(n);");
    let [uno, esp32] = [None, Some(Board::Esp32)].map(|board| check(&Job { board, ..job.clone() }));
    assert_eq!([uno.verdict, esp32.verdict], [Verdict::Fails, Verdict::Safe]);
    assert_eq!(
        [uno.elsewhere.unwrap(), esp32.elsewhere.unwrap()],
        ["It is safe on an ESP32, and torn on an Uno."; 2]
    );
}

#[test]
fn a_program_with_a_ring_in_it_still_has_a_capacity() {
    let report = check(&Job {
        files: vec![file("sketch.ino", include_str!("../../../web/your-code/examples/sketch.ino"))],
        ..Job::default()
    });
    assert_eq!((report.verdict, report.capacity), (Verdict::Fails, Some(3)));
}

#[test]
fn what_cannot_be_checked_is_named() {
    let summary = |text: &str| {
        check(&Job { files: vec![file("sketch.ino", text)], ..Job::default() }).summary()
    };
    assert!(
        summary("void setup() {}\nvoid loop() { digitalWrite(13, 1); }").contains("shares nothing")
    );
    assert!(summary("#include <msp430.h>\nvoid setup() {}\nvoid loop() {}").contains("an MSP430"));
    assert!(
        summary("void setup() {}\nvoid loop() {\n  digitalwrite(13, 1);\n}")
            .contains("Line 3: “digitalwrite” has not been declared")
    );
}

#[test]
fn a_search_that_meets_its_limit_still_reports_what_was_settled() {
    let turn = "if (in != out) {\n    Serial.println(slots[out]);\n    out++;\n  }";
    let job = job(
        "volatile byte slots[256], in, out;",
        "if ((byte)(in + 1) != out) { slots[in] = PIND; in++; }",
        turn,
    );
    let rows = check(&Job { max_states: Some(20), ..job }).shared;
    let verdict = |name: &str| rows.iter().find(|row| row.name == name).unwrap().verdict;
    assert_eq!(
        ["in", "out", "slots"].map(verdict),
        [Verdict::Safe, Verdict::Safe, Verdict::Unknown]
    );
}

#[test]
fn a_smaller_copy_of_a_ring_gets_the_verdict_of_the_ring_itself() {
    let fills = "if ((in + 1) % 12 != out) { slots[in] = PIND; in = (in + 1) % 12; }";
    for (turn, expected) in [
        ("if (in != out) { PORTB = slots[out]; out = (out + 1) % 12; }", "safe"),
        ("if (in != out) { PORTB = slots[out]; out = (out + 1) % 11; }", "broken"),
        ("if (in != out) { byte at = out; out = (at + 1) % 12; PORTB = slots[at]; }", "safe"),
        ("if (in != out) { PORTB = slots[out]; out++; if (out == 12) out = 0; }", "broken"),
    ] {
        let job = job("volatile byte slots[12], in, out;", fills, turn);
        let with = |reduces| {
            check(&Job { shortcuts: Shortcuts { reduces, ..Shortcuts::default() }, ..job.clone() })
                .verdict
        };
        assert_eq!(with(true), with(false), "{turn}");
        assert_eq!(with(true) == Verdict::Safe, expected == "safe", "{turn}");
    }
}

/// The globals, the handler and the body of `int take()`, with `N` slots. `WRAP` is where the reader goes round.
const RINGS: [[&str; 3]; 4] = [
    [
        "volatile byte slots[N], in, out;",
        "byte next = (in + 1) % N; if (next != out) { slots[in] = PIND; in = next; }",
        "if (in == out) return -1; byte item = slots[out]; out = (out + 1) % WRAP; return item;",
    ],
    [
        "struct Ring { volatile byte slots[N], in, out; } ring;
        void put(Ring *to) { byte next = to->in + 1; if (next == N) next = 0; if (next != to->out) { to->slots[to->in] = PIND; to->in = next; } }",
        "put(&ring);",
        "if (ring.in == ring.out) return -1; byte item = ring.slots[ring.out]; ring.out = ring.out + 1 == WRAP ? 0 : ring.out + 1; return item;",
    ],
    [
        "volatile int slots[N], *volatile in = slots, *volatile out = slots;",
        "volatile int *next = in + 1; if (next == slots + N) next = slots; if (next != out) { *in = ADC; in = next; }",
        "cli(); bool isEmpty = in == out; sei(); if (isEmpty) return -1; int item = *out;
        volatile int *next = out + 1; if (next == slots + WRAP) next = slots; cli(); out = next; sei(); return item;",
    ],
    [
        "volatile byte slots[N], in, out, count;",
        "if (count < N) { slots[in] = PIND; in = (in + 1) % N; count++; }",
        "if (count == 0) return -1; byte item = slots[out]; out = (out + 1) % WRAP; cli(); count--; sei(); return item;",
    ],
];

#[test]
fn a_ring_that_is_emptied_in_a_loop_is_safe_only_if_it_is_right_with_or_without_the_shortcuts() {
    for [globals, handler, take] in RINGS {
        for (wrap, expected) in [("N", Verdict::Safe), ("(N - 1)", Verdict::Fails)] {
            for (slots, reduces) in [(11, false), (11, true), (200, true)] {
                let job = job(
                    &format!(
                        "#define N {slots}\n#define WRAP {wrap}\n{globals}\nint take() {{ {take} }}"
                    ),
                    handler,
                    "int item;\n  while ((item = take()) >= 0) if (item != ' ') Serial.println(item);",
                );
                let shortcuts = Shortcuts { reduces, ..Shortcuts::default() };
                let max_states = reduces.then_some(10_000);
                let report = check(&Job { shortcuts, max_states, ..job });
                let is_right = match expected {
                    Verdict::Safe => outcome(&report) == "safe",
                    // A run may not get as far as the end of a large ring.
                    _ => {
                        report.verdict == expected
                            || slots > 100 && report.verdict == Verdict::Unknown
                    }
                };
                assert!(is_right, "{slots}, {wrap}: {take}: {}", report.summary());
            }
        }
    }
}

#[test]
fn a_ring_with_two_byte_indices_is_settled_at_any_size() {
    for slots in [16, 100, 1_024] {
        let globals = format!("volatile byte slots[{slots}]; volatile unsigned in, out;");
        let fills = format!(
            "unsigned next = (in + 1) % {slots}; if (next != out) {{ slots[in] = PIND; in = next; }}"
        );
        let verdict = |lock: &str| {
            let turn = format!(
                "{lock} bool isEmpty = in == out; sei();\n  if (isEmpty) return;\n  PORTB = slots[out];
                unsigned next = (out + 1) % {slots};\n  {lock} out = next; sei();"
            );
            check(&job(&globals, &fills, &turn)).verdict
        };
        assert_eq!(verdict("cli();"), Verdict::Safe, "{slots}");
        assert_eq!(verdict("") == Verdict::Safe, slots <= 256, "{slots} with no lock");
    }
}

#[test]
fn another_field_beside_a_ring_does_not_multiply_its_search() {
    let states = |item: &str| {
        let report = check(&job(
            "struct { volatile unsigned slots[16]; volatile byte in, out; unsigned serial; } ring;",
            &format!(
                "byte next = (ring.in + 1) % 16; if (next != ring.out) {{ ring.slots[ring.in] = {item}; ring.in = next; }}"
            ),
            "if (ring.in != ring.out) { Serial.println(ring.slots[ring.out]); ring.out = (ring.out + 1) % 16; }",
        ));
        assert_eq!(outcome(&report), "safe");
        report.states
    };
    assert!(states("++ring.serial") < 3 * states("ADC"));
}

#[test]
fn a_flag_that_is_cleared_ahead_of_its_data_gets_a_warning() {
    let warns = |turn: &str| {
        let report = check(&job(
            "volatile byte got; volatile bool isNew;",
            "got = PIND; isNew = true;",
            turn,
        ));
        report.warnings.iter().any(|warning| warning.contains("twice"))
    };
    assert!(warns("if (isNew) { isNew = false; PORTB = got; }"));
    assert!(!warns("if (isNew) { cli(); isNew = false; byte copy = got; sei(); PORTB = copy; }"));
}

#[test]
fn a_main_that_comes_to_its_end_gets_a_warning() {
    let warns = |end: &str| {
        let text = format!(
            "#include <avr/interrupt.h>\nISR(INT0_vect) {{ PORTB++; }}\nint main(void) {{ EIMSK = 1; sei(); {end} }}"
        );
        let report = check(&Job { files: vec![file("main.c", &text)], ..Job::default() });
        report.warnings.iter().any(|warning| warning.contains("come to its end"))
    };
    assert_eq!([warns(""), warns("for (;;) {}")], [true, false]);
}

#[test]
fn a_pin_whose_number_is_in_a_missing_header_is_not_blamed() {
    let text = "#include \"pins.h\"\nvolatile int n;\nvoid count() { n++; }
        void setup() { pinMode(LAMP, 1); pinMode(MOTOR, 1); attachInterrupt(digitalPinToInterrupt(SENSOR), count, RISING); }
        void loop() { Serial.println(n); }";
    let report = check(&Job { files: vec![file("sketch.ino", text)], ..Job::default() });
    assert_eq!(outcome(&report), "torn");
}

#[test]
fn a_byte_that_both_sides_use_for_their_own_values_gets_a_warning() {
    let report =
        check(&job("volatile byte got;", "got = PIND;", "got = PINB;\n  Serial.println(got);"));
    assert!(report.warnings[0].contains("give each its own variable"), "{:?}", report.warnings);
}

#[test]
fn the_tab_that_is_named_after_its_folder_comes_first_and_the_rest_go_by_name() {
    let files = vec![
        file("clock_1.2/b.ino", "void setup() { n++; }\nvoid loop() {}"),
        file("clock_1.2/a.ino", "int n = START;"),
        file("clock_1.2/clock_1.2.ino", "#define START 1"),
    ];
    assert_eq!(check(&Job { files, ..Job::default() }).verdict, Verdict::Safe);
}

#[test]
fn a_sketch_in_the_temporary_folder_keeps_its_path_and_gets_its_repair() {
    let mut job = job("volatile long n;", "n++;", "Serial.println(n);");
    job.files[0].name = std::env::temp_dir().join("sketch.ino").display().to_string();
    let report = check(&job);
    assert_eq!(report.fault.unwrap().place.file, Some(job.files[0].name.clone()));
    assert!(report.repair.is_some());
}

#[test]
fn what_arduinos_own_build_lets_pass_is_checked_too() {
    let library = "#include <Radio.h>\nvolatile long n;";
    for (globals, turn) in [
        ("volatile long n; volatile char row[4];", "memset(row, 0, 4);"),
        (&format!("{library} Radio radio;"), "radio.sent++; radio.band = radio.band(1);"),
        (
            &format!("{library} Radio radio; Packet packet;"),
            "if (packet.level > radio.level()) delay(1);",
        ),
        (
            &format!("{library} Radio radio;"),
            "delay(abs(radio.level()) + max(radio.level(), 3) + constrain(radio.level(), 0, 9));",
        ),
        (&format!("{library}\nRADIO_INSTANCE(Radio, Serial, radio);"), "radio.send(1);"),
        (&format!("{library}\nvoid wake() {{ Wire.begin(); }}\n#include <Wire.h>"), "wake();"),
        ("volatile long n; String text;", "for (char letter : text) Serial.print(letter);"),
        (&format!("{library} enum Mode {{ A, B }} mode;"), "mode = (Mode)radioMode();"),
        (&format!("{library} class Mine : public RadioListener {{ void heard() {{}} }} mine;"), ""),
    ] {
        let report = check(&job(globals, "n++;", &format!("{turn} Serial.println(n);")));
        assert_eq!(outcome(&report), "torn", "{globals} {turn}: {:?}", report.fault);
    }
}

#[test]
fn lines_in_two_files_are_named_with_their_files() {
    let mut job = job("volatile byte n;", "n++;", "Serial.println(n);\n  forget();");
    job.files.push(file("tidy.ino", "void forget() { n = 0; }"));
    let summary = check(&job).summary();
    assert!(summary.contains("line 9 of sketch.ino reads it, and line 1 of tidy.ino"), "{summary}");
}

#[test]
fn each_serial_ports_event_is_run() {
    let job = job("volatile int n;\nvoid serialEvent2() { Serial.println(n); }", "n++;", "");
    assert_eq!(check(&Job { board: Some(Board::Mega), ..job }).verdict, Verdict::Fails);
}

#[test]
fn a_missing_volatile_is_blamed_only_for_a_wait_on_it() {
    let verdict =
        |globals: &str, handler: &str, turn: &str| check(&job(globals, handler, turn)).verdict;
    let endless = "if (isUp) {\n  char got = 0;\n  while (got != 255)\n    got = port.read();\n  }";
    assert_eq!(
        verdict("#include <Port.h>\nPort port; bool isUp;", "isUp = true;", endless),
        Verdict::Safe
    );
    let packed = "struct { uint16_t pin : 12, isUp : 1; } port = { 2 };";
    assert_eq!(
        verdict(packed, "port.isUp = 1;", "if (port.pin == 2 && port.isUp) delay(1);"),
        Verdict::Safe
    );
    assert_eq!(
        verdict("bool isUp;", "isUp = true;", "while (!isUp) {}\n  delay(1);"),
        Verdict::Hangs
    );
}

#[test]
fn what_the_core_or_the_chip_calls_unasked_is_run() {
    let yielding =
        job("volatile long n;\nvoid yield() { Serial.println(n); }", "n++;", "delay(10);");
    assert_eq!(outcome(&check(&yielding)), "torn");
    let catch_all = job("volatile long n;\nISR(BADISR_vect) { n++; }", "", "Serial.println(n);");
    assert_eq!(outcome(&check(&catch_all)), "condition");
}

#[test]
fn two_timers_that_one_line_begins_are_told_apart() {
    let text = "volatile int n; hw_timer_t *timers[2];\nvoid IRAM_ATTR tick() { n++; }
void setup() { for (int i = 0; i < 2; i++) timers[i] = timerBegin(i, 80, true); timerAttachInterrupt(timers[0], tick, true); }
void loop() { timerAlarmDisable(timers[1]); n--; timerAlarmEnable(timers[1]); }";
    let verdict = |text: &str| {
        check(&Job { files: vec![file("sketch.ino", text)], ..Job::default() }).verdict
    };
    assert_ne!(verdict(text), Verdict::Safe);
    assert_eq!(verdict(&text.replace("[1]", "[0]")), Verdict::Safe);
}
