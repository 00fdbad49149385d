use super::{Gesture, ProducerKind, Settings};
use ringside_core::demo::Waits;

/// How many items make a bunch, for a main that is more ragged than its own waits are.
const BUNCH: u32 = 12;

/// The wait after each item.
pub(super) struct Delays {
    random: Waits,
    made: u32,
    cycles_per_microsecond: f64,
    /// These are in microseconds.
    own_mean: f64,
    mean: f64,
    /// Waiting that has been put off until the end of the bunch.
    owed: f64,
    /// From 0 to 2.
    raggedness: f64,
}

impl Delays {
    pub fn new(settings: &Settings) -> Self {
        let mean = own_mean_wait_ms(settings) * 1000.0;
        Self {
            random: Waits::new(settings.seed),
            made: 0,
            cycles_per_microsecond: f64::from(settings.clock_hz) / 1e6,
            own_mean: mean,
            mean,
            owed: 0.0,
            raggedness: 1.0,
        }
    }

    pub fn obey(&mut self, gesture: Gesture) {
        match gesture {
            Gesture::Wait(mean) => self.mean = mean.into(),
            Gesture::Raggedness(percent) => self.raggedness = f64::from(percent) / 100.0,
            Gesture::Stall(_) | Gesture::Slots(_) => {}
        }
    }

    #[inline(always)]
    pub fn next_in_cycles(&mut self, settings: &Settings) -> u64 {
        let mut wait = f64::from(self.next_own(settings));
        if self.mean != self.own_mean || self.raggedness != 1.0 {
            wait = self.reshaped(wait);
        }
        (wait * self.cycles_per_microsecond) as u64
    }

    /// Raggedness leaves the mean as it is.
    fn reshaped(&mut self, own: f64) -> f64 {
        let scaled = if self.own_mean > 0.0 { own * self.mean / self.own_mean } else { self.mean };
        if self.raggedness <= 1.0 {
            return self.mean + (scaled - self.mean) * self.raggedness;
        }
        let put_off = scaled * (self.raggedness - 1.0);
        self.owed += put_off;
        let repaid = if self.made.is_multiple_of(BUNCH) { self.owed } else { 0.0 };
        self.owed -= repaid;
        scaled - put_off + repaid
    }

    /// In microseconds.
    #[inline(always)]
    fn next_own(&mut self, settings: &Settings) -> u32 {
        self.made = self.made % u32::MAX + 1;
        match settings.producer {
            ProducerKind::Steady => settings.steady_wait,
            ProducerKind::Bursts if self.made.is_multiple_of(settings.burst_items) => {
                settings.burst_pause
            }
            ProducerKind::Bursts => 0,
            ProducerKind::Stall if self.made.is_multiple_of(settings.items_between_stalls) => {
                settings.stall
            }
            ProducerKind::Random | ProducerKind::Stall => u32::from(self.random.next_ms()) * 1000,
            ProducerKind::List => settings.delays[(self.made as usize - 1) % settings.delays.len()],
        }
    }
}

/// The mean wait in the long run and before any gesture, in milliseconds.
pub(super) fn own_mean_wait_ms(settings: &Settings) -> f64 {
    const RANDOM_MEAN: f64 = 7_500.0;
    let mean = match settings.producer {
        ProducerKind::Random => RANDOM_MEAN,
        ProducerKind::Steady => settings.steady_wait.into(),
        ProducerKind::Bursts => f64::from(settings.burst_pause) / f64::from(settings.burst_items),
        ProducerKind::Stall => {
            RANDOM_MEAN
                + (f64::from(settings.stall) - RANDOM_MEAN)
                    / f64::from(settings.items_between_stalls)
        }
        ProducerKind::List => {
            settings.delays.iter().copied().map(f64::from).sum::<f64>()
                / settings.delays.len() as f64
        }
    };
    mean / 1000.0
}
