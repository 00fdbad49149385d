//! The chart as one SVG text, which is both what the page shows and what it exports.

use super::Footage;
use crate::figures::{css_colour, round_step};
use ringside_timing::history::{Column, Program, columns};
use std::fmt::Write;
use std::ops::Range;

pub const LEFT: u32 = 30;
pub const RIGHT: u32 = 14;
const MOST_COLUMNS: u32 = 1_200;
/// Heights, in pixels.
const TITLE: u32 = 19;
const AXIS: u32 = 20;
const MARKS: u32 = 6;
const NARROWEST_BAND: f64 = 3.0;
/// Below this, there is room for only the shortest notes.
const NARROW: u32 = 480;
/// A lower chart leaves out the strips, unless they are the model's, which show what the ring is for.
const LOWEST_WITH_STRIPS: u32 = 240;
const FIRMWARE_MEAN_WAIT_MS: f64 = 7.5;

/// The same picture as a file of its own.
pub fn with_style(svg: &str) -> String {
    let style = concat!("><style>", include_str!("../../styles/pages/plot.css"), "</style>");
    svg.replacen('>', style, 1)
}

pub struct PlotImage<'a> {
    pub footage: Footage<'a>,
    pub window: Range<u32>,
    pub width: u32,
    pub height: u32,
}

struct Canvas<'a> {
    image: &'a PlotImage<'a>,
    svg: String,
    /// Where the next row begins.
    top: u32,
    own: Vec<Column>,
    /// In this run's ticks.
    ghost: Vec<Column>,
}

impl PlotImage<'_> {
    pub fn svg(&self) -> String {
        let most = self.inner_width().clamp(2, MOST_COLUMNS);
        let own = columns(self.footage.samples, self.window.clone(), most);
        let ghost = self.ghost_columns(most);
        let mut canvas = Canvas { image: self, svg: String::new(), top: 0, own, ghost };
        let is_untimed = self.footage.program == Program::Untimed;
        let has_strips =
            self.footage.is_of_the_model() || self.height >= LOWEST_WITH_STRIPS && !is_untimed;
        let strip = (self.height / 18).clamp(9, 24);
        let below = MARKS + AXIS + if has_strips { 2 * (TITLE + strip) } else { 0 };
        let room = |rows: u32| self.height.saturating_sub(rows * TITLE + below).max(24);
        match self.footage.program {
            Program::Untimed => {
                canvas.pace_row(room(1));
                canvas.underruns();
            }
            Program::Unpaced => canvas.fill_row(room(1)),
            Program::Paced { .. } => {
                canvas.fill_row(room(2) * 7 / 10);
                canvas.pace_row(room(2) * 3 / 10);
            }
        }
        if has_strips {
            canvas.strips(strip);
        }
        canvas.axis();
        let (width, height, body) = (self.width, canvas.top, canvas.svg);
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' class='plot stepped' width='{width}' height='{height}' viewBox='0 0 {width} {height}'>\
             <rect class='paper' width='{width}' height='{height}'/>{body}</svg>"
        )
    }

    fn inner_width(&self) -> u32 {
        self.width.saturating_sub(LEFT + RIGHT)
    }

    fn ghost_columns(&self, most: u32) -> Vec<Column> {
        let Some(ghost) = self.footage.ghost else { return Vec::new() };
        let scaled = |ticks: &Range<u32>, by: f64| {
            (f64::from(ticks.start) * by) as u32..(f64::from(ticks.end) * by).ceil() as u32
        };
        let ratio = self.footage.tick_ms / ghost.tick_ms;
        let mut columns = columns(ghost.samples, scaled(&self.window, ratio), most);
        columns.iter_mut().for_each(|column| column.ticks = scaled(&column.ticks, 1.0 / ratio));
        columns
    }

    /// It goes by the mean wait and not by a count, so that it holds still as the window slides.
    fn items_in_a_band(&self) -> u32 {
        let Program::Paced { tick_ms, mean_wait_ms } = self.footage.program else { return 1 };
        let ticks_for_one = (mean_wait_ms.unwrap_or(FIRMWARE_MEAN_WAIT_MS) / tick_ms).max(1.0);
        let items = self.window.len() as f64 / ticks_for_one;
        ((items * NARROWEST_BAND / f64::from(self.inner_width().max(1))).ceil() as u32)
            .next_power_of_two()
    }
}

