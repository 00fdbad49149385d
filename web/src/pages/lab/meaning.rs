use crate::figures::duration;
use crate::widgets::{block, status, text};
use crate::words::prose::{LAB, section};
use ringside_timing::{Field, Simulation};
use yew::prelude::*;

type Reading = fn(&Simulation) -> String;

const ROWS: [(&str, Reading); 9] = [
    ("Interval at the end", |run| interval(run, run.summary.interval())),
    ("Least that the producer's mean allows", |run| interval(run, run.summary.least_interval)),
    ("Producer's mean wait", |run| duration(run.summary.mean_wait_ms)),
    ("Underruns", |run| run.summary.underruns.len().to_string()),
    ("Playing without a break for the last", |run| duration(run.summary.calm_ms)),
    ("First fill, then lost to rebuffering", |run| {
        format!("{}, {}", duration(run.summary.first_fill_ms), duration(run.summary.rebuffering_ms))
    }),
    ("Latency, mean and worst", |run| {
        format!(
            "{}, {}",
            duration(run.summary.mean_latency_ms),
            duration(run.summary.worst_latency_ms)
        )
    }),
    ("Jitter in, and out at the last pace", |run| {
        format!("±{}, ±{}", duration(run.summary.jitter_in_ms), duration(run.summary.jitter_out_ms))
    }),
    ("CPU time left for main", |run| format!("{:.0}%", run.summary.main_share * 100.0)),
];

fn interval(run: &Simulation, ticks: u32) -> String {
    format!("{ticks} × tick = {}", duration(f64::from(ticks) * run.settings.tick_ms()))
}

pub fn meaning(run: &Simulation, pinned: Option<&Simulation>) -> Html {
    let runs = || [Some(run), pinned].into_iter().flatten();
    let row = |(name, read): (&'static str, Reading)| {
        html! { <tr><th scope="row">{name}</th>{for runs().map(|run| text("td", "", read(run)))}</tr> }
    };
    let table = html! {
        <table>
            if pinned.is_some() { <thead><tr>{for ["Measure", "This run", "Pinned"].map(|name| text("th", "", name))}</tr></thead> }
            <tbody>{for ROWS.map(row)}</tbody>
        </table>
    };
    let advice = status("", text("p", "advice", run.summary.advice()));
    block(
        "stack card meaning",
        [
            text("h2", "", format!("What the first {} s mean", run.settings.get(Field::Seconds))),
            advice,
            table,
            block("muted small", [section(LAB, "limits").html()]),
        ],
    )
}
