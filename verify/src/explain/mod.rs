//! Tells a schedule in the user's own names and lines.

mod panes;
mod scene;
mod sentence;

pub use panes::Panes;
pub use scene::{Stagehand, Staging, badges, moves, timeline};
pub use sentence::{list, number_shown, shown, steps, tell, value_in};

use crate::model::{Event, Harness, Machine, Played};
use crate::run::Value;
use ringside_scheduler::Actor;

/// The words that only a harness has.
pub trait Told: Harness {
    /// One short word, for a box or a lane.
    fn name(&self, actor: Actor) -> String;
    /// As a sentence starts with it.
    fn title(&self, actor: Actor) -> String;
    fn register_name(&self, address: u64) -> Option<String>;
    /// Such as "item 3", if the value is better told that way than as a number.
    fn item(&self, value: Value) -> Option<String>;
    /// Any event but an access or a mask, such as "reads UDR0".
    fn describe(machine: &Machine<Self>, event: &Event) -> Option<String>;
    /// Whole sentences on what came of a step.
    fn results(machine: &Machine<Self>, step: &Played<Self::Notes>) -> Vec<String>;
}
