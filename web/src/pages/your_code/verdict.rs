//! What the checker is doing, or what it found.

use super::checker::{Mishap, Status};
use super::findings::{self, GoTo, paragraph};
use super::shared_table::{assumptions, lesson_link, with_code};
use crate::browser;
use crate::widgets::{alert, block, button, details, progress_bar, text, when};
use crate::words::prose::{YOUR_CODE, section};
use ringside_verify::{Place, Progress, Report, Verdict};
use yew::prelude::*;

pub fn megabytes(bytes: usize) -> usize {
    bytes.div_ceil(1_000_000)
}

pub fn activity(status: &Status) -> Html {
    let doing = |words: String| text("p", "verdict", words);
    match status {
        Status::Idle | Status::Done(_) => Html::default(),
        Status::Starting => doing("Starting the compiler…".into()),
        Status::Downloading(done, total) => block(
            "verdict",
            [
                text(
                    "p",
                    "",
                    format!(
                        "Downloading the compiler: {} of {} MB…",
                        megabytes(*done),
                        megabytes(*total)
                    ),
                ),
                progress_bar("Download", *done, *total),
            ],
        ),
        Status::Working(Progress::Compiling) => doing("Compiling…".into()),
        Status::Working(Progress::Guessing) => doing("Working out how your ring is used…".into()),
        Status::Working(Progress::Searching { states }) => {
            doing(format!("Searching: {states} states so far…"))
        }
        Status::Failed(Mishap::Download, cause) => alert(Some(&format!(
            "The compiler could not be downloaded ({cause}). Check the connection, and try again. Your code is still here."
        ))),
        Status::Failed(Mishap::Memory, cause) => alert(Some(&format!(
            "The checker stopped ({cause}). The usual cause is too little memory: close other tabs or make the arrays smaller, and try again. Your code is still here."
        ))),
    }
}

/// The card's tone, its first words, and what follows them.
fn opening(report: &Report) -> (&'static str, &'static str, String) {
    let (tone, headline) = match report.verdict {
        Verdict::Safe if !report.conditions.is_empty() => {
            let all: Vec<_> = report.conditions.iter().map(|condition| &*condition.words).collect();
            return ("warn", "Safe, but only if", all.join(", and if ") + ".");
        }
        Verdict::Safe => ("good", "✓ Safe."),
        Verdict::Unknown => ("warn", "Unknown."),
        Verdict::Refused => ("warn", "Refused, so there is no verdict."),
        Verdict::Hangs => ("bad", "✗ It hangs."),
        Verdict::Fails => ("bad", "✗ It fails."),
    };
    (tone, headline, report.headline())
}

pub fn finding(report: &Report, go_to: &GoTo, watch: Html) -> Html {
    let (tone, headline, summary) = opening(report);
    let (summary, compilers_words) = summary.split_once('\n').unwrap_or((&summary, ""));
    let role = |(role, verdict): &(ringside_verify::Role, Verdict)| {
        text("li", "", format!("With {}: {}.", role.words(), verdict.word()))
    };
    let line_button = |file: &String, line: u32, lead: &str| {
        button(format!("{lead}{file}, line {line}")).sends(go_to, (file.clone(), line))
    };
    let error = |error: &ringside_verify::Diagnostic| {
        block(
            "group",
            [line_button(&error.file, error.line, ""), text("code", "", error.message.clone())],
        )
    };
    let place = match main_place(report).filter(|_| report.verdict != Verdict::Safe) {
        Some((file, line)) => line_button(file, line, "Go to "),
        None => Html::default(),
    };
    let (problems, cause) = match report.findings.is_empty() {
        true => {
            (Html::default(), [cause(report), block("group", [watch, place])].into_iter().collect())
        }
        false => (findings::problems(report, go_to, watch), Html::default()),
    };
    let remarks =
        [report.elsewhere.clone(), report.coverage().map(String::from), report.about_set_aside()];
    let remark = |words: String| html! { <p class="small">{with_code(&words)}</p> };
    let warnings = || {
        report
            .warnings
            .iter()
            .map(|warning| html! { <p class="small"><strong>{"Warning: "}</strong>{with_code(warning)}</p> })
            .collect()
    };
    let is_compile_error = !compilers_words.is_empty();
    html! {
        <div class={classes!("verdict", "stack", tone)} data-verdict={report.verdict.word()} data-capacity={report.capacity.map(|capacity| capacity.to_string())}>
            <p><strong>{headline}</strong>{" "}{with_code(summary)}</p>
            {problems}
            {findings::conditions(report, go_to)}
            {for report.next.iter().map(|next| paragraph("What to do next: ", next))}
            {for remarks.into_iter().flatten().map(remark)}
            if report.roles.len() > 1 { <ul>{for report.roles.iter().map(role)}</ul> }
            // A missing header is the usual cause, so it comes first.
            {when(is_compile_error, warnings)}
            {for report.errors.iter().map(error)}
            {when(is_compile_error, || section(YOUR_CODE, "compile error").html())}
            {when(is_compile_error, || details("All that the compiler said".into(), text("pre", "", compilers_words.to_owned())))}
            {when(report.verdict == Verdict::Safe && report.glue_was_guessed, || section(YOUR_CODE, "guessed").plain_html())}
            {cause}
            {when(!is_compile_error, warnings)}
            {libraries(report)}
            {assumptions(report)}
            {when(!report.scope.is_empty(), || match report.verdict {
                Verdict::Safe | Verdict::Unknown if report.board.is_none() => text("p", "small muted", format!("What was checked: {}", report.scope)),
                _ => details("What was checked".into(), text("p", "", report.scope.clone())),
            })}
        </div>
    }
}

/// The file and the line to look at first.
pub fn main_place(report: &Report) -> Option<(&String, u32)> {
    let culprit = report.schedule.iter().find(|step| step.culprit && report.board.is_none());
    let condition = report.conditions.iter().find_map(|condition| condition.between.as_ref());
    let Place { file, line, .. } = culprit
        .map(|step| &step.place)
        .or(report.fault.as_ref().map(|fault| &fault.place))
        .or(condition.map(|window| &window[0]))?;
    file.as_ref().zip(*line)
}

/// Scrolls to the verdict, unless its first lines are on the screen already.
pub fn bring_into_view() {
    let Ok(Some(verdict)) = browser::document().query_selector(".finding") else { return };
    let screen = browser::window().inner_height().ok().and_then(|height| height.as_f64());
    let (screen, frame) = (screen.unwrap_or_default(), verdict.get_bounding_client_rect());
    if frame.top() < 0.0 || frame.top() + frame.height().min(screen / 2.0) > screen {
        verdict.scroll_into_view();
    }
}

fn libraries(report: &Report) -> Html {
    let missing = report.missing_libraries.iter().map(|missing| {
        paragraph("Missing: ", &format!("`{}`. {}", missing.header, missing.advice))
    });
    let names: Vec<_> = report.libraries.iter().map(|library| &*library.name).collect();
    let used = (!names.is_empty())
        .then(|| paragraph("Libraries checked with it: ", &(names.join(", ") + ".")));
    when(!report.missing_libraries.is_empty() || used.is_some(), || {
        block("small", missing.chain(used))
    })
}

fn cause(report: &Report) -> Html {
    let lesson = report.lesson.as_deref().map(lesson_link);
    let cause = report
        .cause
        .as_ref()
        .map(|cause| html! { <><strong>{"Likely cause: "}</strong>{cause}{" "}</> });
    when(
        cause.is_some() || lesson.is_some(),
        || html! { <p>{cause.unwrap_or_default()}{lesson.unwrap_or_default()}</p> },
    )
}
