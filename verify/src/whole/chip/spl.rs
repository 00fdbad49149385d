//! The enable bits that the Standard Peripheral Library's `ITConfig` calls change.

use super::{Facts, Switchboard, stm32};
use crate::whole::known::HalCall;

/// The address of the byte that holds them, if the peripheral is known.
pub fn enable_register(facts: &Facts, call: HalCall, peripheral: Option<u64>) -> Option<u64> {
    match call {
        HalCall::TimerInterrupts => Some(peripheral? + stm32::DIER),
        HalCall::UsartInterrupt => Some(stm32::control_register(facts, peripheral?)),
        _ => None,
    }
}

/// A USART's interrupt is named by a control register's number and a place in that register.
/// Only the low byte of the first register has a gate in it.
fn usart_bit(interrupt: u64) -> u8 {
    let is_an_f0s = interrupt > 0xFFFF;
    let (register, place) = match is_an_f0s {
        true => (interrupt >> 8 & 0xFF, interrupt & 0xFF),
        false => (interrupt >> 5 & 7, interrupt & 0x1F),
    };
    if register == 1 && place < 8 { 1 << place } else { 0 }
}

pub fn configure(
    board: &mut impl Switchboard,
    call: HalCall,
    peripheral: Option<u64>,
    interrupts: Option<u64>,
    state: Option<u64>,
) {
    let bits = interrupts.map(|interrupts| match call {
        HalCall::UsartInterrupt => usart_bit(interrupts),
        _ => interrupts as u8,
    });
    let address = enable_register(&board.facts(), call, peripheral);
    match (address, bits, state) {
        (Some(address), Some(bits), Some(state)) => board.turn(address, bits, state != 0),
        (_, _, Some(0)) => {}
        (Some(address), bits, _) => board.set_bits(address, bits.unwrap_or(u8::MAX), None),
        // It may be any peripheral.
        (None, ..) => {
            let gates = board.handlers().all.iter().flat_map(|handler| &handler.gates);
            let mut addresses: Vec<_> = gates.map(|gate| gate.address).collect();
            addresses.retain(|address| stm32::PERIPHERAL_REGISTERS.contains(address));
            addresses.into_iter().for_each(|address| board.set_bits(address, u8::MAX, None));
        }
    }
}
