//! What a known call does to the handlers.

use super::{Facts, Handler, Handlers, Source, Stoppage, hal, stoppage, switch};
use crate::run::Value;
use crate::whole::known::Call;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::ops::Range;
use std::rc::Rc;

/// A made-up register that holds what `set_sleep_mode` was given. 0 is idle.
pub const SLEEP_MODE: u64 = 0xF000_0100;
/// The bit of it that `sleep_disable` sets.
pub const SLEEP_IS_FORBIDDEN: u8 = 0x80;
/// An AVR's Wire library has a buffer of 32 bytes.
const WIRE_COUNT_BITS: u64 = 0x3F;

/// How hardware fills a buffer by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filling {
    /// Round and round, as a queue.
    Circular,
    /// With the latest samples, each stored whole.
    Samples,
    /// In a way that is not modelled.
    Opaque,
}

/// The registers and variables that decide who may interrupt. An argument or a value that is not known is `None`.
pub trait Switchboard: Sized {
    fn facts(&self) -> Rc<Facts>;
    fn handlers(&mut self) -> &mut Handlers;
    /// A variable that the code has set up, or a register's byte.
    fn setting(&mut self, address: u64, size: usize) -> Option<u64>;
    /// Sets the bits of `mask` in a register's byte, and leaves the others.
    fn set_bits(&mut self, address: u64, mask: u8, bits: Option<u8>);
    /// `None` stops circular DMA.
    fn fills(&mut self, buffer: Option<(Range<u64>, Filling)>);
    /// Whether the running code keeps out a handler that has this priority.
    fn holds_off(&mut self, priority: Option<u64>) -> bool;
    fn stops(&mut self, stoppage: Stoppage);
    fn has_real_values(&self) -> bool;

    fn turn(&mut self, address: u64, bits: u8, is_on: bool) {
        self.set_bits(address, bits, Some(if is_on { bits } else { 0 }));
    }

    fn attach(&mut self, handler: Handler) {
        let facts = self.facts();
        if self.has_real_values() {
            self.handlers().identify(&handler, &facts);
        }
        if let Some(number) = self.handlers().add(handler, &facts) {
            self.turn(switch::address(number), switch::ATTACHED | switch::RUNNING, true);
        }
    }

    fn switch(&mut self, which: impl Fn(&Handler) -> bool, bits: u8, is_on: bool) {
        let handlers = self.handlers();
        let numbers: Vec<_> =
            handlers.members(handlers.those(which)).map(|(number, _)| number).collect();
        for number in numbers {
            self.turn(switch::address(number), bits, is_on);
        }
    }

    /// Gives the call's result, if that is known.
    fn perform(&mut self, call: Call, name: &str, arguments: &[Option<u64>]) -> Option<u64> {
        let first = arguments.first().copied().flatten();
        if let Some(stoppage) = stoppage::of_call(self, call, first) {
            self.stops(stoppage);
        }
        match call {
            Call::AttachPin => attach_to_pin(self, arguments),
            Call::DetachPin => detach_pin(self, first),
            Call::Attach => attach_to_library(self, name, arguments),
            Call::Switch(bits, is_on) => {
                let owner = owner(name, first);
                let is_its = |handler: &Handler| match handler.source {
                    Source::Library(other) if owner.is_none() || other.is_none() => is_on,
                    source => source == Source::Library(owner),
                };
                self.switch(is_its, bits, is_on);
            }
            // Whatever is handed a stopped object may start it again.
            Call::Unknown => {
                let is_handed = |handler: &Handler| match handler.source {
                    Source::Library(owner) => {
                        arguments.contains(&owner) || name.starts_with('.') && first.is_none()
                    }
                    _ => false,
                };
                self.switch(is_handed, switch::RUNNING | switch::ARMED, true);
            }
            Call::AllowsSleep(is_allowed) => self.turn(SLEEP_MODE, SLEEP_IS_FORBIDDEN, !is_allowed),
            Call::SleepMode => {
                self.set_bits(SLEEP_MODE, !SLEEP_IS_FORBIDDEN, first.map(|mode| mode as u8))
            }
            Call::Hal(call) if self.facts().board.is_stm32() => {
                return hal::perform(self, call, name, arguments);
            }
            _ => {}
        }
        None
    }

    /// A store to a timer's register may start one that a library has stopped.
    fn register_is_written(&mut self, address: u64) {
        let name = self.facts().registers.get(&address).map_or("", |register| register.name);
        if name.starts_with("TCCR") || name.starts_with("TIMSK") {
            self.switch(
                |handler| matches!(handler.source, Source::Library(_)),
                switch::RUNNING,
                true,
            );
        }
    }

    /// Main has come to the end of a turn, or to a wait.
    fn rests(&mut self) {
        if let Some(stoppage) = stoppage::at_rest(self) {
            self.stops(stoppage);
        }
    }
}

/// What tells one library object from another: its class, or its address.
fn owner(name: &str, first: Option<u64>) -> Option<u64> {
    match name.rsplit_once("::") {
        Some((class, _)) => Some(FxBuildHasher.hash_one(class)),
        None if name.starts_with("Wire.") => Some(FxBuildHasher.hash_one(name)),
        None => first,
    }
}

/// The function among a call's arguments, as a handler. The argument after it is passed on to it.
fn handed(facts: &Facts, name: &str, source: Source, arguments: &[Option<u64>]) -> Option<Handler> {
    let (at, (number, function)) = arguments
        .iter()
        .enumerate()
        .rev()
        .find_map(|(at, argument)| Some((at, facts.function_at((*argument)?)?)))?;
    let any_pointer = Value::any(u64::MAX >> (64 - facts.program.cpu.pointer_bits()));
    let argument = |parameter: usize| match arguments.get(at + 1).copied().flatten() {
        Some(given) if function.is_pointer[parameter] => given.into(),
        _ if function.is_pointer[parameter] => any_pointer,
        _ if name == "Wire.onReceive" && facts.avr.is_some() => Value::any(WIRE_COUNT_BITS),
        _ => Value::any(u32::MAX.into()),
    };
    let arguments = (0..function.parameters).map(argument).collect();
    Some(Handler { arguments, ..Handler::new(&function.name, number, source, Vec::new()) })
}

fn attach_to_pin(board: &mut impl Switchboard, arguments: &[Option<u64>]) {
    let (facts, pin) = (board.facts(), arguments.first().copied().flatten());
    detach_pin(board, pin);
    let Some(handler) = handed(&facts, "", Source::Pin(pin), arguments) else { return };
    let gate = pin.and_then(|pin| *facts.pin_gates.get(pin as usize)?);
    board.attach(Handler { gates: gate.into_iter().collect(), ..handler });
    if let Some(gate) = gate {
        board.turn(gate.address, gate.bits, true);
    }
}

fn detach_pin(board: &mut impl Switchboard, pin: Option<u64>) {
    let Some(number) = pin else { return };
    board.switch(|handler| handler.source == Source::Pin(pin), switch::ATTACHED, false);
    if let Some(gate) = board.facts().pin_gates.get(number as usize).copied().flatten() {
        board.turn(gate.address, gate.bits, false);
    }
}

/// One object may look after several pins, so an earlier handler is taken to stay.
fn attach_to_library(board: &mut impl Switchboard, name: &str, arguments: &[Option<u64>]) {
    let source = Source::Library(owner(name, arguments.first().copied().flatten()));
    if let Some(handler) = handed(&board.facts(), name, source, arguments) {
        board.attach(handler);
    }
}
