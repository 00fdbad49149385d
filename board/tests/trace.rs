use ringside_board::trace::{Kind, Reader, Report, Severity, Verdict, predict};
use ringside_core::trace::checksum;

const OURS: &str = include_str!("../../web/samples/16mhz.log");
const TUTORIAL: &str = include_str!("../../web/samples/printing-c.log");

fn lines(log: &str) -> Vec<String> {
    log.lines().map(str::to_owned).collect()
}

fn read(lines: &[String]) -> Report {
    Reader::read_all((lines.join("\n") + "\n").as_bytes())
}

fn reading(report: &Report) -> (Verdict, u32, u32, u32, u32) {
    let damage = report.count(Severity::Damage);
    (report.verdict(), report.consumed, report.underruns, report.skipped_rebuffers, damage)
}

fn found(report: &Report) -> Vec<(Kind, u32)> {
    report.findings.iter().map(|finding| (finding.kind, finding.line)).collect()
}

fn sign(body: &str) -> String {
    format!("{body}*{:04X}", checksum(body.as_bytes()))
}

/// The log with one change to the first line that holds `marker`, and that line's number.
fn edited(log: &str, marker: &str, from: &str, to: &str) -> (Vec<String>, u32) {
    let mut lines = lines(log);
    let at = lines.iter().position(|line| line.contains(marker)).unwrap();
    assert!(lines[at].contains(from), "{}", lines[at]);
    lines[at] = lines[at].replacen(from, to, 1);
    if let Some((body, _)) = lines[at].split_once('*') {
        lines[at] = sign(body);
    }
    (lines, at as u32 + 1)
}

#[test]
fn a_version_1_trace_opens_whole() {
    let report = Reader::read_all(include_bytes!("formats/trace-1.log"));
    assert_eq!(reading(&report), (Verdict::Matches, 7, 2, 1, 1));
    assert_eq!((report.lost, report.log.set_aside().count()), (2, 0));
}

#[test]
fn any_25_lines_can_be_checked_alone() {
    for (start, window) in lines(OURS).windows(25).enumerate() {
        let report = read(window);
        assert_eq!(
            (report.verdict(), found(&report)),
            (Verdict::Matches, vec![]),
            "from line {start}"
        );
    }
    let (lines, at) = edited(OURS, " 000190*", " e2+", " e3+");
    assert_eq!(
        read(&lines[at as usize - 12..][..25]).verdict(),
        Verdict::Diverges { first_line: 12 }
    );
}

#[test]
fn each_impossible_thing_is_caught_at_its_line() {
    let cases = [
        (OURS, " 000020*", "000020", "000021", Kind::WrongItem),
        (OURS, " 000020*", " h33", " h34", Kind::WrongIndex),
        (OURS, " 000020*", "h33 t", "h33 t2", Kind::WrongIndex),
        (OURS, " 000020*", "e1+0", "e1+1", Kind::WrongInterval),
        (OURS, " 000020*", " 244 ", " 245 ", Kind::WrongEvent),
        (OURS, " 000020*", " 244 ", " 243 ", Kind::WrongEvent),
        (OURS, " empty ", "e2+", "e3+", Kind::WrongInterval),
        (OURS, " empty ", "empty", "fill", Kind::WrongEvent),
        (OURS, " play ", "t127", "t126", Kind::WrongEvent),
        (OURS, " 32 fill ", " h0 t", " h1 t", Kind::WrongIndex),
        (TUTORIAL, "(0, 0, 40)", "40", "39", Kind::WrongItem),
        (TUTORIAL, "(0, 0, 40)", "every: 1", "every: 2", Kind::WrongInterval),
        (TUTORIAL, "to: 3", "3", "4", Kind::WrongInterval),
    ];
    for (log, marker, from, to, kind) in cases {
        let (lines, at) = edited(log, marker, from, to);
        let report = read(&lines);
        assert_eq!(report.verdict(), Verdict::Diverges { first_line: at }, "{from} to {to}");
        assert_eq!(found(&report)[0], (kind, at), "{from} to {to}");
    }
}

