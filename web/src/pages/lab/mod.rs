mod form;
mod level_plot;
mod meaning;
mod sizing;
mod sound;
mod state;
mod story;

pub(super) use sizing::Sizing;
pub(super) use sound::Sound;

use super::LinkProps;
use crate::browser::{files, now_ms};
use crate::figures::{PlotImage, Plots, describe_sample, ring_of_sample, with_style};
use crate::state::links::{LinkReader, add_settings, new_query};
use crate::state::route::{Page, href};
use crate::widgets::hooks::{use_address, use_keys, use_ticker};
use crate::widgets::{alert, block, button, next_step, progress_bar, select, tab, text};
use form::Form;
use ringside_sim::timing::Simulation;
use ringside_sim::timing::history::{Phase, Sample, position_at};
use state::{Action, LabState, STORY_PARTS};
use std::ops::Range;
use std::rc::Rc;
use yew::prelude::*;

const SPEEDS: [(f64, &str); 5] =
    [(0.01, "1/100"), (0.05, "1/20"), (0.25, "1/4"), (1.0, "real time"), (10.0, "10×")];
const FRAME_MS: u32 = 25;
const EXPORT_WIDTH: u32 = 1_200;

#[component]
pub(super) fn Lab(LinkProps { query }: &LinkProps) -> Html {
    let opened = use_memo((), |()| {
        let mut link = LinkReader::new(query);
        let part = link.read("story", |text| {
            text.parse().ok().filter(|part| (1..=STORY_PARTS).contains(part))
        });
        (link.settings(""), link.settings("pin."), link.problem, part.unwrap_or(1) - 1)
    });
    let state = use_reducer(|| LabState::new(opened.0.clone(), opened.1.clone(), opened.3));
    let send = Callback::from(state.dispatcher());
    let address =
        use_memo((state.run.clone(), state.pinned.clone(), state.story), |(run, pinned, story)| {
            let mut query = new_query();
            match story {
                Some(part) => query.add("story", part + 1),
                None => add_settings(&mut query, "", &run.settings),
            }
            pinned.iter().for_each(|pinned| add_settings(&mut query, "pin.", &pinned.settings));
            href(Page::Lab, &query)
        });
    use_address(String::clone(&address), state.chapter);
    let last_frame = use_mut_ref(now_ms);
    let elapse = move |()| {
        Action::Elapse((now_ms() - last_frame.replace(now_ms())).min(4.0 * f64::from(FRAME_MS)))
    };
    use_ticker(state.is_playing.then_some(FRAME_MS), send.reform(elapse));
    use_keys(Callback::from({
        let send = send.clone();
        move |key: String| shortcut(&key).map(|action| send.emit(action)).is_some()
    }));

    let window = state.zoom.window(&state.ticks());
    let draw = use_callback(
        (state.run.clone(), state.pinned.clone(), window.clone()),
        |width, (run, pinned, window)| image(run, pinned.as_deref(), window, width),
    );
    let run = state.run.clone();
    let read = Callback::from(move |tick| {
        describe_sample(&run.samples[position_at(&run.samples, tick)], Some(run.settings.tick_ms()))
    });
    let tick = state.tick();
    let plots = html! { <Plots label="Time" draw={draw.clone()} {read} {window} cursor={tick} on_seek={send.reform(Action::Seek)} /> };
    let ring = [ring_of_sample(state.sample(), state.run.settings.slots), gauge(state.sample())];
    // The story needs only the chart.
    let asked_for_more = use_state(|| false);
    let shows_all = *asked_for_more || state.story.is_none() || state.pinned.is_some();
    let form = html! { <Form run={state.run.clone()} dispatcher={state.dispatcher()} /> };
    block(
        "lab stack",
        [
            alert(opened.2.as_deref()),
            story::story(&state, shows_all, &send),
            block("scene", [block("card scene-ring", ring), block("card scene-plots", [plots])]),
            match shows_all {
                true => [
                    block("toolbar", [transport(&state, &send), keeping(&state, &send, draw)]),
                    block("columns", [form, meaning::meaning(&state.run, state.pinned.as_deref())]),
                ]
                .into_iter()
                .collect(),
                false => block(
                    "group",
                    [
                        play_button(&state, &send),
                        button("Show the controls").sends(&asked_for_more.setter().into(), true),
                    ],
                ),
            },
            next_step("Now compare the model with a chip.", Page::Board),
        ],
    )
}

fn experiments(current: Page) -> Html {
    let to = |(page, label): (Page, &str)| tab(page.href(), label, page == current);
    block(
        "group experiments outside",
        [(Page::Lab, "Backoff"), (Page::Sizing, "Receive ring"), (Page::Sound, "Sound")].map(to),
    )
}

fn shortcut(key: &str) -> Option<Action> {
    Some(match key {
        "p" => Action::TogglePlay,
        "u" => Action::NextUnderrun,
        "+" | "=" | "-" => Action::Zoom { is_closer: key != "-" },
        "arrowleft" => Action::Move(-1),
        "arrowright" => Action::Move(1),
        _ => return None,
    })
}

fn image(run: &Simulation, pinned: Option<&Simulation>, window: &Range<u32>, width: u32) -> String {
    let overlay =
        pinned.map(|pinned| (&pinned.samples[..], pinned.settings.tick_ms(), "the pinned run"));
    let (slots, tick_ms) = (run.settings.slots, Some(run.settings.tick_ms()));
    PlotImage { samples: &run.samples, overlay, window: window.clone(), slots, tick_ms, width }
        .svg()
}

fn gauge(sample: &Sample) -> Html {
    let due = sample.interval();
    let (count, note) = match sample.phase {
        Phase::Rebuffering => (sample.cycle, "stands still"),
        Phase::Counting => (sample.cycle, "counting"),
        Phase::Took => (due, "item taken, back to 0"),
        Phase::Underrun => (0, "underrun"),
    };
    block(
        "gauge",
        [
            text("span", "", format!("cycle {count} of {due}: {note}")),
            progress_bar("cycle", count.into(), due.into()),
        ],
    )
}

fn play_button(state: &LabState, send: &Callback<Action>) -> Html {
    button(if state.is_playing { "Pause" } else { "Play" })
        .class("solid play")
        .sends(send, Action::TogglePlay)
}

fn transport(state: &LabState, send: &Callback<Action>) -> Html {
    block(
        "group",
        [
            play_button(state, send),
            button("One tick").sends(send, Action::Move(1)),
            button("Next underrun")
                .enabled(state.next_underrun().is_some())
                .sends(send, Action::NextUnderrun),
            select("Speed", SPEEDS, &state.speed, send.reform(Action::Speed)),
            button("Zoom in").sends(send, Action::Zoom { is_closer: true }),
            button("Zoom out").sends(send, Action::Zoom { is_closer: false }),
        ],
    )
}

fn keeping(state: &LabState, send: &Callback<Action>, draw: Callback<u32, String>) -> Html {
    let run = Rc::clone(&state.run);
    block(
        "group",
        [
            button(if state.pinned.is_some() { "Unpin" } else { "Pin this run" })
                .sends(send, Action::TogglePin),
            button("Export CSV")
                .on(move || files::download("ringside-run.csv", "text/csv", run.csv().as_bytes())),
            button("Export SVG").on(move || {
                files::download(
                    "ringside-run.svg",
                    "image/svg+xml",
                    with_style(&draw.emit(EXPORT_WIDTH)).as_bytes(),
                )
            }),
        ],
    )
}
