//! A trace beside the model: the verdict, the findings, the plots and the log.

mod findings;
mod live;
mod log_view;

pub use live::{Live, use_live};

use crate::figures::{PlotImage, Plots, Zoom, describe_sample, ring_of_sample};
use crate::widgets::{block, button, slider, text, when};
use log_view::LogView;
use ringside_sim::history::position_at;
use ringside_sim::trace::{Format, Prediction, Reader, Report, Verdict, predict};
use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;
use yew::prelude::*;

/// How much of a live trace the plots follow.
const LIVE_TICKS: u32 = 2_400;

/// A reader that may still be growing. It is another capture whenever `revision` changes.
#[derive(Clone)]
pub struct Capture {
    pub reader: Rc<RefCell<Reader>>,
    pub revision: u32,
}

impl PartialEq for Capture {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.reader, &other.reader) && self.revision == other.revision
    }
}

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
}

#[component]
pub fn Comparison(props: &ComparisonProps) -> Html {
    let reader = props.capture.reader.borrow();
    let report = reader.report();
    let picked = use_state(|| None::<u32>);
    let chosen_zoom = use_state(|| None::<Zoom>);
    let numbers = report.log.numbers();
    let line = match (*picked, report.verdict()) {
        (Some(line), _) => line.max(numbers.start),
        (_, Verdict::Diverges { first_line }) if !props.is_open => first_line,
        (_, Verdict::Matches) if !props.is_open => {
            report.sample_lines.get(report.samples.len() / 8).copied().unwrap_or(1)
        }
        _ if props.is_open => numbers.end - 1,
        _ => 1,
    };
    let has_left_live = props.is_open && picked.is_some();
    let pick = Callback::from(picked.setter());
    let on_line = pick.reform(Some);

    let all = report
        .samples
        .first()
        .zip(report.samples.last())
        .map_or(0..1, |(first, last)| first.tick..last.tick.saturating_add(1));
    let tick = report.samples.get(report.sample_of_line(line)).map_or(0, |sample| sample.tick);
    let zoom =
        chosen_zoom.unwrap_or(if props.is_open { Zoom::new(0, LIVE_TICKS) } else { Zoom::WHOLE });
    let zoom =
        if props.is_open && !has_left_live { zoom.at_end() } else { zoom.showing(tick, &all) };
    // A forecast runs from reset, so a live one is renewed less often as the trace grows.
    let stride = if props.is_arriving { (all.end / 32).next_power_of_two().max(32) } else { 1 };
    let prediction = use_memo((all.end / stride, stride, report.booted_at), |_| predict(report));
    let draw = use_callback((props.capture.clone(), zoom.window(&all)), {
        let prediction = prediction.clone();
        move |width, (capture, window)| {
            image(
                capture.reader.borrow().report(),
                prediction.as_ref().as_ref().ok(),
                window,
                width,
            )
        }
    });

    let scene = when(!report.samples.is_empty(), || {
        let zoom_button = |label, is_closer| {
            let (setter, changed) = (chosen_zoom.setter(), zoom.changed(is_closer, tick, &all));
            button(label).on(move || setter.set(Some(changed)))
        };
        let distance =
            prediction.as_ref().as_ref().map_or_else(|why| (*why).to_owned(), Prediction::distance);
        let zooming = block(
            "group",
            [
                when(has_left_live, || button("Follow the newest").sends(&pick, None)),
                zoom_button("Zoom in", true),
                zoom_button("Zoom out", false),
            ],
        );
        let footer = block("toolbar", [text("p", "distance", distance), zooming]);
        block(
            "stack",
            [
                scene(
                    &props.capture,
                    report.sample_of_line(line),
                    zoom.window(&all),
                    draw,
                    &on_line,
                ),
                footer,
            ],
        )
    });
    let log =
        html! { <LogView capture={props.capture.clone()} {line} on_line={on_line.clone()} /> };
    let lists = block("columns", [findings::findings(report, &on_line), log]);
    block(
        "comparison stack",
        [
            findings::verdict(&reader, &props.source, props.is_open),
            scene,
            when(!numbers.is_empty(), || lists),
        ],
    )
}

/// `None` where the trace has no ticks.
fn tick_ms(report: &Report) -> Option<f64> {
    report
        .config
        .as_ref()
        .filter(|_| report.format == Some(Format::Ringside))
        .map(|config| config.tick_ms())
}

fn slots(report: &Report) -> u16 {
    report.config.as_ref().map_or(2, |config| config.slots)
}

fn image(
    report: &Report,
    prediction: Option<&Prediction>,
    window: &Range<u32>,
    width: u32,
) -> String {
    let tick_ms = tick_ms(report);
    let overlay = prediction
        .zip(tick_ms)
        .map(|(prediction, ms)| (&prediction.samples[..], ms, "the timing model"));
    PlotImage {
        samples: &report.samples,
        overlay,
        window: window.clone(),
        slots: slots(report),
        tick_ms,
        width,
    }
    .svg()
}

fn scene(
    capture: &Capture,
    position: usize,
    window: Range<u32>,
    draw: Callback<u32, String>,
    on_line: &Callback<u32>,
) -> Html {
    let reader = capture.reader.borrow();
    let report = reader.report();
    let sample = report.samples[position];
    let ask = |question: fn(&Report, u32) -> u32| {
        let reader = capture.reader.clone();
        on_line.reform(move |value| question(reader.borrow().report(), value))
    };
    let on_seek = ask(|report, tick| report.sample_lines[position_at(&report.samples, tick)]);
    let on_scrub = ask(|report, position| {
        report.sample_lines[(position as usize).min(report.samples.len() - 1)]
    });
    let shared = capture.reader.clone();
    let read = Callback::from(move |tick| {
        let reader = shared.borrow();
        let report = reader.report();
        report
            .samples
            .get(position_at(&report.samples, tick))
            .map(|sample| describe_sample(sample, tick_ms(report)))
            .unwrap_or_default()
    });
    let spoken = describe_sample(&sample, tick_ms(report));
    let scrubber = slider(
        "Position in the trace",
        position,
        report.samples.len() - 1,
        spoken,
        on_scrub.reform(|position| position as u32),
    );
    let plots = html! { <Plots {draw} {read} {window} cursor={sample.tick} {on_seek} /> };
    let ring = when(tick_ms(report).is_some(), || {
        block("card scene-ring", [ring_of_sample(&sample, slots(report))])
    });
    block("scene", [ring, block("card scene-plots", [plots, scrubber])])
}
