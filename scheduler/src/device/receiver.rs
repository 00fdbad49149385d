use super::{Device, Kind, Line, Request};

/// A UART's receiver. A byte may arrive at any moment, and its interrupt is a level: it is taken
/// again and again until the byte has been read.
#[derive(Clone, Copy, Debug, Default)]
pub struct Receiver {
    /// RXC0.
    pub has_byte: bool,
}

impl Receiver {
    pub const BYTE: Line = Line { device: Kind::Receiver, number: 0 };
}

impl Device for Receiver {
    fn request(&self, _: u8) -> Request {
        if self.has_byte { Request::Due } else { Request::AnyTime }
    }

    /// A byte that nothing has looked at yet may as well have arrived just now.
    fn handler_starts(&mut self, _: u8) {
        self.has_byte = true;
    }

    fn write_key(&self, key: &mut Vec<u8>) {
        key.push(self.has_byte.into());
    }
}
