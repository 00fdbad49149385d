//! A whole program's problems and conditions, each on its own lines, and what else to try.

use super::shared_table::{lesson_link, with_code};
use crate::browser;
use crate::widgets::{block, button, text, when};
use ringside_verify::{Condition, Finding, Mark, Report, ThreeRuns};
use yew::prelude::*;

/// Takes a file's name and a line.
pub type GoTo = Callback<(String, u32)>;

/// `watch` plays the first problem's run, so it stands with that one.
pub fn problems(report: &Report, go_to: &GoTo, mut watch: Html) -> Html {
    let first_rare = report.findings.iter().position(|finding| finding.is_rare);
    let problem = |(at, finding): (usize, &Finding)| {
        let number = if report.findings.len() > 1 { format!("{}. ", at + 1) } else { "".into() };
        let tag = when(finding.is_rare, || text("span", "rarity", "rare"));
        let lesson = finding.lesson.as_deref().map(lesson_link).unwrap_or_default();
        block(
            "problem stack",
            [
                html! { <p>{text("strong", "", number)}{tag}{" "}{with_code(&finding.fault.message)}</p> },
                excerpt(&finding.marks(), go_to),
                finding.runs.as_ref().map(three_runs).unwrap_or_default(),
                when(first_rare == Some(at), || about_rare(report)),
                when(!finding.advice.is_empty(), || paragraph("What to do: ", &finding.advice)),
                block("group", [std::mem::take(&mut watch), lesson]),
            ],
        )
    };
    report.findings.iter().enumerate().map(problem).collect()
}

fn about_rare(report: &Report) -> Html {
    let onward = when(!report.usual_causes.is_empty(), || {
        button("See what might ↓").class("inline").on(|| browser::scroll_to(".usual-causes"))
    });
    html! { <p class="small">{Report::ABOUT_RARE}{" "}{onward}</p> }
}

pub fn conditions(report: &Report, go_to: &GoTo) -> Html {
    let is_alone = report.conditions.len() == 1 && report.findings.is_empty();
    let condition = |condition: &Condition| {
        block(
            "problem stack",
            [
                when(!is_alone, || paragraph("Only if ", &format!("{}.", condition.words))),
                excerpt(&condition.marks(), go_to),
                condition.runs.as_ref().map(three_runs).unwrap_or_default(),
                html! { <p class="small">{with_code(Report::ABOUT_INTENT)}</p> },
            ],
        )
    };
    report
        .conditions
        .iter()
        .filter(|condition| condition.between.is_some())
        .map(condition)
        .collect()
}

pub fn paragraph(lead: &'static str, words: &str) -> Html {
    html! { <p>{text("strong", "", lead)}{with_code(words)}</p> }
}

/// The lines are repeated here, since on a phone the editor is out of sight.
fn excerpt(marks: &[Mark], go_to: &GoTo) -> Html {
    let line = |mark: &Mark| {
        let place = (mark.file.to_owned(), mark.line);
        let label = mark.label.map(|label| text("span", "muted", format!("← {label}")));
        let code = text("code", "", mark.source.trim().to_owned());
        block(
            "",
            [
                button(format!("line {}", mark.line)).class("name").sends(go_to, place),
                block("", [code, " ".into(), label.unwrap_or_default()]),
            ],
        )
    };
    when(!marks.is_empty(), || block("excerpt", marks.iter().map(line)))
}

fn three_runs(runs: &ThreeRuns) -> Html {
    let cells = runs.rows().map(|(moment, result)| {
        html! { <div>{text("dt", "", moment)}<dd>{with_code(result)}</dd></div> }
    });
    let lead = with_code(&format!("Depending on when the interrupt comes, {}:", runs.subject));
    block("three-runs small", [html! { <p>{lead}</p> }, html! { <dl>{for cells}</dl> }])
}

pub fn usual_causes(report: &Report) -> Html {
    let causes = report.usual_causes.iter().map(|cause| {
        html! { <li><strong>{with_code(&cause.symptom)}</strong>{" "}{with_code(&cause.words)}</li> }
    });
    when(!report.usual_causes.is_empty(), || {
        block(
            "card usual-causes",
            [
                text("h2", "", "Still misbehaving?"),
                text("p", "small muted", Report::ABOUT_CAUSES),
                html! { <ul>{for causes}</ul> },
            ],
        )
    })
}
