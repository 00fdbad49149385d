//! A USART's registers, on top of the scheduler's transmitter and receiver.

use super::Bus;
use crate::explain::Told;
use crate::job::Role;
use crate::model::{Fork, What};
use crate::run::{Answer, Cause, Cell, Site};
use ringside_scheduler::{Fault, Tag};

pub const RXC: u8 = 0x80;
pub const TXC: u8 = 0x40;
pub const UDRE: u8 = 0x20;
pub const RXCIE: u8 = 0x80;
const TXCIE: u8 = 0x40;
pub const UDRIE: u8 = 0x20;
const RXEN: u8 = 0x10;
const TXEN: u8 = 0x08;

/// Whether these bits of UCSR0B let the receive interrupt fire.
pub fn receives(control: u8) -> bool {
    control & (RXCIE | RXEN) == RXCIE | RXEN
}

fn plain(byte: u8) -> Cell {
    Cell::new(byte, Tag::NONE)
}

impl Bus<'_> {
    /// A load, or a store of `stored`.
    pub(super) fn register(
        &mut self,
        address: u64,
        stored: Option<Cell>,
        site: Site<'_>,
    ) -> Answer<Cell> {
        let is_modelled = self
            .harness
            .usart
            .is_some_and(|usart| [usart.status, usart.control, usart.data].contains(&address));
        let name = if is_modelled { None } else { self.harness.register_name(address) };
        let is_a_usarts = name.as_ref().is_some_and(|name| {
            ["UCSR", "UDR", "UBRR"].iter().any(|start| name.starts_with(start))
        });
        let value = match self.harness.usart {
            Some(usart) if is_modelled => {
                if !self.may_touch_uart(address == usart.status && stored.is_none()) {
                    return Ok(None);
                }
                match stored {
                    _ if address == usart.status => self.status_register(stored),
                    _ if address == usart.control => self.control_register(stored)?,
                    Some(byte) => byte,
                    None => self.receive()?,
                }
            }
            // The frame, the baud rate and the other USARTs' set-up make no difference to the order of things.
            Some(_)
                if is_a_usarts
                    && (self.pace.is_setup
                        || name.as_ref().is_some_and(|name| {
                            name.starts_with("UBRR") || name.ends_with('C')
                        })) =>
            {
                return Ok(Some(plain(0)));
            }
            usart => {
                let name = name.unwrap_or(format!("at {address:#X}"));
                let hint = if is_a_usarts && usart.is_none() {
                    " unless it is checked as a UART driver"
                } else {
                    ""
                };
                return Err(Cause::Refused(format!(
                    "The code reaches the register {name}, which Ringside does not model{hint}."
                )));
            }
        };
        self.note(What::Register { address, is_store: stored.is_some(), value }, true, site);
        if self.harness.usart.is_some_and(|usart| usart.data == address) && !self.pace.is_setup {
            match (stored, self.harness.role) {
                (Some(byte), Role::Tx) => self.transmit(byte, site)?,
                (None, _) if std::mem::take(&mut self.world.chip.devices.receiver.has_byte) => {
                    self.accept(site)
                }
                _ => {}
            }
        }
        Ok(Some(value))
    }

    fn may_touch_uart(&mut self, reads_status: bool) -> bool {
        let devices = &self.world.chip.devices;
        // A byte can end between two of an ISR's accesses too.
        if self.pace.pauses && self.pace.has_made && devices.transmitter.can_finish() {
            return false;
        }
        if reads_status
            && self.harness.role == Role::Rx
            && self.is_main()
            && !devices.receiver.has_byte
        {
            let Some(has_arrived) = self.takes_other_way(Fork::Arrival) else { return false };
            self.world.chip.devices.receiver.has_byte = has_arrived;
        }
        self.may_make()
    }

    fn status_register(&mut self, stored: Option<Cell>) -> Cell {
        let (is_masked, devices) = (self.world.chip.cpu.is_masked, &mut self.world.chip.devices);
        let uart = &mut devices.transmitter;
        if let Some(flags) = stored {
            uart.is_complete &= flags.byte() & TXC == 0;
            return flags;
        }
        if self.harness.is_patient && uart.can_finish() {
            uart.finish(is_masked);
        }
        let flag = |is_set: bool, flag: u8| if is_set { flag } else { 0 };
        plain(
            flag(devices.receiver.has_byte, RXC)
                | flag(uart.is_complete, TXC)
                | flag(uart.poll(), UDRE),
        )
    }

    fn control_register(&mut self, stored: Option<Cell>) -> Result<Cell, Cause> {
        let (chip, control) = (&mut self.world.chip, &mut self.world.notes.uart_control);
        let Some(bits) = stored.map(Cell::byte) else {
            return Ok(plain(
                *control | if chip.devices.transmitter.interrupt_enabled { UDRIE } else { 0 },
            ));
        };
        if bits & TXCIE != 0 {
            return Err(Cause::not_modelled("the transmit-complete interrupt (TXCIE0)"));
        }
        if self.harness.role == Role::Rx && !self.pace.is_setup && *control & !bits & RXEN != 0 {
            let words = "The code clears RXEN0, which throws away any byte that is arriving. Ringside does not model a byte that is half received. \
                         To hold the receive interrupt off and lose nothing, clear RXCIE0 instead.";
            return Err(Cause::Refused(words.into()));
        }
        (chip.devices.transmitter.interrupt_enabled, *control) = (bits & UDRIE != 0, bits & !UDRIE);
        chip.cpu.enable(0, self.harness.role != Role::Rx || receives(bits));
        Ok(plain(bits))
    }

    /// With no new byte, the register still holds the last one.
    fn receive(&mut self) -> Result<Cell, Cause> {
        match self.world.chip.devices.receiver.has_byte {
            true => Ok(self.offered()),
            false if self.pace.is_setup => Ok(plain(0)),
            false if self.is_main() && self.harness.role == Role::Rx => {
                Ok(self.harness.items.cell(Tag(self.world.notes.ledger.accepted[0])))
            }
            false => Err(Cause::not_modelled("a read of UDR0 with no byte waiting")),
        }
    }

    fn transmit(&mut self, byte: Cell, site: Site<'_>) -> Result<(), Cause> {
        if self.world.notes.uart_control & TXEN == 0 {
            return Err(Cause::Refused("The code writes UDR0 with the transmitter off. Call its init function in ringside_setup.".into()));
        }
        let chip = &mut self.world.chip;
        if chip.devices.transmitter.write(byte.tag(), chip.cpu.is_masked).is_err() {
            return Err(Fault::Overrun(byte.tag()).into());
        }
        self.deliver(byte, site)
    }
}
