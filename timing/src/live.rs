//! A run of the model that goes on for as long as it is watched, and that a hand can change.

use super::model::Model;
use super::{Gesture, Goals, MAX_TICKS, Settings};
use crate::history::{Phase, Sample, position_at};
use std::mem::discriminant;

/// About two minutes at the firmware's tick.
const TICKS_KEPT: usize = 30_000;

pub struct LiveRun {
    model: Model,
    /// Never empty. The oldest make way for the newest, so it never outgrows its first allocation.
    samples: Vec<Sample>,
    kept: usize,
    goals: Goals,
}

impl LiveRun {
    /// Has run up to `tick`.
    pub fn new(settings: Settings, tick: u32) -> Self {
        let kept = TICKS_KEPT.max(settings.ticks() as usize + 1);
        let mut run = Self {
            model: Model::new(settings),
            samples: Vec::with_capacity(kept + kept / 8),
            kept,
            goals: Goals::default(),
        };
        run.run_to(tick);
        run
    }

    pub fn settings(&self) -> &Settings {
        &self.model.settings
    }

    pub fn samples(&self) -> &[Sample] {
        &self.samples
    }

    pub fn goals(&self) -> &Goals {
        &self.goals
    }

    pub fn sample_at(&self, tick: u32) -> &Sample {
        &self.samples[position_at(&self.samples, tick)]
    }

    /// The last one that has been run.
    pub fn newest_tick(&self) -> u32 {
        self.model.next_tick() - 1
    }

    pub fn run_to(&mut self, tick: u32) {
        while self.run_to_underrun(tick).is_some() {}
    }

    /// The same, but it stops early at an underrun, and gives its tick.
    pub fn run_to_underrun(&mut self, tick: u32) -> Option<u32> {
        let (mut hand, mut gestures_seen) = (self.settings().hand_at(0), usize::MAX);
        while self.model.next_tick() <= tick.min(MAX_TICKS) {
            let Some(ticked) = self.model.step(|_| {}) else { continue };
            let sample = ticked.sample;
            if gestures_seen != self.model.gestures_made() {
                gestures_seen = self.model.gestures_made();
                hand = self.settings().hand_at(sample.tick);
            }
            self.goals.watch(&sample, hand.least_interval, gestures_seen > 0);
            if self.samples.len() == self.samples.capacity() {
                self.samples.drain(..self.samples.len() - self.kept);
            }
            self.samples.push(sample);
            if sample.phase == Phase::Underrun {
                return Some(sample.tick);
            }
        }
        None
    }

    /// Makes a gesture just after `tick`, in place of whatever came later.
    pub fn act(&mut self, tick: u32, gesture: Gesture) {
        let mut gestures = vec![gesture];
        if tick < self.newest_tick() {
            let mut settings = self.settings().clone();
            settings.hand.retain(|&(from, _)| from <= tick);
            self.start_again(settings, tick);
            // The hand that held the button then is gone now.
            if self.sample_at(tick).is_stalled && !matches!(gesture, Gesture::Stall(_)) {
                gestures.push(Gesture::Stall(false));
            }
        }
        let next = self.model.next_tick().min(MAX_TICKS);
        let hand = &mut self.model.settings.hand;
        for gesture in gestures {
            let is_replaced = |&mut (from, last): &mut (u32, Gesture)| {
                from > tick && discriminant(&last) == discriminant(&gesture)
            };
            hand.pop_if(is_replaced);
            hand.push((next, gesture));
        }
    }

    /// Another run, up to `tick`. Goals that were met stay met.
    pub fn start_again(&mut self, settings: Settings, tick: u32) {
        let earlier = std::mem::take(&mut self.goals);
        self.samples = Vec::new();
        *self = Self::new(settings, tick);
        self.goals.keep_what_was_met(&earlier);
    }
}
