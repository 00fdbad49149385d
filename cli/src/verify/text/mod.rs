//! A report as a compiler would print it.

mod findings;
mod program;

use anstyle::{AnsiColor, Style};
use ringside_teaching::lessons;
use ringside_verify::{Place, Report, Step, Verdict};

/// Of a longer schedule, only the start and the end are printed.
const MOST_STEPS: usize = 40;

pub fn lines(report: &Report) -> Vec<String> {
    let colour = match report.verdict {
        Verdict::Safe if report.conditions.is_empty() => AnsiColor::Green,
        Verdict::Safe | Verdict::Unknown | Verdict::Refused => AnsiColor::Yellow,
        Verdict::Hangs | Verdict::Fails => AnsiColor::Red,
    };
    let style = Style::new().bold().fg_color(Some(colour.into()));
    let headline = harmless(&report.headline());
    let mut lines = vec![format!("{style}{}{style:#}: {headline}", report.verdict.word())];
    lines.extend(findings::drawn(report));
    lines.extend(details(report).iter().map(|line| harmless(line)));
    lines
}

/// The user's text must not be able to steer the terminal.
fn harmless(text: &str) -> String {
    text.replace(|c: char| c.is_control() && !"\n\t".contains(c), "\u{FFFD}")
}

/// Its title, and where to find it.
fn lesson_words(id: &str) -> Option<String> {
    let title = lessons::find(id)?.title;
    Some(format!("“{title}”, at #/lessons/{id} in the page, or `ringside check {id}`."))
}

fn details(report: &Report) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some(fault) = report.fault.as_ref().filter(|_| report.verdict == Verdict::Refused) {
        lines.extend(excerpt(&fault.place, ""));
    }
    lines.extend(program::remarks(report));
    lines.extend(program::table(report));
    if report.roles.len() > 1 {
        lines.extend(
            report
                .roles
                .iter()
                .map(|(role, verdict)| format!("  {} with {}", verdict.word(), role.words())),
        );
    }
    let has_no_run = report.schedule.is_empty() && !report.findings.is_empty();
    if matches!(report.verdict, Verdict::Fails | Verdict::Hangs) && !has_no_run {
        lines.extend(failure(report));
    }
    lines.extend(report.repair.as_ref().map(super::patch::described));
    let lesson = report.lesson.as_deref().filter(|_| report.findings.is_empty());
    lines.extend(
        lesson.and_then(lesson_words).map(|words| {
            format!("{}Lesson: {words}", if report.cause.is_some() { "" } else { "\n" })
        }),
    );
    if !report.unchecked.is_empty() && report.verdict != Verdict::Refused {
        let names: Vec<_> = report.unchecked.iter().map(|name| format!("{name}()")).collect();
        lines.push(format!("\nNot checked, though they touch the same data: {}", names.join(", ")));
    }
    lines.extend(report.warnings.iter().map(|warning| format!("\nwarning: {warning}")));
    if !report.libraries.is_empty() {
        lines.push("\nLibraries:".into());
        lines.extend(
            report.libraries.iter().map(|used| format!("  {}, from {}", used.name, used.folder)),
        );
    }
    let missing = report.missing_libraries.iter();
    lines.extend(
        missing.map(|missing| format!("\nMissing: {}. {}", missing.header, missing.advice)),
    );
    if !report.assumptions.is_empty() && report.verdict != Verdict::Refused {
        lines.push("\nAssumed:".into());
        lines.extend(report.assumptions.iter().map(|words| format!("  - {words}")));
    }
    lines.extend(program::usual_causes(report));
    if report.glue_was_guessed && !report.glue.is_empty() {
        let lead = match report.verdict {
            Verdict::Refused => {
                "Here is a start for the glue. Complete it, and pass it with --glue:"
            }
            _ => {
                "The glue was guessed. If it is not how you use the ring, correct it and pass it with --glue:"
            }
        };
        lines.push(format!("\n{lead}"));
        lines.extend(report.glue.lines().map(|line| format!("    {line}").trim_end().to_owned()));
    }
    lines.extend((!report.scope.is_empty()).then(|| format!("\nScope: {}", report.scope)));
    lines
}

fn failure(report: &Report) -> Vec<String> {
    let build = if report.build.as_deref() == Some("optimised") {
        "once it is optimised"
    } else {
        "as written"
    };
    let role = report.role.map_or(String::new(), |role| format!(", with {}", role.words()));
    let shown = if report.findings.len() > 1 { "problem 1" } else { "it" };
    let mut lines = vec![format!("\nA schedule that shows {shown}, {build}{role}:")];
    lines.extend(report.start.iter().map(|start| format!("      {start}")));
    let total = report.schedule.len();
    let culprit = report.schedule.iter().position(|step| step.culprit).unwrap_or(0);
    let is_printed =
        |at: usize| total <= MOST_STEPS || at < 6 || at.abs_diff(culprit) < 10 || at + 12 > total;
    let is_drawn_above = !report.findings.is_empty();
    let is_sure = report.cause.is_some() || report.board.is_some();
    let remark = if is_sure { " this is where it goes wrong" } else { " look here first" };
    for (at, step) in report.schedule.iter().enumerate() {
        if is_printed(at) {
            lines.push(step_line(at + 1, step));
            if step.culprit && !is_drawn_above {
                lines.extend(excerpt(&step.place, remark));
            }
        } else if is_printed(at - 1) {
            lines.push("      …".into());
        }
    }
    let waits = report.verdict == Verdict::Hangs && !is_drawn_above;
    if let Some(fault) = report.fault.as_ref().filter(|_| waits) {
        lines.extend(excerpt(&fault.place, " it waits here for ever"));
    }
    lines.extend(report.cause.iter().map(|cause| format!("\nLikely cause: {cause}")));
    lines
}

fn step_line(number: usize, step: &Step) -> String {
    let place = step
        .place
        .file
        .as_ref()
        .zip(step.place.line)
        .map_or(String::new(), |(file, line)| format!("  ({file}:{line})"));
    format!("{}{number:3}. {}{place}", if step.culprit { '>' } else { ' ' }, step.text)
}

fn excerpt(place: &Place, remark: &str) -> Vec<String> {
    let Place { file: Some(file), line: Some(line), column, source: Some(source) } = place else {
        return Vec::new();
    };
    let column = column.unwrap_or(1).max(1);
    let before = source.get(..column as usize - 1).unwrap_or_default();
    let indent: String = before.chars().map(|c| if c == '\t' { c } else { ' ' }).collect();
    vec![
        format!("      --> {file}:{line}:{column}"),
        format!("{line:9} | {source}"),
        format!("{:9} | {indent}^{remark}", ""),
    ]
}
