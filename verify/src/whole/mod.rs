//! Checks a whole program. Each folder is one step.
//!
//! `inventory` finds what is shared, with no running. `rules` settles most of it, and `search` tries every schedule
//! of what is left. Those three are the only source of `safe`. `witness` runs with real values, and is the only source
//! of `fails`. `case` puts the steps in order, and `report` says what they found.

mod case;
mod check;
mod chip;
mod inventory;
mod known;
mod machine;
mod project;
mod report;
mod rules;
mod search;
mod witness;

pub use check::{behaviour, examine};
pub use witness::Behaviour;
