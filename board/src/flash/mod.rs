//! Getting a program from an Intel HEX file into an Arduino.

mod hex;
mod stk500;

pub use hex::{HexError, MAX_HEX_BYTES, read_hex};
pub use stk500::{FlashError, Port, Stage, Unplugged, flash};
