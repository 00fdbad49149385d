//! A trace as the scene's source, with the timing model as its ghost.

use super::{Capture, Pick, line_key};
use crate::browser::prefers_reduced_motion;
use crate::live_scene::{
    Difference, Feed, Footage, Ghost, LiveScene, Move, Palette, Playhead, Zoom, finders,
    play_button, single_steps, speed_list, use_chart, use_playback,
};
use crate::widgets::{block, text, when};
use ringside_board::trace::{Format, Prediction, Report, Severity, Verdict, colour_taken, predict};
use ringside_timing::history::{Program, position_at};
use yew::prelude::*;

/// How much of a live trace the chart shows at first: about six seconds.
const LIVE_TICKS: u32 = 1_500;
/// Playing starts no earlier than this before the first difference.
const RUN_UP_TICKS: u32 = 600;
/// The pace at which lines with no ticks are played.
const RECORD_MS: f64 = 8.0;

#[derive(Properties, PartialEq)]
pub(super) struct ReplayProps {
    /// Has at least one sample.
    pub capture: Capture,
    pub feed: Option<Feed>,
    pub pick: Option<Pick>,
    pub on_pick: Callback<Option<u32>>,
    pub on_line: Callback<u32>,
    pub controls: Html,
}

#[component]
pub(super) fn Replay(props: &ReplayProps) -> Html {
    let reader = props.capture.reader.borrow();
    let report = reader.report();
    let forecast = use_mut_ref(|| None::<Result<Prediction, &'static str>>);
    use_memo(props.capture.revision, |_| {
        let renewed = match forecast.take() {
            Some(Ok(earlier)) => earlier.renewed(report),
            _ => predict(report),
        };
        forecast.replace(Some(renewed));
    });
    let forecast = forecast.borrow();
    let prediction =
        forecast.as_ref().map_or(Err(""), |forecast| forecast.as_ref().map_err(|&why| why));
    let footage = footage(report, prediction.ok(), props.capture.revision);

    let (playhead, send) =
        use_playback(&footage, props.feed.as_ref(), || opening(report, props.feed.is_some()));
    use_effect_with(props.pick, {
        let tick = props.pick.map(|pick| report.samples[report.sample_of_line(pick.line)].tick);
        let send = send.clone();
        move |_| tick.into_iter().for_each(|tick| send.emit(Move::Seek(tick)))
    });
    let on_pick = props.on_pick.clone();
    let on_move = Callback::from(move |step| {
        if !matches!(step, Move::Speed(_) | Move::Zoom { .. }) {
            on_pick.emit(None);
        }
        send.emit(step);
    });
    let chart = use_chart();

    let at_cursor = position_at(&report.samples, playhead.tick());
    let stopped_at = first_difference(report).filter(|&(_, tick)| tick == playhead.tick());
    let asked_for = props.pick.map(|pick| pick.line).or(stopped_at.map(|(line, _)| line));
    let asked_for = asked_for.filter(|_| !playhead.is_playing);
    let line = asked_for.unwrap_or(report.sample_lines[at_cursor]);
    let position = asked_for.map_or(at_cursor, |line| report.sample_of_line(line));

    let controls = [
        play_button(playhead.is_playing, &on_move),
        when(props.feed.is_none(), || speed_list(&playhead, &on_move)),
        single_steps(&footage, position, None),
        props.controls.clone(),
        block("group finders", [finders(&footage, &playhead, &on_move)]),
    ];
    let scene = LiveScene {
        footage,
        playhead,
        position,
        difference: difference_at(report, line).filter(|_| !playhead.is_playing),
        on_move,
        controls: controls.into_iter().collect(),
    };
    [
        scene.html(&chart),
        line_key::log(&props.capture, line, !playhead.is_playing, &props.on_line),
        text("p", "distance", prediction.map_or_else(str::to_owned, Prediction::distance)),
    ]
    .into_iter()
    .collect()
}

fn footage<'a>(
    report: &'a Report,
    prediction: Option<&'a Prediction>,
    revision: u32,
) -> Footage<'a> {
    let config = report.config.as_ref().filter(|_| report.format == Some(Format::Ringside));
    let tick_ms = config.map_or(RECORD_MS, |config| config.tick_ms());
    Footage {
        samples: &report.samples,
        revision,
        program: config
            .map_or(Program::Untimed, |_| Program::Paced { tick_ms, mean_wait_ms: None }),
        tick_ms,
        palette: Palette::Counting,
        ghost: prediction.map(|model| Ghost {
            samples: &model.samples,
            tick_ms,
            name: "the model",
        }),
    }
}

/// Its line and its tick.
fn first_difference(report: &Report) -> Option<(u32, u32)> {
    let Verdict::Diverges { first_line } = report.verdict() else { return None };
    Some((first_line, report.samples[report.sample_of_line(first_line)].tick))
}

/// A finished trace plays up to its first difference. With less motion, it opens there.
fn opening(report: &Report, is_live: bool) -> Playhead {
    let (first, last) = (report.samples[0].tick, report.samples[report.samples.len() - 1].tick);
    if is_live {
        return Playhead::paused_at(last, 1.0, Zoom::spanning(LIVE_TICKS));
    }
    let stop_at = first_difference(report).map(|(_, tick)| tick);
    let is_playing = !prefers_reduced_motion() && stop_at != Some(first);
    let start = match (stop_at, is_playing) {
        (Some(stop), true) => stop.saturating_sub(RUN_UP_TICKS).max(first),
        (Some(stop), false) => stop,
        (None, true) => first,
        // Far enough in for the ring to have something in it.
        (None, false) => report.samples[report.samples.len() / 8].tick,
    };
    let mut playhead = Playhead::paused_at(start, 1.0, Zoom::WHOLE);
    (playhead.is_playing, playhead.stop_at) = (is_playing, stop_at);
    playhead
}

fn difference_at(report: &Report, line: u32) -> Option<Difference> {
    let mut here = report.findings.iter().filter(|finding| finding.line == line);
    let finding = here.find(|finding| finding.kind.severity() == Severity::Divergence)?;
    let colour = report.log.line(line).and_then(|(content, _)| colour_taken(content));
    Some(Difference {
        words: format!("The board and the model differ here, at line {line}. {}", finding.message),
        colour: colour.map(|colour| [colour.r, colour.g, colour.b]),
    })
}
