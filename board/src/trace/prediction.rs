//! The timing model's forecast for a trace, and how far the trace is from it.

use super::{Config, Format, Report};
use ringside_timing::history::{Phase, Sample, position_at};
use ringside_timing::{Gesture, MAX_TICKS, Model, Settings};

/// Covers a trace since the board last started. The model is given the trace's modifiers and stalls.
pub struct Prediction {
    /// On the trace's own time axis, and from no earlier than the trace reaches back.
    pub samples: Vec<Sample>,
    /// Ticks since the start, in the trace and in the model.
    pub seen_underruns: Vec<u32>,
    pub predicted_underruns: Vec<u32>,
    model: Model,
    /// The trace's tick at the start.
    origin: u32,
    /// The sum over every record, in items.
    fill_gaps: u64,
    records: u64,
}

/// The error says why there is no forecast.
pub fn predict(report: &Report) -> Result<Prediction, &'static str> {
    let (config, origin) = start_of(report)?;
    let is_start_forgotten = report.log.numbers().start > 1 && report.samples[0].tick > origin;
    if is_start_forgotten {
        return Err(TOO_LONG);
    }
    let mut prediction = Prediction {
        samples: Vec::new(),
        seen_underruns: Vec::new(),
        predicted_underruns: Vec::new(),
        model: Model::new(settings_of(config)),
        origin,
        fill_gaps: 0,
        records: 0,
    };
    prediction.catch_up(report);
    Ok(prediction)
}

const TOO_LONG: &str = "The trace is too long to lay the timing model over it.";

fn start_of(report: &Report) -> Result<(&Config, u32), &'static str> {
    let config = report.config.as_ref().filter(|_| report.format == Some(Format::Ringside));
    let config = config
        .ok_or("These lines carry no ticks, so the timing model cannot be laid over them.")?;
    let origin =
        report.booted_at.ok_or("The timing model runs from reset, and this trace starts later.")?;
    match report.last_tick().saturating_sub(origin) {
        0 => Err("The board has only just started."),
        MAX_TICKS.. => Err(TOO_LONG),
        _ => Ok((config, origin)),
    }
}

fn settings_of(config: &Config) -> Settings {
    Settings {
        clock_hz: u32::from(config.clock_khz) * 1000,
        prescaler: config.prescaler,
        slots: config.slots,
        start_every: config.start_every,
        policy: config.policy,
        table: config.table.clone(),
        ..Settings::default()
    }
}

impl Prediction {
    /// The forecast for a trace that has grown, at the cost of only its new records.
    pub fn renewed(mut self, report: &Report) -> Result<Self, &'static str> {
        if start_of(report)?.1 != self.origin {
            return predict(report);
        }
        self.catch_up(report);
        let forgotten = position_at(&self.samples, report.samples[0].tick);
        self.samples.drain(..forgotten);
        Ok(self)
    }

    fn catch_up(&mut self, report: &Report) {
        let first_new = self.origin.saturating_add(self.model.next_tick().max(1));
        let new = &report.samples[report.samples.partition_point(|seen| seen.tick < first_new)..];
        // The second record of the latest tick may have come only now.
        if let Some(late) = report.samples[..report.samples.len() - new.len()].last()
            && late.tick > self.origin
        {
            self.note_underrun(late);
        }
        for same_tick in new.chunk_by(|a, b| a.tick == b.tick) {
            let last = &same_tick[same_tick.len() - 1];
            self.note_underrun(last);
            self.run_model_to(last);
            let fill = self.samples.last().map_or(0, |sample| sample.fill);
            for seen in same_tick {
                self.fill_gaps += u64::from(seen.fill.abs_diff(fill));
                self.records += 1;
            }
        }
    }

    fn note_underrun(&mut self, seen: &Sample) {
        let tick = seen.tick - self.origin;
        if seen.phase == Phase::Underrun && self.seen_underruns.last() != Some(&tick) {
            self.seen_underruns.push(tick);
        }
    }

    fn run_model_to(&mut self, seen: &Sample) {
        let tick = seen.tick - self.origin;
        let settings = &mut self.model.settings;
        if seen.modifier != settings.modifiers.last().map_or(0, |&(_, modifier)| modifier) {
            settings.modifiers.push((tick, seen.modifier));
        }
        if seen.is_stalled != matches!(settings.hand.last(), Some((_, Gesture::Stall(true)))) {
            settings.hand.push((tick, Gesture::Stall(seen.is_stalled)));
        }
        while self.model.next_tick() <= tick {
            let Some(ticked) = self.model.step(|_| {}) else { continue };
            let sample = ticked.sample;
            if sample.phase == Phase::Underrun {
                self.predicted_underruns.push(sample.tick);
            }
            self.samples.push(Sample { tick: sample.tick + self.origin, ..sample });
        }
    }

    /// In items, over every record.
    pub fn mean_fill_gap(&self) -> f64 {
        self.fill_gaps as f64 / self.records.max(1) as f64
    }

    /// The largest distance between an underrun and its forecast, as a share of its time.
    pub fn worst_underrun_gap(&self) -> f64 {
        let pairs = self.seen_underruns.iter().zip(&self.predicted_underruns);
        pairs
            .map(|(&seen, &predicted)| f64::from(seen.abs_diff(predicted)) / f64::from(seen))
            .fold(0.0, f64::max)
    }

    pub fn distance(&self) -> String {
        let fill = format!(
            "The fill level is {:.1} items from the timing model's, on average.",
            self.mean_fill_gap()
        );
        match (self.seen_underruns.len(), self.predicted_underruns.len()) {
            (0, 0) => format!("{fill} Neither has an underrun yet."),
            (seen, predicted) if seen == predicted => {
                format!(
                    "{fill} Each underrun is within {:.1}% of its predicted time.",
                    self.worst_underrun_gap() * 100.0
                )
            }
            (seen, predicted) => {
                format!("{fill} Underruns: {seen} in the trace, {predicted} in the model.")
            }
        }
    }
}
