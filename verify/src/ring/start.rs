//! The state in which a search of a ring begins.

use super::items::USUAL_VALUE;

/// The machine gets there by running the ring's own code, or by skipping laps that are shown to repeat.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Start {
    /// Items that have gone in and come out.
    pub passed: u64,
    /// Items that have gone in since.
    pub waiting: usize,
    pub value: u8,
}

impl Start {
    pub const RESET: Self = Self { passed: 0, waiting: 0, value: USUAL_VALUE };

    /// How it differs from reset, if it does.
    pub fn in_words(self) -> Option<String> {
        let Self { passed, waiting, value } = self;
        let noun = if passed > 0 { "" } else { " items" };
        let parts = [
            (passed > 0).then(|| format!("{passed} items have passed through")),
            (waiting > 0).then(|| format!("{waiting}{noun} are waiting")),
            (value != USUAL_VALUE).then(|| format!("each item's value is {value:#04X}")),
        ];
        let parts: Vec<_> = parts.into_iter().flatten().collect();
        (!parts.is_empty()).then(|| format!("At the start, {}.", parts.join(", and ")))
    }
}
