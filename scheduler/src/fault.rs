use super::{Tag, Taken};
use std::fmt;

/// Damage that a schedule has done. A run stops at its first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    Torn(Taken),
    NeverWritten,
    Repeated(Tag),
    /// An older item came out after a newer one.
    Reordered(Tag),
    /// A newer item came out first, and the one that was due is no longer in the ring.
    Overwritten {
        due: Tag,
        got: Tag,
    },
    /// A newer item came out first, while the one that was due is still in a slot.
    Overtaken {
        due: Tag,
        got: Tag,
    },
    /// The ring says that it is empty, and this item has not come out.
    Hidden(Tag),
    /// This item is in the ring, and nothing will fetch it unless another follows.
    Stranded(Tag),
    /// This item is in a transmit ring, main is at rest, and the interrupt is off.
    Unsent(Tag),
    /// This item was written to a data register that was still full.
    Overrun(Tag),
    OutOfRange(u16),
    SkippedRebuffer {
        waiting: u16,
    },
    BackoffWrapped {
        from: u8,
        to: u8,
    },
    Hang,
    /// A third context worked out a length that the ring never had meanwhile.
    FalseLength(u8),
    /// A flush returned with an item still on its way.
    EarlyFlush,
    /// The rest are told in the names of the user's own code.
    Misread(String),
    Stray(String),
    Assertion(String),
    TornValue(String),
    LostUpdate(String),
    SlotLost(String),
    SlotRepeated(String),
    Stuck(String),
}

impl Fault {
    /// Its name in JSON.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Torn(_) | Self::TornValue(_) | Self::FalseLength(_) => "torn",
            Self::NeverWritten | Self::Misread(_) => "never-written",
            Self::Repeated(_) | Self::SlotRepeated(_) => "repeated",
            Self::Reordered(_) | Self::Overtaken { .. } => "reordered",
            Self::Overwritten { .. } | Self::Hidden(_) | Self::Overrun(_) | Self::SlotLost(_) => {
                "lost"
            }
            Self::Unsent(_) | Self::Stranded(_) => "stranded",
            Self::OutOfRange(_) | Self::Stray(_) => "out-of-range",
            Self::EarlyFlush => "early-flush",
            Self::Assertion(_) => "assertion",
            Self::LostUpdate(_) => "lost-update",
            Self::SkippedRebuffer { .. } => "skipped-rebuffer",
            Self::BackoffWrapped { .. } => "backoff-wrapped",
            Self::Hang | Self::Stuck(_) => "hang",
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Misread(ref words)
            | Self::Stray(ref words)
            | Self::Assertion(ref words)
            | Self::TornValue(ref words)
            | Self::LostUpdate(ref words)
            | Self::SlotLost(ref words)
            | Self::SlotRepeated(ref words)
            | Self::Stuck(ref words) => f.write_str(words),
            Self::FalseLength(length) => write!(
                f,
                "The length comes out as {length}, and the ring never held that many while main was looking."
            ),
            Self::EarlyFlush => f.write_str("The flush returns while an item is still on its way."),
            Self::Stranded(tag) => write!(
                f,
                "Item {tag} is stranded: it went in, and if nothing more is put in, it never comes out."
            ),
            Self::Torn(taken) if taken == Tag::MIXED.into() => {
                f.write_str("A torn item comes out: its parts belong to different items.")
            }
            Self::Torn(taken) => {
                let [r, g, b] = taken.bytes().map(|tag| match tag {
                    Tag::NONE => "unwritten memory".to_owned(),
                    tag => format!("item {tag}"),
                });
                write!(f, "A torn item came out: r from {r}, g from {g}, b from {b}.")
            }
            Self::NeverWritten => {
                f.write_str("An item came out of a slot that nobody has written.")
            }
            Self::Repeated(tag) => write!(f, "Item {tag} came out a second time."),
            Self::Reordered(tag) => write!(f, "Item {tag} came out after a newer one."),
            Self::Overwritten { due, got } => {
                write!(
                    f,
                    "Item {due} is lost: it was overwritten, and item {got} came out instead."
                )
            }
            Self::Overtaken { due, got } => write!(f, "Item {got} came out before item {due}."),
            Self::Hidden(tag) => {
                write!(
                    f,
                    "Item {tag} is lost: it went in and never came out, yet the ring says it is empty."
                )
            }
            Self::Unsent(tag) => write!(
                f,
                "Item {tag} is stranded: it is in the ring, and the interrupt that would send it is off."
            ),
            Self::Overrun(tag) => {
                write!(f, "Item {tag} is lost: it was written to UDR0 while that was still full.")
            }
            Self::OutOfRange(index) => write!(f, "Slot {index} is outside the ring's memory."),
            Self::SkippedRebuffer { waiting } => {
                write!(
                    f,
                    "The rebuffer was skipped: playing restarts with {waiting} waiting, not a full ring."
                )
            }
            Self::BackoffWrapped { from, to } => {
                write!(
                    f,
                    "The backoff wrapped from {from} to {to}: the slowest pace became the fastest."
                )
            }
            Self::Hang => {
                f.write_str("It hangs: whatever runs next, no item goes in or comes out again.")
            }
        }
    }
}
