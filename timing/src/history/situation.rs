//! What is going on at one moment, in a sentence or two. They change only when the situation does.

use super::{Phase, Sample};

/// What is known of the program behind a history.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Program {
    /// Core's consumer, with a main whose mean wait may be known.
    Paced { tick_ms: f64, mean_wait_ms: Option<f64> },
    /// The course's sketch, whose timer takes a colour whenever there is one.
    Unpaced,
    /// The original tutorial, whose lines carry no ticks and no level.
    Untimed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Situation {
    FirstFill,
    StalledBeforePlaying,
    /// At an underrun, and until playing starts again.
    RanDry {
        consume_every: u8,
        is_stalled: bool,
    },
    Stalled,
    /// Times are in milliseconds.
    Draining {
        interval: f64,
        mean_wait: f64,
    },
    KeepingUp {
        interval: f64,
        mean_wait: f64,
    },
    Playing {
        interval: f64,
    },
    PlayingUntimed {
        interval: u8,
    },
    PlayingUnpaced,
    EmptyUnpaced,
}

impl Situation {
    pub fn of(sample: &Sample, program: Program) -> Self {
        let Sample { consume_every, is_stalled, .. } = *sample;
        match program {
            Program::Unpaced if sample.fill == 0 && is_stalled => Self::EmptyUnpaced,
            Program::Unpaced if is_stalled => Self::Stalled,
            Program::Unpaced => Self::PlayingUnpaced,
            _ if sample.phase == Phase::Rebuffering && sample.next_item == 0 => match is_stalled {
                true => Self::StalledBeforePlaying,
                false => Self::FirstFill,
            },
            _ if !sample.is_playing() => Self::RanDry { consume_every, is_stalled },
            _ if is_stalled => Self::Stalled,
            Program::Untimed => Self::PlayingUntimed { interval: sample.interval() },
            Program::Paced { tick_ms, mean_wait_ms } => {
                let interval = f64::from(sample.interval()) * tick_ms;
                match mean_wait_ms {
                    Some(mean_wait) if mean_wait > interval + 1e-9 => {
                        Self::Draining { interval, mean_wait }
                    }
                    Some(mean_wait) => Self::KeepingUp { interval, mean_wait },
                    None => Self::Playing { interval },
                }
            }
        }
    }

    pub fn sentence(self) -> String {
        const UNDERRUN: &str =
            "Underrun! A colour was due and the ring was empty, so the LED froze.";
        match self {
            Self::FirstFill => "Main is filling the ring. The timer takes nothing until it is full, so that it starts with a reserve of colours.".into(),
            Self::StalledBeforePlaying => "Main is stalled, so the ring is not filling. The timer takes nothing until it is full.".into(),
            Self::RanDry { consume_every, is_stalled: true } => format!(
                "{UNDERRUN} The timer backs off: consume_every is now {consume_every}. Nothing refills the ring while main is stalled."
            ),
            Self::RanDry { consume_every, is_stalled: false } => format!(
                "{UNDERRUN} The timer backs off: consume_every is now {consume_every}. It waits until the ring is full again."
            ),
            Self::Stalled => "Main is stalled and makes nothing. The timer carries on from the reserve in the ring, for as long as that lasts.".into(),
            Self::Draining { interval, mean_wait } => format!(
                "The timer takes a colour every {interval:.1} ms, but main needs {mean_wait:.1} ms on average to make one. So the reserve is running down."
            ),
            Self::KeepingUp { interval, mean_wait } => format!(
                "The timer takes a colour every {interval:.1} ms, and main makes one in {mean_wait:.1} ms on average. Main keeps up, and the reserve covers its slow moments."
            ),
            Self::Playing { interval } => format!(
                "The timer takes a colour from the ring every {interval:.1} ms, however unevenly main puts them in."
            ),
            Self::PlayingUntimed { interval } => format!(
                "The timer takes a colour each time that it has counted to {interval}. These lines do not say how full the ring is."
            ),
            Self::PlayingUnpaced => "Main puts colours in whenever it has one and there is room. The timer takes four out each second.".into(),
            Self::EmptyUnpaced => "The ring is empty, so the LED keeps its last colour. This sketch does not back off: it plays on as soon as a colour comes.".into(),
        }
    }
}
