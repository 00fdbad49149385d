//! The log, and beside it the words for each field of the chosen line.

use super::Capture;
use super::log_view::LogView;
use crate::widgets::{block, text};
use ringside_board::trace::explain;
use yew::prelude::*;

/// While the line changes many times a second, there is no reading its key.
pub fn log(capture: &Capture, line: u32, is_still: bool, on_line: &Callback<u32>) -> Html {
    let reader = capture.reader.borrow();
    let log = &reader.report().log;
    if log.numbers().is_empty() {
        return Html::default();
    }
    let line = line.max(log.numbers().start);
    let key = match log.line(line).filter(|_| is_still) {
        Some((content, _)) => [text("h2", "", format!("What line {line} says")), key(content)],
        None => [
            text("h2", "", "What a line says"),
            text(
                "p",
                "muted",
                "Choose a line of the log, or pause, to have each of its fields explained.",
            ),
        ],
    };
    let view = html! { <LogView capture={capture.clone()} {line} on_line={on_line.clone()} /> };
    block("columns trace-lines", [view, block("stack card line-key", key)])
}

fn key(line: &str) -> Html {
    let glosses = explain(line);
    if glosses.is_empty() {
        return text("p", "muted", "There is no whole record on this line, so it was not checked.");
    }
    let rows = glosses
        .into_iter()
        .map(|gloss| block("", [text("dt", "", gloss.field), text("dd", "", gloss.meaning)]));
    html! { <dl>{for rows}</dl> }
}
