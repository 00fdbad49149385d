use super::geometry::{Bend, short_way};
use super::ring_image::{ink_for, markup};
use super::{actor_class, css_colour, stand_in_colour};
use ringside_sim::teaching::scene::{Centre, Pointer, Ring};
use ringside_sim::timing::history::Sample;
use yew::prelude::*;

pub fn ring_of_sample(sample: &Sample, slots: u16) -> Html {
    let colour = |_, place: u16| stand_in_colour(sample.consumed + u32::from(place));
    ring_alone(&Ring::at_rest(slots, u16::from(sample.head) % slots, sample.fill.into(), colour))
}

/// A ring that main fills, in a picture of its own.
pub fn ring_alone(ring: &Ring) -> Html {
    html! {
        <svg class="ring main-produces" viewBox="-222 -222 444 444" role="img" aria-label={ring.spoken.clone()}>
            {ring_shapes(ring, Bend::RING)}
        </svg>
    }
}

pub fn ring_shapes(ring: &Ring, bend: Bend) -> Html {
    let slots = ring.slots.len() as u16;
    let pointer = |pointer: &Pointer| {
        html! { <Arrow key={format!("{}{}", pointer.is_copy, pointer.name)} pointer={pointer.clone()} {slots} {bend} /> }
    };
    html! {
        <>
            <g data-shows={ring.name.clone()}>{Html::from_html_unchecked(markup(&ring.slots, bend).into())}</g>
            <g class="centre" transform={format!("translate(0 {})", (150.0 * (1.0 - bend.0)) as i32)}>{centre(&ring.centre)}</g>
            <g class={classes!((bend != Bend::RING && bend.0 > 0.0).then_some("bending"))}>{for ring.pointers.iter().map(pointer)}</g>
        </>
    }
}

/// SVG text, centred.
pub fn label(class: &'static str, y: i32, words: impl Into<AttrValue>) -> Html {
    let words: AttrValue = words.into();
    html! { <text {class} y={y.to_string()}>{words}</text> }
}

fn centre(centre: &Centre) -> Html {
    match centre {
        Centre::Waiting(count) => {
            [label("count", -6, count.to_string()), label("caption", 17, "waiting")]
                .into_iter()
                .collect()
        }
        Centre::Test { found, result } => {
            // Two lines, so that it stays clear of the inner pointer.
            let (first, second) = found.split_at(found.find(" just").unwrap_or(0));
            let words = [
                label("found", -28, first.to_owned()),
                label("found", -13, second.to_owned()),
                label("result", 12, result.clone()),
            ];
            html! { <g key={result.clone()} class="test"><circle r="50" />{for words}</g> }
        }
        Centre::Fault { word, colour } => {
            let fill = colour.map_or("var(--card)".into(), css_colour);
            html! { <g key="fault"><circle class="fault" r="46" {fill} />{label(colour.map_or("on-card", ink_for), 0, word.clone())}</g> }
        }
    }
}

#[derive(PartialEq, Properties)]
struct ArrowProps {
    pointer: Pointer,
    slots: u16,
    bend: Bend,
}

#[component]
fn Arrow(ArrowProps { pointer, slots, bend }: &ArrowProps) -> Html {
    // An index with no slot stands at the join, where the array ends, and off the ring.
    let target = if pointer.is_past_the_end {
        1.0
    } else {
        (f64::from(pointer.value % slots) + 0.5) / f64::from(*slots)
    };
    let angle = use_mut_ref(|| target);
    let turn = if *bend == Bend::RING { short_way(*angle.borrow(), target) } else { target };
    angle.replace(turn);
    let (arrow, radius) = match pointer.is_outside {
        _ if pointer.is_past_the_end => ("M-9-176l18 14m0-14l-18 14", 200),
        false => ("M0-103l-9 14h18z", 72),
        true => ("M0-167l-9-14h18z", 197),
    };
    let (transform, outward) = bend.transform(turn);
    let name =
        if pointer.is_copy { "copy" } else { pointer.name.rsplit('.').next().unwrap_or_default() };
    let half_width = 23.max(4 * name.len() as i32 + 7);
    let class = classes!(
        "pointer",
        actor_class(pointer.owner),
        pointer.is_copy.then_some("ghost"),
        pointer.is_lit.then_some("lit"),
        pointer.is_past_the_end.then_some("past-the-end")
    );
    html! {
        <g {class} data-shows={pointer.name.clone()} style={format!("transform:{transform}")}>
            <path d={arrow} />
            <g style={format!("transform:translateY(-{radius}px) rotate({}deg)", (-outward * 360.0).round() as i32)}>
                <rect x={(-half_width).to_string()} y="-20" width={(2 * half_width).to_string()} height="40" rx="20" />
                {label("", -7, name.to_owned())}{label("", 8, pointer.value.to_string())}
            </g>
        </g>
    }
}
