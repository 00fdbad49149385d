//! The lessons. Each is a folder: what it is, its ring in Rust and in C, and its text.
//!
//! No lesson holds a verdict. The checker computes them.

/// The Rust and C files with this path below `lessons/`.
macro_rules! source {
    ($stem:literal) => {
        $crate::stepper::Source {
            path: concat!($stem, ".rs"),
            rust: include_str!(concat!("../", $stem, ".rs")),
            c: include_str!(concat!("../", $stem, ".c")),
        }
    };
}

mod backoff_overflow;
mod baseline;
mod cached_index;
mod counter_compare;
mod drop_oldest;
mod lesson;
mod mirrored;
mod mirrored_wrong_full;
mod no_full_check;
mod publish_early;
mod release_early;
mod release_early_no_spare;
mod shared_count;
mod stale_enable;
mod two_cores;
mod two_producers;
mod wide_index;
mod wide_index_small;
mod wrap_in_place;

pub use lesson::{Group, Lesson, SetupError};

/// In teaching order.
pub static ALL: &[Lesson] = &[
    baseline::LESSON,
    publish_early::LESSON,
    release_early::LESSON,
    release_early_no_spare::LESSON,
    shared_count::LESSON,
    drop_oldest::LESSON,
    two_producers::LESSON,
    wide_index_small::LESSON,
    wide_index::LESSON,
    wrap_in_place::LESSON,
    no_full_check::LESSON,
    mirrored::LESSON,
    mirrored_wrong_full::LESSON,
    counter_compare::LESSON,
    cached_index::LESSON,
    two_cores::LESSON,
    stale_enable::LESSON,
    backoff_overflow::LESSON,
];

pub fn find(id: &str) -> Option<&'static Lesson> {
    ALL.iter().find(|lesson| lesson.id == id)
}
