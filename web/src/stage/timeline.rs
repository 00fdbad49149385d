use super::actor_class;
use crate::hooks::use_kept_in_view;
use crate::naming::Naming;
use crate::widgets::{block, slider, text};
use ringside_sim::stepper::{Access, Actor, Hardware, Place, Run, Step};
use ringside_sim::view::{BYTE_NAMES, actor_name, describe};
use std::rc::Rc;
use yew::prelude::*;

/// Marks drawn on each side of the cursor: as many as the widest stage has room for.
const REACH: usize = 64;

#[derive(Properties, PartialEq)]
pub struct TimelineProps {
    pub run: Rc<Run>,
    pub naming: Naming,
    pub on_seek: Callback<usize>,
}

#[component]
pub fn Timeline(TimelineProps { run, naming, on_seek }: &TimelineProps) -> Html {
    let track = use_kept_in_view(".current");
    let (cursor, total) = (run.cursor(), run.steps().len());
    let step = |position: usize| {
        let step = &run.steps()[position];
        let when = [
            (position + 1 == cursor).then_some("current"),
            (position >= cursor).then_some("future"),
        ];
        let class = classes!(
            "step",
            actor_class(step.actor),
            when,
            (step.actor == Actor::Buffer).then_some("drain")
        );
        let mark = |access: &Access| {
            let title = naming.apply(&format!(
                "{} {}",
                actor_name(step.actor, run.setup()),
                describe(access, run.machine())
            ));
            html! { <span class={if access.kind.is_store() { "store" } else { "load" }} {title} data-letter={letter(access.place, *naming)} /> }
        };
        html! { <div key={position} {class} onclick={on_seek.reform(move |_| position + 1)}>{for step.accesses.iter().map(mark)}</div> }
    };
    let (past, future) = run.steps().split_at(cursor);
    let second_lane = if run.setup().hardware == Hardware::TwoCores { "core 2" } else { "ISR" };
    let place = format!("Step {cursor} of {total}");
    let lanes = html! {
        <div class="track" ref={track} aria-hidden="true">{for (cursor - within_reach(past.iter().rev())..cursor + within_reach(future.iter())).map(step)}</div>
    };
    let key = block(
        "key",
        [
            text("span", "", format!("{} {}", letter(Place::HEAD, *naming), naming.apply("head"))),
            text("span", "", format!("{} {}", letter(Place::TAIL, *naming), naming.apply("tail"))),
            text("span", "load", "load"),
            text("span", "store", "store"),
            text("span", "", place.clone()),
        ],
    );
    let names = block("lanes", [text("span", "main", "main"), text("span", "isr", second_lane)]);
    block(
        "timeline card",
        [names, lanes, slider("Position in the run", cursor, total, place, on_seek.clone()), key],
    )
}

fn within_reach<'a>(steps: impl Iterator<Item = &'a Rc<Step>>) -> usize {
    let mut marks = 0;
    steps
        .take_while(|step| {
            marks += step.accesses.len();
            marks <= REACH
        })
        .count()
}

fn letter(place: Place, naming: Naming) -> String {
    match place {
        Place::Slot { byte, .. } => BYTE_NAMES[usize::from(byte)].into(),
        _ => naming.apply(place.variable())[..1].to_ascii_uppercase(),
    }
}