impl Canvas<'_> {
    fn x(&self, tick: u32) -> u32 {
        let window = &self.image.window;
        let along = u64::from(tick.clamp(window.start, window.end) - window.start);
        LEFT + (along * u64::from(self.image.inner_width()) / window.len().max(1) as u64) as u32
    }

    /// Starts a row, and gives its top.
    fn row(&mut self, name: &str, note: &str, height: u32) -> u32 {
        let y = self.top + TITLE - 5;
        let _ = write!(
            self.svg,
            "<text x='{LEFT}' y='{y}'><tspan class='name'>{name}</tspan> {note}</text>"
        );
        self.top += TITLE + height;
        self.top - height
    }

    fn scale(&mut self, top: u32, most: u32) {
        for (y, value) in [(top, most), (self.top, 0)] {
            let (width, x, baseline) = (self.image.inner_width(), LEFT - 5, y + 4);
            let _ = write!(
                self.svg,
                "<path class='rule' d='M{LEFT} {y}h{width}'/><text x='{x}' y='{baseline}' text-anchor='end'>{value}</text>"
            );
        }
    }

    fn lines(&mut self, class: &str, top: u32, most: u32, values: fn(&Column) -> [u8; 3]) {
        let y = |value: u8| self.top - u32::from(value) * (self.top - top) / most;
        let mut markup = String::new();
        for (class, columns) in [(class, &self.own), ("other", &self.ghost)] {
            let Some(first) = columns.first() else { continue };
            let mut last = y(values(first)[0]);
            let _ =
                write!(markup, "<path class='{class}' d='M{} {last}", self.x(first.ticks.start));
            for column in columns {
                for next in values(column).map(y) {
                    if next != last {
                        let _ = write!(markup, "H{}V{next}", self.x(column.ticks.start));
                    }
                    last = next;
                }
            }
            let _ = write!(markup, "H{}'/>", self.x(columns[columns.len() - 1].ticks.end));
        }
        self.svg += &markup;
    }

    /// The left and right edge of each stretch of columns that agree, and what they agree on.
    fn stretches<T: PartialEq>(&self, of: impl Fn(&Column) -> T) -> Vec<(u32, u32, T)> {
        let edges = |stretch: &[Column]| {
            let (first, last) = (&stretch[0], &stretch[stretch.len() - 1]);
            (self.x(first.ticks.start), self.x(last.ticks.end), of(first))
        };
        self.own.chunk_by(|a, b| of(a) == of(b)).map(edges).collect()
    }

    /// Shades the stretches where something holds, and names those that are wide enough.
    fn shade(&mut self, class: &str, name: &str, top: u32, y: u32, holds: fn(&Column) -> bool) {
        for (left, right, _) in self.stretches(holds).into_iter().filter(|stretch| stretch.2) {
            let (width, height) = (right - left, self.top - top);
            let _ = write!(
                self.svg,
                "<rect class='{class}' x='{left}' y='{top}' width='{width}' height='{height}'/>"
            );
            if width as usize > 6 * name.len() {
                let _ = write!(self.svg, "<text x='{}' y='{y}'>{name}</text>", left + 3);
            }
        }
    }

    fn fill_row(&mut self, height: u32) {
        let has_underrun = self.own.iter().any(|column| column.has_underrun);
        let top =
            self.row("Colours in the ring", if has_underrun { "· ▲ underrun" } else { "" }, height);
        let most = self
            .own
            .iter()
            .chain(&self.ghost)
            .map(|column| column.last.capacity.max(column.highest_fill));
        let most = most.fold(1, u8::max).into();
        self.shade("waiting", "timer waits", top, top + 13, |column| !column.last.is_playing());
        self.shade("stall", "stall", top, self.top - 4, |column| column.last.is_stalled);
        self.scale(top, most);
        self.lines("level", top, most, |column| match column.items_in > column.items_out {
            true => [column.lowest_fill, column.highest_fill, column.last.fill],
            false => [column.highest_fill, column.lowest_fill, column.last.fill],
        });
        self.underruns();
    }

    fn underruns(&mut self) {
        let marks = self.own.iter().filter(|column| column.has_underrun);
        let marks: String = marks
            .map(|column| format!("M{} {}l6 9h-12z", self.x(column.ticks.start), self.top))
            .collect();
        let _ = write!(self.svg, "<path class='underrun' d='{marks}'/>");
        self.top += MARKS;
    }

    fn pace_row(&mut self, height: u32) {
        let interval = |column: &Column| column.last.interval();
        let has_modifier = self.own.iter().any(|column| column.last.modifier > 0);
        let name = if has_modifier { "consume_every + modifier" } else { "consume_every" };
        let note = match self.image.footage.ghost {
            Some(ghost) => format!("· dashed: {}", ghost.name),
            None if self.image.footage.program == Program::Untimed => "· ▲ underrun".into(),
            None => "· ticks between colours".into(),
        };
        let top = self.row(name, &note, height);
        let most = self.own.iter().chain(&self.ghost).map(interval).fold(3, u8::max).into();
        self.scale(top, most);
        self.lines("pace", top, most, |column| [column.last.interval(); 3]);
        for (left, right, value) in self.stretches(interval) {
            let y = self.top - u32::from(value) * (self.top - top) / most;
            if right > left + 28 && self.top - top >= 24 {
                let baseline = if y < top + 10 { y + 13 } else { y - 3 };
                let _ = write!(self.svg, "<text x='{}' y='{baseline}'>{value}</text>", left + 4);
            }
        }
    }

    /// Each strip is what an LED showed, so a band's width is the time to the next colour.
    fn strips(&mut self, height: u32) {
        let in_band = self.image.items_in_a_band();
        let note = match (in_band, self.image.width < NARROW) {
            (1, true) => String::new(),
            (1, false) => "· each band is one colour".to_owned(),
            _ => format!("· each band is {in_band} colours"),
        };
        let top = self.row(self.image.footage.name_of_input(), &note, height);
        self.bands(top, in_band, |column| column.last.made);
        let top = self.row("Through the ring", "", height);
        self.bands(top, in_band, |column| column.last.next_item);
    }

    fn bands(&mut self, top: u32, in_band: u32, count: fn(&Column) -> u32) {
        let first_of_band = |column: &Column| {
            let latest = count(column).checked_sub(1)?;
            Some((latest - latest % in_band, column.last.slots()))
        };
        // One path for each colour. An element for each band would take much of a frame to lay out.
        let mut paths: Vec<([u8; 3], String)> = Vec::new();
        for (left, right, band) in self.stretches(first_of_band) {
            let Some((item, slots)) = band else { continue };
            let colour = self.image.footage.palette.colour(item, slots);
            let position = paths.iter().position(|path| path.0 == colour).unwrap_or_else(|| {
                paths.push((colour, String::new()));
                paths.len() - 1
            });
            // A gap sets off neighbours of nearly the same colour.
            let right = (right - 1).max(left + 1);
            let _ = write!(paths[position].1, "M{left} {top}H{right}V{}H{left}", self.top);
        }
        for (colour, bands) in paths {
            let _ =
                write!(self.svg, "<path class='bands' fill='{}' d='{bands}'/>", css_colour(colour));
        }
    }

    fn axis(&mut self) {
        let (for_tick, unit) = match self.image.footage.program {
            Program::Untimed => (1.0, ""),
            _ => (self.image.footage.tick_ms / 1000.0, " s"),
        };
        let [start, end] =
            [self.image.window.start, self.image.window.end].map(|tick| f64::from(tick) * for_tick);
        let step =
            round_step(end - start, self.image.inner_width() / 70).max(for_tick.min(1.0).floor());
        for mark in (start / step).ceil() as u32..=(end / step) as u32 {
            let value = (f64::from(mark) * step * 1000.0).round() / 1000.0;
            let (x, y) = (self.x((value / for_tick).round() as u32), self.top);
            let _ = write!(
                self.svg,
                "<path class='rule' d='M{x} {y}v5'/><text x='{x}' y='{}' text-anchor='middle'>{value}{unit}</text>",
                y + 16
            );
        }
        self.top += AXIS;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::live_scene::ModelPlayer;
    use ringside_timing::{Field, Settings};

    #[test]
    fn an_hour_draws_no_more_than_the_width_allows_and_keeps_its_underruns() {
        let changes = [(Field::Seconds, "3600"), (Field::Clock, "18432000")];
        let settings = Settings::default().with(&changes).unwrap();
        let end = settings.ticks() as u32;
        let player = ModelPlayer::paused_at(settings, end);
        let footage = player.footage(None);
        let svg = PlotImage { footage, window: 0..end, width: 5000, height: 300 }.svg();
        assert!(svg.matches(['V', '<']).count() < 6 * MOST_COLUMNS as usize);
        assert_eq!(svg.matches("l6 9h-12z").count(), 2);
    }
}
