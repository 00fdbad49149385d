//! The ring's slots, as SVG text.

use super::css_colour;
use super::geometry::Bend;
use ringside_scene::Slot;
use ringside_scene::SlotState::{Damaged, Free, Published, Reading, Spare, Writing};
use ringside_stepper::BYTE_NAMES;
use std::fmt::Write;
use std::ops::Range;

const INNER: f64 = 104.0;
const MIDDLE: f64 = 142.0;
const OUTER: f64 = 168.0;
/// Larger rings have no room for single bytes or for labels.
const MOST_DETAILED: usize = 16;

/// The fills that the style sheets name.
pub const PATTERNS: &str = "<pattern id='hatch' width='70' height='70' patternUnits='userSpaceOnUse' patternTransform='rotate(45)'>\
    <path d='M35 0V70'/></pattern>\
    <pattern id='cracks' width='16' height='16' patternUnits='userSpaceOnUse' patternTransform='rotate(45)'>\
    <path d='M4 0V16'/><path d='M7 0V16'/></pattern>";

/// Where a slot or one of its three bytes is drawn, in tenths.
pub fn spot(slot: u16, byte: Option<u8>, slots: usize, bend: Bend) -> (i32, i32) {
    let (radius, along) = match byte {
        Some(byte) => ((MIDDLE + OUTER) / 2.0, (f64::from(byte) + 0.5) / 3.0),
        None => ((INNER + OUTER) / 2.0, 0.5),
    };
    bend.point(radius, (f64::from(slot) + along) / slots as f64)
}

pub fn markup(slots: &[Slot], bend: Bend) -> String {
    let is_detailed = slots.len() <= MOST_DETAILED;
    let mut svg = format!(
        "{PATTERNS}<g transform='scale(.1)' class='{}'>",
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
            let outline = bend.sector(INNER, OUTER, from, to);
            if is_detailed {
                detail(&mut paints, &mut labels, slot, from..to, bend);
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
        let (x, y) =
            bend.point(OUTER + 12.0, (number as f64 + if is_detailed { 0.2 } else { 0.5 }) * width);
        let _ = write!(svg, "<text class='caption number' x='{x}' y='{y}'>{number}</text>");
    }
    svg + "</g>"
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
fn detail(paints: &mut Paints, svg: &mut String, slot: &Slot, turns: Range<f64>, bend: Bend) {
    let Range { start: from, end: to } = turns;
    let is_dimmed = matches!(slot.state, Free | Spare);
    let label = |svg: &mut String, radius, turn: f64, on: Option<[u8; 3]>, text: &str| {
        let (x, y) = bend.point(radius, turn);
        // A word lies along the ring, and never upside down.
        let outward = (bend.frame(turn).2 * 360.0).round() as i32;
        let degrees = if text.len() > 3 { (outward + 90).rem_euclid(180) - 90 } else { 0 };
        let rank = if BYTE_NAMES.contains(&text) { "minor" } else { "" };
        let _ = write!(
            svg,
            "<text transform='translate({x} {y})rotate({degrees})' class='{rank} {}'>{text}</text>",
            on.filter(|_| !is_dimmed).map_or("", ink_for)
        );
    };
    let third = (to - from) / 3.0;
    for (byte, (colour, letter)) in slot.bytes.into_iter().flatten().zip(BYTE_NAMES).enumerate() {
        let start = from + byte as f64 * third;
        paints.add(colour, &bend.sector(MIDDLE, OUTER, start, start + third));
        label(svg, (MIDDLE + OUTER) / 2.0, start + third / 2.0, colour, letter);
    }
    let outer = if slot.bytes.is_some() { MIDDLE } else { OUTER };
    paints.add(slot.colour, &bend.sector(INNER, outer, from, to));
    label(svg, (INNER + outer) / 2.0, (from + to) / 2.0, slot.colour, &slot.label);
}

pub fn ink_for([r, g, b]: [u8; 3]) -> &'static str {
    if 3 * u32::from(r) + 6 * u32::from(g) + u32::from(b) > 1150 { "on-light" } else { "on-dark" }
}
