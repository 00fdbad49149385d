use std::panic::Location;

/// One shared byte. Byte 1 of an index exists only where indices are 16 bits wide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Head { byte: u8 },
    Tail { byte: u8 },
    Count,
    Enabled,
    Modifier,
    InterruptsOff,
    Slot { index: u16, byte: u8 },
}

impl Place {
    pub const HEAD: Self = Self::Head { byte: 0 };
    pub const TAIL: Self = Self::Tail { byte: 0 };

    /// The word that names it in source code.
    pub fn variable(self) -> &'static str {
        match self {
            Self::Head { .. } => "head",
            Self::Tail { .. } => "tail",
            Self::Count => "count",
            Self::Enabled => "enabled",
            Self::Modifier => "modifier",
            Self::InterruptsOff => "interrupts",
            Self::Slot { .. } => "slot",
        }
    }

    pub(crate) fn is_slot(self) -> bool {
        matches!(self, Self::Slot { .. })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Load,
    /// A load that the compiler may lift out of a loop, on the loop's first pass.
    LoadOnce,
    /// The same load on a later pass: it reads a register, not memory.
    Reuse,
    Store,
    /// A store that another CPU sees only after every earlier one.
    Release,
}

impl Kind {
    pub fn is_store(self) -> bool {
        matches!(self, Self::Store | Self::Release)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Access {
    pub kind: Kind,
    pub place: Place,
    /// The byte loaded or stored. For a slot, the bits of a [`Tag`](super::Tag).
    pub value: u16,
    /// What memory held just before.
    pub previous: u16,
    pub location: &'static Location<'static>,
}
