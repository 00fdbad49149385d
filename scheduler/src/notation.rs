//! A schedule as text: `m5i` is five steps of main, then the ISR.

use super::Choice;
use super::device::{Dma, Transmitter};
use std::fmt::Write;

/// The longest run that the page keeps and a link may hold.
pub const MAX_STEPS: usize = 20_000;

impl Choice {
    /// A choice with no letter of its own is a capital, and numbers that each end in a dot.
    fn spelt_out(self) -> String {
        match self {
            Self::Run(handler) => format!("I{handler}."),
            Self::Step(handler) => format!("S{handler}."),
            Self::Reenter(handler) => format!("N{handler}."),
            Self::Burst { handler, times } => format!("B{handler}.{times}."),
            Self::Device(device) => format!("D{device}."),
            Self::Input(value) => format!("V{value}."),
            _ => String::new(),
        }
    }

    fn read_capital(letter: char, text: &mut &str) -> Option<Self> {
        let mut number = || {
            let (digits, rest) = text.split_once('.')?;
            *text = rest;
            digits.parse::<u32>().ok()
        };
        let mut small = || u8::try_from(number()?).ok();
        Some(match letter {
            'I' => Self::Run(small()?),
            'S' => Self::Step(small()?),
            'N' => Self::Reenter(small()?),
            'D' => Self::Device(small()?),
            'B' => Self::Burst {
                handler: small()?,
                times: number().filter(|&times| times <= MOST_FIRINGS)?,
            },
            'V' => Self::Input(number()?),
            _ => return None,
        })
    }
}

/// In one burst.
const MOST_FIRINGS: u32 = 100_000;

const LETTERS: [(char, Choice); 14] = [
    ('m', Choice::Main),
    ('i', Choice::ISR),
    ('s', Choice::ISR_ACCESS),
    ('r', Choice::Run(1)),
    ('t', Choice::Step(1)),
    ('n', Choice::Reenter(0)),
    ('a', Choice::Drain(0)),
    ('b', Choice::Drain(1)),
    ('c', Choice::Drain(2)),
    ('d', Choice::Drain(3)),
    ('h', Choice::OtherWay),
    ('w', Choice::Flush),
    ('f', Transmitter::FINISHES),
    ('x', Dma::WRITES),
];

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum ScheduleError {
    #[error("it has more than {MAX_STEPS} steps")]
    TooLong,
    #[error("“{0}” is not a step")]
    Unknown(char),
    #[error("step {0} cannot happen at that point")]
    Impossible(usize),
}

pub fn encode(choices: &[Choice]) -> String {
    let mut text = String::new();
    for repeats in choices.chunk_by(|a, b| a == b) {
        match LETTERS.iter().find(|(_, choice)| *choice == repeats[0]) {
            Some(&(letter, _)) => text.push(letter),
            None => text += &repeats[0].spelt_out(),
        }
        if repeats.len() > 1 {
            let _ = write!(text, "{}", repeats.len());
        }
    }
    text
}

pub fn decode(mut text: &str) -> Result<Vec<Choice>, ScheduleError> {
    let mut choices = Vec::new();
    while let Some(letter) = text.chars().next() {
        text = &text[letter.len_utf8()..];
        let known = LETTERS.iter().find(|entry| entry.0 == letter).map(|entry| entry.1);
        let choice = known.or_else(|| Choice::read_capital(letter, &mut text));
        let choice = choice.ok_or(ScheduleError::Unknown(letter))?;
        let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
        let repeats = match &text[..text.len() - rest.len()] {
            "" => 1,
            digits => digits.parse().unwrap_or(usize::MAX),
        };
        if repeats > MAX_STEPS - choices.len() {
            return Err(ScheduleError::TooLong);
        }
        choices.extend(std::iter::repeat_n(choice, repeats));
        text = rest;
    }
    Ok(choices)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn choices_with_numbers_survive_as_text() {
        let burst = Choice::Burst { handler: 2, times: 255 };
        let choices =
            [Choice::Main, burst, Choice::Input(7), Choice::Input(7), Choice::Step(3), Dma::WRITES];
        assert_eq!(encode(&choices), "mB2.255.V7.2S3.x");
        assert_eq!(decode("mB2.255.V7.2S3.x").unwrap(), choices);
        assert_eq!(decode("B0.999999999."), Err(ScheduleError::Unknown('B')));
    }
}
