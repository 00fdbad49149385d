//! The right code is compiled, with the right lines.

mod support;

use ringside_verify::{Board, File, Job, Report, Verdict};
use support::{check, file};

/// Line 1 of a sketch. The rest reads `count`, and so tears it on an Uno.
const START: &str = "volatile int count; void tick() { count++; } void setup() { attachInterrupt(0, tick, RISING); }\n";
const READS: &str = "void loop() { Serial.println(count); }\n";
const RING: &str = include_str!("../../cli/tests/cases/plain.c");

fn of_files(files: &[(&str, &str)]) -> Report {
    let files: Vec<File> = files.iter().map(|(name, text)| file(name, text)).collect();
    check(&Job { files, ..Job::default() })
}

fn of_sketch(text: &str) -> Report {
    of_files(&[("a.ino", text)])
}

#[track_caller]
fn assert_tears_at(report: &Report, line: u32) {
    let fault = report.fault.as_ref().map(|fault| (fault.kind.as_str(), fault.place.line));
    assert_eq!(fault, Some(("torn", Some(line))), "{}", report.summary());
}

#[track_caller]
fn assert_refused(report: &Report, words: &str) {
    assert_eq!(report.verdict, Verdict::Refused);
    assert!(report.summary().contains(words), "{}", report.summary());
}

#[test]
fn what_gcc_lets_pass_compiles_and_keeps_its_lines() {
    let lenient = [
        "const char name[] = \"a\"; void say(char *) {} void a() { say(name); byte b[2]; say(b); }",
        "volatile char line[4]; int b() { char *p = line; int n = p; p = 5; return strlen(line) + (n == p); }",
        "enum Mode { OFF, ON }; Mode mode = 1; Mode c() { mode = mode + 1; return 0; }",
        "struct Dial { int get() { return 1; } int seen() const { return get(); } }; volatile Dial dial; int d() { return dial.get(); }",
        "struct Pair { int a; }; volatile Pair shared; void e(Pair fresh) { shared = fresh; }",
        "struct Pin { Pin(byte *) {} static void on(int = 1); }; static void Pin::on(int level = 1) {} Pin pin(\"a\");",
        "void f(int n) { switch (n) { case 0: const int twice = 2 * n; delay(twice); break; case 1: n = 0; } }",
        "g(int n) { char text[n] = {0}; return text[0]; }",
        "void h() { byte *bytes = malloc(2); attachInterrupt(1, g, LOW); }",
    ];
    assert_tears_at(&of_sketch(&format!("{START}{}\n{READS}", lenient.join("\n"))), 11);
}

#[test]
fn an_error_beside_what_gcc_lets_pass_is_at_its_own_column() {
    let report = of_sketch(&format!("{START}void a() {{ int *p = 1; oops(); }}\n{READS}"));
    let errors: Vec<_> = report.errors.iter().map(|error| (error.line, error.column)).collect();
    assert_eq!(errors, [(2, 24)]);
    assert_refused(&of_files(&[("a.cpp", "int main() { int *p = 1; }")]), "cannot initialize");
}

#[test]
fn prototypes_follow_the_branches_that_are_compiled() {
    let text = format!(
        "{START}#if 0\nvoid early() {{ later(); }}\n#endif /* of\n it */\nvoid loop() {{ later(); }}\n#define WIDE\n\
         #if defined(NARROW) || \\\n !defined(WIDE)\nvoid later(Missing m) {{\n#else\nvoid later() {{\n#endif\nSerial.println(count);\n}}\n"
    );
    assert_tears_at(&of_sketch(&text), 14);
}

#[test]
fn a_sketch_is_one_whatever_it_was_saved_as_or_pasted_with() {
    assert_tears_at(&of_files(&[("a.cpp", &format!("{START}{READS}"))]), 2);
    let pasted = format!(
        "Hello, this is my sketch:\n{START}void loop() {{ if (1 &lt; 2) Serial.println(count); }}\nWhat's wrong?"
    );
    assert_tears_at(&of_sketch(&pasted), 3);
}

#[test]
fn a_main_in_cpp_runs_and_c_gets_the_header_for_its_isr() {
    let text = "volatile uint16_t n; ISR(INT0_vect) { n++; }\nint main() { EIMSK = 1; sei(); for (;;) OCR1A = n; }";
    for name in ["a.c", "a.cpp", "a.ino"] {
        assert_tears_at(&of_files(&[(name, text)]), 2);
    }
}

#[test]
fn what_a_missing_library_gives_can_be_an_arm_of_a_choice() {
    let choices = "void a(bool b) { Serial.print(b ? dial.name() : \"none\"); float x = b ? 1.5 : dial.level(); }";
    let report = of_sketch(&format!("#include <Dial.h>\n{START}Dial dial; {choices}\n{READS}"));
    assert_tears_at(&report, 4);
    assert_eq!(report.missing_libraries[0].header, "Dial.h");
    assert!(report.missing_libraries[0].advice.contains("sketchbook"));
}

