//! The moment that the scene shows, and how it moves on.

use super::Zoom;
use super::footage::ticks_of;
use ringside_timing::history::{Phase, Sample};

/// After an underrun, time passes this much more slowly for a while, so that there is time to read.
const LINGER_SLOWING: f64 = 0.1;
const LINGER_MS: f64 = 2_000.0;
/// How long a colour is seen to fly into the ring, or out of it.
const FLIGHT_MS: f64 = 220.0;
/// A stream arrives in pieces. Closing the gap over this long makes its motion smooth.
const CATCH_UP_MS: f64 = 40.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Move {
    TogglePlay,
    Seek(u32),
    Step(i32),
    NextUnderrun,
    /// Seconds of the run for each real one.
    Speed(f64),
    Zoom {
        is_closer: bool,
    },
    /// Real milliseconds have passed.
    Elapse(f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Playhead {
    /// In ticks, with a fraction.
    pub cursor: f64,
    pub is_playing: bool,
    pub speed: f64,
    pub zoom: Zoom,
    /// Playing pauses here, once.
    pub stop_at: Option<u32>,
    /// In ticks. The ring is drawn this far behind the cursor, so that a colour lands before `tail` moves.
    pub flight: f64,
    lingering_ms: f64,
}

impl Playhead {
    pub fn paused_at(tick: u32, speed: f64, zoom: Zoom) -> Self {
        let cursor = tick.into();
        Self {
            cursor,
            is_playing: false,
            speed,
            zoom,
            stop_at: None,
            flight: 0.0,
            lingering_ms: 0.0,
        }
    }

    pub fn tick(&self) -> u32 {
        self.cursor as u32
    }

    pub fn next_underrun(&self, samples: &[Sample]) -> Option<u32> {
        self.underrun_by(u32::MAX, samples)
    }

    fn underrun_by(&self, last: u32, samples: &[Sample]) -> Option<u32> {
        let later = &samples[samples.partition_point(|sample| sample.tick <= self.tick())..];
        let mut within = later.iter().take_while(|sample| sample.tick <= last);
        within.find(|sample| sample.phase == Phase::Underrun).map(|sample| sample.tick)
    }

    fn ticks_in(&self, ms: f64, tick_ms: f64) -> f64 {
        let slowing = if self.lingering_ms > 0.0 { LINGER_SLOWING } else { 1.0 };
        ms * self.speed * slowing / tick_ms
    }

    /// The last tick that a move can need a sample for.
    pub fn reach(&self, step: Move, tick_ms: f64) -> u32 {
        match step {
            Move::Elapse(ms) => (self.cursor + self.ticks_in(ms, tick_ms)) as u32,
            Move::Step(by) => self.tick().saturating_add_signed(by),
            _ => self.tick(),
        }
    }

    pub fn make(&mut self, step: Move, samples: &[Sample], tick_ms: f64) {
        let all = ticks_of(samples);
        match step {
            Move::TogglePlay => self.is_playing = !self.is_playing,
            Move::Seek(tick) => self.pause_at(tick),
            Move::Step(by) => self.pause_at(self.tick().saturating_add_signed(by)),
            Move::NextUnderrun => self.pause_at(self.next_underrun(samples).unwrap_or(self.tick())),
            Move::Speed(speed) => self.speed = speed,
            Move::Zoom { is_closer } => self.zoom = self.zoom.changed(is_closer, self.tick(), &all),
            Move::Elapse(ms) if self.is_playing => self.play(ms, samples, tick_ms),
            Move::Elapse(_) => {}
        }
        self.settle(samples);
    }

    fn pause_at(&mut self, tick: u32) {
        (self.cursor, self.is_playing, self.lingering_ms) = (tick.into(), false, 0.0);
    }

    fn play(&mut self, ms: f64, samples: &[Sample], tick_ms: f64) {
        let mut target = self.cursor + self.ticks_in(ms, tick_ms);
        self.lingering_ms -= ms;
        if let Some(underrun) = self.underrun_by(target as u32, samples) {
            (target, self.lingering_ms) = (underrun.into(), LINGER_MS);
        }
        match self.stop_at {
            Some(stop) if (self.tick() + 1..=target as u32).contains(&stop) => self.pause_at(stop),
            _ => self.glide_to(target, self.ticks_in(FLIGHT_MS, tick_ms)),
        }
    }

    /// For a stream, whose pace is its own. No colours fly, since the scene must keep up with the board's own LED.
    pub fn follow(&mut self, ms: f64, samples: &[Sample]) {
        let behind = f64::from(ticks_of(samples).end) - 0.5 - self.cursor;
        self.cursor += behind * (ms / CATCH_UP_MS).min(1.0);
        self.flight = 0.0;
        self.settle(samples);
    }

    /// The flight grows more slowly than the cursor moves, so the ring never runs backward.
    fn glide_to(&mut self, target: f64, flight: f64) {
        self.flight = flight.min(self.flight + (target - self.cursor).max(0.0) / 2.0);
        self.cursor = target;
    }

    /// Keeps the cursor inside the samples, and the chart's window round the cursor.
    pub fn settle(&mut self, samples: &[Sample]) {
        let all = ticks_of(samples);
        if !all.contains(&self.tick()) {
            self.cursor = self.tick().clamp(all.start, all.end - 1).into();
        }
        if !self.is_playing {
            self.flight = 0.0;
        }
        self.zoom = self.zoom.showing(self.tick(), &all);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use ringside_timing::{Settings, simulate};

    #[test]
    fn it_lingers_at_an_underrun_and_stops_where_it_is_told_to() {
        let run = simulate(&Settings::default());
        let underrun = run.summary.underruns[0].tick;
        let mut playhead = Playhead::paused_at(0, 1.0, Zoom::WHOLE);
        (playhead.is_playing, playhead.stop_at) = (true, Some(1_000));
        let ticks: Vec<_> = (0..600)
            .map(|_| {
                playhead.make(Move::Elapse(16.384), &run.samples, 4.096);
                playhead.tick()
            })
            .collect();
        let at = ticks.iter().position(|&tick| tick == underrun).unwrap();
        assert_eq!((ticks[at - 1] - ticks[at - 11], ticks[at + 101] - underrun), (40, 40));
        assert_eq!((playhead.tick(), playhead.is_playing), (1_000, false));
    }
}
