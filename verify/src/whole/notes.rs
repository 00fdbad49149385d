//! What a state of a whole program holds beside its memory and its threads.

use super::usage::SiteNumber;
use super::watch::Watch;
use super::world::{Asked, Registers};

#[derive(Clone, Default)]
pub struct Notes {
    pub registers: Registers,
    /// The handlers that have been attached, and those of them that have been stopped since, as bits.
    pub attached: u32,
    pub stopped: u32,
    /// The handlers that have been on, as bits.
    pub begun: u32,
    /// Main has got as far as looping or waiting. It is set only where something depends on it.
    pub has_settled: bool,
    pub has_turned: bool,
    /// How many critical sections the code is in, where they nest.
    pub nesting: u8,
    /// The last look at a variable or a stopped clock, if nothing has happened since and nothing can.
    pub last_look: SiteNumber,
    /// The first cell that the DMA channel fills.
    pub dma_start: usize,
    pub watch: Watch,
    pub real: Real,
}

/// What only a run with real values keeps. No search looks at it.
#[derive(Clone, Default)]
pub struct Real {
    /// `millis()` and `micros()`.
    pub clocks: [u32; 2],
    pub asked: (Asked, SiteNumber),
    /// What a handler reads in a burst.
    pub last_input: u32,
    /// The running handler has been given that value, and not one of its own choosing.
    pub is_input_stale: bool,
    /// `millis()` has been read since interrupts went off.
    pub has_read_the_clock: bool,
    /// Main is between two turns, or waiting.
    pub is_at_rest: bool,
    /// Where main has looked since it last did anything else.
    pub looks: smallvec::SmallVec<[SiteNumber; 4]>,
    /// The shared object that main loaded last, if it has done nothing since.
    pub last_shared: Option<(usize, SiteNumber)>,
    /// How often main has loaded something shared.
    pub shared_reads: u32,
    /// Looks at something shared, or at a stopped clock, since interrupts went off.
    pub masked_looks: u16,
    /// An input has been taken whose real range is not known.
    pub has_guessed: bool,
    /// The name of an absent function that has been called, and may be a lock.
    pub possible_lock: Option<usize>,
    /// The handlers that an absent function may have switched, as bits, and that function's name.
    pub unsettled: u32,
    pub unsettled_by: usize,
    /// One of those that has fired, and the function.
    pub doubtful_firing: Option<(u8, usize)>,
    pub dma_bytes: u8,
    /// Goes up with each look and each act.
    pub deeds: u32,
}

impl Real {
    /// Whether the run may be one that absent code rules out.
    pub fn may_be_impossible(&self) -> bool {
        self.possible_lock.is_some() || self.doubtful_firing.is_some()
    }
}
