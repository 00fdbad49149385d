//! Main and its interrupts, one access at a time, and the search through all of their schedules.

pub mod checker;
pub mod scheduler;
pub mod search;
pub mod stepper;
