//! The lessons. Each is a folder: what it is, its ring in Rust and in C, its text, and what the
//! tests expect of it.
//!
//! No lesson holds a verdict. The checker computes them.

mod lesson;
mod subject;

pub use lesson::{Group, Lesson, Level, SetupError};

macro_rules! lessons {
    ($($folder:ident,)*) => {
        $(pub(super) mod $folder;)*

        /// In teaching order: nothing is used before it is taught.
        pub static ALL: &[Lesson] = &[$($folder::LESSON),*];
    };
}

lessons! {
    baseline,
    no_full_check,
    cached_index,
    publish_early,
    release_early,
    shared_count,
    drop_oldest,
    two_producers,
    wrap_in_place,
    wide_index_small,
    wide_index,
    mirrored,
    mirrored_wrong_full,
    release_early_no_spare,
    counter_compare,
    stale_enable,
    backoff_overflow,
    two_cores,
    tx_tests_first,
    tx_waits_masked,
    tx_lost_wakeup,
    tx_primed_by_main,
    tx_resend,
    wide_counter,
    read_then_clear,
    shared_port,
    two_values,
    test_then_use,
    lost_wake_up,
    isr_to_isr,
    two_isrs_one_level,
    two_isrs_nested,
    isr_reenters,
    message_flag,
    length_from_outside,
    clear_both_indices,
    dma_circular,
    dma_counter_read_twice,
    dma_lapped,
    dma_halves,
}

pub fn find(id: &str) -> Option<&'static Lesson> {
    ALL.iter().find(|lesson| lesson.id == id)
}
