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
}

#[cfg(all(target_arch = "avr", target_feature = "mul"))]
mod forms {
    use core::arch::asm;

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
}

pub(crate) use forms::{element, saturating_add};
