//! Draws only the lines in view, however long the log.

use super::Capture;
use crate::widgets::text;
use ringside_board::trace::{Mark, Severity};
use web_sys::Element;
use yew::prelude::*;

/// As in the style sheet.
const ROW_PX: u32 = 20;
const ROWS: u32 = 16;
/// Browsers cap an element's height. Past this, a pixel of scrolling covers more of the log.
const TALLEST_PX: u32 = 6_000_000;

#[derive(Properties, PartialEq)]
pub struct LogViewProps {
    pub capture: Capture,
    pub line: u32,
    pub on_line: Callback<u32>,
}

#[component]
pub fn LogView(LogViewProps { capture, line, on_line }: &LogViewProps) -> Html {
    let reader = capture.reader.borrow();
    let report = reader.report();
    let numbers = report.log.numbers();
    let hidden = (numbers.len() as u32).saturating_sub(ROWS);
    let travel = hidden.saturating_mul(ROW_PX).min(TALLEST_PX);
    let px_for_line = f64::from(travel.max(1)) / f64::from(hidden.max(1));
    let node = use_node_ref();
    let skipped = use_state_eq(|| 0);
    use_effect_with(*line, {
        let (node, skipped, start) = (node.clone(), skipped.clone(), numbers.start);
        move |line| {
            let row = line.saturating_sub(start);
            if let Some(view) =
                node.cast::<Element>().filter(|_| !(*skipped..*skipped + ROWS).contains(&row))
            {
                let above = row.saturating_sub(ROWS / 2).min(hidden);
                view.set_scroll_top((f64::from(above) * px_for_line) as i32);
                skipped.set(above);
            }
        }
    });
    let first = numbers.start + (*skipped).min(hidden);
    let onscroll = move |event: Event| {
        skipped.set(
            (f64::from(event.target_unchecked_into::<Element>().scroll_top()) / px_for_line).round()
                as u32,
        );
    };
    let row = |number: u32| {
        let (content, mark) = report.log.line(number)?;
        let from = report.findings.partition_point(|finding| finding.line < number);
        let here = report.findings[from..].iter().take_while(|finding| finding.line == number);
        let (class, sign) = match here.map(|finding| finding.kind.severity()).max() {
            Some(Severity::Divergence) => ("violated", "✗"),
            Some(Severity::Damage) => ("damage", "⚠"),
            Some(Severity::Note) => ("", "•"),
            None if mark == Mark::SetAside => ("muted", "–"),
            None => ("", ""),
        };
        Some(html! {
            <div class={classes!("log-line", class, (number == *line).then_some("current"))} onclick={on_line.reform(move |_| number)}>
                {text("span", "number", number.to_string())}{text("span", "sign", sign)}{text("span", "", content.to_owned())}
            </div>
        })
    };
    html! {
        <div class="log card" ref={node} {onscroll}>
            <div class="log-rows" tabindex="0" role="region" aria-label="The log, line by line">{for (first..first + ROWS).filter_map(row)}</div>
            <div style={format!("height:{travel}px")} />
        </div>
    }
}
