//! Checks a whole program, one shared variable at a time.
//!
//! `world` stands in for the chip and for absent libraries, and `watch` judges what happens to the
//! one variable in focus. `prove` searches with unknown values, and is the only source of "safe".
//! `walk` and `witness` run with real values, and are the only source of "fails".

mod assumptions;
mod atlas;
mod check;
mod hangs;
mod harness;
mod judge;
mod notes;
mod picture;
mod prove;
mod repair;
mod table;
mod tasks;
mod telling;
mod unrun;
mod usage;
mod walk;
mod warnings;
mod watch;
mod witness;
mod world;

pub use check::check;
use harness::Whole;
use notes::Notes;
pub use repair::repair;

type Machine = crate::model::Machine<Whole>;
type State = crate::model::State<Notes>;
type Played = crate::model::Played<Notes>;
type Bus<'a> = crate::model::Bus<'a, Whole>;
