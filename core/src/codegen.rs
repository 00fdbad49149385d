//! Small operations that the AVR back end compiles at several times their cost.
//!
//! Each has a plain form, and an AVR form with the same result. Together they keep an interrupt
//! handler to four saved registers.

#[cfg(not(all(target_arch = "avr", target_feature = "mul")))]
mod forms {
    #[inline(always)]
    pub(crate) fn saturating_add(a: u8, b: u8) -> u8 {
        a.saturating_add(b)
    }

    #[inline(always)]
    pub(crate) fn element<T>(first: *const T, index: u8) -> *const T {
        first.wrapping_add(index.into())
    }

    #[inline(always)]
    pub(crate) fn copy<T: Copy>(item: &T) -> T {
        *item
    }
}

#[cfg(all(target_arch = "avr", target_feature = "mul"))]
mod forms {
    use core::arch::asm;
    use core::mem::MaybeUninit;

    #[inline(always)]
    pub(crate) fn saturating_add(mut a: u8, b: u8) -> u8 {
        // SAFETY: touches only its operands and the flags.
        unsafe {
            asm!(
                "add {a}, {b}",
                "brcc 2f",
                "ldi {a}, 255",
                "2:",
                a = inout(reg_upper) a,
                b = in(reg) b,
                options(pure, nomem, nostack),
            );
        }
        a
    }

    #[inline(always)]
    pub(crate) fn element<T>(first: *const T, index: u8) -> *const T {
        if size_of::<T>() > 255 {
            return first.wrapping_add(index.into());
        }
        let offset: usize;
        // SAFETY: r0 is the compiler's scratch register, and r1 is put back to zero.
        unsafe {
            asm!(
                "ldi r30, lo8({size})",
                "mul r30, {index}",
                "movw r30, r0",
                "clr r1",
                size = const size_of::<T>(),
                index = in(reg) index,
                out("Z") offset,
                options(pure, nomem, nostack),
            );
        }
        let mut address = first.wrapping_byte_add(offset);
        // SAFETY: does nothing. It makes each byte of the item be reached from this one pointer.
        unsafe { asm!("", inout("Z") address, options(pure, readonly, nostack, preserves_flags)) };
        address
    }

    /// A small struct copied whole goes through a stack frame, which is set up with interrupts
    /// off. Copied byte by byte, it stays in registers.
    #[inline(always)]
    pub(crate) fn copy<T: Copy>(item: &T) -> T {
        if size_of::<T>() > 8 {
            return *item;
        }
        let mut copy = MaybeUninit::<T>::uninit();
        let from = core::ptr::from_ref(item).cast::<MaybeUninit<u8>>();
        let to = copy.as_mut_ptr().cast::<MaybeUninit<u8>>();
        for byte in 0..size_of::<T>() {
            // SAFETY: both pointers cover a `T`, and `MaybeUninit` allows for padding.
            unsafe { to.add(byte).write(from.add(byte).read_volatile()) };
        }
        // SAFETY: every byte has been copied from a valid `T`.
        unsafe { copy.assume_init() }
    }
}

pub(crate) use forms::{copy, element, saturating_add};
