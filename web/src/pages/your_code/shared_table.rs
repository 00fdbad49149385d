//! What a whole program shares.

use crate::state::route::Page;
use crate::widgets::{block, button, details, link, text, when};
use ringside_teaching::lessons;
use ringside_verify::{Report, Rule, Shared, Verdict};
use yew::prelude::*;

/// A report puts the user's names between backticks.
pub fn with_code(words: &str) -> Html {
    words
        .split('`')
        .enumerate()
        .map(|(at, part)| if at % 2 == 1 { text("code", "", part.to_owned()) } else { part.into() })
        .collect()
}

pub fn lesson_link(id: &str) -> Html {
    let link = |lesson: &'static lessons::Lesson| {
        link("outside", Page::Lesson(lesson).href(), &format!("See the lesson “{}”.", lesson.title))
    };
    lessons::find(id).map(link).unwrap_or_default()
}

fn rule_link(rule: Rule) -> Html {
    let href = lessons::find(rule.lesson()).map(|lesson| Page::Lesson(lesson).href());
    html! { <>{" by the rule “"}{link("outside", href.unwrap_or_default(), rule.name())}{"”."}</> }
}

/// How a variable is drawn, in the table and in the editor.
pub fn tone(report: &Report, row: &Shared) -> &'static str {
    if report.is_conditional(row) { "conditional" } else { row.verdict.word() }
}

pub fn table(report: &Report, go_to: &Callback<(String, u32)>) -> Html {
    let shared = &report.shared;
    let names =
        |names: &[String]| if names.is_empty() { "nobody".to_owned() } else { names.join(", ") };
    let row = |row: &Shared| {
        let name = match row.declared.file.clone().zip(row.declared.line) {
            Some(place) => button(row.name.clone()).class("name").sends(go_to, place),
            None => text("code", "", row.name.clone()),
        };
        let verdict = match row.verdict {
            _ if report.is_conditional(row) => "safe on a condition".into(),
            Verdict::Safe => "✓ safe".into(),
            Verdict::Fails | Verdict::Hangs => format!("✗ {}", row.verdict.word()),
            other => format!("? {}", other.word()),
        };
        let rule = row.rule.map(rule_link).unwrap_or_default();
        html! {
            <tr data-shared={row.name.clone()} class={tone(report, row)}>
                <th scope="row">{name}</th>
                {text("td", "", names(&row.writers))}
                {text("td", "", names(&row.readers))}
                <td>{text("strong", "", verdict)}{rule}{" "}{with_code(&report.why(row))}</td>
            </tr>
        }
    };
    let headings = ["Shared", "Written by", "Read by", "Verdict"]
        .map(|heading| html! { <th scope="col">{heading}</th> });
    when(
        !shared.is_empty(),
        || html! { <div class="card shared-table"><table><thead><tr>{for headings}</tr></thead><tbody>{for shared.iter().map(row)}</tbody></table></div> },
    )
}

pub fn assumptions(report: &Report) -> Html {
    let unchecked: Vec<_> = report.unchecked.iter().map(|name| format!("{name}()")).collect();
    let unchecked = (!unchecked.is_empty()).then(|| {
        format!("These touch the same data, and were not checked: {}.", unchecked.join(", "))
    });
    let all: Vec<_> = report.assumptions.iter().cloned().chain(unchecked).collect();
    let list =
        html! { <ul>{for all.iter().map(|words| html! { <li>{with_code(words)}</li> })}</ul> };
    match report.verdict {
        _ if all.is_empty() => Html::default(),
        Verdict::Refused => Html::default(),
        Verdict::Safe | Verdict::Unknown if report.board.is_none() => {
            block("small", [text("strong", "", "This rests on:"), list])
        }
        _ => details("What was assumed".into(), list),
    }
}
