//! The ATmega328P's USART0, as far as a ring can tell. The lessons and users' own drivers share it.
//!
//! A byte may finish at any moment, because another interrupt may hold main up. The one exception
//! is a byte that started with interrupts off: nothing can hold that code up for a whole byte's
//! time, so the byte lasts until interrupts are on again or the code is polling.

use super::{Action, Device, Kind, Line, Request};
use crate::{Choice, Tag};

/// Straight-line code reads the status once or twice. A waiting loop gets to any number.
const READS_THAT_ARE_POLLING: u8 = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Transmitter {
    /// UDR0. UDRE0 means that it is empty.
    pub data: Option<Tag>,
    /// The shift register, whose byte is on the wire.
    pub shifting: Option<Tag>,
    /// TXC0: both ran empty, and nobody has cleared the flag since.
    pub is_complete: bool,
    /// UDRIE0.
    pub interrupt_enabled: bool,
    /// How many more status reads make the byte on the wire free to finish.
    hold: u8,
}

/// A byte was written while the data register was full, and is lost.
#[derive(Debug, PartialEq, Eq)]
pub struct Overrun;

impl Transmitter {
    pub const EMPTY: Line = Line { device: Kind::Transmitter, number: 0 };
    pub const FINISHES: Choice = Choice::Device(Kind::Transmitter as u8);

    /// Reads UDRE0.
    pub fn poll(&mut self) -> bool {
        self.hold = self.hold.saturating_sub(1);
        self.data.is_none()
    }

    /// Writes UDR0. An idle transmitter moves the byte on at once.
    pub fn write(&mut self, byte: Tag, is_masked: bool) -> Result<(), Overrun> {
        if self.data.is_some() {
            return Err(Overrun);
        }
        self.data = Some(byte);
        if self.shifting.is_none() {
            self.start_next(is_masked);
        }
        Ok(())
    }

    pub fn can_finish(&self) -> bool {
        self.shifting.is_some() && self.hold == 0
    }

    /// Ends the byte on the wire, and gives it.
    pub fn finish(&mut self, is_masked: bool) -> Option<Tag> {
        let sent = self.shifting.take();
        self.is_complete |= self.data.is_none();
        self.start_next(is_masked);
        sent
    }

    fn start_next(&mut self, is_masked: bool) {
        self.shifting = self.data.take();
        self.hold = if is_masked && self.shifting.is_some() { READS_THAT_ARE_POLLING } else { 0 };
    }

    /// The interrupt is a level, and is taken whenever this holds and interrupts are on.
    pub fn wants_interrupt(&self) -> bool {
        self.interrupt_enabled && self.data.is_none()
    }
}

impl Device for Transmitter {
    fn request(&self, _: u8) -> Request {
        if self.wants_interrupt() { Request::Due } else { Request::None }
    }

    fn interrupts_come_on(&mut self) {
        self.hold = 0;
    }

    fn can_act(&self) -> bool {
        self.can_finish()
    }

    fn act(&mut self, is_masked: bool) -> Option<Action> {
        self.finish(is_masked).map(Action::Sent)
    }

    /// Which bytes it holds makes no difference.
    fn write_key(&self, key: &mut Vec<u8>) {
        let flags = [
            self.data.is_some(),
            self.shifting.is_some(),
            self.is_complete,
            self.interrupt_enabled,
        ];
        key.push(flags.into_iter().fold(self.hold, |key, flag| key << 1 | u8::from(flag)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_holds_two_bytes_and_is_complete_when_both_have_gone() {
        let mut uart = Transmitter::default();
        assert_eq!(
            [1, 2, 3].map(|byte| uart.write(Tag(byte), false)),
            [Ok(()), Ok(()), Err(Overrun)]
        );
        assert_eq!(
            (uart.finish(false), uart.is_complete, uart.poll()),
            (Some(Tag(1)), false, true)
        );
        assert_eq!(
            (uart.finish(false), uart.is_complete, uart.can_finish()),
            (Some(Tag(2)), true, false)
        );
    }

    #[test]
    fn a_byte_that_starts_masked_lasts_until_interrupts_are_on_or_the_code_polls() {
        let mut uart = Transmitter::default();
        uart.write(Tag(1), true).unwrap();
        let mut polled = uart;
        assert_eq!([(); 3].map(|()| polled.poll() && polled.can_finish()), [false, false, true]);
        uart.interrupts_come_on();
        assert!(uart.can_finish());
    }
}
