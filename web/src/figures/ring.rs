use super::geometry::short_way;
use super::ring_image::markup;
use super::stand_in_colour;
use crate::naming::Naming;
use ringside_sim::history::Sample;
use ringside_sim::stepper::{Fault, Side};
use ringside_sim::view::{Ghost, Index, SlotState, resting_state};
use yew::prelude::*;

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
