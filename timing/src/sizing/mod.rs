//! How big a UART's receive ring must be.
//!
//! The worst case starts just after a read that emptied the ring. Bytes then arrive as fast as they
//! can, main stalls, and afterwards it reads at its usual pace. Interrupts stay on throughout, and
//! the ring is taken to have emptied again before the next stall.

mod fill;
mod receiver;

pub use fill::{Fill, Point};
pub use receiver::{PRESETS, Receiver, Setting};

const MICROSECONDS: u64 = 1_000_000;
/// Past this many reads, a bound stands in for the rest of the search for the fullest moment.
const MOST_READS: u64 = 200_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    /// The most bytes that ever wait.
    pub backlog: u64,
    /// The least power of two that holds them beside a spare slot.
    pub slots: u64,
}

impl Receiver {
    pub fn byte_us(&self) -> f64 {
        (self.frame.bits() * MICROSECONDS) as f64 / f64::from(self.baud)
    }

    /// The most bytes that can arrive in a time.
    fn arrivals(&self, us: u64) -> u64 {
        let back_to_back = |us: u64| {
            (u128::from(us) * u128::from(self.baud))
                .div_ceil((self.frame.bits() * MICROSECONDS).into()) as u64
        };
        match self.burst() {
            Some((bytes, every)) => us / every * bytes + back_to_back(us % every).min(bytes),
            None => back_to_back(us),
        }
    }

    /// Its bytes and its period. Bursts that leave no gap are steady traffic.
    fn burst(&self) -> Option<(u64, u64)> {
        let (bytes, every) = (u64::from(self.burst_bytes), u64::from(self.burst_every_us));
        (bytes > 0 && bytes as f64 * self.byte_us() < every as f64).then_some((bytes, every))
    }

    /// The longest time between two reads.
    pub fn gap_us(&self) -> u64 {
        self.stall_us.max(self.read_every_us).into()
    }

    pub fn arriving_per_second(&self) -> f64 {
        let period_us =
            self.burst().map_or(self.byte_us(), |(bytes, every)| every as f64 / bytes as f64);
        MICROSECONDS as f64 / period_us
    }

    /// `None` if each read takes all that there is.
    pub fn read_per_second(&self) -> Option<f64> {
        self.bytes_per_read
            .map(|bytes| f64::from(bytes) * MICROSECONDS as f64 / f64::from(self.read_every_us))
    }

    /// `None` if main is too slow on average, so that no ring is big enough.
    pub fn size(&self) -> Option<Size> {
        let backlog = match self.bytes_per_read {
            None => self.arrivals(self.gap_us()),
            Some(_) if self.read_per_second() <= Some(self.arriving_per_second()) => return None,
            Some(bytes) => self.fullest(bytes.into()),
        };
        Some(Size { backlog, slots: (backlog + 1).next_power_of_two() })
    }

    /// With a limit on each read, the ring can go on filling after the stall.
    fn fullest(&self, bytes_per_read: u64) -> u64 {
        let bytes_ahead_of_average = self.burst().map_or(1, |burst| burst.0) as f64;
        let mut fullest = 0;
        for reads in 0.. {
            let (us, taken) =
                (self.gap_us() + reads * u64::from(self.read_every_us), reads * bytes_per_read);
            fullest = fullest.max(self.arrivals(us).saturating_sub(taken));
            let average = self.arriving_per_second() * us as f64 / MICROSECONDS as f64;
            let most_from_here = (bytes_ahead_of_average + average - taken as f64) as u64;
            if most_from_here <= fullest || reads == MOST_READS {
                return fullest.max(most_from_here);
            }
        }
        fullest
    }

    /// The answer in sentences.
    pub fn advice(&self) -> String {
        let Some(Size { backlog, slots }) = self.size() else {
            return format!(
                "No ring is big enough. On average {} bytes arrive each second, and main reads at most {}, so it never catches up.",
                self.arriving_per_second().round() as u64,
                self.read_per_second().unwrap_or_default().round() as u64
            );
        };
        let bytes = if backlog == 1 { "byte" } else { "bytes" };
        format!(
            "{slots} slots are enough. Up to {backlog} {bytes} can be waiting, and one slot stays spare."
        )
    }
}
