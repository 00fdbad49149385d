//! What the scene is given to draw.

use crate::figures::duration;

use ringside_timing::history::{Phase, Program, Sample, position_at};
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Footage<'a> {
    /// Never empty.
    pub samples: &'a [Sample],
    /// Changes whenever samples change other than by growing.
    pub revision: u32,
    pub program: Program,
    /// How long each of the samples' ticks lasts.
    pub tick_ms: f64,
    pub palette: Palette<'a>,
    pub ghost: Option<Ghost<'a>>,
}

/// Another run, drawn dashed beside this one.
#[derive(Clone, Copy)]
pub struct Ghost<'a> {
    pub samples: &'a [Sample],
    pub tick_ms: f64,
    pub name: &'static str,
}

/// The colour of each item.
#[derive(Clone, Copy)]
pub enum Palette<'a> {
    /// For the model, whose items have no colour of their own.
    Rainbow,
    /// The firmware's own colours, which count up from black.
    Counting,
    /// By the item's number, round and round.
    Listed(&'a [[u8; 3]]),
}

impl Palette<'_> {
    pub fn colour(self, item: u32, slots: u16) -> [u8; 3] {
        match self {
            Self::Rainbow => {
                // A large ring is watched at a higher speed, where big steps would flicker.
                let steps = if slots <= 32 { 12 } else { u32::from(slots) * 3 / 4 };
                hue(f64::from(item % steps) / f64::from(steps))
            }
            Self::Counting => {
                let [_, r, g, b] = item.to_be_bytes();
                [r, g, b]
            }
            Self::Listed(colours) => colours[item as usize % colours.len()],
        }
    }
}

/// From red, round the colour wheel. It stays clear of black and white, so it shows on either theme.
fn hue(turn: f64) -> [u8; 3] {
    [0.0, 2.0 / 3.0, 1.0 / 3.0].map(|offset| {
        let from_peak = ((turn + offset + 0.5).fract() - 0.5).abs();
        let strength = (2.0 - 6.0 * from_peak).clamp(0.0, 1.0);
        (70.0 + 160.0 * strength) as u8
    })
}

impl Footage<'_> {
    pub fn ticks(&self) -> Range<u32> {
        ticks_of(self.samples)
    }

    pub fn is_of_the_model(&self) -> bool {
        matches!(self.palette, Palette::Rainbow)
    }

    /// Only the model can say what main would do if it had no ring to wait for.
    pub fn name_of_input(&self) -> &'static str {
        if self.is_of_the_model() { "With no ring" } else { "Going in" }
    }

    pub fn at(&self, tick: u32) -> &Sample {
        &self.samples[position_at(self.samples, tick)]
    }

    /// The ghost at the same time as `tick`, if it has got so far.
    pub fn ghost_at(&self, tick: u32) -> Option<&Sample> {
        let ghost = self.ghost?;
        let tick = (f64::from(tick) * self.tick_ms / ghost.tick_ms).round() as u32;
        let has_it = !ghost.samples.is_empty() && ticks_of(ghost.samples).contains(&tick);
        has_it.then(|| &ghost.samples[position_at(ghost.samples, tick)])
    }

    /// A sample's values, in one line.
    pub fn describe(&self, sample: &Sample) -> String {
        let Sample { tick, fill, consume_every, consumed, .. } = *sample;
        let phase = if sample.phase == Phase::Took { "took an item" } else { sample.phase.name() };
        let time = duration(f64::from(tick) * self.tick_ms);
        match self.program {
            Program::Paced { .. } => format!(
                "{time}, tick {tick}: {phase} · {fill} waiting · consume_every {consume_every} · {consumed} out"
            ),
            Program::Unpaced => format!("{time}: {fill} waiting · {consumed} out"),
            Program::Untimed => {
                format!("Record {tick}: {phase} · consume_every {consume_every} · {consumed} out")
            }
        }
    }
}

pub fn ticks_of(samples: &[Sample]) -> Range<u32> {
    samples[0].tick..samples[samples.len() - 1].tick.saturating_add(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rainbow_goes_from_red_through_green_to_blue() {
        let colours = [0, 4, 8, 12].map(|item| Palette::Rainbow.colour(item, 32));
        assert_eq!(colours, [[230, 70, 70], [70, 230, 70], [70, 70, 230], [230, 70, 70]]);
    }
}
