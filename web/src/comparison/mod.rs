//! A trace beside the model: the verdict, the findings, the plots and the log.

mod capture;
mod findings;
mod live;
mod log_view;
mod scene;

pub use capture::Capture;
pub use live::{Live, use_live};

use crate::widgets::{block, button, when};
use log_view::LogView;
use ringside_sim::board::trace::{Report, Verdict};
use scene::Scene;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct ComparisonProps {
    pub capture: Capture,
    /// Where the trace came from.
    pub source: AttrValue,
    /// Whether lines are arriving now.
    #[prop_or_default]
    pub is_arriving: bool,
    /// Whether more may come.
    #[prop_or_default]
    pub is_open: bool,
    /// Off where the page has a ring of its own.
    #[prop_or(true)]
    pub has_ring: bool,
}

#[component]
pub fn Comparison(props: &ComparisonProps) -> Html {
    let ComparisonProps { ref capture, is_arriving, is_open, has_ring, .. } = *props;
    let reader = capture.reader.borrow();
    let report = reader.report();
    let picked = use_state(|| None::<u32>);
    let numbers = report.log.numbers();
    let line = picked
        .unwrap_or(if is_open { numbers.end - 1 } else { opening_line(report) })
        .max(numbers.start);
    let follows = is_open && picked.is_none();
    let pick = Callback::from(picked.setter());
    let on_line = pick.reform(Some);

    let follow = when(is_open && !follows, || button("Follow the newest").sends(&pick, None));
    let scene = html! { <Scene capture={capture.clone()} {line} on_line={on_line.clone()} {is_arriving} {is_open} {follows} {has_ring}>{follow}</Scene> };
    let log = html! { <LogView capture={capture.clone()} {line} on_line={on_line.clone()} /> };
    let mut parts = [
        findings::verdict(&reader, &props.source, is_open),
        when(!report.samples.is_empty(), || scene),
        when(!numbers.is_empty(), || block("columns", [findings::findings(report, &on_line), log])),
    ];
    // What differs matters more than the plots do.
    if matches!(report.verdict(), Verdict::Diverges { .. }) && !is_open {
        parts.swap(1, 2);
    }
    block("comparison stack", parts)
}

/// The first difference, or else a moment far enough in that the ring has something in it.
fn opening_line(report: &Report) -> u32 {
    match report.verdict() {
        Verdict::Diverges { first_line } => first_line,
        _ => report.sample_lines.get(report.samples.len() / 8).copied().unwrap_or(1),
    }
}
