use crate::figures::actor_class;
use crate::widgets::hooks::use_kept_in_view;
use crate::widgets::{block, slider, text};
use ringside_scene::{Mark, Timeline, TimelineStep};
use ringside_scheduler::Actor;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct TimelineProps {
    pub timeline: Timeline,
    pub lanes: Vec<(Actor, String)>,
    pub on_seek: Callback<usize>,
}

#[component]
pub fn TimelineView(TimelineProps { timeline, lanes, on_seek }: &TimelineProps) -> Html {
    let track = use_kept_in_view(".current");
    let Timeline { cursor, total, first, .. } = *timeline;
    let step = |(position, step): (usize, &TimelineStep)| {
        let when = [
            (position + 1 == cursor).then_some("current"),
            (position >= cursor).then_some("future"),
        ];
        let class = classes!("step", actor_class(step.actor), when);
        // Hardware with no lane of its own goes between the first two.
        let lane = lanes
            .iter()
            .position(|lane| lane.0 == step.actor)
            .map_or("0.5".into(), |lane| lane.to_string());
        html! { <div key={position} {class} style={format!("--lane:{lane}")} data-after={(position + 1).to_string()}><Marks marks={step.marks.clone()} /></div> }
    };
    let seek = on_seek.clone();
    let onclick = move |event: MouseEvent| {
        let step = event
            .target_dyn_into::<web_sys::Element>()
            .and_then(|target| target.closest(".step").ok()?);
        step.and_then(|step| step.get_attribute("data-after")?.parse().ok())
            .into_iter()
            .for_each(|after| seek.emit(after));
    };
    let place = format!("Step {cursor} of {total}");
    let steps = html! { <div class="track" ref={track} aria-hidden="true" {onclick}>{for (first..).zip(&timeline.steps).map(step)}</div> };
    let letters = timeline.key.iter().map(|entry| text("span", "letter", entry.clone()));
    let key = [
        text("span", "load", "load"),
        text("span", "store", "store"),
        text("span", "", place.clone()),
    ];
    let names = block(
        "lanes",
        lanes.iter().map(|(actor, name)| text("span", actor_class(*actor), name.clone())),
    );
    let scrubber = slider("Position in the run", cursor, total, place, on_seek.clone());
    block("timeline card", [names, steps, scrubber, block("key", letters.chain(key))])
}

#[derive(Properties, PartialEq)]
struct MarksProps {
    marks: Vec<Mark>,
}

#[component]
fn Marks(MarksProps { marks }: &MarksProps) -> Html {
    let mark = |mark: &Mark| {
        html! { <span class={if mark.is_store { "store" } else { "load" }} title={mark.title.clone()} data-letter={mark.letter.clone()} /> }
    };
    marks.iter().map(mark).collect()
}