#[test]
fn damage_is_located_and_checking_goes_on() {
    let (mut lines, wrong) = edited(OURS, " 000190*", "000190", "000191");
    lines[40] = lines[40].replace(" t", " t1");
    lines[60].truncate(14);
    lines[81] = lines[80].clone();
    lines.drain(105..108);
    let report = read(&lines);
    let expected = [
        (Kind::DamagedLine, 41),
        (Kind::DamagedLine, 61),
        (Kind::RepeatedLine, 82),
        (Kind::MissingLines, 83),
        (Kind::MissingLines, 106),
        (Kind::WrongItem, wrong - 3),
    ];
    assert_eq!(found(&report), expected);
    assert_eq!(report.log.set_aside().collect::<Vec<_>>(), [(41, 41), (61, 61)]);
}

#[test]
fn a_gap_in_the_tutorials_log_is_damage_only_beside_a_scar() {
    let with_gap = |scar: &str| {
        let mut lines = lines(TUTORIAL);
        lines.splice(20..30, [scar.to_owned()]);
        read(&lines).verdict()
    };
    for scar in [
        "<<<<< Consumed: (0, 0",
        "uming every: 1",
        "...",
        "[snip]",
        "\u{FFFD}x\u{FFFD}",
        "(10 lines cut)",
    ] {
        assert_eq!(with_gap(scar), Verdict::Matches, "{scar}");
    }
    assert_eq!(with_gap("hello"), Verdict::Diverges { first_line: 22 });
}

#[test]
fn resets_are_followed_even_when_they_cut_a_line() {
    for log in [OURS, TUTORIAL] {
        let twice = Reader::read_all(format!("{}\u{1}\u{80}{log}", &log[..5000]).as_bytes());
        assert_eq!((twice.verdict(), twice.count(Severity::Damage)), (Verdict::Matches, 0));
        assert_eq!(twice.findings.iter().filter(|finding| finding.kind == Kind::Reset).count(), 1);
        assert!(twice.samples.is_sorted_by_key(|sample| sample.tick));
    }
}

#[test]
fn counters_wrap() {
    let wrapping = [
        "R1 65535 65534 take h127 t9 e2+0 FFFFFE",
        "R1 0 0 take h0 t9 e2+0 FFFFFF",
        "R1 1 2 take h1 t9 e2+0 000000",
    ];
    assert_eq!(found(&read(&wrapping.map(sign))), [(Kind::Assumed, 1)]);
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn a_log_reads_the_same_however_it_was_captured_and_delivered() {
    let dressings: [fn(&str) -> String; 12] = [
        |line| line.into(),
        |line| format!("23:59:58.373 -> {line}"),
        |line| format!("\u{1B}[32m{line}..\u{1B}[0m"),
        |line| line.replacen('e', "\u{1B}[1;31me\u{1B}[m", 2),
        |line| format!("> {line}  "),
        |line| line.replace(' ', "\u{A0}"),
        |line| line.replace(' ', "  "),
        |line| line.replace('*', "\\*").replace('_', "\\_"),
        |line| line.replace('*', ""),
        |line| format!("<li>{}</li>", line.replace('<', "&lt;")),
        |line| format!("{{\"t\":12,\"data\":\"{line}\\r\\n\"}},"),
        |line| format!("\u{1B}]0;COM3\u{7}\0{line}\t[RX]"),
    ];
    let asides =
        ["", "```", "--- Quit: Ctrl+C ---", "R1 is the 220 Ω resistor", "R2 220 ohm", "héllo"];
    for seed in 0..120 {
        let mut random = fastrand::Rng::with_seed(seed);
        let clean = &lines([OURS, TUTORIAL][seed as usize % 2])[random.usize(..100)..270];
        let ending = ["\n", "\r\n", "\r", "\r\r\n", "\n\r", "\r\n\r\n", " "][random.usize(..7)];
        let dress = dressings[random.usize(..dressings.len())];
        let mut text =
            ["", "\u{FEFF}"][random.usize(..2)].to_owned() + "log of the serial port" + ending;
        for line in clean {
            text += &(dress(line) + ending);
            if random.u8(..20) == 0 {
                text += &(asides[random.usize(..asides.len())].to_owned() + ending);
            }
        }
        let bytes = match random.u8(..3) {
            0 => utf16(&text, u16::to_le_bytes),
            1 => utf16(&text, u16::to_be_bytes),
            _ => text.into_bytes(),
        };
        let mut reader = Reader::default();
        bytes.chunks(random.usize(1..200)).for_each(|chunk| reader.push(chunk));
        reader.finish();
        assert_eq!(
            reading(reader.report()),
            reading(&read(clean)),
            "seed {seed}: {:?}",
            reader.report().findings.first()
        );
    }
}

#[test]
fn lines_are_numbered_alike_under_every_line_ending() {
    let (lines, at) = edited(TUTORIAL, "(0, 0, 40)", "40", "39");
    for ending in ["\n", "\r\n", "\r", "\r\r\n", "\n\r"] {
        assert_eq!(
            Reader::read_all(lines.join(ending).as_bytes()).verdict(),
            Verdict::Diverges { first_line: at },
            "{ending:?}"
        );
    }
}

#[test]
fn a_log_cut_anywhere_at_both_ends_still_matches() {
    let mut random = fastrand::Rng::with_seed(5);
    for log in [OURS, TUTORIAL].repeat(150) {
        let start = random.usize(..log.len() - 3000);
        let piece = &log[start..start + random.usize(300..3000)];
        let report = Reader::read_all(piece.as_bytes());
        assert_eq!(
            (report.verdict(), report.count(Severity::Damage)),
            (Verdict::Matches, 0),
            "{piece}"
        );
    }
}

#[test]
fn noise_on_the_wire_is_never_blamed_on_the_board() {
    for seed in 0..200 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut bytes = OURS.as_bytes().to_vec();
        for _ in 0..20 {
            let at = random.usize(..bytes.len() - 200);
            let noise: Vec<u8> = (0..random.usize(..4)).map(|_| random.u8(..)).collect();
            bytes.splice(at..at + [0, 1, 1, 150][random.usize(..4)], noise);
        }
        let report = Reader::read_all(&bytes);
        assert_eq!(report.verdict(), Verdict::Matches, "seed {seed}");
        assert!(report.count(Severity::Damage) > 0 && report.consumed > 500, "seed {seed}");
    }
}

