//! The two kinds of shared cell, for each place that the ring runs.

use core::mem::MaybeUninit;
use core::sync::atomic::Ordering::{Acquire, Release};

#[cfg(not(loom))]
use core::cell::UnsafeCell;
#[cfg(not(any(loom, target_arch = "avr")))]
use core::sync::atomic::AtomicU8;
#[cfg(loom)]
use loom::{cell::UnsafeCell, sync::atomic::AtomicU8};

/// One byte whose loads acquire and whose stores release.
#[cfg(not(target_arch = "avr"))]
#[repr(transparent)]
pub(crate) struct SharedByte(AtomicU8);

#[cfg(not(target_arch = "avr"))]
impl SharedByte {
    #[cfg(not(loom))]
    pub(crate) const fn zero() -> Self {
        Self(AtomicU8::new(0))
    }

    #[cfg(loom)]
    pub(crate) fn zero() -> Self {
        Self(AtomicU8::new(0))
    }

    #[inline(always)]
    pub(crate) fn load(&self) -> u8 {
        self.0.load(Acquire)
    }

    #[inline(always)]
    pub(crate) fn store(&self, value: u8) {
        self.0.store(value, Release);
    }
}

/// On AVR, `AtomicU8` disables interrupts around every access. A byte access is one instruction
/// on a single core there, so only the compiler has to be held to the order.
#[cfg(target_arch = "avr")]
#[repr(transparent)]
pub(crate) struct SharedByte(UnsafeCell<u8>);

// SAFETY: every access is one volatile instruction, which no interrupt can split.
#[cfg(target_arch = "avr")]
unsafe impl Sync for SharedByte {}

#[cfg(target_arch = "avr")]
impl SharedByte {
    pub(crate) const fn zero() -> Self {
        Self(UnsafeCell::new(0))
    }

    #[inline(always)]
    pub(crate) fn load(&self) -> u8 {
        // SAFETY: the pointer comes from a live cell, and no reference to its inside exists.
        let value = unsafe { self.0.get().read_volatile() };
        core::sync::atomic::compiler_fence(Acquire);
        value
    }

    #[inline(always)]
    pub(crate) fn store(&self, value: u8) {
        core::sync::atomic::compiler_fence(Release);
        // SAFETY: as in `load`.
        unsafe { self.0.get().write_volatile(value) }
    }
}

/// Room for one item, which belongs to one side at a time.
#[repr(transparent)]
pub(crate) struct Slot<T>(UnsafeCell<MaybeUninit<T>>);

impl<T: Copy> Slot<T> {
    #[cfg(not(loom))]
    pub(crate) const fn unwritten() -> Self {
        Self(UnsafeCell::new(MaybeUninit::uninit()))
    }

    #[cfg(loom)]
    pub(crate) fn unwritten() -> Self {
        Self(UnsafeCell::new(MaybeUninit::uninit()))
    }

    /// # Safety
    /// The slot has been written, and nobody is writing it now.
    #[inline(always)]
    pub(crate) unsafe fn read<R>(&self, read: impl FnOnce(&T) -> R) -> R {
        // SAFETY: the caller's promise.
        let read = |item: *const MaybeUninit<T>| read(unsafe { (*item).assume_init_ref() });
        #[cfg(loom)]
        return self.0.with(read);
        #[cfg(not(loom))]
        read(self.0.get())
    }

    /// # Safety
    /// Nobody else is reading or writing the slot.
    #[inline(always)]
    pub(crate) unsafe fn write(&self, item: T) {
        // SAFETY: the caller's promise.
        let write = |room: *mut MaybeUninit<T>| unsafe { room.write(MaybeUninit::new(item)) };
        #[cfg(loom)]
        self.0.with_mut(write);
        #[cfg(not(loom))]
        write(self.0.get());
    }
}
