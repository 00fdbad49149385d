//! A report as a compiler would print it.

use ringside_sim::teaching::lessons;
use ringside_verify::{Place, Report, Shared, Step, Verdict};

/// Of a longer schedule, only the start and the end are printed.
const MOST_STEPS: usize = 40;

pub fn lines(report: &Report) -> Vec<String> {
    let mut lines = vec![format!("{}: {}", report.verdict.word(), report.summary())];
    if let Some(fault) = report.fault.as_ref().filter(|_| report.verdict == Verdict::Refused) {
        lines.extend(excerpt(&fault.place, ""));
    }
    lines.extend(report.elsewhere.clone());
    lines.extend(table(&report.shared));
    if report.roles.len() > 1 {
        lines.extend(
            report
                .roles
                .iter()
                .map(|(role, verdict)| format!("  {} with {}", verdict.word(), role.words())),
        );
    }
    if matches!(report.verdict, Verdict::Fails | Verdict::Hangs) {
        lines.extend(failure(report));
    }
    if let Some(repair) = &report.repair {
        let rest = if repair.verdict == Verdict::Safe {
            "With this change, the program was checked again and is safe"
        } else {
            "With this change, that variable was checked again and is safe. Check once more for the others"
        };
        lines.push(format!(
            "\nRepair: {}\n{rest}:\n--- {file}\n+++ {file}\n{}",
            repair.words,
            repair.diff.trim_end(),
            file = repair.file
        ));
    }
    let lesson = report.lesson.as_deref().and_then(lessons::find);
    lines.extend(lesson.map(|lesson| {
        format!(
            "{}Lesson: “{}”, at #/lessons/{2} in the page, or `ringside check {2}`.",
            if report.cause.is_some() { "" } else { "\n" },
            lesson.title,
            lesson.id
        )
    }));
    if !report.unchecked.is_empty() && report.verdict != Verdict::Refused {
        let names: Vec<_> = report.unchecked.iter().map(|name| format!("{name}()")).collect();
        lines.push(format!("\nNot checked, though they touch the same data: {}", names.join(", ")));
    }
    lines.extend(report.warnings.iter().map(|warning| format!("\nwarning: {warning}")));
    if !report.assumptions.is_empty() && report.verdict != Verdict::Refused {
        lines.push("\nAssumed:".into());
        lines.extend(report.assumptions.iter().map(|words| format!("  - {words}")));
    }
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
    // The user's text must not be able to steer the terminal.
    lines
        .into_iter()
        .map(|line| line.replace(|c: char| c.is_control() && !"\n\t".contains(c), "\u{FFFD}"))
        .collect()
}

fn table(shared: &[Shared]) -> Vec<String> {
    let names =
        |names: &[String]| if names.is_empty() { "nobody".into() } else { names.join(", ") };
    let width = shared.iter().map(|row| row.name.chars().count()).max().unwrap_or(0);
    let row = |row: &Shared| {
        [
            format!(
                "  {:width$}  {:7}  written by {}; read by {}",
                row.name,
                row.verdict.word(),
                names(&row.writers),
                names(&row.readers)
            ),
            format!("  {:width$}  {:7}  {}", "", "", row.why),
        ]
    };
    shared
        .first()
        .map(|_| "\nShared:".to_owned())
        .into_iter()
        .chain(shared.iter().flat_map(row))
        .collect()
}

fn failure(report: &Report) -> Vec<String> {
    let build = if report.build.as_deref() == Some("optimised") {
        "once it is optimised"
    } else {
        "as written"
    };
    let role = report.role.map_or(String::new(), |role| format!(", with {}", role.words()));
    let mut lines = vec![format!("\nA schedule that shows it, {build}{role}:")];
    lines.extend(report.start.iter().map(|start| format!("      {start}")));
    let total = report.schedule.len();
    let culprit = report.schedule.iter().position(|step| step.culprit).unwrap_or(0);
    let is_printed =
        |at: usize| total <= MOST_STEPS || at < 6 || at.abs_diff(culprit) < 10 || at + 12 > total;
    for (at, step) in report.schedule.iter().enumerate() {
        if is_printed(at) {
            lines.extend(step_lines(
                at + 1,
                step,
                report.cause.is_some() || report.board.is_some(),
            ));
        } else if is_printed(at - 1) {
            lines.push("      …".into());
        }
    }
    if let Some(fault) = report.fault.as_ref().filter(|_| report.verdict == Verdict::Hangs) {
        lines.extend(excerpt(&fault.place, " it waits here for ever"));
    }
    lines.extend(report.cause.iter().map(|cause| format!("\nLikely cause: {cause}")));
    lines
}

fn step_lines(number: usize, step: &Step, has_cause: bool) -> Vec<String> {
    let place = step
        .place
        .file
        .as_ref()
        .zip(step.place.line)
        .map_or(String::new(), |(file, line)| format!("  ({file}:{line})"));
    let mut lines =
        vec![format!("{}{number:3}. {}{place}", if step.culprit { '>' } else { ' ' }, step.text)];
    if step.culprit {
        lines.extend(excerpt(
            &step.place,
            if has_cause { " this is where it goes wrong" } else { " look here first" },
        ));
    }
    lines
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
