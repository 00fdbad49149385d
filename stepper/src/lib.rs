//! Runs a ring's own functions one byte access at a time.
//!
//! A context's place inside an operation is the list of its accesses so far. To advance, the operation
//! is run again on a [`Bus`] that answers from that list, lets one new access take effect, and only
//! notes the rest. So a [`Machine`] is a plain value, and a [`Run`] is a list of choices.
#![forbid(unsafe_code)]

mod access;
mod bus;
mod bus_for_subjects;
mod cast;
pub mod checker;
mod judging;
pub mod listing;
mod machine;
mod memory;
mod program;
mod run;
pub mod serial;
mod setup;
mod slots;
mod store_buffer;
mod subject;
pub mod texts;
mod thread;

pub use access::{Access, BYTE_NAMES, Kind, Place, Variable};
pub use bus::Bus;
pub use cast::{Cast, Duty, Lapping, Part};
pub use machine::{Machine, Step};
pub use memory::Memory;
pub use program::{GOOD, Layout, Program, Source};
pub use run::Run;
pub use setup::{Bound, Hardware, Setup, Side, Start};
pub use slots::Slots;
pub use subject::Subject;
pub use thread::{Outcome, Thread};
