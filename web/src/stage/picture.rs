//! The contexts in the corners, the shared memory between them, and what travels.

use super::placing::at;
use crate::browser::{self, now_ms};
use crate::figures::{
    Bend, actor_class, css_colour, drawing, ink_for, label, ring_in_territories, ring_shapes,
    role_colours, spot,
};
use crate::widgets::hooks::use_ticker;
use ringside_scene::{Activity, Badge, Figure, Picture, Token, Travel};
use ringside_scheduler::Actor;
use ringside_stepper::BYTE_NAMES;
use yew::prelude::*;

const BENDING_MS: f64 = 1_600.0;
const HALF_HEIGHT: i32 = 222;
/// Territories reach further out than the slots do.
const TERRITORIES_VIEW: [i32; 4] = [-280, -254, 560, 508];
const BARE_BOTTOM: i32 = -118;
const PRODUCER: (i32, i32) = (-218, -172);
const CONSUMER: (i32, i32) = (218, -172);
const OTHERS: [(i32, i32); 2] = [(-218, 170), (218, 170)];
const LARGE_LED: (i32, i32) = (0, 70);
const CORNER_LED: (i32, i32) = (218, 170);
const COLOUR_ROW: i32 = -160;

#[derive(Properties, PartialEq)]
pub struct PictureProps {
    pub picture: Picture,
    /// Each new step starts its motion afresh.
    pub step: usize,
    pub is_row: bool,
    #[prop_or_default]
    pub shows_territories: bool,
}

#[component]
pub fn PictureView(props: &PictureProps) -> Html {
    let PictureProps { picture, step, is_row, shows_territories } = props;
    let bend = use_bend(*is_row);
    let (figure, spoken) = match &picture.figure {
        Figure::Ring(ring) if *shows_territories => {
            (ring_in_territories(ring), ring.spoken.clone())
        }
        Figure::Ring(ring) => (ring_shapes(ring, bend), ring.spoken.clone()),
        Figure::Colour(bytes) => {
            let shown = picture.shown.as_ref().filter(|shown| !shown.is_wrong);
            let spoken =
                format!("The LED shows {}.", shown.map_or("a mixed colour", |shown| &shown.label));
            (one_colour(bytes, picture.shown.as_ref()), spoken)
        }
        Figure::Bytes(rows) => super::bytes::rows(rows),
        Figure::None => (Html::default(), "Main and the ISR.".into()),
    };
    let has_own_led = matches!(picture.figure, Figure::Ring(_))
        && picture.port.is_none()
        && picture.offered.is_some();
    let is_bare = picture.figure == Figure::None && picture.badges.len() <= 2;
    let bottom = match &picture.figure {
        _ if is_bare => BARE_BOTTOM,
        Figure::Bytes(rows) if picture.badges.len() <= 2 => super::bytes::bottom(rows),
        _ => HALF_HEIGHT,
    };
    let sides = picture.badges.iter().filter_map(|own| {
        let holds = match own.actor {
            actor if actor == picture.producer => picture.offered.as_ref().map(item),
            actor if actor == picture.consumer && !has_a_free_corner(picture) => {
                picture.shown.as_ref().filter(|_| has_own_led).map(|shown| led(Some(shown), 19))
            }
            _ => None,
        };
        Some(badge(own, corner(picture, own.actor)?, holds))
    });
    let lamp = (has_own_led && has_a_free_corner(picture)).then(|| {
        let bulb = at(CORNER_LED, "corner", led(picture.shown.as_ref(), 42));
        html! { <g class="lamp-post"><path class="wire" d="M252-190V165" />{bulb}</g> }
    });
    let (trail, traveller) =
        picture.travel.map(|travel| journey(picture, travel, bend, *step)).unwrap_or_default();
    let view = match shows_territories {
        true => TERRITORIES_VIEW,
        false => [-270, -HALF_HEIGHT, 540, HALF_HEIGHT + bottom],
    };
    drawing(
        classes!(is_bare.then_some("bare"), shows_territories.then_some("territories")),
        &role_colours(picture.producer, picture.consumer),
        view,
        spoken,
        html! { <><g>{lamp.unwrap_or_default()}</g><g>{figure}</g><g>{trail}</g><g>{for sides}</g><g>{traveller}</g></> },
    )
}

#[hook]
fn use_bend(is_row: bool) -> Bend {
    let target = if is_row { 0.0 } else { 1.0 };
    let bend = use_state_eq(|| target);
    // A still is drawn outside any browser, where there is no clock to ask.
    let started = use_memo(is_row, |_| if cfg!(target_arch = "wasm32") { now_ms() } else { 0.0 });
    let advance = {
        let (bend, started) = (bend.setter(), *started);
        move |()| {
            let done = ((now_ms() - started) / BENDING_MS).min(1.0);
            let is_instant = is_row || browser::prefers_reduced_motion();
            bend.set(if is_instant { target } else { done * done * (3.0 - 2.0 * done) });
        }
    };
    use_ticker((*bend != target).then_some(16), advance.into());
    Bend(*bend)
}

