use super::{Phase, Sample, position_at};
use std::ops::Range;

/// A stretch of ticks, reduced to what one column of a plot can show.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    pub ticks: Range<u32>,
    pub lowest_fill: u8,
    pub highest_fill: u8,
    /// The state at its end.
    pub last: Sample,
    pub has_underrun: bool,
    pub items_in: u32,
    pub items_out: u32,
}

/// At most `most` columns, however long the window is. Extremes and underruns survive. Columns
/// begin on multiples of their width, so a plot does not shimmer as its window slides.
pub fn columns(samples: &[Sample], window: Range<u32>, most: u32) -> Vec<Column> {
    let (Some(first), Some(last)) = (samples.first(), samples.last()) else { return Vec::new() };
    let width = window.end.saturating_sub(window.start).div_ceil(most - 1).max(1);
    let start = window.start.max(first.tick) / width * width;
    let mut before = samples[position_at(samples, start.saturating_sub(1))];
    let mut rest = &samples[samples.partition_point(|sample| sample.tick < start)..];
    let column = |start: u32| {
        let ticks = start..start.saturating_add(width);
        let inside;
        (inside, rest) = rest.split_at(rest.partition_point(|sample| sample.tick < ticks.end));
        let last = inside.last().copied().unwrap_or(before);
        let mut column = Column {
            ticks,
            lowest_fill: last.fill,
            highest_fill: last.fill,
            last,
            has_underrun: false,
            items_in: last.produced().saturating_sub(before.produced()),
            items_out: last.consumed.saturating_sub(before.consumed),
        };
        for sample in inside {
            // Not `min` and `max`, which stay calls when the page is optimised for size.
            if sample.fill < column.lowest_fill {
                column.lowest_fill = sample.fill;
            } else if sample.fill > column.highest_fill {
                column.highest_fill = sample.fill;
            }
            column.has_underrun |= matches!(sample.phase, Phase::Underrun);
        }
        before = last;
        column
    };
    (start..window.end.min(last.tick.saturating_add(1)))
        .step_by(width as usize)
        .map(column)
        .collect()
}
