//! Programs whose libraries are not there.

use super::*;

#[test]
fn code_that_waits_for_a_librarys_callback_is_searched_too() {
    let ways = [
        ("void heard() { isUp = true; }", "net.listen(heard);"),
        (
            "void mark() { isUp = true; } void idle() {} void heard() { mark(); }",
            "net.listen(idle, heard);",
        ),
        ("", "net.listen([] { isUp = true; });"),
        ("", "int up = 1; net.listen([up](int) { isUp = up; });"),
        ("void heard() { isUp = true; }", "net.whenUp = heard;"),
        (
            "struct Mine : public Listener { void connected() { isUp = true; } };",
            "net.listen(new Mine);",
        ),
        ("void netUp() { isUp = true; }", ""),
        ("bool *flag = &isUp; void heard() { *flag = true; }", "net.listen(heard); *flag = false;"),
    ];
    let verdict = |callback: &str, start: &str| {
        let globals = format!("#include <Net.h>\nNet net; bool isUp; volatile int n;\n{callback}");
        check(&job(&globals, "n++;", &format!("{start}\n  if (isUp) Serial.println(n);"))).verdict
    };
    assert_eq!(
        ways.map(|(callback, start)| verdict(callback, start)),
        ways.map(|_| Verdict::Unknown)
    );
    assert_eq!(
        verdict("void heard() { Serial.println(isUp); }", "net.listen(heard);"),
        Verdict::Safe
    );
}

#[test]
fn a_field_of_the_users_own_leaves_a_librarys_method_its_meaning() {
    let text =
        "#include <TimerOne.h>\nvolatile long n; struct { long start; } lap;\nvoid tick() { n++; }
void setup() { Timer1.attachInterrupt(tick); Timer1.stop(); }
void loop() { lap.start = millis(); Timer1.start(); Serial.println(n); }";
    let report = check(&Job { files: vec![file("sketch.ino", text)], ..Job::default() });
    assert_eq!(outcome(&report), "torn");
}

