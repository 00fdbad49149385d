//! Each setting as text, for the page's form, its links and the command line alike.

use super::{Gesture, MAX_TICKS, Policy, ProducerKind, Settings};
use crate::numbers::{CLOCK, MAX_LIST, Measure, SECONDS, WAIT, content_lines, quoted, read_delays};
use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Clock,
    Prescaler,
    Slots,
    Start,
    Backoff,
    Table,
    Modifier,
    Seconds,
    Producer,
    Seed,
    Wait,
    Burst,
    Pause,
    StallEvery,
    Stall,
    Delays,
    Prints,
    Hand,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}: {message}", field.key())]
pub struct FieldError {
    pub field: Field,
    pub message: String,
}

const KEYS: [(&str, Field); 18] = [
    ("clock", Field::Clock),
    ("prescaler", Field::Prescaler),
    ("slots", Field::Slots),
    ("start", Field::Start),
    ("backoff", Field::Backoff),
    ("table", Field::Table),
    ("modifier", Field::Modifier),
    ("seconds", Field::Seconds),
    ("producer", Field::Producer),
    ("seed", Field::Seed),
    ("wait", Field::Wait),
    ("burst", Field::Burst),
    ("pause", Field::Pause),
    ("stall-every", Field::StallEvery),
    ("stall", Field::Stall),
    ("delays", Field::Delays),
    ("prints", Field::Prints),
    ("hand", Field::Hand),
];
const POLICIES: [(&str, Policy); 3] =
    [("add-one", Policy::AddOne), ("double", Policy::Double), ("table", Policy::Table)];
const PRODUCERS: [(&str, ProducerKind); 5] = [
    ("random", ProducerKind::Random),
    ("steady", ProducerKind::Steady),
    ("bursts", ProducerKind::Bursts),
    ("stall", ProducerKind::Stall),
    ("list", ProducerKind::List),
];
const SWITCH: [(&str, bool); 2] = [("0", false), ("1", true)];
const PRESCALERS: [(&str, u16); 5] = [("1", 1), ("8", 8), ("64", 64), ("256", 256), ("1024", 1024)];

impl Field {
    pub fn all() -> impl Iterator<Item = Self> {
        KEYS.into_iter().map(|(_, field)| field)
    }

    pub fn key(self) -> &'static str {
        name_of(&KEYS, self)
    }
}

impl Settings {
    /// A copy with these fields changed. The length of the run is checked last, since three fields
    /// decide it.
    pub fn with(&self, changes: &[(Field, &str)]) -> Result<Self, FieldError> {
        let mut settings = self.clone();
        for &(field, text) in changes {
            settings.set(field, text).map_err(|message| FieldError { field, message })?;
        }
        let message = match settings.ticks() {
            0 => "That is less than one tick. Make the run longer or the tick shorter.".to_owned(),
            ticks if ticks > MAX_TICKS.into() => {
                format!(
                    "That is {ticks} ticks, and the limit is {MAX_TICKS}. Make the run shorter or the tick longer."
                )
            }
            _ => return Ok(settings),
        };
        let field = if let [(only, _)] = changes { *only } else { Field::Seconds };
        Err(FieldError { field, message })
    }

