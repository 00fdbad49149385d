//! The ring's slots and centre, as SVG text.

use super::css_colour;
use super::geometry::{point, sector};
use super::ring::{RingPicture, SlotLook};
use ringside_sim::stepper::Fault;
use ringside_sim::view::BYTE_NAMES;
use ringside_sim::view::SlotState::{Damaged, Free, Published, Reading, Spare, Writing};
use std::fmt::Write;

const INNER: f64 = 104.0;
const MIDDLE: f64 = 142.0;
const OUTER: f64 = 168.0;
/// Larger rings have no room for single bytes or for labels.
const MOST_DETAILED: usize = 16;

pub fn markup(picture: &RingPicture) -> String {
    let slots = &picture.slots;
    let is_detailed = slots.len() <= MOST_DETAILED;
    let mut svg = format!(
        "<pattern id='hatch' width='70' height='70' patternUnits='userSpaceOnUse' patternTransform='rotate(45)'>\
         <path d='M35 0V70'/></pattern><g transform='scale(.1)' class='{}'>",
        if is_detailed { "detailed" } else { "dense" }
    );
    let width = 1.0 / slots.len() as f64;
    let gap = if is_detailed { 0.004 } else { 0.0 };
    // Slots in use are drawn last, so that their neighbours do not cover their outlines.
    for state in [Free, Spare, Published, Writing, Reading, Damaged] {
        let (mut paints, mut outlines) = (Paints::default(), String::new());
        let mut labels = String::new();
        for (number, slot) in slots.iter().enumerate().filter(|(_, slot)| slot.state == state) {
            let (from, to) = (number as f64 * width + gap, (number + 1) as f64 * width - gap);
            let outline = sector(INNER, OUTER, from, to);
            if is_detailed {
                detail(&mut paints, &mut labels, slot, from, to);
            } else {
                paints.add(slot.colour, &outline);
            }
            outlines += &outline;
        }
        let (name, paints) = (state.name(), paints.markup());
        let _ = write!(
            svg,
            "<g class='slot {name}'>{paints}<path class='outline' d='{outlines}'/>{labels}</g>"
        );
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

/// One path for each colour. An element for each slot would take most of a frame to lay out.
#[derive(Default)]
struct Paints(Vec<(Option<[u8; 3]>, String)>);

impl Paints {
    fn add(&mut self, colour: Option<[u8; 3]>, outline: &str) {
        match self.0.iter_mut().find(|paint| paint.0 == colour) {
            Some((_, outlines)) => *outlines += outline,
            None => self.0.push((colour, outline.to_owned())),
        }
    }

    fn markup(&self) -> String {
        let path = |(colour, outlines): &(Option<[u8; 3]>, String)| match *colour {
            Some(colour) => {
                format!("<path class='paint' d='{outlines}' fill='{}'/>", css_colour(colour))
            }
            None => format!("<path class='blank' d='{outlines}'/>"),
        };
        self.0.iter().map(path).collect()
    }
}

/// The three bytes on the outside, and the colour that they make on the inside.
fn detail(paints: &mut Paints, svg: &mut String, slot: &SlotLook, from: f64, to: f64) {
    let is_dimmed = matches!(slot.state, Free | Spare);
    let label = |svg: &mut String, radius, turn: f64, on: Option<[u8; 3]>, text: &str| {
        let (x, y) = point(radius, turn);
        // A word lies along the ring, and never upside down.
        let degrees = if text.len() > 3 { ((turn * 360.0) as i32 + 90) % 180 - 90 } else { 0 };
        let _ = write!(
            svg,
            "<text transform='translate({x} {y})rotate({degrees})' class='{}'>{text}</text>",
            on.filter(|_| !is_dimmed).map_or("", ink_for)
        );
    };
    let third = (to - from) / 3.0;
    for (byte, (colour, letter)) in slot.bytes.into_iter().zip(BYTE_NAMES).enumerate() {
        let start = from + byte as f64 * third;
        paints.add(colour, &sector(MIDDLE, OUTER, start, start + third));
        label(svg, (MIDDLE + OUTER) / 2.0, start + third / 2.0, colour, letter);
    }
    paints.add(slot.colour, &sector(INNER, MIDDLE, from, to));
    label(svg, (INNER + MIDDLE) / 2.0, (from + to) / 2.0, slot.colour, &slot.label);
}

fn ink_for([r, g, b]: [u8; 3]) -> &'static str {
    if 3 * u32::from(r) + 6 * u32::from(g) + u32::from(b) > 1150 { "on-light" } else { "on-dark" }
}