#[test]
fn a_handler_that_no_run_attaches_is_not_passed_over_in_silence() {
    let report = |start: &str| {
        let text = format!("#include <Net.h>\nNet net; volatile long n;\nvoid tick() {{ n++; }}\nvoid arm() {{ attachInterrupt(0, tick, RISING); }}
void heard() {{ arm(); }}\nvoid setup() {{ {start} }}\nvoid loop() {{ Serial.println(n); }}");
        check(&Job { files: vec![file("sketch.ino", &text)], ..Job::default() })
    };
    assert_eq!(report("net.listen(heard);").verdict, Verdict::Unknown);
    let unused = report("");
    assert!(unused.next.unwrap().contains("library's source files"));
    assert!(unused.warnings[0].starts_with("No run came to arm()"), "{:?}", unused.warnings);
}

#[test]
fn a_librarys_handler_is_proved_off_only_by_a_call_that_the_table_names() {
    for (turn, expected) in [
        ("Timer1.stop(); Serial.println(n); Timer1.start();", "safe"),
        ("Timer1.stop(); PORTB = 1; Serial.println(n);", "safe"),
        ("Timer1.stop(); Timer1.start(); Serial.println(n);", "torn"),
        ("Timer1.stop(); TCCR1B = 1; Serial.println(n);", "torn"),
        ("Timer1.stop(); tune(2, &Timer1); Serial.println(n);", "condition"),
        ("clock.stop(); Serial.println(n); clock.start();", "condition"),
        ("clock.pause(); screen.show(n); clock.resume();", "condition"),
        ("clock.stop(); clock.setRate(2); Serial.println(n);", "condition"),
        ("clock.stop(); clock.setRate(2); clock.start(); Serial.println(n);", "torn"),
        ("clock.send(1); Serial.println(n);", "torn"),
    ] {
        let owner = if turn.starts_with("Timer1") { "Timer1" } else { "clock" };
        let text = format!(
            "#include <Clock.h>\nClock clock; Screen screen; volatile long n;\nvoid tick() {{ n++; }}
void setup() {{ {owner}.attachInterrupt(tick); }}\nvoid loop() {{ {turn} }}"
        );
        let report = check(&Job { files: vec![file("sketch.ino", &text)], ..Job::default() });
        assert_eq!(outcome(&report), expected, "{turn}");
    }
}

#[test]
fn max_takes_the_users_own_class_beside_an_absent_librarys_result() {
    let globals = "#include <Dial.h>\nDial dial; volatile long n;
struct Level { int value; bool operator>(const Level &other) const { return value > other.value; } } a, b;";
    let turn = "Serial.println(max(a, b).value + max(dial.read(), 2) + n);";
    assert_eq!(outcome(&check(&job(globals, "n++;", turn))), "torn");
}

#[test]
fn a_branch_that_absent_code_may_open_is_searched() {
    let globals = "#include <Dial.h>\nDial dial; volatile long n; struct { int x; } message;";
    for opening in [
        "int level = 0;\n  dial.fetch(1, level);\n  if (level)",
        "dial.read(message);\n  if (message.x)",
        "if (dialLevel > 100)",
        "if (!DIAL_IS_QUIET)",
    ] {
        let verdict =
            |guarded: &str| check(&job(globals, "n++;", &format!("{opening} {guarded}"))).verdict;
        assert_ne!(verdict("Serial.println(n);"), Verdict::Safe, "{opening}");
        assert_eq!(
            verdict("{ cli(); long copy = n; sei(); Serial.println(copy); }"),
            Verdict::Safe,
            "{opening}"
        );
    }
}

#[test]
fn a_torn_value_is_followed_into_a_librarys_struct_or_index() {
    let globals = "#include <Dial.h>\nDial dial; volatile long n; struct Note { long a; };";
    for turn in ["Note note = { n };\n  dial.send(note);", "dial[n] = 1;"] {
        assert_eq!(outcome(&check(&job(globals, "n++;", turn))), "torn", "{turn}");
    }
}

#[test]
fn a_function_that_a_library_is_given_may_be_called_from_an_interrupt() {
    let verdict = |turn: &str| {
        let text = format!(
            "#include <Dial.h>\nDial dial; volatile long n;\nvoid up() {{ n++; }}
void setup() {{ dial.begin(up); }}\nvoid loop() {{ {turn} Serial.println(n); }}"
        );
        outcome(&check(&Job { files: vec![file("sketch.ino", &text)], ..Job::default() }))
            .to_owned()
    };
    assert_eq!(["", "dial.poll();"].map(verdict), ["condition"; 2]);
}

#[test]
fn a_method_may_override_one_of_an_absent_base() {
    let verdict = |base: &str| {
        let globals = format!(
            "#include <Chores.h>\nChores chores; volatile long n;\nstruct Show {base} {{ void run() {{ Serial.println(n); }} }} show;"
        );
        check(&job(&globals, "n++;", "chores.add(&show);")).verdict
    };
    assert_eq!(
        [": Chore", ": public Chore", ""].map(verdict),
        [Verdict::Unknown, Verdict::Unknown, Verdict::Safe]
    );
}

#[test]
fn a_library_that_is_polled_from_an_interrupt_calls_back_there() {
    let outcome_of = |handler: &str, turn: &str| {
        let globals =
            "#include <OneButton.h>\nOneButton key; volatile long n; void clicked() { n++; }";
        let turn = format!("key.attachClick(clicked); {turn} Serial.println(n);");
        outcome(&check(&job(globals, handler, &turn))).to_owned()
    };
    assert_eq!(outcome_of("", "key.tick();"), "safe");
    assert_ne!(outcome_of("key.tick();", ""), "safe");
}

#[test]
fn a_display_must_not_be_driven_from_both_sides() {
    let verdict = |turn: &str| {
        let globals = "#include <LiquidCrystal.h>\nLiquidCrystal lcd(4, 5, 6, 7, 8, 9);";
        check(&job(globals, "lcd.print(1);", turn)).verdict
    };
    let turns = ["lcd.clear();", "noInterrupts(); lcd.clear(); interrupts();"];
    assert_eq!(turns.map(verdict), [Verdict::Fails, Verdict::Safe]);
}

#[test]
fn an_i2c_message_has_at_most_32_bytes() {
    let verdict = |room: u8| {
        let text = format!(
            "#include <Wire.h>\nvolatile byte bytes[{room}];
void heard(int) {{ for (byte at = 0; Wire.available(); at++) bytes[at] = Wire.read(); }}
void setup() {{ Wire.onReceive(heard); }} void loop() {{ analogWrite(3, bytes[1]); }}"
        );
        outcome(&check(&Job { files: vec![file("a.ino", &text)], ..Job::default() })).to_owned()
    };
    assert_eq!(verdict(32), "safe");
    assert_ne!(verdict(8), "safe");
}

#[test]
fn an_esp32s_timer_calls_back_from_a_task() {
    let globals = "#include <esp_timer.h>\nvolatile int n; esp_timer_handle_t timer; void due(void *) { n++; }";
    let turn =
        "esp_timer_create_args_t wish = { .callback = due }; esp_timer_create(&wish, &timer); n--;";
    assert!(check(&job(globals, "", turn)).summary().contains("runs as a task"));
}

#[test]
fn a_body_after_a_missing_macro_is_a_callback_of_that_library() {
    let outcome_of = |head: &str, body: &str| {
        let globals = format!(
            "#include <Cloud.h>\nvolatile byte level; volatile long n;\n{head}(V1) {{ {body} }}"
        );
        outcome(&check(&job(&globals, "n += level;", "Serial.println(level);"))).to_owned()
    };
    assert_eq!(outcome_of("BLYNK_WRITE", "level = param.asInt();"), "safe");
    assert_ne!(outcome_of("BLYNK_WRITE", "n -= param.asInt();"), "safe");
    assert_ne!(outcome_of("ON_MESSAGE", "n--;"), "safe");
}

#[test]
fn blynks_timer_runs_its_callbacks_where_it_is_polled() {
    let outcome_of = |report: &str| {
        let globals = format!(
            "#include <Blynk.h>\nBlynkTimer timer; volatile byte n; void idle() {{}} void report() {{ {report} }}"
        );
        let turn = "timer.setInterval(9, idle); timer.setInterval(9, report); timer.run();";
        outcome(&check(&job(&globals, "n++;", turn))).to_owned()
    };
    assert_eq!(outcome_of("n -= 2;"), "lost-update");
    assert_eq!(outcome_of("noInterrupts(); n -= 2; interrupts();"), "safe");
}

#[test]
fn the_32_bit_cores_timers_call_back_from_an_interrupt() {
    for (timer, start) in
        [("", "timer1_attachInterrupt(due);"), ("IntervalTimer beat;", "beat.begin(due, 9);")]
    {
        let globals = format!("{timer} volatile int n; void due() {{ n++; }}");
        assert_eq!(outcome(&check(&job(&globals, "", &format!("{start} n -= 2;")))), "lost-update");
    }
}

#[test]
fn a_handler_whose_pin_only_a_run_can_tell_is_tried_in_a_window() {
    let outcome_of = |turn: &str| {
        let text = format!(
            "volatile byte n; void tick() {{ n++; }}
struct Meter {{ int line = 1; void start() {{ attachInterrupt(line, tick, RISING); }} void stop() {{ detachInterrupt(line); }} }} *meter;
void setup() {{ meter = new Meter; meter->start(); }} void loop() {{ {turn} }}"
        );
        outcome(&check(&Job { files: vec![file("a.ino", &text)], ..Job::default() })).to_owned()
    };
    assert_eq!(outcome_of("Serial.println(n); n = 0;"), "lost-update");
    assert_ne!(
        outcome_of("meter->stop(); Serial.println(n); n = 0; meter->start();"),
        "lost-update"
    );
}

#[test]
fn a_callback_may_be_an_interrupt_and_an_absent_call_may_undo_the_lock_both_at_once() {
    let text = "#include <Clock.h>\nClock timer; volatile long n;\nvoid tick() { n++; }
        void setup() { timer.every(10, tick); }
        void loop() { noInterrupts(); timer.refresh(); long copy = n; interrupts(); Serial.println(copy); }";
    let report = check(&Job { files: vec![file("sketch.ino", text)], ..Job::default() });
    assert_eq!(outcome(&report), "condition");
}
