//! How full a ring is over time, with main's stalls shaded and the losses marked.

use crate::figures::round_step;
use crate::widgets::hooks::use_width;
use ringside_timing::sizing::{Fill, Point};
use std::fmt::Write;
use std::ops::Range;
use yew::prelude::*;

const HEIGHT: u64 = 300;
const WIDEST: u32 = 880;
const LEFT: u64 = 44;
const TOP: u64 = 48;
const BOTTOM: u64 = HEIGHT - 26;

#[derive(Properties, PartialEq)]
pub struct LevelPlotProps {
    pub fill: Fill,
    /// In microseconds.
    pub stalls: Vec<Range<u64>>,
    /// A level to draw a line at, and its name.
    pub line: (u64, &'static str),
    pub title: &'static str,
    /// What the marks along the top stand for.
    pub loss: &'static str,
    pub spoken: String,
}

fn time(us: u64, step: u64) -> String {
    match step {
        1_000_000.. => format!("{} s", us / 1_000_000),
        1_000.. => format!("{} ms", us / 1_000),
        _ => format!("{us} µs"),
    }
}

fn label(class: &'static str, x: u64, y: u64, anchor: &'static str, words: String) -> Html {
    html! { <text {class} x={x.to_string()} y={y.to_string()} text-anchor={anchor}>{words}</text> }
}

#[component]
pub fn LevelPlot(
    LevelPlotProps { fill, stalls, line, title, loss, spoken }: &LevelPlotProps,
) -> Html {
    let node = use_node_ref();
    // On a larger screen it is magnified, text and all.
    let width = use_width(node.clone()).clamp(200, WIDEST);
    let right = u64::from(width) - 24;
    let end = fill.points.last().map_or(1, |last| last.us);
    let x = |us: u64| LEFT + (right - LEFT) * us / end;
    let y = |items: u64| BOTTOM - (BOTTOM - TOP) * items / fill.capacity;
    let (mut level, mut losses) = (format!("M{LEFT} {}", y(fill.points[0].waiting)), String::new());
    for (before, &Point { us, waiting, dropped }) in fill.points.iter().zip(&fill.points[1..]) {
        let _ = write!(level, "L{} {}", x(us), y(waiting));
        if dropped > 0 {
            let _ = write!(losses, "M{} {}H{}v10H{0}Z", x(before.us), TOP - 12, x(us) + 1);
        }
    }
    let stalls: String = stalls
        .iter()
        .map(|stall| format!("M{} {TOP}H{}V{BOTTOM}H{0}Z", x(stall.start), x(stall.end)))
        .collect();
    let step = (round_step(end as f64, (width / 110).max(2)) as u64).max(1);
    let times = (0..=end / step)
        .map(|tick| label("", x(tick * step), HEIGHT - 8, "middle", time(tick * step, step)));
    let first_loss = fill.points.iter().find(|point| point.dropped > 0);
    let loss = first_loss.map(|first| {
        label("underrun", x(first.us).min(right - 90), TOP - 17, "start", (*loss).into())
    });
    let line_y = y(line.0);
    html! {
        <div class="card sizing-plot"><div ref={node}>
            <svg class="plot" width="100%" viewBox={format!("0 0 {width} {HEIGHT}")} role="img" aria-label={spoken.clone()}>
                <path class="stall" d={stalls} />
                <path class="rule" d={format!("M{LEFT} {TOP}V{BOTTOM}H{right}")} />
                <path class="other" d={format!("M{LEFT} {line_y}H{right}")} />
                <path class="underrun" d={losses} />
                <path class="level" d={level} />
                {label("name", 8, 14, "start", (*title).into())}
                {label("", LEFT - 6, TOP + 4, "end", fill.capacity.to_string())}
                {label("", right, if line_y < TOP + 20 { line_y + 16 } else { line_y - 6 }, "end", line.1.into())}
                {label("", LEFT - 6, BOTTOM + 4, "end", "0".into())}
                <path class="stall" d={format!("M{} 3h14v14h-14Z", right - 88)} />
                {label("", right - 68, 14, "start", "main stalls".into())}
                {loss.unwrap_or_default()}
                {for times}
            </svg>
        </div></div>
    }
}
