//! The trace's second version, which adds stalls, and the words for each field.

use ringside_board::trace::{Kind, Reader, Verdict, explain, predict};
use ringside_core::trace::checksum;

const STALLED: &str = include_str!("../../web/samples/stalled.log");

fn sign(body: &str) -> String {
    format!("{body}*{:04X}\n", checksum(body.as_bytes()))
}

#[test]
fn a_version_2_trace_opens_whole() {
    let report = Reader::read_all(include_bytes!("formats/trace-2.log"));
    assert_eq!((report.verdict(), report.findings.len()), (Verdict::Matches, 0));
    let stalled: Vec<_> = report.samples.iter().map(|sample| sample.is_stalled).collect();
    assert_eq!(stalled, [false, false, true, true, true, true, false, false]);
}

#[test]
fn version_1_has_no_stalls() {
    let report = Reader::read_all(sign("R1 5 21 stall h1 t3 e1+0").as_bytes());
    assert_eq!(report.findings[0].kind, Kind::DamagedLine);
}

#[test]
fn a_trace_reads_the_same_in_either_version() {
    let second = include_str!("../../web/samples/16mhz.log");
    let bodies = second.lines().filter_map(|line| line.split_once('*'));
    let first: String = bodies.map(|(body, _)| sign(&body.replacen("R2", "R1", 1))).collect();
    let [first, second] = [&first, second].map(|text| Reader::read_all(text.as_bytes()));
    assert_eq!((first.verdict(), &first.samples), (Verdict::Matches, &second.samples));
}

#[test]
fn the_model_is_stalled_with_the_board_and_underruns_with_it() {
    let whole = predict(&Reader::read_all(STALLED.as_bytes())).unwrap();
    assert_eq!((whole.seen_underruns.len(), whole.predicted_underruns.len()), (2, 2));
    assert!(whole.worst_underrun_gap() < 0.02 && whole.mean_fill_gap() < 2.0);

    let mut reader = Reader::with_window(100);
    let mut live = Err("");
    for line in STALLED.split_inclusive('\n') {
        reader.push(line.as_bytes());
        live = match live {
            Ok(earlier) => ringside_board::trace::Prediction::renewed(earlier, reader.report()),
            Err(_) => predict(reader.report()),
        };
    }
    let live = live.unwrap();
    assert_eq!(live.seen_underruns, whole.seen_underruns);
    assert_eq!(live.samples.last(), whole.samples.last());
    assert!(live.samples.len() < whole.samples.len() / 2);
}

#[test]
fn every_field_of_every_line_has_its_words() {
    let released = include_str!("formats/trace-1.log");
    for line in STALLED.lines().chain(released.lines()).filter(|line| !line.is_empty()) {
        let fields: Vec<_> = explain(line).into_iter().map(|gloss| gloss.field).collect();
        assert_eq!(fields.join(" ").replace(" *", "*"), line);
    }
    let line = format!("12:00:01 -> {}", sign("R1 84 282 take h71 t35 e1+2 0002FC"));
    let words: Vec<_> = explain(&line).into_iter().map(|gloss| gloss.meaning).collect();
    for (at, part) in [(2, "tick 282"), (4, "head is 71"), (6, "in 3 ticks"), (7, "blue 252")] {
        assert!(words[at].contains(part), "{}", words[at]);
    }
    assert_eq!(explain("<<<<< Consumed: (0, 0, 5) consuming every: 1")[1].field, "(0, 0, 5)");
    assert_eq!(explain("R1 84 282 take h71 t35 e1+0 000046*0000"), []);
}