#[test]
fn a_typing_error_is_not_put_down_to_a_missing_library() {
    let report =
        of_sketch(&format!("#include <Dial.h>\n{START}void loop() {{ Serial.println(conut); }}"));
    assert_refused(
        &report,
        "Line 3: “conut” has not been declared. It looks like a typing error for “count”.",
    );
}

#[test]
fn the_standard_library_of_an_esp32_is_there_or_made_up() {
    let text = "#include <vector>\n#include <FunctionalInterrupt.h>\nstd::vector<int> all; std::function<int(int)> twice;
        struct Key { void IRAM_ATTR on(int) {} void begin() { attachInterrupt(4, std::bind(&Key::on, this, 1), LOW); } };
        int add(int a, int b) { return a + b; } void a() { twice = std::bind(add, std::placeholders::_1, 2); all.push_back(twice(1)); }
        void setup() {} void loop() {}";
    let report = of_sketch(text);
    assert_eq!((report.board, report.errors.len()), (Some(Board::Esp32), 0));
    assert_ne!(report.verdict, Verdict::Refused, "{}", report.summary());
}

#[test]
fn only_a_library_that_is_really_included_is_compiled() {
    let sketch = format!(
        "#ifdef ESP32\n#include <Other.h>\n#else\n#include <Dial.h>\n#endif\n{START}void loop() {{ show(); }}"
    );
    let report = of_files(&[
        ("a.ino", &sketch),
        ("libraries/Dial/library.properties", "name=The Dial"),
        ("libraries/Dial/Dial.h", "void show();"),
        (
            "libraries/Dial/Dial.cpp",
            "#include <Arduino.h>\nextern volatile int count;\nvoid show() { Serial.println(count); }",
        ),
        ("libraries/Other/library.properties", ""),
        ("libraries/Other/Other.h", ""),
        ("libraries/Other/Other.cpp", "void show() {}"),
    ]);
    assert_tears_at(&report, 3);
    assert_eq!(
        report.libraries.iter().map(|library| &library.name).collect::<Vec<_>>(),
        ["The Dial"]
    );
    assert_eq!(report.files, ["a.ino"]);
}

#[test]
fn a_library_that_does_not_compile_is_taken_to_be_absent_and_the_report_says_why() {
    let report = of_files(&[
        ("a.ino", &format!("#include <Dial.h>\n{START}{READS}")),
        ("Dial/library.properties", ""),
        ("Dial/Dial.h", ""),
        ("Dial/Dial.cpp", "#error not for this core"),
    ]);
    assert_tears_at(&report, 3);
    assert_eq!(report.libraries, []);
    assert!(report.missing_libraries[0].advice.contains("Dial/Dial.cpp:1: not for this core"));
}

#[test]
fn a_builds_settings_give_the_chip_and_the_macros() {
    let settings = "[env:a]\nplatform = espressif8266\nboard = d1_mini\nbuild_flags = -D PIN=4";
    let code = format!(
        "#include <Arduino.h>\n#if !defined(ESP8266) || PIN != 4\n#error\n#endif\n{START}{READS}"
    );
    let report = of_files(&[("platformio.ini", settings), ("src/main.cpp", &code)]);
    assert_eq!((report.board, report.verdict), (Some(Board::Arduino32), Verdict::Safe));
    assert!(
        report
            .assumptions
            .iter()
            .any(|words| words.contains("platformio.ini names the board d1_mini"))
    );
}

#[test]
fn a_second_core_that_shares_anything_is_refused() {
    assert_refused(
        &of_sketch("int n; void setup() {} void loop() { n = 0; } void loop1() { n++; }"),
        "second core",
    );
}

#[test]
fn a_name_that_two_files_define_is_named() {
    let files =
        [("main.c", "void nap(void) {} int main(void) { nap(); }"), ("old.c", "void nap(void) {}")];
    assert_refused(&of_files(&files), "Two files define “nap”");
}

#[test]
fn part_of_a_sketch_is_told_so_and_is_not_asked_for_glue() {
    for (text, words) in
        [(format!("int count;\n{READS}"), "no setup()"), (START.into(), "no loop()")]
    {
        let report = of_sketch(&text);
        assert_refused(&report, words);
        assert_eq!(report.glue, "");
    }
}

#[test]
fn a_fragment_gets_the_standard_headers_that_it_leaves_out() {
    let fragment = "volatile uint8_t slot; volatile bool full;
        bool put(uint8_t item) { assert(true); if (full) return false; cli(); full = true; slot = item; sei(); return true; }
        bool get(uint8_t *item) { if (!full) return false; *item = slot; full = false; return true; }";
    let job = Job {
        files: vec![file("a.c", fragment)],
        role: Some(ringside_verify::Role::Main),
        ..Job::default()
    };
    let report = check(&job);
    assert_eq!(report.verdict, Verdict::Safe, "{}", report.summary());
}

