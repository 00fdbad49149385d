//! The one serial command: `m`, a number from 0 to 255 and a line ending sets the modifier.

#[derive(Clone, Copy)]
pub enum Commands {
    Waiting,
    Started,
    Number(u8),
}

impl Commands {
    /// Returns the modifier when `byte` completes a command. Anything malformed is ignored.
    pub fn read(&mut self, byte: u8) -> Option<u8> {
        match (core::mem::replace(self, Self::Waiting), byte) {
            (_, b'm') => *self = Self::Started,
            (Self::Started, b'0'..=b'9') => *self = Self::Number(byte - b'0'),
            (Self::Number(so_far), b'0'..=b'9') => {
                *self = Self::Number(so_far.checked_mul(10)?.checked_add(byte - b'0')?);
            }
            (Self::Number(modifier), b'\r' | b'\n') => return Some(modifier),
            _ => {}
        }
        None
    }
}
