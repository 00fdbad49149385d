//! The worst case played through on a ring of a given size, for a plot.

use super::Receiver;

const SAMPLES: u64 = 400;
/// A plot covers no more reads than this after the stall.
const MOST_READS: u64 = 4_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub us: u64,
    pub waiting: u64,
    /// Since the point before.
    pub dropped: u64,
}

/// The stall starts at time 0. A read is two points at one time.
#[derive(Clone, Debug, PartialEq)]
pub struct Fill {
    pub points: Vec<Point>,
    pub capacity: u64,
}

impl Fill {
    pub fn dropped(&self) -> u64 {
        self.points.iter().map(|point| point.dropped).sum()
    }
}

impl Receiver {
    pub fn fill(&self) -> Fill {
        let (capacity, end) = (u64::from(self.slots) - 1, self.plotted_us());
        let mut points = vec![Point { us: 0, waiting: 0, dropped: 0 }];
        let (mut last, mut next_read) = (points[0], self.gap_us());
        while last.us < end {
            let us = (last.us + end.div_ceil(SAMPLES)).min(next_read).min(end);
            let offered = last.waiting + self.arrivals(us) - self.arrivals(last.us);
            last = Point {
                us,
                waiting: offered.min(capacity),
                dropped: offered.saturating_sub(capacity),
            };
            points.push(last);
            if us == next_read {
                let waiting = self
                    .bytes_per_read
                    .map_or(0, |bytes| last.waiting.saturating_sub(bytes.into()));
                (last, next_read) =
                    (Point { us, waiting, dropped: 0 }, us + u64::from(self.read_every_us));
                points.push(last);
            }
        }
        Fill { points, capacity }
    }

    /// Long enough to show main catch up, or fall behind.
    fn plotted_us(&self) -> u64 {
        let (gap, every) = (self.gap_us(), u64::from(self.read_every_us));
        let bytes = self.size().map_or(self.slots.into(), |size| size.backlog) as f64;
        let net_rate =
            self.read_per_second().map(|reading| (reading - self.arriving_per_second()).abs());
        let to_settle = net_rate.map_or(0, |rate| (1.5e6 * bytes / rate) as u64);
        let wanted = to_settle.max(gap).max(3 * every).max(self.burst().map_or(0, |burst| burst.1));
        gap + wanted.min(MOST_READS * every)
    }
}
