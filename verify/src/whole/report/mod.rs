//! Says what a case has come to. Nothing here decides whether something is harmed or proved.

mod account;
mod assumptions;
mod bytes_on_stage;
mod conditions;
mod doubts;
mod earlier_runs;
mod findings;
mod names;
mod stoppages;
mod table;
mod telling;
mod view;
mod warnings;
mod writing;

pub use account::Account;
pub use doubts::task_trouble;
pub use names::{is_intended, some_of};
