use serde_json::{Value, json};
use std::io::Write;
use std::process::{Command, Stdio};

/// The exit code, then standard output and standard error together.
fn ringside(arguments: &str, input: &[u8]) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ringside"));
    command
        .args(arguments.split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

fn object(arguments: &str, input: &[u8]) -> (i32, Value) {
    let (code, text) = ringside(&format!("{arguments} --json"), input);
    (code, serde_json::from_str(&text).unwrap())
}

#[test]
fn check_gives_a_verdict_a_schedule_and_an_exit_code() {
    let cases = [
        ("check baseline --producer isr --slots 8", 0, "safe", 0),
        ("check publish-early --producer main", 1, "fails", 4),
        ("check cached-index --producer isr", 1, "hangs", 5),
        ("check baseline --slots 64 --max-states 100", 1, "unknown", 0),
    ];
    for (arguments, exit_code, verdict, steps) in cases {
        let (code, found) = object(arguments, b"");
        assert_eq!(
            (code, &found["verdict"], found["schedule"].as_array().unwrap().len()),
            (exit_code, &json!(verdict), steps)
        );
        assert!(found["states"].as_u64().unwrap() > 0);
    }
    assert_eq!(
        object("check publish-early", b"").1["schedule"],
        json!(["main", "main", "main", "isr"])
    );
    assert!(ringside("check shared-count", b"").1.contains("1. Main loads count"));
}

#[test]
fn simulate_lists_the_underruns() {
    let (code, found) = object("simulate --clock 18432000 --seconds 60", b"");
    assert_eq!((code, &found["consume_every"]), (0, &json!(3)));
    assert_eq!(found["underruns"][0], json!({ "tick": 481, "consumed": 237 }));
    assert!(
        ringside("simulate --delays 20,30 --seconds 120", b"")
            .1
            .contains("consume_every at 7 or more")
    );
}

#[test]
fn compare_has_an_exit_code_for_each_verdict() {
    let (code, found) = object("compare -", include_bytes!("../../web/samples/printing-c.log"));
    assert_eq!((code, &found["verdict"], found.get("first_line")), (0, &json!("matches"), None));
    assert_eq!((&found["underruns"], &found["findings"]), (&json!(2), &json!([])));

    let (code, found) = object("compare ../board/tests/formats/trace-1.log", b"");
    let mut findings = found["findings"].as_array().unwrap().iter();
    let note = findings.find(|finding| finding["kind"] == "skipped-rebuffer").unwrap();
    assert_eq!(code, 0);
    assert!(note["message"].as_str().unwrap().contains("128 slots is not expected to show this"));

    let (code, found) = object("compare ../web/samples/torn-item.log", b"");
    assert_eq!(
        (code, &found["verdict"], &found["first_line"]),
        (1, &json!("diverges"), &found["findings"][0]["line"])
    );

    let (code, found) = object("compare -", b"hello\n");
    assert_eq!(
        (code, &found["verdict"], &found["set_aside"]),
        (2, &json!("unreadable"), &json!([{ "first": 1, "last": 1 }]))
    );
}

#[test]
fn bad_input_names_its_cause() {
    let huge = tempfile::NamedTempFile::new().unwrap();
    huge.as_file().set_len((64 << 20) + 1).unwrap();
    let cases = [
        ("check basline", "baseline"),
        ("check two-cores --producer isr", "only main"),
        ("check mirrored --slots 256", "from 2 to 128"),
        ("simulate --clock 0", "--clock: “0”"),
        ("simulate --seconds -1", "--seconds: “-1”"),
        ("compare absent.log", "Cannot read absent.log"),
        (&format!("compare {}", huge.path().display()), "64 MB"),
    ];
    for (arguments, cause) in cases {
        let (code, text) = ringside(arguments, b"");
        assert!(code == 2 && text.contains(cause), "{arguments}: {text}");
    }
}
