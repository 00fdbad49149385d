//! What the course puts round a beat that draws itself.

use crate::stage::{Action, Command, Session};
use crate::widgets::hooks::use_ticker;
use ringside_sim::interleaving::stepper::Run;
use yew::prelude::*;

/// A long run is mostly preparation, so only its end is played.
const STEPS_PLAYED: usize = 7;

#[derive(Properties, PartialEq)]
pub struct Frame {
    pub chapters: Html,
    /// The beat's title and text.
    pub words: Html,
    pub controls: Html,
}

/// A run that plays by itself once it is given one. `None` puts `resting` back.
#[hook]
pub fn use_replay(resting: &Run) -> (Run, Callback<Option<Run>>) {
    let session = use_reducer(|| Session::new(resting.clone()));
    use_ticker(
        session.step_ms.map(|ms| ms.min(900)),
        Callback::from(session.dispatcher()).reform(|()| Action::Do(Command::Tick)),
    );
    let resting = resting.clone();
    let play = Callback::from(session.dispatcher()).reform(move |run: Option<Run>| match run {
        Some(mut run) => {
            run.seek(run.cursor().saturating_sub(STEPS_PLAYED));
            Action::Play(run)
        }
        None => Action::Replace(resting.clone()),
    });
    (Run::clone(&session.run), play)
}
