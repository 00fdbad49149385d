use super::{Access, Place, Slots, Variable};
use ringside_scheduler::Tag;
use ringside_scheduler::{Chip, Core, Wiring};

/// Everything that the contexts share.
#[derive(Clone, Debug, Default)]
pub struct Memory {
    pub head: u16,
    pub tail: u16,
    pub(crate) bytes: [u8; Variable::IN_RAM],
    pub chip: Chip,
    /// Absent only from the empty memory that stands in while a bus holds the real one.
    wiring: Option<Wiring<'static>>,
    /// An item is one byte, and not a colour of three.
    pub holds_bytes: bool,
    pub slots: Slots,
}

impl Memory {
    pub(super) fn new(slots: u16, chip: Chip, wiring: Wiring<'static>, holds_bytes: bool) -> Self {
        Self {
            slots: Slots::never_written(slots),
            chip,
            wiring: Some(wiring),
            holds_bytes,
            ..Self::default()
        }
    }

    /// A slot beyond the array reads as never written. The machine reports the access itself.
    pub fn read(&self, place: Place) -> u16 {
        match place {
            Place::Head { byte } => self.head.to_le_bytes()[usize::from(byte)].into(),
            Place::Tail { byte } => self.tail.to_le_bytes()[usize::from(byte)].into(),
            // No lesson loads UDR0. This tells a store whether the register was full.
            Place::UDR => self.chip.devices.transmitter.data.is_some().into(),
            Place::UDRE => self.chip.devices.transmitter.data.is_none().into(),
            Place::UDRIE => self.chip.devices.transmitter.interrupt_enabled.into(),
            Place::NDTR => self.chip.devices.dma.remaining(),
            Place::ODR => 0,
            Place::INTERRUPTS_OFF => self.chip.cpu.is_masked.into(),
            Place::Byte(variable) => self.bytes[variable as usize].into(),
            Place::Slot { index, byte } => {
                self.slots.get(index).0[usize::from(byte % Place::WHOLE_ITEM)].0
            }
        }
    }

    pub fn ticks(&self) -> u16 {
        self.read(Place::TICKS[1]) << 8 | self.read(Place::TICKS[0])
    }

    pub fn is_set(&self, flag: Place) -> bool {
        self.read(flag) != 0
    }

    fn mask(&mut self, how: u16) {
        let Some(wiring) = self.wiring else { return };
        // An AVR's handler starts with interrupts off, so that is what it restores.
        let was_masked = wiring.core == Core::Avr && !self.chip.cpu.active().is_empty();
        self.chip.mask(wiring, how == Access::MASKS || how == Access::RESTORES && was_masked);
        // In every lesson, the instruction after it touches nothing shared.
        self.chip.cpu.forgo_owed_step();
    }

    pub(super) fn write(&mut self, place: Place, value: u16) {
        let with_byte = |index: u16, byte: u8| {
            let mut bytes = index.to_le_bytes();
            bytes[usize::from(byte)] = value as u8;
            u16::from_le_bytes(bytes)
        };
        match place {
            Place::Head { byte } => self.head = with_byte(self.head, byte),
            Place::Tail { byte } => self.tail = with_byte(self.tail, byte),
            Place::UDR => {
                _ = self.chip.devices.transmitter.write(Tag(value), self.chip.cpu.is_masked)
            }
            Place::UDRE | Place::NDTR | Place::ODR => {}
            Place::INTERRUPTS_OFF => self.mask(value),
            Place::SLEEP if value == Access::UNMASKS => {
                self.mask(value);
                self.write(place, Access::SLEEPS);
            }
            Place::UDRIE => self.chip.devices.transmitter.interrupt_enabled = value != 0,
            Place::Byte(variable) => self.bytes[variable as usize] = value as u8,
            Place::Slot { index, byte: Place::WHOLE_ITEM } => {
                self.slots.set(index, Tag(value).into())
            }
            Place::Slot { index, byte } => {
                let mut slot = self.slots.get(index);
                slot.0[usize::from(byte)] = Tag(value);
                self.slots.set(index, slot);
            }
        }
    }
}
