/// Ends the note on a skipped rebuffer, in either format.
pub(super) const STALE_ENABLE: &str = "Main stored a stale enabled, which harms no item. A real board with 128 slots is not \
    expected to show this: it takes a ring of a few slots, a pre-empted task, or an emulator that gives main no \
    instruction between two interrupts.";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// Worth knowing, and allowed.
    Note,
    /// The capture is at fault, not the board.
    Damage,
    /// The board did something that the algorithm cannot.
    Divergence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Reset,
    SkippedRebuffer,
    Assumed,
    Unreadable,
    DamagedLine,
    MissingLines,
    RepeatedLine,
    LostRecords,
    WrongItem,
    WrongInterval,
    WrongIndex,
    WrongEvent,
}

impl Kind {
    pub fn key(self) -> &'static str {
        match self {
            Self::Reset => "reset",
            Self::SkippedRebuffer => "skipped-rebuffer",
            Self::Assumed => "assumed-config",
            Self::Unreadable => "unreadable",
            Self::DamagedLine => "damaged-line",
            Self::MissingLines => "missing-lines",
            Self::RepeatedLine => "repeated-line",
            Self::LostRecords => "lost-records",
            Self::WrongItem => "wrong-item",
            Self::WrongInterval => "wrong-interval",
            Self::WrongIndex => "wrong-index",
            Self::WrongEvent => "wrong-event",
        }
    }

    pub fn severity(self) -> Severity {
        use Kind::*;
        match self {
            Reset | SkippedRebuffer | Assumed => Severity::Note,
            Unreadable | DamagedLine | MissingLines | RepeatedLine | LostRecords => {
                Severity::Damage
            }
            WrongItem | WrongInterval | WrongIndex | WrongEvent => Severity::Divergence,
        }
    }

    /// The lesson that explains it.
    pub fn lesson(self) -> Option<&'static str> {
        (self == Self::SkippedRebuffer).then_some("stale-enable")
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub kind: Kind,
    /// Counted from 1, as an editor does.
    pub line: u32,
    pub message: String,
}

/// How a record differs from what the algorithm allows.
pub(super) struct Mismatch {
    pub kind: Kind,
    pub expected: String,
    pub seen: String,
    pub cause: &'static str,
}

impl Mismatch {
    pub fn new(kind: Kind, expected: String, seen: String, cause: &'static str) -> Self {
        Self { kind, expected, seen, cause }
    }

    pub fn of_items(expected: u32, seen: u32) -> Self {
        let name = |number| {
            let ringside_core::demo::Rgb { r, g, b } = ringside_core::demo::Rgb::nth(number);
            format!("item ({r}, {g}, {b})")
        };
        let cause = match seen.wrapping_sub(expected) & 0xFF_FFFF {
            1..=255 => "items were lost or changed places, as when the producer overruns the ring",
            0xFF_FF00.. => {
                "an old item came out, as when tail is stored before the slot is written"
            }
            _ => "the item is torn or comes from another producer",
        };
        Self::new(Kind::WrongItem, name(expected), name(seen), cause)
    }
}
