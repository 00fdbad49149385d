use super::{ProducerKind, Settings};
use ringside_core::demo::Waits;

/// The wait after each item, in microseconds.
pub(super) struct Delays<'a> {
    settings: &'a Settings,
    random: Waits,
    made: u32,
}

impl<'a> Delays<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        Self { settings, random: Waits::new(settings.seed), made: 0 }
    }

    #[inline(always)]
    pub fn next(&mut self) -> u32 {
        let settings = self.settings;
        self.made += 1;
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

/// The mean wait in the long run, in milliseconds.
pub(super) fn mean_wait_ms(settings: &Settings) -> f64 {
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