/// The producer stands top left and the consumer top right. There is room for two more below.
fn corner(picture: &Picture, actor: Actor) -> Option<(i32, i32)> {
    let is_other = |own: &Actor| ![picture.producer, picture.consumer].contains(own);
    let mut others = picture.badges.iter().map(|badge| badge.actor).filter(is_other);
    match actor {
        _ if actor == picture.producer => Some(PRODUCER),
        _ if actor == picture.consumer => Some(CONSUMER),
        _ => OTHERS.get(others.position(|own| own == actor)?).copied(),
    }
}

fn has_a_free_corner(picture: &Picture) -> bool {
    picture.badges.len() <= 2 && picture.port.is_none() && picture.offered.is_some()
}

fn badge(badge: &Badge, place: (i32, i32), holds: Option<Html>) -> Html {
    let name_class = if badge.name.chars().count() > 7 { "name long" } else { "name" };
    let (class, note) = match badge.activity {
        Activity::Idle => ("idle", ""),
        Activity::Running => ("running", "running"),
        Activity::Masking => ("running", "interrupts off"),
        Activity::Asleep => ("stopped", "asleep"),
        Activity::Stopped => ("stopped", "‖ stopped"),
        Activity::Returned => ("returned", "returned"),
        Activity::Waiting => ("waiting", "waiting…"),
    };
    let card = html! {
        <g class={classes!("badge", actor_class(badge.actor), class)} style={format!("--right:{};--down:{}", place.0.signum(), place.1.signum())}>
            <rect x="-48" y="-46" width="96" height="96" rx="12" />
            {label(name_class, -30, badge.name.clone())}{at((0, 3), "", holds.unwrap_or_default())}{label("note", 37, note)}
        </g>
    };
    at(place, "", card)
}

fn item(token: &Token) -> Html {
    html! {
        <>
            <rect class="held" x="-28" y="-15" width="56" height="30" rx="8" style={format!("fill:{}", css_colour(token.colour))} />
            {label(ink_for(token.colour), 0, token.label.clone())}
        </>
    }
}

fn led(shown: Option<&Token>, radius: i32) -> Html {
    let style = shown.map(|shown| format!("--item:{}", css_colour(shown.colour)));
    let words = shown.map_or_else(
        || label("caption", 0, "LED"),
        |shown| label(ink_for(shown.colour), 0, shown.label.clone()),
    );
    let class = classes!("led-bulb", shown.is_some_and(|shown| shown.is_wrong).then_some("wrong"));
    html! { <g {class} {style}><circle class="glow" r={(radius * 6 / 5).to_string()} /><circle r={radius.to_string()} /><circle class="cracks" r={radius.to_string()} />{words}</g> }
}

fn colour_byte(byte: u8) -> (i32, i32) {
    (86 * (i32::from(byte) - 1), COLOUR_ROW)
}

fn one_colour(bytes: &[Token; 3], shown: Option<&Token>) -> Html {
    let byte = |(number, byte): (u8, &Token)| {
        let cell = html! {
            <>
                <rect x="-40" y="-28" width="80" height="56" rx="8" style={format!("fill:{}", css_colour(byte.colour))} />
                {label(ink_for(byte.colour), 0, byte.label.clone())}{label("caption", 42, BYTE_NAMES[usize::from(number)])}
            </>
        };
        at(colour_byte(number), "colour-byte", cell)
    };
    html! {
        <>
            <g data-shows="colour">{label("variable-name", COLOUR_ROW - 46, "colour")}{for (0..).zip(bytes).map(byte)}</g>
            <path class="wire" d="M218-122V70H112" />
            {at(LARGE_LED, "large", led(shown, 108))}
            {label("caption", 212, "the LED")}
        </>
    }
}

/// A line and a moving dot. With motion reduced, the line alone shows where the item went.
fn journey(picture: &Picture, travel: Travel, bend: Bend, step: usize) -> (Html, Html) {
    let (cell, led) = match &picture.figure {
        Figure::Ring(ring) => {
            let byte = travel.byte.filter(|_| ring.slots.len() <= 16);
            let (x, y) = spot(travel.slot, byte, ring.slots.len(), bend);
            (
                (x / 10, y / 10),
                if has_a_free_corner(picture) {
                    CORNER_LED
                } else {
                    corner(picture, travel.actor).unwrap_or(CONSUMER)
                },
            )
        }
        _ => (colour_byte(travel.byte.unwrap_or(1)), LARGE_LED),
    };
    let ((x1, y1), (x2, y2)) = if travel.is_inward {
        (corner(picture, travel.actor).unwrap_or(PRODUCER), cell)
    } else {
        (cell, led)
    };
    let style =
        format!("--from:{x1}px,{y1}px;--to:{x2}px,{y2}px;--item:{}", css_colour(travel.colour));
    let radius = if travel.byte.is_some() { "10" } else { "17" };
    (
        html! { <path class="trail" d={format!("M{x1} {y1}L{x2} {y2}")} /> },
        html! { <g key={step} class="travel" {style}><circle r={radius} /></g> },
    )
}
