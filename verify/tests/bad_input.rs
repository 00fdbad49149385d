mod support;

use ringside_verify::{File, Job, Role, Verdict, decode};
use support::{check, file, job};

const RING: &str = include_str!("../../cli/tests/cases/plain.c");
const GLUE: &str = "bool ringside_put(uint8_t item) { return put(item); }\nbool ringside_get(uint8_t *item) { return get(item); }";

fn refusal(job: &Job) -> String {
    let report = check(job);
    assert_eq!(report.verdict, Verdict::Refused, "{:?}", report.fault);
    report.fault.unwrap().message
}

#[test]
fn source_reads_the_same_however_it_was_saved() {
    let text = format!("// Größe\n{RING}");
    let utf16 = |bytes: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let saved = [
        format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        text.replace(' ', "\u{A0}").into_bytes(),
        text.chars().map(|c| c as u8).collect(),
        utf16(u16::to_le_bytes, "\u{FEFF}"),
        utf16(u16::to_be_bytes, "\u{FEFF}"),
        utf16(u16::to_le_bytes, ""),
    ];
    for bytes in saved {
        assert_eq!(decode(&bytes).as_ref(), Ok(&text));
    }
    assert_eq!(check(&job(&text.replace(' ', "\u{A0}"), GLUE, Role::Main)).verdict, Verdict::Safe);
    assert!(decode(b"\x7FELF\x01\x01\x01\0\0\0\0\x02").unwrap_err().contains("not text"));
}

#[test]
fn what_is_reached_and_not_modelled_is_refused_by_name() {
    let cases = [
        ("lock();", "lock(), which has no body"),
        ("__asm__ volatile(\"sleep\");", "the assembly “sleep”"),
        ("TIMSK0 &= ~_BV(TOIE0);", "the register TIMSK0"),
        ("UDR0 = 1;", "unless it is checked as a UART driver"),
        ("extern volatile int busy; busy = 1;", "busy, which is declared but defined in none"),
        ("static void *volatile kept; kept = malloc(4);", "malloc or new after set-up"),
        ("for (volatile uint64_t turn = 1; turn; turn++) {}", "a million turns"),
        ("ringside_put(item);", "deeper than the limit of 64"),
        ("volatile char room[9000]; room[0] = 1;", "more than the limit of 4096 bytes"),
        (
            "static volatile char room[20000]; room[0] = 1;",
            "room (20000 bytes), the data is past the limit of 16 kB",
        ),
    ];
    for (statement, words) in cases {
        let glue = format!(
            "#include <avr/io.h>\n#include <stdlib.h>\n{}",
            GLUE.replace("return put", &format!("{statement} return put"))
        );
        let message = refusal(&job(RING, &glue, Role::Main));
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn what_is_never_reached_may_be_anything() {
    let source = format!(
        "#include \"board.h\"\n{RING}\nint main(void) {{ start_clocks(); __asm__(\"sleep\"); }}"
    );
    let report = check(&job(&source, GLUE, Role::Main));
    assert_eq!(
        (report.verdict, &report.warnings[..]),
        (Verdict::Safe, &["board.h was not found, so it was taken to be empty.".to_owned()][..])
    );
}

#[test]
fn glue_can_stand_in_for_a_missing_header() {
    let source = "#include \"irq.h\"\nvolatile uint8_t slot, full;
        bool put(uint8_t item) { unsigned was = mask(); bool fits = !full; if (fits) { full = YES; slot = item; } unmask(was); return fits; }
        bool get(uint8_t *item) { if (!full) return false; *item = slot; full = 0; return true; }";
    let stand_ins = "#include <avr/interrupt.h>\n#define YES 1\nunsigned mask(void) { unsigned was = SREG; cli(); return was; }\nvoid unmask(unsigned was) { SREG = was; }\n";
    assert_eq!(
        check(&job(source, &format!("{stand_ins}{GLUE}"), Role::Main)).verdict,
        Verdict::Safe
    );
    assert_eq!(
        check(&job(source, &format!("{}{GLUE}", stand_ins.replace("cli();", "")), Role::Main))
            .verdict,
        Verdict::Fails
    );
}

#[test]
fn a_compile_error_is_at_the_users_own_line() {
    let sketch =
        file("my sketch.ino", "void loop() {\n  later();\n}\n\nvoid later() {\n  oops = 1;\n}\n");
    let report = check(&Job { files: vec![sketch], ..Job::default() });
    let report = [
        report,
        check(&job(RING, "\n\nbool ringside_put(uint8_t item) { return item +; }", Role::Main)),
    ];
    assert_eq!(report[0].verdict, Verdict::Refused);
    assert_eq!(
        report.map(|report| (report.errors[0].file.clone(), report.errors[0].line)),
        [("my sketch.ino".into(), 6), ("glue.c".into(), 3)]
    );
}

#[test]
fn too_much_source_or_none_is_refused_before_it_is_compiled() {
    let with = |text: String| {
        refusal(&Job { files: vec![File { name: "ring.c".into(), text }], ..Job::default() })
    };
    assert!(with(" ".repeat(20_000_001)).contains("limit of 20 MB"));
    assert!(with("\n".into()).contains("no code"));
}

#[test]
fn a_search_that_meets_its_limit_never_says_safe() {
    assert_eq!(
        check(&Job { max_states: Some(20), ..job(RING, GLUE, Role::Main) }).verdict,
        Verdict::Unknown
    );
}
