//! A whole run of the model, made at once.

use super::model::Model;
use super::summary::Tally;
use super::{Settings, Summary};
use crate::history::Sample;
use std::fmt::Write;

#[derive(Debug)]
pub struct Simulation {
    pub settings: Settings,
    /// From tick 0. A tick is missing only where the ISR was too busy to be called for it.
    pub samples: Vec<Sample>,
    pub summary: Summary,
}

/// The model is deterministic, so the settings decide the rest.
impl PartialEq for Simulation {
    fn eq(&self, other: &Self) -> bool {
        self.settings == other.settings
    }
}

pub fn simulate(settings: &Settings) -> Simulation {
    let ticks = settings.ticks() as usize;
    let mut model = Model::new(settings.clone());
    let mut tally = Tally::default();
    let mut samples = Vec::with_capacity(ticks + 1);
    for _ in 0..=ticks {
        if let Some(ticked) = model.step(|now| tally.went_in(now)) {
            tally.ticked(&ticked);
            samples.push(ticked.sample);
        }
    }
    let summary = tally.summary(settings, &samples);
    Simulation { settings: settings.clone(), samples, summary }
}

impl Simulation {
    /// One row for each tick.
    pub fn csv(&self) -> String {
        let mut text =
            String::from("tick,ms,phase,fill,consume_every,modifier,cycle,produced,consumed\r\n");
        for sample in &self.samples {
            let Sample { tick, consumed, fill, consume_every, modifier, cycle, .. } = *sample;
            let (ms, phase) = (f64::from(tick) * self.settings.tick_ms(), sample.phase.name());
            let produced = sample.produced();
            let _ = write!(
                text,
                "{tick},{ms:.3},{phase},{fill},{consume_every},{modifier},{cycle},{produced},{consumed}\r\n"
            );
        }
        text
    }
}
