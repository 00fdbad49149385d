//! Reads a serial log, however it was captured, and compares it with the algorithm.
//!
//! Bytes become lines in `lines`, and lose their colour codes in `clean`. Each format has a parser
//! and a judge: `native` for our firmware, `tutorial` for the original C example.

mod clean;
mod finding;
mod glossary;
mod lines;
mod log;
mod native;
mod prediction;
mod reader;
mod report;
mod tutorial;
mod unreadable;

pub use finding::{Finding, Kind, Severity};
pub use glossary::{Gloss, colour_taken, explain};
pub use log::{Log, Mark};
pub use native::Config;
pub use prediction::{Prediction, predict};
pub use reader::{MAX_BYTES, Reader, TooLarge, check_size};
pub use report::{Format, Report, Verdict};
