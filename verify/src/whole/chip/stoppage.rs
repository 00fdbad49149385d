//! What stops a program outright, whenever the interrupt comes.

use super::{Facts, Switchboard, stm32};
use crate::board::{Board, Gate};
use crate::whole::known::Call;

/// What `digitalPinToInterrupt` adds to an Uno's pin that has no interrupt.
const NO_INTERRUPT: u64 = 100;
/// Neither an Uno nor a Mega has an interrupt on these.
const PLAIN_PINS: std::ops::RangeInclusive<u64> = 4..=17;
const MOST_VECTORS: u32 = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stoppage {
    PinHasNoInterrupt(u64),
    /// `attachInterrupt` is given a pin where the interrupt's number goes.
    PinForNumber(u64),
    NoHandler(&'static str),
    WireCannotFinish,
    TickCannotMove,
    NothingCanWake,
}

pub(super) fn of_call(
    board: &mut impl Switchboard,
    call: Call,
    first: Option<u64>,
) -> Option<Stoppage> {
    let facts = board.facts();
    match call {
        Call::AttachPin => wrong_pin(&facts, first?),
        Call::UsesWire if facts.avr.is_some() && board.holds_off(None) => {
            Some(Stoppage::WireCannotFinish)
        }
        Call::Delay if facts.board.is_stm32() => {
            let tick = stm32::priority_address(stm32::SYSTICK);
            board.holds_off(Some(tick)).then_some(Stoppage::TickCannotMove)
        }
        _ => None,
    }
}

/// Of the first argument of `attachInterrupt`.
pub fn wrong_pin(facts: &Facts, number: u64) -> Option<Stoppage> {
    let may_be_made_up = facts.made_up_numbers.contains(&(number % NO_INTERRUPT));
    match number.checked_sub(NO_INTERRUPT) {
        _ if facts.board != Board::Uno || may_be_made_up => None,
        Some(pin) => PLAIN_PINS.contains(&pin).then_some(Stoppage::PinHasNoInterrupt(pin)),
        None => {
            let is_a_pin =
                [Call::PinMode, Call::ReadPin].iter().any(|&call| facts.passes(call, number));
            // A Mega has the numbers 2 to 5 too, and its sketches seldom start with them.
            let starts_from_zero = [0, 1].iter().any(|&first| facts.passes(Call::AttachPin, first));
            let is_wrong =
                (2..=*PLAIN_PINS.end()).contains(&number) && is_a_pin && !starts_from_zero;
            is_wrong.then_some(Stoppage::PinForNumber(number))
        }
    }
}

pub(super) fn at_rest(board: &mut impl Switchboard) -> Option<Stoppage> {
    if board.handlers().unhandled.is_empty() || board.holds_off(None) {
        return None;
    }
    let unhandled = board.handlers().unhandled.clone();
    let mut is_open = |gate: &Gate| {
        board.setting(gate.address, 1).is_some_and(|byte| byte as u8 & gate.bits != 0)
    };
    let (name, _) = unhandled.iter().find(|(_, gates)| gates.iter().all(&mut is_open))?;
    Some(Stoppage::NoHandler(name))
}

/// The vectors that would restart the program. The Arduino core or an absent library may have a handler for any other.
pub(super) fn unhandled_vectors(facts: &Facts) -> Vec<(&'static str, Vec<Gate>)> {
    let program = &facts.program;
    let Some(chip) = facts.avr.filter(|_| !facts.is_partial) else { return Vec::new() };
    let names =
        |start: &str| program.functions.iter().any(|function| function.name.starts_with(start));
    if program.defined("__vector_default").is_some() {
        return Vec::new();
    }
    let is_nobodys = |name: &str| match name {
        "TIMER0_OVF_vect" => !facts.is_sketch,
        "ADC_vect" | "WDT_vect" => true,
        _ if name.starts_with("TIMER") => !(name.ends_with("COMPA_vect") && names("tone")),
        _ if name.starts_with("INT") => !names("attachInterrupt"),
        _ if name.starts_with("PCINT") => !names("SoftwareSerial."),
        _ => false,
    };
    // A timer's clock alone switches nothing on.
    let has_an_enable_bit = |gates: &[Gate]| gates.iter().any(|gate| !gate.is_open_at_first);
    (1..MOST_VECTORS)
        .filter(|vector| program.defined(&format!("__vector_{vector}")).is_none())
        .filter_map(|vector| Some((chip.vector_name(vector)?, chip.gates(vector))))
        .filter(|(name, gates)| is_nobodys(name) && has_an_enable_bit(gates))
        .collect()
}
