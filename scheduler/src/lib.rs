//! Who may run next, on a CPU with any number of interrupt handlers and devices.
//!
//! A lesson's Rust and a user's compiled C each supply a [`Code`], which takes one step in a given
//! context. Everything else about a schedule is decided here: the [`Choice`]s that are open, the
//! masks and priorities, the devices, the [`Ledger`] of items and the [`Fault`]s.
#![forbid(unsafe_code)]

mod chip;
mod choice;
mod cpu;
pub mod device;
mod fault;
mod item;
mod ledger;
mod notation;
pub mod search;
mod wiring;

pub use chip::{Chip, Code, make};
pub use choice::Choice;
pub use cpu::{Actor, Cpu, MOST_HANDLERS};
pub use fault::Fault;
pub use item::{Item, Tag, Taken, item_colour};
pub use ledger::{Ledger, Promise};
pub use notation::{MAX_STEPS, ScheduleError, decode, encode};
pub use wiring::{Core, Wiring};