#[test]
fn input_with_no_records_names_its_likely_cause() {
    let wrong_baud: Vec<u8> =
        (0..500).map(|n| [0x80, 0xF8, 0x78, 0x00, 0x1E, 0xFE][n % 6]).collect();
    let inputs: [(&[u8], &str); 8] = [
        (b"", "no text"),
        (&wrong_baud, "baud rate"),
        (include_bytes!("../../firmware/prebuilt/ringside-16mhz.hex"), "HEX"),
        (b"\x7FELF\x01\x01", "ELF"),
        (b"Hello, world!\r\n", "another program"),
        (b"Producer/Consumer Example\r\n", "before its first record"),
        (b"R3 1 2 take*ABCD\n", "format 3"),
        (b"R1 1 2 take h1 t1 e1+0 000000*0000\n", "none is whole"),
    ];
    for (bytes, cause) in inputs {
        let report = Reader::read_all(bytes);
        assert_eq!(report.verdict(), Verdict::Unreadable);
        assert!(
            report.findings.iter().any(|finding| finding.message.contains(cause)),
            "{:?}",
            report.findings
        );
    }
}

#[test]
fn a_live_reader_keeps_a_window_and_still_counts_everything() {
    let mut reader = Reader::with_window(100);
    (0..5).for_each(|_| reader.push(OURS.as_bytes()));
    let report = reader.report();
    assert!(report.samples.len() <= 200 && report.log.numbers().len() <= 200);
    assert_eq!(report.consumed, 5 * read(&lines(OURS)).consumed);
    assert_eq!(
        report.log.line(report.log.numbers().end - 1).map(|line| line.0),
        OURS.lines().last()
    );
}

#[test]
fn the_forecast_covers_the_run_since_the_last_reset() {
    let twice = predict(&Reader::read_all(OURS.repeat(2).as_bytes())).unwrap();
    assert!(
        twice.seen_underruns.len() == 1
            && twice.worst_underrun_gap() < 0.02
            && twice.mean_fill_gap() < 1.0
    );
    let wrong_clock = OURS.lines().map(|line| match line.split_once('*') {
        Some((body, _)) => sign(&body.replace("16000kHz", "12000kHz")),
        None => line.into(),
    });
    assert!(predict(&read(&wrong_clock.collect::<Vec<_>>())).unwrap().worst_underrun_gap() > 0.05);
    assert!(predict(&read(&lines(OURS)[50..])).err().unwrap().contains("starts later"));
}
