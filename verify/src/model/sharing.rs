//! Which bytes the contexts really share, learnt by watching them run.
//!
//! An interrupt needs trying only before an access that it could tell from its neighbours, and a
//! state needs only the bytes that change and are read. A search assumes what has been learnt so
//! far. If it learns more, it proves nothing, and is run again.

use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::sync::atomic::{AtomicU32, Ordering};

/// How many cells a page of memory has.
pub(super) const PAGE: usize = 32;

const ISR_TOUCHES: u8 = 1;
const ISR_CHANGES: u8 = 2;
const CHANGES: u8 = 4;
/// Something loads it other than to count it up.
const MATTERS: u8 = 8;
const HOLDS_ITEMS: u8 = 16;
/// Something loads it while it holds no item that is owed.
const IS_READ_DEAD: u8 = 32;
const ALL: u8 = ISR_TOUCHES | ISR_CHANGES | CHANGES | MATTERS | IS_READ_DEAD;

/// A page with cells that make up a state.
#[derive(Clone, Copy)]
pub(super) struct PageUse {
    pub number: usize,
    /// Those cells, as bits.
    pub mask: u32,
    /// The slots whose leavings, once their item has gone, can make no difference.
    pub slots: u32,
}

#[derive(Clone, Default)]
pub struct Sharing {
    assumed: Vec<u8>,
    learnt: Vec<u8>,
    /// Without it, every byte counts as shared from the start.
    reduces: bool,
    pages: Vec<PageUse>,
    generation: u32,
    page_numbers: RefCell<FxHashMap<[u32; PAGE], u32>>,
}

impl Sharing {
    pub fn new(cells: usize, reduces: bool) -> Self {
        let mut sharing = Self { reduces, ..Self::default() };
        sharing.resize(cells);
        sharing
    }

    pub fn resize(&mut self, cells: usize) {
        let flags = if self.reduces { 0 } else { ALL };
        self.assumed.resize(cells, flags);
        self.learnt.resize(cells, flags);
    }

    pub fn note_load(&mut self, cell: usize, by_isr: bool, is_tally: bool) {
        self.learnt[cell] |=
            if by_isr { ISR_TOUCHES } else { 0 } | if is_tally { 0 } else { MATTERS };
    }

    pub fn note_store(&mut self, cell: usize, by_isr: bool, changes: bool) {
        let by_anyone = if changes { CHANGES } else { 0 };
        self.learnt[cell] |= by_anyone
            | if by_isr { ISR_TOUCHES | if changes { ISR_CHANGES } else { 0 } } else { 0 };
    }

    pub fn note_item(&mut self, cell: usize) {
        self.learnt[cell] |= HOLDS_ITEMS;
    }

    pub fn note_dead_load(&mut self, cell: usize) {
        self.learnt[cell] |= IS_READ_DEAD;
    }

    /// `changes` is whether this is a store that changes the cell.
    pub fn is_visible(&self, cell: usize, changes: bool) -> bool {
        let flags = self.assumed[cell];
        flags & MATTERS != 0 && (flags & ISR_CHANGES != 0 || changes && flags & ISR_TOUCHES != 0)
    }

    pub fn matters(&self, cell: usize) -> bool {
        self.learnt[cell] & MATTERS != 0
    }

    pub fn is_in_state(&self, cell: usize) -> bool {
        self.learnt[cell] & (CHANGES | MATTERS) == CHANGES | MATTERS
    }

    pub fn holds_items(&self, cell: usize) -> bool {
        self.learnt[cell] & HOLDS_ITEMS != 0
    }

    pub fn has_learnt_more(&self) -> bool {
        self.assumed != self.learnt
    }

    pub fn assume_what_was_learnt(&mut self) {
        // Pages remember their numbers, and may outlive the sharing that gave them.
        static GENERATIONS: AtomicU32 = AtomicU32::new(1);
        self.assumed.clone_from(&self.learnt);
        self.generation = GENERATIONS.fetch_add(1, Ordering::Relaxed);
        self.page_numbers.get_mut().clear();
        let reads_dead_slots = self
            .learnt
            .iter()
            .any(|flags| flags & (HOLDS_ITEMS | IS_READ_DEAD) == HOLDS_ITEMS | IS_READ_DEAD);
        let bits = |page: usize, holds: &dyn Fn(usize) -> bool| {
            let cells = (page * PAGE..self.learnt.len()).take(PAGE).filter(|&cell| holds(cell));
            cells.fold(0, |bits, cell| bits | 1 << (cell % PAGE))
        };
        let pages = (0..self.learnt.len().div_ceil(PAGE)).map(|number| PageUse {
            number,
            mask: bits(number, &|cell| self.is_in_state(cell)),
            slots: bits(number, &|cell| !reads_dead_slots && self.holds_items(cell)),
        });
        self.pages = pages.filter(|page| page.mask != 0).collect();
    }

    pub(super) fn pages(&self) -> &[PageUse] {
        &self.pages
    }

    pub(super) fn generation(&self) -> u32 {
        self.generation
    }

    /// The same for the same contents, and never 0.
    pub(super) fn page_number(&self, contents: [u32; PAGE]) -> u32 {
        let mut numbers = self.page_numbers.borrow_mut();
        let next = numbers.len() as u32 + 1;
        *numbers.entry(contents).or_insert(next)
    }
}
