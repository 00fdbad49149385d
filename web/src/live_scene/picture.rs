//! Main, the ring and the timer, with an LED on each side.

use super::ring::{Flight, Ring};
use super::{Footage, LiveScene};
use crate::browser::prefers_reduced_motion;
use crate::figures::css_colour;
use crate::widgets::{block, text};
use ringside_timing::history::{Phase, Program, Sample, position_at};
use yew::prelude::*;

/// Each way. More would hide the ring.
const MOST_FLIGHTS: usize = 6;

pub fn picture(scene: &LiveScene) -> Html {
    let LiveScene { footage, playhead, .. } = scene;
    if footage.program == Program::Untimed {
        return Html::default();
    }
    let now = scene.sample();
    let flight = if prefers_reduced_motion() { 0.0 } else { playhead.flight };
    let flights_ago = |flights: f64| match flight {
        0.0 => now,
        _ => footage.at((playhead.cursor - flights * flight) as u32),
    };
    let (in_ring, at_led) = (flights_ago(1.0), flights_ago(2.0));
    let slots = in_ring.slots();
    let colour = |item| footage.palette.colour(item, slots);

    let waiting: Vec<_> =
        (0..in_ring.fill.into()).map(|place| colour(in_ring.next_item + place)).collect();
    let ghost = footage.ghost_at(in_ring.tick).filter(|ghost| ghost.slots() == slots);
    let ghost = ghost.map(|ghost| (u16::from(ghost.head), u16::from(ghost.fill)));
    let flights = flights(footage, playhead.cursor, flight);
    let ring = html! { <Ring {slots} head={u16::from(in_ring.head) % slots} {waiting} {ghost} {flights} /> };

    let wrong_colour = scene.difference.as_ref().and_then(|difference| difference.colour);
    let taken = wrong_colour.or(at_led.next_item.checked_sub(1).map(colour));
    block(
        "live-picture card",
        [
            main_box(now),
            led("live-led direct", footage.name_of_input(), now.made.checked_sub(1).map(colour)),
            ring,
            timer_box(now, footage.program),
            led("live-led paced", "Through the ring", taken),
        ],
    )
}

fn main_box(now: &Sample) -> Html {
    let (class, doing) = match now.is_stalled {
        true => ("live-side main stopped", "is stalled"),
        false => ("live-side main", "makes colours"),
    };
    block(class, [text("strong", "", "main"), text("span", "", doing)])
}

fn timer_box(now: &Sample, program: Program) -> Html {
    let (class, doing) = match now.is_playing() {
        true => ("live-side isr", "takes colours"),
        false => ("live-side isr stopped", "is waiting"),
    };
    let pace = (program != Program::Unpaced).then(|| {
        // A new element for each value, so that a change is seen to happen.
        let value = html! { <strong key={now.consume_every}>{now.consume_every}</strong> };
        block("live-pace", [text("span", "", "consume_every"), block("", [value])])
    });
    block(class, [text("strong", "", "timer"), text("span", "", doing), pace.unwrap_or_default()])
}

fn led(class: &'static str, name: &'static str, colour: Option<[u8; 3]>) -> Html {
    let style = colour.map(|colour| format!("color:{}", css_colour(colour)));
    block(class, [html! { <div class="live-bulb" {style} /> }, text("span", "", name)])
}

/// Colours that go in during the last `flight` ticks, and those that came out in the stretch before.
fn flights(footage: &Footage, cursor: f64, flight: f64) -> Vec<Flight> {
    if flight == 0.0 {
        return Vec::new();
    }
    let landing = cursor - flight;
    let between = |from: f64, to: f64| {
        let [from, to] = [from, to].map(|tick| position_at(footage.samples, tick as u32));
        footage.samples[from..=to].windows(2)
    };
    let of_item = |sample: &Sample, item: u32, is_leaving, progress: f64| {
        let from_head = item.wrapping_sub(sample.next_item) as u8;
        Flight {
            colour: footage.palette.colour(item, sample.slots()),
            slot: u16::from(sample.head.wrapping_add(from_head) & sample.capacity),
            is_leaving,
            progress: progress.clamp(0.0, 1.0),
        }
    };
    let end_of = |sample: &Sample| sample.next_item + u32::from(sample.fill);
    let entering = between(landing, cursor).flat_map(|pair| {
        let progress = (cursor - f64::from(pair[1].tick)) / flight;
        let items = (end_of(&pair[0])..end_of(&pair[1])).take(MOST_FLIGHTS);
        items.map(move |item| of_item(&pair[1], item, false, progress))
    });
    let taken = between(landing - flight, landing).filter(|pair| pair[1].phase == Phase::Took);
    let leaving = taken.map(|pair| {
        let progress = (landing - f64::from(pair[1].tick)) / flight;
        of_item(&pair[1], pair[1].next_item.wrapping_sub(1), true, progress)
    });
    [thinned(entering.collect()), thinned(leaving.collect())].concat()
}

/// Chosen by slot, so that a colour that is drawn in one frame is drawn in the next.
fn thinned(mut flights: Vec<Flight>) -> Vec<Flight> {
    let stride = flights.len().div_ceil(MOST_FLIGHTS).next_power_of_two();
    flights.retain(|flight| usize::from(flight.slot) % stride == 0);
    flights.truncate(MOST_FLIGHTS);
    flights
}
