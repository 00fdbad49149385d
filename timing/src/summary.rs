use super::Settings;
use super::model::Ticked;
use crate::history::Sample;
use ringside_core::pacing::Tick;

/// What a run means.
#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    /// The state after the last tick.
    pub end: Sample,
    pub underruns: Vec<Sample>,
    pub mean_wait_ms: f64,
    /// The shortest interval, in ticks, that is no faster than the producer's mean.
    pub least_interval: u32,
    /// Before the first item came out. The whole run, if none did.
    pub first_fill_ms: f64,
    /// Spent refilling after underruns.
    pub rebuffering_ms: f64,
    /// Since playing last started. Zero if the run ends in a rebuffer.
    pub calm_ms: f64,
    pub mean_latency_ms: f64,
    pub worst_latency_ms: f64,
    /// The standard deviation of the gaps between items going in, while the consumer is stopped
    /// or playing alike.
    pub jitter_in_ms: f64,
    /// The same for items coming out, since the pace last changed.
    pub jitter_out_ms: f64,
    /// The share of all time that main had the CPU.
    pub main_share: f64,
}

/// The gaps between a series of moments.
#[derive(Default)]
struct Gaps {
    last: Option<u64>,
    count: f64,
    sum: f64,
    squares: f64,
}

impl Gaps {
    #[inline(always)]
    fn add(&mut self, moment: u64) {
        if let Some(last) = self.last.replace(moment) {
            let gap = (moment - last) as f64;
            self.count += 1.0;
            self.sum += gap;
            self.squares += gap * gap;
        }
    }

    fn deviation(&self) -> f64 {
        let count = self.count.max(1.0);
        let mean = self.sum / count;
        (self.squares / count - mean * mean).max(0.0).sqrt()
    }
}

/// Running totals, in CPU cycles and ticks.
#[derive(Default)]
pub(super) struct Tally {
    going_in: Gaps,
    coming_out: Gaps,
    total_latency: u64,
    worst_latency: u64,
    underruns: Vec<Sample>,
    first_fill_ticks: u32,
    rebuffering_ticks: u32,
    stopped_at: u64,
    isr_time: u64,
    modifier: u8,
}

impl Tally {
    #[inline(always)]
    pub fn went_in(&mut self, now: u64) {
        self.going_in.add(now);
    }

    fn pace_changed(&mut self) {
        self.coming_out = Gaps::default();
    }

    #[inline(always)]
    pub fn ticked(&mut self, ticked: &Ticked) {
        let Ticked { ref sample, ref outcome, now, busy } = *ticked;
        if sample.modifier != self.modifier {
            self.modifier = sample.modifier;
            self.pace_changed();
        }
        self.isr_time += busy;
        match *outcome {
            Tick::Counting => return,
            Tick::Took(went_in) => {
                self.coming_out.add(now);
                self.total_latency += now - went_in;
                self.worst_latency = self.worst_latency.max(now - went_in);
                return;
            }
            Tick::Rebuffering if self.underruns.is_empty() => self.first_fill_ticks += 1,
            Tick::Rebuffering => self.rebuffering_ticks += 1,
            Tick::Underrun => {
                self.underruns.push(*sample);
                self.pace_changed();
            }
        }
        self.stopped_at = now;
    }

    pub fn summary(&self, settings: &Settings, samples: &[Sample]) -> Summary {
        let end = samples[samples.len() - 1];
        let ms = |cycles: f64| cycles * 1000.0 / f64::from(settings.clock_hz);
        let total = u64::from(end.tick) * settings.cycles_per_tick();
        let hand = settings.hand_at(end.tick);
        Summary {
            end,
            underruns: self.underruns.clone(),
            mean_wait_ms: hand.mean_wait_ms,
            least_interval: hand.least_interval,
            first_fill_ms: f64::from(self.first_fill_ticks) * settings.tick_ms(),
            rebuffering_ms: f64::from(self.rebuffering_ticks) * settings.tick_ms(),
            calm_ms: ms(total.saturating_sub(self.stopped_at) as f64),
            mean_latency_ms: ms(self.total_latency as f64 / f64::from(end.consumed.max(1))),
            worst_latency_ms: ms(self.worst_latency as f64),
            jitter_in_ms: ms(self.going_in.deviation()),
            jitter_out_ms: ms(self.coming_out.deviation()),
            main_share: (1.0 - self.isr_time as f64 / total.max(1) as f64).max(0.0),
        }
    }
}

impl Summary {
    /// Ticks between items at the end of the run.
    pub fn interval(&self) -> u32 {
        self.end.interval().into()
    }

    /// What to do about the run, in a sentence or two.
    pub fn advice(&self) -> String {
        let (every, interval, least) =
            (self.end.consume_every, self.interval(), self.least_interval);
        let enough = least.saturating_sub(self.end.modifier.into()).max(1);
        if least > 255 {
            format!(
                "The producer needs {least} ticks an item, and a byte counts only to 255. Use a longer tick."
            )
        } else if self.end.consumed == 0 {
            "Nothing has come out yet. Make the run longer or the ring smaller.".to_owned()
        } else if interval < least {
            format!(
                "Not settled: this pace is faster than the producer's mean, so another underrun will come. Start consume_every at {enough} or more."
            )
        } else if self.calm_ms == 0.0 {
            format!(
                "The run ends in a rebuffer, so consume_every = {every} is untried. Make the run longer."
            )
        } else if u32::from(every) > enough {
            format!(
                "To skip the search, start consume_every at {every}. The producer's mean would allow {enough}, but the backoff never comes down: try starting there, with more slots if it underruns."
            )
        } else {
            format!(
                "To skip the search, start consume_every at {every}. No smaller value can keep up for long."
            )
        }
    }
}
