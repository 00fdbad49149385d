use super::Capture;
use crate::state::route::Page;
use crate::widgets::{block, button, details, link, status, text, when};
use ringside_board::trace::{Finding, Kind, Reader, Report, Severity, Verdict};
use ringside_teaching::lessons;
use yew::prelude::*;

/// The log marks every line that was set aside; these are short cuts to it.
const MOST_STRETCHES: usize = 200;
const MOST_FINDINGS: usize = 200;
/// Lines without a record, after which a live stream is called unreadable.
const PATIENCE: usize = 20;

pub fn verdict(reader: &Reader, source: &str, is_open: bool) -> Html {
    let report = reader.report();
    let first =
        |severity| report.findings.iter().find(|finding| finding.kind.severity() == severity);
    let explained = |severity| {
        first(severity)
            .map(|finding| format!("Line {}: {}", finding.line, finding.message))
            .unwrap_or_default()
    };
    let (class, sign, detail) = match report.verdict() {
        Verdict::Unreadable if is_open && report.log.numbers().len() < PATIENCE => {
            return status("verdict", text("h2", "", "Waiting for the first record…"));
        }
        Verdict::Unreadable => ("verdict bad", "✗", reader.likely_cause()),
        Verdict::Diverges { .. } => ("verdict bad", "✗", explained(Severity::Divergence)),
        Verdict::Matches if report.count(Severity::Damage) > 0 => {
            ("verdict warn", "⚠", explained(Severity::Damage))
        }
        Verdict::Matches => ("verdict good", "✓", String::new()),
    };
    let Report { consumed, underruns, lost, .. } = *report;
    let counts =
        format!("{source} · items out: {consumed} · underruns: {underruns} · records lost: {lost}");
    let headline = text("h2", "", format!("{sign} {}", report.headline()));
    // A live count would be read out many times a second.
    let spoken = if is_open {
        format!("The trace so far {}.", report.verdict().key())
    } else {
        report.headline()
    };
    block(
        class,
        [
            headline,
            when(!detail.is_empty(), || text("p", "", detail)),
            text("p", "counts small", counts),
            status("visually-hidden", spoken.into()),
        ],
    )
}

#[derive(Properties, PartialEq)]
pub struct FindingsProps {
    pub capture: Capture,
    pub on_line: Callback<u32>,
}

#[component]
pub fn Findings(FindingsProps { capture, on_line }: &FindingsProps) -> Html {
    let reader = capture.reader.borrow();
    let report = reader.report();
    let jump = |label: String, line| button(label).class("jump").sends(on_line, line);
    let finding = |finding: &Finding| {
        let (class, tag) = match finding.kind.severity() {
            Severity::Note => ("muted", "Note"),
            Severity::Damage => ("damage", "Capture damaged"),
            Severity::Divergence => ("violated", "Board differs"),
        };
        let lesson = finding.kind.lesson().and_then(lessons::find);
        let lesson = lesson.map(|lesson| {
            link("", Page::Lesson(lesson).href(), &format!("Lesson: {}", lesson.title))
        });
        let heading = block(
            "group",
            [
                jump(format!("Line {}", finding.line), finding.line),
                text("strong", class, tag),
                text("code", "", finding.kind.key()),
            ],
        );
        block(
            "finding",
            [heading, text("p", "", finding.message.clone()), lesson.unwrap_or_default()],
        )
    };
    let listed: Vec<_> =
        report.findings.iter().filter(|finding| finding.kind != Kind::Unreadable).collect();
    let unlisted = listed.len().saturating_sub(MOST_FINDINGS) + report.unlisted_findings() as usize;
    let stretches: Vec<_> = report.log.set_aside().collect();
    let set_aside = when(!stretches.is_empty(), || {
        let lines: u32 = stretches.iter().map(|(first, last)| last - first + 1).sum();
        let jumps = stretches.iter().take(MOST_STRETCHES).map(|&(first, last)| {
            jump(if first == last { first.to_string() } else { format!("{first}–{last}") }, first)
        });
        let more = when(stretches.len() > MOST_STRETCHES, || {
            text("span", "muted", "The rest are marked in the log.")
        });
        details(format!("Lines set aside: {lines}"), block("group", jumps.chain([more])))
    });
    block(
        "stack card findings",
        [
            text("h2", "", "Findings"),
            text(
                "p",
                "muted small",
                report.format.map_or("Nothing could be checked.", |format| format.coverage()),
            ),
            when(listed.is_empty() && report.records > 0, || text("p", "", "Nothing to report.")),
            block("finding-list", listed.into_iter().take(MOST_FINDINGS).map(finding)),
            when(unlisted > 0, || text("p", "muted", format!("{unlisted} more are not listed."))),
            set_aside,
        ],
    )
}
