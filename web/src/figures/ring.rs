use super::geometry::{point, sector, short_way};
use super::{css_colour, stand_in_colour};
use crate::naming::Naming;
use ringside_sim::history::Sample;
use ringside_sim::stepper::{Fault, Side};
use ringside_sim::view::{Ghost, Index, SlotState, resting_state};
use std::fmt::Write;
use yew::prelude::*;

const INNER: f64 = 104.0;
const MIDDLE: f64 = 142.0;
const OUTER: f64 = 168.0;
/// Larger rings have no room for single bytes or for labels.
const MOST_DETAILED: usize = 16;

#[derive(Clone, PartialEq)]
pub struct SlotLook {
    pub state: SlotState,
    /// The colour of the item that each byte belongs to, if it has been written.
    pub bytes: [Option<[u8; 3]>; 3],
    /// What the three bytes make together.
    pub colour: Option<[u8; 3]>,
    pub label: String,
}

impl SlotLook {
    pub fn plain(state: SlotState, colour: Option<[u8; 3]>) -> Self {
        Self { state, bytes: [colour; 3], colour, label: String::new() }
    }
}

#[derive(Clone, PartialEq, Properties)]
pub struct RingPicture {
    pub slots: Vec<SlotLook>,
    pub head: u16,
    pub tail: u16,
    pub length: u16,
    #[prop_or_default]
    pub ghosts: Vec<Ghost>,
    #[prop_or_default]
    pub fault: Option<Fault>,
    #[prop_or(Side::Main)]
    pub producer: Side,
    #[prop_or_default]
    pub naming: Naming,
}

pub fn ring_of_sample(sample: &Sample, slots: u16) -> Html {
    let (head, length) = (u16::from(sample.head) % slots, u16::from(sample.fill));
    let look = |slot: u16| {
        let state = resting_state(slot, head, length, slots);
        let item = sample.consumed + u32::from((slot + slots - head) % slots);
        SlotLook::plain(state, (state == SlotState::Published).then(|| stand_in_colour(item)))
    };
    html! { <RingFigure slots={(0..slots).map(look).collect::<Vec<_>>()} {head} tail={(head + length) % slots} {length} /> }
}

#[component]
pub fn RingFigure(picture: &RingPicture) -> Html {
    let RingPicture { head, tail, length, producer, naming, .. } = *picture;
    let slots = picture.slots.len() as u16;
    let pointer = |index: Index, value: u16, class: &'static str, name: &str| {
        html! { <Pointer key={format!("{class}{}", index.name())} {index} {value} {slots} {class} name={naming.apply(name)} /> }
    };
    let ghosts =
        picture.ghosts.iter().map(|ghost| pointer(ghost.index, ghost.value, "ghost main", "copy"));
    let real = [(Index::Head, head, producer.other()), (Index::Tail, tail, producer)];
    let real = real.map(|(index, value, owner)| pointer(index, value, owner.key(), index.name()));
    let spoken = naming.apply(&format!(
        "A ring of {slots} slots with {length} waiting. head is {head} and tail is {tail}."
    ));
    html! {
        <svg class={classes!("ring", format!("{}-produces", producer.key()))} viewBox="-222 -222 444 444" role="img" aria-label={spoken}>
            <g>{Html::from_html_unchecked(markup(picture).into())}</g>
            <g>{for ghosts.chain(real)}</g>
        </svg>
    }
}

fn markup(picture: &RingPicture) -> String {
    let slots = &picture.slots;
    let is_detailed = slots.len() <= MOST_DETAILED;
    let mut svg = format!(
        "<pattern id='hatch' width='70' height='70' patternUnits='userSpaceOnUse' patternTransform='rotate(45)'>\
         <path d='M35 0V70'/></pattern><g transform='scale(.1)' class='{}'>",
        if is_detailed { "detailed" } else { "dense" }
    );
    let width = 1.0 / slots.len() as f64;
    let gap = if is_detailed { 0.004 } else { 0.0 };
    // A slot in use is drawn last, so that its neighbours do not cover its outline.
    let is_marked = |slot: &SlotLook| {
        matches!(slot.state, SlotState::Writing | SlotState::Reading | SlotState::Damaged)
    };
    for marked in [false, true] {
        for (number, slot) in slots.iter().enumerate().filter(|(_, slot)| is_marked(slot) == marked)
        {
            let (from, to) = (number as f64 * width + gap, (number + 1) as f64 * width - gap);
            let _ = write!(svg, "<g class='slot {}'>", slot.state.name());
            let outline = sector(INNER, OUTER, from, to);
            if is_detailed {
                detail(&mut svg, slot, from, to);
            } else {
                paint(&mut svg, &outline, slot.colour);
            }
            let _ = write!(svg, "<path class='outline' d='{outline}'/></g>");
        }
    }
    for number in (0..slots.len()).step_by(if is_detailed { 1 } else { slots.len() / 8 }) {
        let (x, y) = point(OUTER + 14.0, (number as f64 + 0.5) * width);
        let _ = write!(svg, "<text class='caption' x='{x}' y='{y}'>{number}</text>");
    }
    svg + &centre(picture) + "</g>"
}

