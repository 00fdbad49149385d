use super::{Field, Settings};

/// A run that makes one point. The page holds the text that goes with it.
#[derive(Debug, PartialEq)]
pub struct Preset {
    pub id: &'static str,
    pub title: &'static str,
    changes: &'static [(Field, &'static str)],
}

const FAST_CLOCK: (Field, &str) = (Field::Clock, "18432000");

pub static PRESETS: [Preset; 7] = [
    Preset { id: "uno", title: "16 MHz", changes: &[] },
    Preset { id: "tutorial", title: "18.432 MHz", changes: &[FAST_CLOCK] },
    Preset {
        id: "false-calm",
        title: "Settled, so far",
        changes: &[FAST_CLOCK, (Field::Seconds, "12")],
    },
    Preset {
        id: "stall",
        title: "One stall",
        changes: &[
            (Field::Producer, "stall"),
            (Field::Start, "2"),
            (Field::StallEvery, "2500"),
            (Field::Seconds, "40"),
        ],
    },
    Preset {
        id: "overshoot",
        title: "Never comes down",
        changes: &[FAST_CLOCK, (Field::Backoff, "double")],
    },
    Preset {
        id: "small-ring",
        title: "Bursts, small ring",
        changes: &[(Field::Producer, "bursts"), (Field::Slots, "16")],
    },
    Preset {
        id: "printing",
        title: "The ISR prints",
        changes: &[FAST_CLOCK, (Field::Prints, "1"), (Field::Seconds, "12")],
    },
];

impl Preset {
    pub fn settings(&self) -> Settings {
        Settings::default().with(self.changes).expect("a preset is within the limits")
    }
}
