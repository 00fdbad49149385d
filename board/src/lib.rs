//! Flashing a board, and comparing what it prints with the model.
#![forbid(unsafe_code)]

pub mod flash;
pub mod trace;
