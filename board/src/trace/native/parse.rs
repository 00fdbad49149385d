use ringside_core::demo::Rgb;
use ringside_core::trace::{Event, Record, checksum};
use ringside_timing::{Policy, Settings};
use std::str::{FromStr, Split};

/// How a line opens, in each version that has been released.
const STARTS: [&str; 2] = ["R1 ", "R2 "];
const START_LENGTH: usize = 3;
pub const CUT_SHORT: &str = "The line is cut short.";

/// How the traced firmware was built.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Config {
    pub clock_khz: u16,
    pub prescaler: u16,
    pub slots: u16,
    pub start_every: u8,
    pub policy: Policy,
    pub table: Vec<u8>,
}

impl Default for Config {
    fn default() -> Self {
        let Settings { clock_hz, prescaler, slots, start_every, policy, .. } = Settings::default();
        Self {
            clock_khz: (clock_hz / 1000) as u16,
            prescaler,
            slots,
            start_every,
            policy,
            table: Vec::new(),
        }
    }
}

impl Config {
    pub fn tick_ms(&self) -> f64 {
        256.0 * f64::from(self.prescaler) / f64::from(self.clock_khz)
    }
}

pub enum Parsed {
    Boot(Config),
    Config(Config),
    Record(Record),
    Lost(u16),
}

/// A line whose checksum is right.
pub struct Signed<'a> {
    /// The text that the checksum covers.
    pub body: &'a str,
    pub parsed: Parsed,
}

/// Every record on a line, since a paste may have joined several. The error says what is wrong.
pub fn scan(text: &str) -> impl Iterator<Item = Result<Signed<'_>, &'static str>> {
    let mut rest = text;
    std::iter::from_fn(move || {
        loop {
            let start = find_start(rest)?;
            let end = find_start(&rest[start + 1..]).map_or(rest.len(), |next| start + 1 + next);
            let candidate;
            (candidate, rest) = (&rest[start..end], &rest[end..]);
            if looks_like_a_line(&candidate[START_LENGTH..]) {
                return Some(signed(candidate).and_then(|body| {
                    fields(&body[START_LENGTH..])
                        .filter(|parsed| !(body.starts_with(STARTS[0]) && needs_version_2(parsed)))
                        .map(|parsed| Signed { body, parsed })
                        .ok_or("The checksum is right, but the fields are not this format's.")
                }));
            }
        }
    })
}

fn find_start(text: &str) -> Option<usize> {
    let is_start =
        |window: &[u8]| window[0] == b'R' && STARTS.iter().any(|start| window == start.as_bytes());
    text.as_bytes().windows(START_LENGTH).position(is_start)
}

fn needs_version_2(parsed: &Parsed) -> bool {
    matches!(parsed, Parsed::Record(Record { event: Event::Stall | Event::Resume, .. }))
}

/// So that prose about a resistor called R1 is not taken for a damaged record.
fn looks_like_a_line(fields: &str) -> bool {
    let mut words = fields.split(' ');
    let (first, second) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
    let is_digits = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    ["boot", "config", "lost"].contains(&first)
        || !first.is_empty() && is_digits(first) && is_digits(second)
        || fields.contains(" h") && fields.contains('*')
}

/// The format version of a line that looks like one of ours.
pub fn version_of(text: &str) -> Option<u32> {
    let version = text.split(' ').find_map(|word| word.strip_prefix('R')?.parse().ok());
    version.filter(|_| text.contains('*'))
}

/// The text that the checksum vouches for. Markdown may have escaped the `*`, or eaten it.
fn signed(candidate: &str) -> Result<&str, &'static str> {
    let vouched = |end: usize, sum_at: usize| {
        let sum = u16::from_str_radix(candidate.get(sum_at..sum_at + 4)?, 16).ok()?;
        let body = candidate.get(..end)?.trim_end_matches('\\');
        (checksum(body.as_bytes()) == sum).then_some(body)
    };
    match candidate.find('*') {
        Some(star) if candidate.len() >= star + 5 => vouched(star, star + 1)
            .ok_or("The checksum is wrong: the line was changed after the board sent it."),
        _ => {
            let word_ends = candidate.match_indices(' ').map(|(at, _)| at).chain([candidate.len()]);
            let mut sums = word_ends.take(9).filter_map(|end| end.checked_sub(4));
            sums.find_map(|at| vouched(at, at).filter(|body| body.len() > START_LENGTH))
                .ok_or(CUT_SHORT)
        }
    }
}

fn fields(text: &str) -> Option<Parsed> {
    let mut words = text.split(' ');
    let parsed = match words.next()? {
        "boot" => Parsed::Boot(config(&mut words)?),
        "config" => Parsed::Config(config(&mut words)?),
        "lost" => Parsed::Lost(number(&mut words, "")?),
        sequence => Parsed::Record(record(sequence.parse().ok()?, &mut words)?),
    };
    words.next().is_none().then_some(parsed)
}

fn number<T: FromStr>(words: &mut Split<'_, char>, prefix: &str) -> Option<T> {
    words.next()?.strip_prefix(prefix)?.parse().ok()
}

fn config(words: &mut Split<'_, char>) -> Option<Config> {
    let clock_khz = words.next()?.strip_suffix("kHz")?.parse().ok().filter(|&khz| khz > 0)?;
    let prescaler = number(words, "/").filter(|prescaler| (1..=1024).contains(prescaler))?;
    let slots = number(words, "n")
        .filter(|slots: &u16| slots.is_power_of_two() && (2..=256).contains(slots))?;
    let start_every = number(words, "e")?;
    let mut backoff = words.next()?.split(',');
    let policy = match backoff.next()? {
        "add-one" => Policy::AddOne,
        "double" => Policy::Double,
        "table" => Policy::Table,
        _ => return None,
    };
    let table = backoff.map(|step| step.parse().ok()).collect::<Option<_>>()?;
    Some(Config { clock_khz, prescaler, slots, start_every, policy, table })
}

fn record(sequence: u16, words: &mut Split<'_, char>) -> Option<Record> {
    let (tick, name) = (number(words, "")?, words.next()?);
    let (head, tail) = (number(words, "h")?, number(words, "t")?);
    let (consume_every, modifier) = words.next()?.strip_prefix('e')?.split_once('+')?;
    let event = match name {
        "fill" => Event::Fill,
        "play" => Event::Play,
        "mod" => Event::Modifier,
        "empty" => Event::Empty,
        "stall" => Event::Stall,
        "resume" => Event::Resume,
        "take" => {
            let colour = words.next().filter(|digits| digits.len() == 6)?;
            Event::Take(Rgb::nth(u32::from_str_radix(colour, 16).ok()?))
        }
        _ => return None,
    };
    let (consume_every, modifier) = (consume_every.parse().ok()?, modifier.parse().ok()?);
    Some(Record { sequence, tick, event, head, tail, consume_every, modifier })
}
