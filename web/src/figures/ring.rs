use super::geometry::{Bend, use_short_way};
use super::ring_image::{ink_for, markup};
use super::ring_territories::TerritoriesView;
use super::{actor_class, css_colour};
use ringside_scene::{Centre, Pointer, Ring, Territories};
use ringside_stepper::BYTE_NAMES;
use yew::prelude::*;

/// A ring that main fills, in a picture of its own.
pub fn ring_alone(ring: &Ring) -> Html {
    let shapes = ring_shapes(ring, Bend::RING);
    drawing("main-produces".into(), "", [-222, -222, 444, 444], ring.spoken.clone(), shapes)
}

/// An SVG that tells its style sheet its own size, so that its text can be kept legible at any scale.
pub fn drawing(class: Classes, style: &str, view: [i32; 4], spoken: String, shapes: Html) -> Html {
    let [left, top, width, height] = view;
    html! {
        <svg class={classes!("ring", "fitted", class)} style={format!("--view-width:{width};--view-height:{height};{style}")}
            viewBox={format!("{left} {top} {width} {height}")} role="img" aria-label={spoken}><g>{shapes}</g></svg>
    }
}

pub fn ring_shapes(ring: &Ring, bend: Bend) -> Html {
    shapes(ring, bend, false)
}

/// With `head` and `tail` as the borders between main's slots and the ISR's.
pub fn ring_in_territories(ring: &Ring) -> Html {
    let regions =
        Territories::of(ring).map(|territories| html! { <TerritoriesView {territories} /> });
    regions.into_iter().chain([shapes(ring, Bend::RING, true)]).collect()
}

fn shapes(ring: &Ring, bend: Bend, is_border: bool) -> Html {
    let slots = ring.slots.len() as u16;
    let pointer = |pointer: &Pointer| {
        let is_on_tail = |other: &Pointer| other.is_outside && other.value == pointer.value;
        let makes_way = is_border && pointer.is_copy && ring.pointers.iter().any(is_on_tail);
        html! { <Arrow key={format!("{}{}", pointer.is_copy, pointer.name)} pointer={pointer.clone()} {slots} {bend} {is_border} {makes_way} /> }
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
            [label("count", -6, count.to_string()), label("caption minor", 17, "waiting")]
                .into_iter()
                .collect()
        }
        Centre::Test { found, result } => {
            // Two lines, so that it stays clear of the inner pointer.
            let (first, second) = found.split_at(found.find(" just").unwrap_or(0));
            let words = [
                label("found minor", -28, first.to_owned()),
                label("found minor", -13, second.to_owned()),
                label("result", 12, result.clone()),
            ];
            html! { <g key={result.clone()} class="test"><circle r="50" />{for words}</g> }
        }
        Centre::Fault { word, parts } => {
            // Each byte keeps its own item's colour, since the mix may look much like one of them.
            let part = |((x, colour), name): ((i32, &[u8; 3]), &'static str)| {
                html! {
                    <g transform={format!("translate({x} -13)")}>
                        <rect x="-11" y="-14" width="22" height="28" fill={css_colour(*colour)} />{label(ink_for(*colour), 0, name)}
                    </g>
                }
            };
            let bytes = [-24, 0, 24].into_iter().zip(parts.iter().flatten()).zip(BYTE_NAMES);
            let word = label("on-card", if parts.is_some() { 18 } else { 0 }, word.clone());
            html! { <g key="fault"><circle class="fault" r="48" />{for bytes.map(part)}{word}</g> }
        }
    }
}

#[derive(PartialEq, Properties)]
struct ArrowProps {
    pointer: Pointer,
    slots: u16,
    bend: Bend,
    /// It is a line across the ring, at the start of its slot.
    is_border: bool,
    /// Its tag stands aside, since another is in the same place.
    makes_way: bool,
}

#[component]
fn Arrow(&ArrowProps { ref pointer, slots, bend, is_border, makes_way }: &ArrowProps) -> Html {
    // An index with no slot stands at the join, where the array ends, and off the ring.
    let target = if pointer.is_past_the_end {
        1.0
    } else {
        (f64::from(pointer.value % slots) + if is_border { 0.0 } else { 0.5 }) / f64::from(slots)
    };
    let nearest = use_short_way(target);
    let (arrow, radius) = match (is_border, pointer.is_outside || is_border && pointer.is_copy) {
        _ if pointer.is_past_the_end => ("M-9-176l18 14m0-14l-18 14", 200),
        (false, false) => ("M0-103l-9 14h18z", 72),
        (false, true) => ("M0-167l-9-14h18z", 197),
        (true, false) => ("M0-80V-202", 76),
        (true, true) => ("M0-100V-215", 228),
    };
    let (transform, outward) = bend.transform(if bend == Bend::RING { nearest } else { target });
    let own_name = pointer.name.rsplit('.').next().unwrap_or_default();
    let (name, value) = match pointer.is_copy {
        true if is_border => ("copy of", format!("{own_name} {}", pointer.value)),
        true => ("copy", pointer.value.to_string()),
        false => (own_name, pointer.value.to_string()),
    };
    let half_width = 23.max(4 * name.len() as i32 + 7);
    let class = classes!(
        "pointer",
        actor_class(pointer.owner),
        is_border.then_some("border"),
        pointer.is_copy.then_some("ghost"),
        pointer.is_lit.then_some("lit"),
        pointer.is_past_the_end.then_some("past-the-end")
    );
    let aside = if makes_way { -19 } else { 0 };
    let upright = (-outward * 360.0).round() as i32 - aside;
    html! {
        <g {class} data-shows={pointer.name.clone()} style={format!("transform:{transform}")}>
            <path d={arrow} />
            <g class="tag" style={format!("transform:rotate({aside}deg) translateY(-{radius}px) rotate({upright}deg) scale(var(--grow))")}>
                <rect x={(-half_width).to_string()} y="-20" width={(2 * half_width).to_string()} height="40" rx="20" />
                {label("name", -7, name.to_owned())}{label("minor", 8, value)}
            </g>
        </g>
    }
}
