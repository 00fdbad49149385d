//! A function that an interrupt runs, and what raises it.

use crate::board::Gate;
use crate::run::Value;
use ringside_sim::interleaving::scheduler::device::{Line, Timer};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// It is in the vector table, so only its gates decide.
    Vector,
    /// `attachInterrupt`, with its first argument.
    Pin(u64),
    /// An absent library's object, or the pin or timer that it was given.
    Library(u64),
    /// A callback of the STM32 HAL, with the address of its handle.
    Handle(u64),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Handler {
    pub name: String,
    pub function: usize,
    pub source: Source,
    pub gates: Vec<Gate>,
    pub line: Line,
    /// The address of the byte that holds its priority.
    pub priority: Option<u64>,
    pub arguments: Vec<Value>,
    /// The cells that a reception fills before it runs. It must then be started again.
    pub fills: Option<Range<usize>>,
    /// Its second argument says how far the reception has come.
    pub takes_position: bool,
}

impl Handler {
    pub fn new(name: &str, function: usize, source: Source, gates: Vec<Gate>) -> Self {
        Self {
            name: name.into(),
            function,
            source,
            gates,
            line: Timer::TICK,
            priority: None,
            arguments: Vec::new(),
            fills: None,
            takes_position: false,
        }
    }
}
