//! A whole program as the scheduler runs it: with real values for a witness, and with unknown ones for a search.

mod calls;
mod harness;
mod inputs;
mod ledger;
mod notes;
mod pointers;
mod received;
mod registers;
mod starting;
mod watch;

pub use harness::{Whole, dead_end};
pub use inputs::Asked;
pub use ledger::WatchedQueue;
pub use notes::Notes;
pub use watch::Watched;

pub type Machine = crate::model::Machine<Whole>;
pub type State = crate::model::State<Notes>;
pub type Played = crate::model::Played<Notes>;
type Bus<'a> = crate::model::Bus<'a, Whole>;
