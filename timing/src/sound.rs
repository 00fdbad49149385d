//! Playing sound from core's ring. A timer takes one sample each tick, and main refills the ring
//! once it has fallen below a low-water mark. In the worst case, every refill is held up by a stall.

use super::numbers::{Measure, SAMPLE_RATE, SHARE, WAIT, in_milliseconds};
use super::plain_ring::PlainRing;
use ringside_core::queue::{dequeue, enqueue};

const MICROSECONDS: u64 = 1_000_000;
const TONE_HZ: u32 = 440;
const TONE_SECONDS: u32 = 2;
/// A sample is one unsigned byte, as 8-bit PWM takes it.
const SILENCE: u8 = 128;
const LOUDNESS: f32 = 40.0;
const MOST_STALL_US: u32 = 200_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Player {
    rate_hz: u32,
    slots: u16,
    mark_percent: u32,
    stall_us: u32,
}

/// Links leave these out, so they must not change.
impl Default for Player {
    fn default() -> Self {
        Self { rate_hz: 8_000, slots: 256, mark_percent: 20, stall_us: 10_000 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Rate,
    Slots,
    Mark,
    Stall,
}

impl Setting {
    pub const ALL: [Self; 4] = [Self::Rate, Self::Slots, Self::Mark, Self::Stall];

    pub fn key(self) -> &'static str {
        ["rate", "slots", "mark", "stall-ms"][self as usize]
    }
}

/// One tick of the timer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tick {
    /// `None` in a gap, when the ring is dry.
    pub sample: Option<u8>,
    /// How many samples are left in the ring.
    pub level: u8,
    pub is_stalled: bool,
}

impl Player {
    pub fn with(mut self, setting: Setting, text: &str) -> Result<Self, String> {
        match setting {
            Setting::Rate => self.rate_hz = SAMPLE_RATE.read(text)?,
            Setting::Slots => {
                let slots =
                    Measure::count(8..=256).read(text).ok().filter(|slots| slots.is_power_of_two());
                self.slots = slots.ok_or("Use a power of two from 8 to 256.")? as u16;
            }
            Setting::Mark => self.mark_percent = SHARE.read(text.trim().trim_end_matches('%'))?,
            Setting::Stall => {
                self.stall_us = Some(WAIT.read(text)?)
                    .filter(|&us| us <= MOST_STALL_US)
                    .ok_or("Use a stall of at most 200 ms.")?
            }
        }
        Ok(self)
    }

    pub fn get(&self, setting: Setting) -> String {
        match setting {
            Setting::Rate => self.rate_hz.to_string(),
            Setting::Slots => self.slots.to_string(),
            Setting::Mark => self.mark_percent.to_string(),
            Setting::Stall => in_milliseconds(self.stall_us),
        }
    }

    pub fn capacity(&self) -> u32 {
        u32::from(self.slots) - 1
    }

    /// Main begins a refill when fewer samples than this are left.
    pub fn mark(&self) -> u32 {
        (self.capacity() * self.mark_percent).div_ceil(100)
    }

    /// The most samples that are played during one stall.
    pub fn played_in_a_stall(&self) -> u32 {
        (u64::from(self.stall_us) * u64::from(self.rate_hz)).div_ceil(MICROSECONDS) as u32
    }

    pub fn microseconds(&self, ticks: usize) -> u64 {
        ticks as u64 * MICROSECONDS / u64::from(self.rate_hz)
    }

    /// How many ticks are silent at each refill.
    pub fn gap(&self) -> u32 {
        (self.played_in_a_stall() + 1).saturating_sub(self.mark())
    }

    /// The same player with the lowest mark that never runs dry, if there is one.
    pub fn with_lowest_safe_mark(self) -> Option<Self> {
        (1..=100).map(|mark_percent| Self { mark_percent, ..self }).find(|player| player.gap() == 0)
    }

    pub fn advice(&self) -> String {
        let played = self.played_in_a_stall();
        match self.with_lowest_safe_mark() {
            Some(safe) => format!(
                "The lowest mark that never runs dry is {}%, since {played} samples are played during a stall.",
                safe.mark_percent
            ),
            None => format!(
                "No mark is high enough: {played} samples are played during a stall, and the ring holds {}. Use a larger ring, a lower rate or a shorter stall.",
                self.capacity()
            ),
        }
    }

    /// Starts with a full ring, and never ends.
    pub fn ticks(self) -> impl Iterator<Item = Tick> {
        let (ring, mut made) = (PlainRing::new(self.slots, 0), 0);
        let mut ticks_until_refill = Some(0);
        std::iter::repeat_with(move || {
            if ticks_until_refill.take_if(|ticks| *ticks == 0).is_some() {
                while enqueue(&ring, self.tone(made)).is_ok() {
                    made += 1;
                }
            }
            let (sample, is_stalled) = (dequeue(&ring), ticks_until_refill.is_some());
            let is_low = u32::from(ring.length()) < self.mark();
            ticks_until_refill = ticks_until_refill
                .map(|ticks| ticks - 1)
                .or(is_low.then(|| self.played_in_a_stall()));
            Tick { sample, level: ring.length(), is_stalled }
        })
    }

    /// A parabola for each half of the wave is close to a sine, and needs no table.
    fn tone(&self, number: u64) -> u8 {
        let phase = (number * u64::from(TONE_HZ) % u64::from(self.rate_hz)) as f32
            / self.rate_hz as f32
            * 2.0
            - 1.0;
        (f32::from(SILENCE) + LOUDNESS * 4.0 * phase * (1.0 - phase.abs())) as u8
    }

    /// The tone as it would sound, as a WAV file.
    pub fn wav(self) -> Vec<u8> {
        let count = TONE_SECONDS * self.rate_hz;
        let [size, data, rate] = [36 + count, count, self.rate_hz].map(u32::to_le_bytes);
        // The format: 16 bytes long, PCM, one channel, the rate in samples and in bytes, and one byte of 8 bits a sample.
        let header: [&[u8]; 9] = [
            b"RIFF",
            &size,
            b"WAVEfmt ",
            &[16, 0, 0, 0, 1, 0, 1, 0],
            &rate,
            &rate,
            &[1, 0, 8, 0],
            b"data",
            &data,
        ];
        header
            .concat()
            .into_iter()
            .chain(self.ticks().take(count as usize).map(|tick| tick.sample.unwrap_or(SILENCE)))
            .collect()
    }
}
