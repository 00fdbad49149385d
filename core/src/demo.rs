//! The demonstration producer: colours that count up, with a ragged wait after each.
//!
//! ```
//! use ringside_core::demo::{Rgb, Waits};
//!
//! assert_eq!(Rgb::nth(255).next(), Rgb { r: 0, g: 1, b: 0 });
//!
//! let mut waits = Waits::new(1);
//! let first: [u8; 12] = core::array::from_fn(|_| waits.next_ms());
//! assert_eq!(first, [7, 1, 9, 10, 2, 8, 8, 14, 3, 13, 8, 5]);
//! ```

/// The slots in the demonstration's ring.
pub const SLOTS: usize = 128;
/// Timer0's prescaler. The timer overflows every 256 counts.
pub const PRESCALER: u16 = 256;

/// The three-byte item.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Rgb {
    /// Red, which counts slowest.
    pub r: u8,
    /// Green.
    pub g: u8,
    /// Blue, which counts fastest.
    pub b: u8,
}

impl Rgb {
    /// The colour `number` steps after black. The count wraps at 2²⁴.
    #[inline(always)]
    pub const fn nth(number: u32) -> Self {
        let [_, r, g, b] = number.to_be_bytes();
        Self { r, g, b }
    }

    /// How many steps after black this colour comes.
    #[inline(always)]
    pub const fn number(self) -> u32 {
        u32::from_be_bytes([0, self.r, self.g, self.b])
    }

    /// The colour that the producer makes after this one.
    #[inline(always)]
    pub const fn next(self) -> Self {
        Self::nth(self.number() + 1)
    }
}

/// The waits that `random() % 16` gives with avr-libc: x ← 16807·x mod (2³¹ − 1).
#[derive(Clone, Debug)]
pub struct Waits(u32);

const MODULUS: u32 = (1 << 31) - 1;

impl Waits {
    /// avr-libc starts from seed 1. A seed that would stick at zero counts as 1.
    pub const fn new(seed: u32) -> Self {
        match seed % MODULUS {
            0 => Self(1),
            seed => Self(seed),
        }
    }

    /// The next wait, from 0 to 15 ms.
    #[inline]
    pub fn next_ms(&mut self) -> u8 {
        // 2³¹ ≡ 1, so the bits above the 31st fold back in and an AVR needs no division.
        let low = (self.0 & 0xFFFF) * 16807;
        let high = (self.0 >> 16) * 16807;
        let folded = low + ((high & 0x7FFF) << 16) + (high >> 15);
        self.0 = if folded >= MODULUS { folded - MODULUS } else { folded };
        (self.0 % 16) as u8
    }
}
