//! Everything that Ringside computes, with no browser and no terminal in it.
#![forbid(unsafe_code)]

pub mod board;
pub mod interleaving;
pub mod teaching;
pub mod texts;
pub mod timing;
