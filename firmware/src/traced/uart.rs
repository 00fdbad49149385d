//! 115200 baud, 8N1. Nothing here waits.

use crate::{chip, clock};
use ringside_core::Ring;

const BAUD: u32 = 115_200;

/// The same ring with the roles swapped: a handler produces and main consumes.
static RECEIVED: Ring<u8, 16> = Ring::new();

pub fn start() {
    const DIVISOR: u32 = (clock::KHZ as u32 * 1000 + 4 * BAUD) / (8 * BAUD);
    let usart = chip().USART0;
    // A chip takes these in any order. simavr needs U2X0 before UBRR0, and avr8js needs the
    // transmitter enabled last.
    usart.ucsr0a().write(|w| w.u2x0().set_bit());
    usart.ubrr0().write(|w| w.set(DIVISOR as u16 - 1));
    usart.ucsr0b().write(|w| w.txen0().set_bit().rxen0().set_bit().rxcie0().set_bit());
}

/// Sends the byte that `next` gives, if the transmitter has room for one.
#[inline(always)]
pub fn send_if_ready(next: impl FnOnce() -> Option<u8>) {
    let usart = chip().USART0;
    if usart.ucsr0a().read().udre0().bit_is_set()
        && let Some(byte) = next()
    {
        usart.udr0().write(|w| w.set(byte));
    }
}

pub fn receive() -> Option<u8> {
    // SAFETY: only main calls this, and the handle ends with the call.
    unsafe { RECEIVED.consumer() }.dequeue()
}

#[avr_device::interrupt(atmega328p)]
fn USART_RX() {
    let byte = chip().USART0.udr0().read().bits();
    // SAFETY: only this handler produces, and it does not interrupt itself.
    // Main empties the ring far faster than the wire fills it.
    let _ = unsafe { RECEIVED.producer() }.enqueue(byte);
}
