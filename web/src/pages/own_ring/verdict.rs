//! What the checker is doing, or what it found.

use super::checker::{Mishap, Status};
use super::shared_table::{assumptions, with_code};
use crate::state::route::Page;
use crate::widgets::{alert, block, button, details, link, progress_bar, text, when};
use crate::words::prose::{OWN, section};
use ringside_sim::teaching::lessons;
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

/// `go_to` takes a file's name and a line.
pub fn finding(report: &Report, go_to: &Callback<(String, u32)>, watch: Html) -> Html {
    let (tone, headline) = match report.verdict {
        Verdict::Safe => ("good", "✓ Safe."),
        Verdict::Unknown => ("warn", "Unknown."),
        Verdict::Refused => ("warn", "Refused, so there is no verdict."),
        Verdict::Hangs => ("bad", "✗ It hangs."),
        Verdict::Fails => ("bad", "✗ It fails."),
    };
    let summary = report.summary();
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
    let culprit = report
        .schedule
        .iter()
        .find(|step| step.culprit && report.board.is_none())
        .map(|step| &step.place);
    let place = match culprit.or(report.fault.as_ref().map(|fault| &fault.place)) {
        Some(Place { file: Some(file), line: Some(line), .. }) => {
            line_button(file, *line, "Go to ")
        }
        _ => Html::default(),
    };
    let warnings = || {
        report
            .warnings
            .iter()
            .map(|warning| html! { <p class="small">{"Warning: "}{with_code(warning)}</p> })
            .collect()
    };
    let is_compile_error = !compilers_words.is_empty();
    html! {
        <div class={classes!("verdict", "stack", tone)} data-verdict={report.verdict.word()} data-capacity={report.capacity.map(|capacity| capacity.to_string())}>
            <p><strong>{headline}</strong>{" "}{with_code(summary)}{" "}{report.elsewhere.clone().unwrap_or_default()}</p>
            if report.roles.len() > 1 { <ul>{for report.roles.iter().map(role)}</ul> }
            // A missing header is the usual cause, so it comes first.
            {when(is_compile_error, warnings)}
            {for report.errors.iter().map(error)}
            {when(is_compile_error, || section(OWN, "compile error").html())}
            {when(is_compile_error, || details("All that the compiler said".into(), text("pre", "", compilers_words.to_owned())))}
            {when(report.verdict == Verdict::Safe && report.glue_was_guessed, || section(OWN, "guessed").plain_html())}
            {cause(report)}
            {block("group", [watch, place])}
            {when(!is_compile_error, warnings)}
            {assumptions(report)}
            {when(!report.scope.is_empty(), || match report.verdict {
                Verdict::Safe | Verdict::Unknown if report.board.is_none() => text("p", "small muted", format!("What was checked: {}", report.scope)),
                _ => details("What was checked".into(), text("p", "", report.scope.clone())),
            })}
        </div>
    }
}

fn cause(report: &Report) -> Html {
    let lesson = report.lesson.as_deref().and_then(lessons::find);
    let lesson = lesson.map(|lesson| {
        link("outside", Page::Lesson(lesson).href(), &format!("See the lesson “{}”.", lesson.title))
    });
    let cause = report
        .cause
        .as_ref()
        .map(|cause| html! { <><strong>{"Likely cause: "}</strong>{cause}{" "}</> });
    when(
        cause.is_some() || lesson.is_some(),
        || html! { <p>{cause.unwrap_or_default()}{lesson.unwrap_or_default()}</p> },
    )
}