/// How many items wait, or else what has gone wrong.
fn centre(picture: &RingPicture) -> String {
    let Some(fault) = picture.fault else {
        return format!(
            "<text class='count' y='-60'>{}</text><text class='caption' y='170'>waiting</text>",
            picture.length
        );
    };
    let (fill, ink) = match fault {
        Fault::Torn(taken) => (css_colour(taken.colour()), ink_for(taken.colour())),
        _ => ("var(--card)".into(), "on-card"),
    };
    let word = match fault {
        Fault::NeverWritten => "unwritten",
        Fault::OutOfRange(_) => "outside",
        Fault::SkippedRebuffer { .. } => "skipped",
        Fault::BackoffWrapped { .. } => "wrapped",
        _ => fault.kind(),
    };
    format!(
        "<circle class='fault' r='450' fill='{fill}'/><text class='count {ink}' y='-140'>✗</text><text class='{ink}' y='120'>{word}</text>"
    )
}

fn paint(svg: &mut String, outline: &str, colour: Option<[u8; 3]>) {
    let _ = match colour {
        Some(colour) => {
            write!(svg, "<path class='paint' d='{outline}' fill='{}'/>", css_colour(colour))
        }
        None => write!(svg, "<path class='blank' d='{outline}'/>"),
    };
}

/// The three bytes on the outside, and the colour that they make on the inside.
fn detail(svg: &mut String, slot: &SlotLook, from: f64, to: f64) {
    let is_dimmed = matches!(slot.state, SlotState::Free | SlotState::Spare);
    let label = |svg: &mut String, radius, turn, on: Option<[u8; 3]>, text: &str| {
        let (x, y) = point(radius, turn);
        let _ = write!(
            svg,
            "<text x='{x}' y='{y}' class='{}'>{text}</text>",
            on.filter(|_| !is_dimmed).map_or("", ink_for)
        );
    };
    let third = (to - from) / 3.0;
    for (byte, (colour, letter)) in slot.bytes.into_iter().zip(["r", "g", "b"]).enumerate() {
        let start = from + byte as f64 * third;
        paint(svg, &sector(MIDDLE, OUTER, start, start + third), colour);
        label(svg, (MIDDLE + OUTER) / 2.0, start + third / 2.0, colour, letter);
    }
    paint(svg, &sector(INNER, MIDDLE, from, to), slot.colour);
    label(svg, (INNER + MIDDLE) / 2.0, (from + to) / 2.0, slot.colour, &slot.label);
}

fn ink_for([r, g, b]: [u8; 3]) -> &'static str {
    if 3 * u32::from(r) + 6 * u32::from(g) + u32::from(b) > 1150 { "on-light" } else { "on-dark" }
}

#[derive(PartialEq, Properties)]
struct PointerProps {
    index: Index,
    value: u16,
    slots: u16,
    class: &'static str,
    name: String,
}

/// `tail` runs outside the ring and `head` inside, so the two never collide.
#[component]
fn Pointer(props: &PointerProps) -> Html {
    let target = (f64::from(props.value % props.slots) + 0.5) / f64::from(props.slots);
    let angle = use_mut_ref(|| target);
    let turn = short_way(*angle.borrow(), target);
    angle.replace(turn);
    let (arrow, radius) = match props.index {
        Index::Head => ("M0-103l-9 14h18z", 72),
        Index::Tail => ("M0-167l-9-14h18z", 197),
    };
    html! {
        <g class={classes!("pointer", props.class)} style={format!("transform:rotate({turn}turn)")}>
            <path d={arrow} />
            <g style={format!("transform:translateY(-{radius}px) rotate({}turn)", -turn)}>
                <circle r="20" />
                <text y="-7">{&props.name}</text>
                <text y="7">{props.value}</text>
            </g>
        </g>
    }
}
