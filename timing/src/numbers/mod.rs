//! Numbers as people type and paste them. Nothing ambiguous is guessed.

mod quantity;
mod table;

pub(crate) use quantity::{
    BAUD, CLOCK, Measure, SAMPLE_RATE, SECONDS, SHARE, WAIT, in_milliseconds, quoted,
};
pub(crate) use table::{MAX_LIST, content_lines, read_delays};
pub use table::{Reading, delay_readings};
