use std::panic::Location;

/// A shared variable of one byte, other than the ring's indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    Count,
    Enabled,
    Modifier,
    Locked,
    Ready,
    Overrun,
    Pulses,
    TicksLow,
    TicksHigh,
    Minutes,
    Seconds,
    Position,
    Portb,
    /// Switches the first handler's interrupt on.
    Eimsk,
    /// Main is asleep.
    Sleep,
    InterruptsOff,
    /// The transmitter's data register. What is stored there is an item.
    Udr,
    /// "The data register is empty."
    Udre,
    /// Switches that flag's interrupt on.
    Udrie,
    /// A DMA channel's counter.
    Ndtr,
    /// The output port that a DMA lesson's items go to.
    Odr,
}

impl Variable {
    pub(super) const NAMES: [&str; 21] = [
        "count",
        "enabled",
        "modifier",
        "locked",
        "ready",
        "overrun",
        "pulses",
        "ticks",
        "ticks",
        "minutes",
        "seconds",
        "position",
        "PORTB",
        "EIMSK",
        "sleep",
        "interrupts",
        "UDR0",
        "UDRE0",
        "UDRIE0",
        "NDTR",
        "ODR",
    ];
    /// The rest belong to the CPU or to a device.
    pub(super) const IN_RAM: usize = Self::InterruptsOff as usize;

    pub fn is_flag(self) -> bool {
        matches!(
            self,
            Self::Enabled
                | Self::Locked
                | Self::Ready
                | Self::Overrun
                | Self::InterruptsOff
                | Self::Udre
                | Self::Udrie
        )
    }
}

/// One shared byte. Byte 1 of an index exists only where indices are 16 bits wide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Head { byte: u8 },
    Tail { byte: u8 },
    Byte(Variable),
    Slot { index: u16, byte: u8 },
}

/// A colour's three bytes, and then [`Place::WHOLE_ITEM`].
pub const BYTE_NAMES: [&str; 4] = ["r", "g", "b", "item"];

impl Place {
    pub const HEAD: Self = Self::Head { byte: 0 };
    pub const TAIL: Self = Self::Tail { byte: 0 };
    pub const COUNT: Self = Self::Byte(Variable::Count);
    pub const ENABLED: Self = Self::Byte(Variable::Enabled);
    pub const MODIFIER: Self = Self::Byte(Variable::Modifier);
    pub const INTERRUPTS_OFF: Self = Self::Byte(Variable::InterruptsOff);
    pub const LOCKED: Self = Self::Byte(Variable::Locked);
    pub const READY: Self = Self::Byte(Variable::Ready);
    pub const UDR: Self = Self::Byte(Variable::Udr);
    pub const UDRE: Self = Self::Byte(Variable::Udre);
    pub const UDRIE: Self = Self::Byte(Variable::Udrie);
    pub const OVERRUN: Self = Self::Byte(Variable::Overrun);
    pub const PULSES: Self = Self::Byte(Variable::Pulses);
    /// The low byte, and the high.
    pub const TICKS: [Self; 2] = [Self::Byte(Variable::TicksLow), Self::Byte(Variable::TicksHigh)];
    pub const MINUTES: Self = Self::Byte(Variable::Minutes);
    pub const SECONDS: Self = Self::Byte(Variable::Seconds);
    pub const POSITION: Self = Self::Byte(Variable::Position);
    pub const PORTB: Self = Self::Byte(Variable::Portb);
    pub const EIMSK: Self = Self::Byte(Variable::Eimsk);
    pub const SLEEP: Self = Self::Byte(Variable::Sleep);
    pub const NDTR: Self = Self::Byte(Variable::Ndtr);
    pub const ODR: Self = Self::Byte(Variable::Odr);
    /// A slot's `byte`, where an item is only one.
    pub const WHOLE_ITEM: u8 = 3;

    /// The word that names it in source code.
    pub fn variable(self) -> &'static str {
        match self {
            Self::Head { .. } => "head",
            Self::Tail { .. } => "tail",
            Self::Byte(variable) => Variable::NAMES[variable as usize],
            Self::Slot { .. } => "slot",
        }
    }

    /// Whether an access's value is a tag.
    pub(crate) fn holds_an_item(self) -> bool {
        self.is_slot() || self.is_an_outlet()
    }

    /// Whether an item that is stored there has come out.
    pub(crate) fn is_an_outlet(self) -> bool {
        matches!(self, Self::UDR | Self::ODR)
    }

    pub fn is_slot(self) -> bool {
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
    /// The byte loaded or stored. For a slot or UDR0, the bits of a tag.
    pub value: u16,
    /// What memory held just before.
    pub previous: u16,
    pub location: &'static Location<'static>,
}

impl Access {
    /// What a store to [`Place::INTERRUPTS_OFF`] may ask for.
    pub const RESTORES: u16 = 0;
    pub const MASKS: u16 = 1;
    pub const UNMASKS: u16 = 2;
    /// What a store to [`Place::SLEEP`] may ask for, besides [`Self::UNMASKS`] on the way.
    pub const SLEEPS: u16 = 1;

    /// Whether it is the load of `UCSR0B |= …` or `&= …`, which a store always follows.
    pub fn begins_an_update(&self) -> bool {
        self.place == Place::UDRIE && !self.kind.is_store()
    }
}
