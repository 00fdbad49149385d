//! One number with its unit. Not through `f64`, whose parser would add 14 kB to the page.

use std::ops::RangeInclusive;

/// What a field measures. Values are whole numbers of its smallest step.
#[derive(Clone)]
pub(crate) struct Measure {
    /// Each unit's spellings, and its size in steps.
    units: &'static [(&'static str, u64)],
    /// The size of a number that has no unit.
    plain: u64,
    range: RangeInclusive<u32>,
    /// As in "not a … from 0 to 9". A measure with fractions rounds them to its step.
    noun: &'static str,
}

pub(crate) const CLOCK: Measure = Measure {
    units: &[("hz", 1), ("k khz", 1_000), ("m mhz", 1_000_000)],
    plain: 1,
    range: 32_768..=32_000_000,
    noun: "whole number of hertz",
};

pub(crate) const BAUD: Measure = Measure {
    units: &[("baud bd bps", 1), ("k kbaud kbps", 1_000), ("m mbaud mbps", 1_000_000)],
    plain: 1,
    range: 50..=20_000_000,
    noun: "whole number of baud",
};

pub(crate) const SAMPLE_RATE: Measure = Measure { range: 4_000..=48_000, ..CLOCK };

pub(crate) const SHARE: Measure = Measure::count(1..=100);

/// In milliseconds.
pub(crate) const SECONDS: Measure = Measure {
    units: &[
        ("ms", 1),
        ("s sec secs second seconds", 1_000),
        ("min mins minute minutes", 60_000),
        ("h hour hours", 3_600_000),
    ],
    plain: 1_000,
    range: 0..=86_400_000,
    noun: "number of seconds",
};

/// In microseconds.
pub(crate) const WAIT: Measure = Measure {
    units: &[
        ("us µs μs usec micros microseconds", 1),
        ("ms msec millis milliseconds", 1_000),
        ("s sec secs second seconds", 1_000_000),
    ],
    plain: 1_000,
    range: 0..=60_000_000,
    noun: "number of milliseconds",
};

/// As [`WAIT`] reads it back.
pub(crate) fn in_milliseconds(us: u32) -> String {
    format!("{}.{:03}", us / 1_000, us % 1_000)
        .trim_end_matches('0')
        .trim_end_matches('.')
        .to_owned()
}

/// What C allows after a whole number.
const C_SUFFIXES: [&str; 5] = ["u", "l", "ul", "lu", "ull"];
const GROUP_MARKS: [char; 7] = ['_', '\'', '’', ' ', '\u{A0}', '\u{2009}', '\u{202F}'];

impl Measure {
    pub const fn count(range: RangeInclusive<u32>) -> Self {
        Self { units: &[], plain: 1, range, noun: "whole number" }
    }

    pub fn unit(&self, word: &str) -> Option<u64> {
        let is_word = |spelling: &str| spelling.eq_ignore_ascii_case(word);
        self.units.iter().find(|unit| unit.0.split(' ').any(is_word)).map(|unit| unit.1)
    }

    pub fn read(&self, text: &str) -> Result<u32, String> {
        self.read_in(text, self.plain)
    }

    /// `plain` is the size of a number that names no unit.
    pub fn read_in(&self, text: &str, plain: u64) -> Result<u32, String> {
        let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}');
        let number = text.trim_end_matches(char::is_alphabetic);
        let unit = match &text[number.len()..] {
            "" => Some(plain),
            suffix if C_SUFFIXES.iter().any(|c| c.eq_ignore_ascii_case(suffix)) => Some(plain),
            word => self.unit(word),
        };
        let number = number.trim_end().trim_start_matches('+');
        let value = |point| self.in_steps(decimal(number, point)?, unit?);
        match (value('.'), value(',')) {
            // A lone point is always a decimal point.
            (Some(value), _) if !number.contains(',') => Ok(value),
            (_, Some(_)) if !number.contains(',') && decimal(number, '.').is_some() => {
                Err(self.refusal(text))
            }
            (Some(_), Some(_)) => Err(format!(
                "{} could mean {} or {}. Write one of those.",
                quoted(text),
                number.replace(',', ""),
                number.replace(',', ".")
            )),
            (first, second) => first.or(second).ok_or_else(|| self.refusal(text)),
        }
    }

    fn in_steps(&self, (digits, power): (u64, i32), unit: u64) -> Option<u32> {
        let scale = 10u128.checked_pow(power.unsigned_abs())?;
        let scaled = u128::from(digits) * u128::from(unit);
        let steps = match power {
            0.. => scaled.checked_mul(scale)?,
            _ if self.plain == 1 && scaled % scale != 0 => return None,
            _ => (scaled + scale / 2) / scale,
        };
        u32::try_from(steps).ok().filter(|steps| self.range.contains(steps))
    }

    fn refusal(&self, text: &str) -> String {
        let [least, most] =
            [self.range.start(), self.range.end()].map(|&end| u64::from(end) / self.plain);
        let example =
            if self.unit("mhz").is_some() { " A unit may follow, as in 16 MHz." } else { "" };
        format!("{} is not a {} from {least} to {most}.{example}", quoted(text), self.noun)
    }
}

/// The digits and their power of ten, if the text is a number with this decimal mark.
pub(super) fn decimal(text: &str, point: char) -> Option<(u64, i32)> {
    let (text, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = text.split_once(point).unwrap_or((text, ""));
    let other_point = if point == '.' { ',' } else { '.' };
    let groups: Vec<_> = whole.split(|c| c == other_point || GROUP_MARKS.contains(&c)).collect();
    let is_in_threes = (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    let digits = groups.concat() + fraction;
    let is_number = (whole.replace('_', "") == groups.concat() || is_in_threes)
        && !digits.is_empty()
        && digits.bytes().all(|byte| byte.is_ascii_digit());
    // A spreadsheet can print more places than fit, and those cannot matter.
    let kept = fraction.get(..12).unwrap_or(fraction);
    let digits = is_number.then(|| (groups.concat() + kept).parse().ok())??;
    Some((digits, i32::from(exponent.parse::<i8>().ok()?) - kept.len() as i32))
}

pub(crate) fn quoted(text: &str) -> String {
    format!("“{}”", text.chars().take(24).collect::<String>())
}
