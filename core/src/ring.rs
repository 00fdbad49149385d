//! Real memory for the algorithm in [`queue`], and the two handles that make it safe to use.

use crate::cell::{SharedByte, Slot};
use crate::codegen::{copy, element};
use crate::queue::{self, RingMemory};

/// A ring of `N` slots, which holds up to `N - 1` items.
///
/// `N` is a power of two from 2 to 256. Any other size does not compile:
///
/// ```compile_fail,E0080
/// let ring = ringside_core::Ring::<u8, 100>::new();
/// ```
/// ```compile_fail,E0080
/// let ring = ringside_core::Ring::<u8, 512>::new();
/// ```
/// ```compile_fail,E0080
/// let ring = ringside_core::Ring::<u8, 1>::new();
/// ```
///
/// Nor does a second producer:
///
/// ```compile_fail,E0499
/// let mut ring = ringside_core::Ring::<u8, 4>::new();
/// let (mut first, _) = ring.split();
/// let (mut second, _) = ring.split();
/// first.enqueue(1);
/// ```
// A fixed layout lets a debugger find the three parts from the ring's address.
#[repr(C)]
pub struct Ring<T, const N: usize> {
    head: SharedByte,
    tail: SharedByte,
    slots: [Slot<T>; N],
}

// SAFETY: a slot is reached only through the one `Producer` or the one `Consumer`, and the indices
// pass it from one to the other. Items cross between threads, hence `Send`.
unsafe impl<T: Send, const N: usize> Sync for Ring<T, N> {}

impl<T: Copy, const N: usize> Ring<T, N> {
    /// An empty ring.
    #[cfg(not(loom))]
    pub const fn new() -> Self {
        const {
            assert!(
                N.is_power_of_two() && N >= 2 && N <= 256,
                "a ring's size must be a power of two from 2 to 256"
            );
        }
        Self {
            head: SharedByte::zero(),
            tail: SharedByte::zero(),
            slots: [const { Slot::unwritten() }; N],
        }
    }

    /// An empty ring. Loom's cells cannot be built in a constant.
    #[cfg(loom)]
    pub fn new() -> Self {
        Self {
            head: SharedByte::zero(),
            tail: SharedByte::zero(),
            slots: core::array::from_fn(|_| Slot::unwritten()),
        }
    }

    /// Hands out the one producer and the one consumer.
    pub fn split(&mut self) -> (Producer<'_, T, N>, Consumer<'_, T, N>) {
        (Producer(self), Consumer(self))
    }

    /// The producer of a ring in a `static`, where [`split`](Self::split) cannot borrow it.
    ///
    /// # Safety
    /// No other `Producer` of this ring may exist while this one does.
    #[inline(always)]
    pub const unsafe fn producer(&self) -> Producer<'_, T, N> {
        Producer(self)
    }

    /// The consumer of a ring in a `static`. An interrupt handler can call this on each entry, at
    /// no cost:
    ///
    /// ```
    /// use ringside_core::Ring;
    ///
    /// static RING: Ring<u16, 8> = Ring::new();
    ///
    /// fn timer_interrupt() -> Option<u16> {
    ///     // SAFETY: only this handler consumes, and it does not interrupt itself.
    ///     unsafe { RING.consumer() }.dequeue()
    /// }
    ///
    /// // SAFETY: only main produces.
    /// let mut producer = unsafe { RING.producer() };
    /// producer.enqueue(440).unwrap();
    /// assert_eq!(timer_interrupt(), Some(440));
    /// ```
    ///
    /// # Safety
    /// No other `Consumer` of this ring may exist while this one does.
    #[inline(always)]
    pub const unsafe fn consumer(&self) -> Consumer<'_, T, N> {
        Consumer(self)
    }

    /// `(head, tail)`, loaded one after the other, for a trace or a display.
    #[inline(always)]
    pub fn indices(&self) -> (u8, u8) {
        (self.head.load(), self.tail.load())
    }

    #[inline(always)]
    fn len(&self) -> usize {
        let (head, tail) = self.indices();
        usize::from(tail.wrapping_sub(head)) % N
    }
}

impl<T: Copy, const N: usize> Default for Ring<T, N> {
    fn default() -> Self {
        Self::new()
    }
}

/// The writing half of a [`Ring`].
pub struct Producer<'a, T, const N: usize>(&'a Ring<T, N>);

impl<T: Copy, const N: usize> Producer<'_, T, N> {
    /// Adds an item, or hands it back if the ring is full.
    #[inline(always)]
    pub fn enqueue(&mut self, item: T) -> Result<(), T> {
        queue::enqueue(&Memory { ring: self.0, read: |item: &T| *item }, item)
    }

    /// How many more items fit. The consumer can only make this larger.
    #[inline(always)]
    pub fn room(&self) -> usize {
        N - 1 - self.0.len()
    }
}

/// The reading half of a [`Ring`].
pub struct Consumer<'a, T, const N: usize>(&'a Ring<T, N>);

impl<T: Copy, const N: usize> Consumer<'_, T, N> {
    /// Takes the oldest item, if there is one.
    #[inline(always)]
    pub fn dequeue(&mut self) -> Option<T> {
        self.dequeue_with(copy)
    }

    /// Takes the oldest item without copying it: `read` sees it in its slot, which is released when
    /// `read` returns.
    ///
    /// ```
    /// let mut ring = ringside_core::Ring::<[u8; 64], 2>::new();
    /// let (mut producer, mut consumer) = ring.split();
    /// producer.enqueue([7; 64]).unwrap();
    /// assert_eq!(consumer.dequeue_with(|block| block[0]), Some(7));
    /// ```
    #[inline(always)]
    pub fn dequeue_with<R>(&mut self, read: impl Fn(&T) -> R) -> Option<R> {
        queue::dequeue(&Memory { ring: self.0, read })
    }

    /// How many items are waiting. The producer can only make this larger.
    #[inline(always)]
    pub fn waiting(&self) -> usize {
        self.0.len()
    }
}

/// Private, because its slot accesses are sound only in the order that [`queue`] makes them.
struct Memory<'a, T, const N: usize, F> {
    ring: &'a Ring<T, N>,
    read: F,
}

impl<T: Copy, const N: usize, R, F: Fn(&T) -> R> RingMemory for Memory<'_, T, N, F> {
    type Item = T;
    type Taken = R;

    #[inline(always)]
    fn slots(&self) -> usize {
        N
    }

    #[inline(always)]
    fn load_head(&self) -> u8 {
        self.ring.head.load()
    }

    #[inline(always)]
    fn store_head(&self, index: u8) {
        self.ring.head.store(index);
    }

    #[inline(always)]
    fn load_tail(&self) -> u8 {
        self.ring.tail.load()
    }

    #[inline(always)]
    fn store_tail(&self, index: u8) {
        self.ring.tail.store(index);
    }

    #[inline(always)]
    fn load_slot(&self, index: u8) -> R {
        // SAFETY: `after` keeps every index below N. `dequeue` saw `tail` beyond this slot, so it
        // is written, and the producer stays out of it until `head` moves on.
        unsafe { (*element(self.ring.slots.as_ptr(), index)).read(&self.read) }
    }

    #[inline(always)]
    fn store_slot(&self, index: u8, item: T) {
        // SAFETY: `after` keeps every index below N. The consumer stays out of the slot at `tail`
        // until `tail` moves on.
        unsafe { (*element(self.ring.slots.as_ptr(), index)).write(item) }
    }
}
