//! Tells a schedule in the user's own names and lines.

mod controls;
mod panes;
mod sentence;
mod stage;

pub use panes::Panes;
pub use sentence::{list, number_shown, shown, steps, tell, value_in};
pub use stage::{MOST_SLOTS, Moment, RingView, Stage, Subject, View};

use crate::model::{Event, Harness, Machine, Played, State};
use crate::run::{Stop, Value};
use ringside_scheduler::{Actor, Choice};

/// A harness whose runs can be played again, and told in words.
pub trait Told: Harness {
    /// Makes one move of a run that is being played.
    fn make(
        machine: &mut Machine<Self>,
        state: &mut State<Self::Notes>,
        choice: Choice,
    ) -> Result<(), Stop>;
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

impl<H: Told> Machine<H> {
    pub fn play(&mut self, start: &State<H::Notes>, schedule: &[Choice]) -> Vec<Played<H::Notes>> {
        crate::model::play(self, start, schedule, H::make)
    }
}
