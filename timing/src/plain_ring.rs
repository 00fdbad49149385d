use ringside_core::queue::RingMemory;
use std::cell::Cell;

/// Memory for core's ring where the size is chosen at run time and operations never overlap.
#[derive(Clone)]
pub struct PlainRing<T: Copy> {
    head: Cell<u8>,
    tail: Cell<u8>,
    slots: Vec<Cell<T>>,
}

impl<T: Copy + Default> PlainRing<T> {
    /// Empty, with both indices at `position`.
    pub fn new(slots: u16, position: u8) -> Self {
        let slots = vec![Cell::default(); slots.into()];
        Self { head: position.into(), tail: position.into(), slots }
    }

    #[inline(always)]
    pub fn length(&self) -> u8 {
        self.tail.get().wrapping_sub(self.head.get()) & (self.slots.len() - 1) as u8
    }
}

// The page is optimised for size, which would leave a call for each of these in every tick.
impl<T: Copy> RingMemory for PlainRing<T> {
    type Item = T;
    type Taken = T;

    #[inline(always)]
    fn slots(&self) -> usize {
        self.slots.len()
    }

    #[inline(always)]
    fn load_head(&self) -> u8 {
        self.head.get()
    }

    #[inline(always)]
    fn store_head(&self, index: u8) {
        self.head.set(index);
    }

    #[inline(always)]
    fn load_tail(&self) -> u8 {
        self.tail.get()
    }

    #[inline(always)]
    fn store_tail(&self, index: u8) {
        self.tail.set(index);
    }

    #[inline(always)]
    fn load_slot(&self, index: u8) -> T {
        self.slots[usize::from(index)].get()
    }

    #[inline(always)]
    fn store_slot(&self, index: u8, item: T) {
        self.slots[usize::from(index)].set(item);
    }
}