    fn set(&mut self, field: Field, text: &str) -> Result<(), String> {
        let trimmed = text.trim();
        match field {
            Field::Clock => self.clock_hz = CLOCK.read(text)?,
            Field::Prescaler => self.prescaler = named(&PRESCALERS, trimmed)?,
            Field::Slots => {
                let slots = whole(trimmed, 2..=256).ok().filter(|slots| slots.is_power_of_two());
                self.slots = slots.ok_or("Use a power of two from 2 to 256.")? as u16;
            }
            Field::Start => self.start_every = whole(trimmed, 1..=255)? as u8,
            Field::Backoff => self.policy = named(&POLICIES, trimmed)?,
            Field::Table => {
                let table = list(text, |entry| Ok(whole(entry, 1..=255)? as u8))?;
                if !table.is_sorted_by(|a, b| a < b) {
                    return Err("Each value must be larger than the one before.".into());
                }
                self.table = table;
            }
            Field::Modifier => {
                let changes = list(text, |entry| {
                    let (value, tick) = entry.split_once('@').unwrap_or((entry, "0"));
                    Ok((whole(tick, 0..=MAX_TICKS)?, whole(value, 0..=255)? as u8))
                })?;
                if !changes.is_sorted_by(|a, b| a.0 < b.0) {
                    return Err("Write each change as value@tick, with the ticks in order.".into());
                }
                self.modifiers.clear();
                changes.into_iter().for_each(|(tick, value)| self.set_modifier_from(tick, value));
            }
            Field::Seconds => self.duration_ms = SECONDS.read(text)?,
            Field::Producer => self.producer = named(&PRODUCERS, trimmed)?,
            Field::Seed => self.seed = whole(trimmed, 1..=(1 << 31) - 2)?,
            Field::Wait => self.steady_wait = WAIT.read(text)?,
            Field::Burst => self.burst_items = whole(trimmed, 1..=10_000)?,
            Field::Pause => self.burst_pause = WAIT.read(text)?,
            Field::StallEvery => self.items_between_stalls = whole(trimmed, 1..=1_000_000)?,
            Field::Stall => self.stall = WAIT.read(text)?,
            Field::Delays => self.delays = read_delays(text)?,
            Field::Prints => self.isr_prints = named(&SWITCH, trimmed)?,
            Field::Hand if trimmed.is_empty() => self.hand.clear(),
            Field::Hand => {
                self.hand = trimmed.split(',').map(Gesture::read).collect::<Result<_, _>>()?;
                if !self.hand.is_sorted_by_key(|&(tick, _)| tick) {
                    return Err("The changes must be in the order of their ticks.".into());
                }
            }
        }
        Ok(())
    }

    /// The text that [`with`](Self::with) reads back as the same value.
    pub fn get(&self, field: Field) -> String {
        let decimal = |thousandths: u32| (f64::from(thousandths) / 1000.0).to_string();
        let joined = |entries: Vec<String>| entries.join(",");
        match field {
            Field::Clock => self.clock_hz.to_string(),
            Field::Prescaler => self.prescaler.to_string(),
            Field::Slots => self.slots.to_string(),
            Field::Start => self.start_every.to_string(),
            Field::Backoff => name_of(&POLICIES, self.policy).into(),
            Field::Table => joined(self.table.iter().map(u8::to_string).collect()),
            Field::Modifier if self.modifiers.is_empty() => "0".into(),
            Field::Modifier => joined(
                self.modifiers.iter().map(|(tick, value)| format!("{value}@{tick}")).collect(),
            ),
            Field::Seconds => decimal(self.duration_ms),
            Field::Producer => name_of(&PRODUCERS, self.producer).into(),
            Field::Seed => self.seed.to_string(),
            Field::Wait => decimal(self.steady_wait),
            Field::Burst => self.burst_items.to_string(),
            Field::Pause => decimal(self.burst_pause),
            Field::StallEvery => self.items_between_stalls.to_string(),
            Field::Stall => decimal(self.stall),
            Field::Delays => joined(self.delays.iter().copied().map(decimal).collect()),
            Field::Prints => name_of(&SWITCH, self.isr_prints).into(),
            Field::Hand => joined(
                self.hand.iter().map(|(tick, gesture)| format!("{gesture}@{tick}")).collect(),
            ),
        }
    }
}

fn name_of<T: PartialEq>(names: &[(&'static str, T)], value: T) -> &'static str {
    names.iter().find(|entry| entry.1 == value).map_or("", |entry| entry.0)
}

fn named<T: Copy>(names: &[(&str, T)], text: &str) -> Result<T, String> {
    let choices = || names.iter().map(|entry| entry.0).collect::<Vec<_>>().join(", ");
    let found = names.iter().find(|entry| entry.0 == text);
    found
        .map(|entry| entry.1)
        .ok_or_else(|| format!("{} is not one of {}.", quoted(text), choices()))
}

fn whole(text: &str, range: RangeInclusive<u32>) -> Result<u32, String> {
    Measure::count(range).read(text)
}

/// Whole numbers, separated by line ends, commas, semicolons or spaces.
fn list<T>(text: &str, read: impl Fn(&str) -> Result<T, String>) -> Result<Vec<T>, String> {
    let mut values = Vec::new();
    for (number, line) in content_lines(text)? {
        let entries = line.split(|c: char| ",;\"".contains(c) || c.is_whitespace());
        for entry in entries.filter(|entry| !entry.is_empty()) {
            values.push(read(entry).map_err(|message| format!("Line {number}: {message}"))?);
            if values.len() > MAX_LIST {
                return Err(format!("The list is longer than the limit of {MAX_LIST} values."));
            }
        }
    }
    Ok(values)
}
