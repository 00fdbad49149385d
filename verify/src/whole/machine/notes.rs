//! What a state of a whole program holds beside its memory and its threads.

use super::inputs::Asked;
use super::ledger::Ledger;
use super::registers::Registers;
use super::watch::Watch;
use crate::run::write_number;
use crate::whole::chip::{HandlerSet, SiteNumber, Stoppage};
use ringside_scheduler::Cpu;
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Notes {
    pub registers: Registers,
    /// Main has got as far as looping or waiting. It is set only where something depends on it.
    pub has_settled: bool,
    /// The same, for the end of its first turn.
    pub has_turned: bool,
    /// How many critical sections the code is in, where they nest.
    pub nesting: u8,
    /// For each context that is under way, how many halves of a long call it has made.
    pub halves: [u8; Cpu::MOST_DEPTH + 1],
    /// The first cell that the DMA channel fills.
    pub dma_start: usize,
    pub watch: Watch,
    pub ledger: Ledger,
    pub real: Real,
}

/// What only a run with real values keeps. No search looks at it.
#[derive(Clone, Default)]
pub struct Real {
    /// `millis()` and `micros()`.
    pub clocks: [u32; 2],
    pub asked: (Asked, SiteNumber),
    /// What a handler is given at each site in a burst, in turn. A pin goes between its last two values.
    pub inputs: Rc<FxHashMap<SiteNumber, [u32; 2]>>,
    /// The running handler has been given such an input, and not one of its own choosing.
    pub is_input_stale: bool,
    /// The clock has been read since it stopped.
    pub has_read_the_clock: bool,
    pub turns: u32,
    /// Where interrupts were last turned off, and how often main has looked at something shared or at the clock since.
    pub masked_at: SiteNumber,
    pub masked_looks: u16,
    /// A handler has switched a handler off, and main has not switched one on since.
    pub is_switched_off_by_a_handler: bool,
    /// An input has been taken whose real range is not known.
    pub has_guessed: bool,
    /// An absent function that has been called, and may hold a handler off.
    pub possible_lock: Option<usize>,
    /// The same, as it was when a handler last started.
    pub defied_lock: Option<usize>,
    pub has_run: HandlerSet,
    pub stoppage: Option<(Stoppage, SiteNumber)>,
    pub dma_bytes: u8,
    /// How many bytes have been read of the latest I2C message.
    pub wire_bytes: u8,
}

impl Notes {
    pub fn write_key(&self, key: &mut Vec<u8>) {
        key.push(self.nesting << 2 | u8::from(self.has_settled) << 1 | u8::from(self.has_turned));
        write_number(
            self.halves.iter().rev().fold(0, |all, &halves| all << 2 | u64::from(halves)),
            key,
        );
        write_number(self.dma_start as u64, key);
        self.registers.write_key(key);
        self.watch.write_key(key);
        self.ledger.write_key(key);
    }
}
