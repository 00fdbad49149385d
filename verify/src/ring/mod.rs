//! Checks a ring through its glue: main loops on one side, and an ISR runs the other.

mod beside;
mod cause;
mod check;
mod excursions;
mod harm;
mod harness;
mod interruption;
mod items;
mod items_on_stage;
mod laps;
mod moves;
mod plan;
mod port;
mod profile;
mod quirks;
mod scope;
mod sequential;
mod start;
mod telling;
mod uart;
mod unchecked;
mod view;
mod warnings;

pub use check::{capacity, examine};
pub use harness::{ENTRIES, Ring, roles};
pub use items::Design;
pub use sequential::{Put, Quirk};

pub type Machine = crate::model::Machine<Ring>;
pub type State = crate::model::State<harness::Notes>;
type Played = crate::model::Played<harness::Notes>;
type Bus<'a> = crate::model::Bus<'a, Ring>;