#[test]
fn a_ring_of_enums_needs_no_glue() {
    let ring = "enum class Key : uint8_t { UP, DOWN }; volatile Key slot; volatile bool full;
        bool put(Key key) { if (full) return false; slot = key; full = true; return true; }
        bool get(Key &key) { if (!full) return false; key = slot; full = false; return true; }";
    let report = of_files(&[("a.cpp", ring)]);
    assert_eq!((report.verdict, report.capacity), (Verdict::Safe, Some(1)), "{}", report.summary());
}

#[test]
fn a_ring_that_runs_out_of_time_is_unknown() {
    let glue = "bool ringside_put(uint8_t item) { return put(item); }\nbool ringside_get(uint8_t *item) { return get(item); }";
    let report = check(&Job {
        max_seconds: Some(0),
        ..support::job(RING, glue, ringside_verify::Role::Main)
    });
    assert_eq!((report.verdict, report.capacity), (Verdict::Unknown, None));
    assert!(report.summary().contains("limit of 0 s"));
}

#[test]
fn a_program_that_runs_out_of_time_is_unknown() {
    let files = vec![file("a.ino", &format!("{START}{READS}"))];
    let report = check(&Job { files, max_seconds: Some(0), ..Job::default() });
    assert_eq!((report.verdict, report.repair.is_some()), (Verdict::Unknown, false));
    assert!(report.summary().contains("limit of 0 s"), "{}", report.summary());
}

#[test]
fn the_less_usual_parts_of_the_cores_compile() {
    let uno = [
        "#include <avr/iom328p.h>\n#include <wiring_private.h>\n#include <Wire.h>",
        "int put(char, FILE *) { return 0; } FILE out = { 0, 0, _FDEV_SETUP_WRITE, 0, 0, put, 0, 0 };",
        "void a(String s) { sbi(PORTB, 1); delay(\"a\" == s || s >= \"b\"); Wire.requestFrom(1, 2, 3, 1, 1); }",
    ];
    let reads = "void loop() { Serial.println(fmax(count, log2(analogRead(0)))); }";
    let report = of_sketch(&format!("{}\n{START}{reads}", uno.join("\n")));
    assert_tears_at(&report, 7);
    assert!(report.missing_libraries.is_empty());

    let esp32 = "#include <EEPROM.h>\n#include <Wire.h>\n\
        void IRAM_ATTR a() { EEPROM.writeFloat(0, std::abs(std::min(1, 2))); EEPROM.end(); Wire.setPins(1, 2); }";
    assert_eq!(of_sketch(&format!("{esp32}\n{START}{READS}")).verdict, Verdict::Safe);
}

#[test]
fn a_missing_library_may_have_a_namespace_and_a_base_class() {
    let uses = "using namespace dials; class Mine : Dial { void turn() { step(); } };";
    assert_tears_at(&of_sketch(&format!("#include <Dial.h>\n{START}{uses}\n{READS}")), 4);
    assert_refused(&of_sketch(&format!("{START}using namespace dials;\n{READS}")), "namespace");
}

#[test]
fn a_library_that_fits_one_board_alone_tells_the_chip() {
    let board = |header: &str| {
        let sketch = format!("#include <Beat.h>\n{START}{READS}");
        let manifest = ("Beat/library.properties", "name=Beat");
        of_files(&[("a.ino", &sketch), manifest, ("Beat/Beat.h", header)]).board
    };
    assert_eq!(board("void IRAM_ATTR beat();"), Some(Board::Esp32));
    assert_eq!(board("#ifdef __AVR__\n#endif\nvoid IRAM_ATTR beat();"), Some(Board::Uno));
}

#[test]
fn an_esp_idf_project_is_a_program_and_a_bare_library_is_not() {
    let text = "#include \"driver/gpio.h\"\nvolatile int n; void IRAM_ATTR edge(void *with) { n++; }
        void app_main(void) { gpio_num_t pin = 4; gpio_isr_handler_add(pin, edge, 0); for (;;) n--; }";
    let report = of_files(&[("main.c", text)]);
    assert_eq!((report.board, report.verdict), (Some(Board::Esp32), Verdict::Fails));

    let library = "#include <Arduino.h>\nlong times[2]; void edge() { times[0] = micros(); }
        void begin() { attachInterrupt(0, edge, RISING); }";
    assert_refused(&of_files(&[("a.cpp", library)]), "check a sketch that uses it");
}

#[test]
fn a_vector_with_no_known_enable_bit_is_not_said_to_lack_its_handler() {
    let text = "ISR(TIMER0_COMPA_vect) {}\n\
        int main(void) { TCCR4B = 4; OCR4C = TCCR4E; TCCR0B = 1; TIMSK0 = 2; sei(); for (;;) {} }";
    let report = of_files(&[("a.c", text)]);
    assert_eq!((report.board, report.verdict), (Some(Board::Leonardo), Verdict::Safe));
}
