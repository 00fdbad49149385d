//! Hardware that raises handlers, and may move data by itself. Each device is one file, and one line
//! of the list below.

mod dma;
mod receiver;
mod timer;
mod transmitter;

pub use dma::Dma;
pub use receiver::Receiver;
pub use timer::Timer;
pub use transmitter::{Overrun, Transmitter};

use super::Tag;

devices! {
    Transmitter as transmitter,
    Dma as dma,
    Receiver as receiver,
    Timer as timer,
}

/// One of a device's interrupts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line {
    device: Kind,
    number: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    None,
    /// Time is not modelled, so it may fire now, or never.
    AnyTime,
    /// Its flag is set, so the CPU takes it as soon as it may.
    Due,
}

/// What a device did by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Sent(Tag),
    /// The next item goes into this slot of the device's buffer.
    Writes(u16),
}

trait Device {
    fn request(&self, line: u8) -> Request;
    /// The handler on that line is starting.
    fn handler_starts(&mut self, _line: u8) {}
    fn interrupts_come_on(&mut self) {}
    fn can_act(&self) -> bool {
        false
    }
    fn act(&mut self, _is_masked: bool) -> Option<Action> {
        None
    }
    /// Whatever tells one of its states from another.
    fn write_key(&self, _key: &mut Vec<u8>) {}
}

macro_rules! devices {
    ($($device:ident as $field:ident,)*) => {
        /// One that a program does not use stays as it is at reset.
        #[derive(Clone, Copy, Debug, Default)]
        pub struct Devices {
            $(pub $field: $device,)*
        }

        /// Its number is in links, so a new one goes last.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind {
            $($device,)*
        }

        impl Devices {
            pub(super) const COUNT: u8 = [$(Kind::$device),*].len() as u8;

            pub(super) fn request(&self, line: Line) -> Request {
                match line.device {
                    $(Kind::$device => self.$field.request(line.number),)*
                }
            }

            pub(super) fn handler_starts(&mut self, line: Line) {
                match line.device {
                    $(Kind::$device => self.$field.handler_starts(line.number),)*
                }
            }

            pub(super) fn interrupts_come_on(&mut self) {
                $(self.$field.interrupts_come_on();)*
            }

            pub(super) fn can_act(&self, device: u8) -> bool {
                $(device == Kind::$device as u8 && self.$field.can_act())||*
            }

            pub(super) fn act(&mut self, device: u8, is_masked: bool) -> Option<Action> {
                $(if device == Kind::$device as u8 {
                    return self.$field.act(is_masked);
                })*
                None
            }

            pub(super) fn write_key(&self, key: &mut Vec<u8>) {
                $(self.$field.write_key(key);)*
            }
        }
    };
}
use devices;
