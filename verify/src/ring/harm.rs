//! What is wrong at the end of a run.

use super::{Machine, Played, State};
use ringside_scheduler::Fault;
use ringside_scheduler::search::is_stuck;

impl Machine {
    /// The error is a reason for having no verdict.
    pub(super) fn harm(
        mut self: &mut Self,
        start: &State,
        played: &[Played],
    ) -> Result<Option<Fault>, String> {
        if let Some(fault) = played.last().map_or(Ok(None), Played::fault)? {
            return Ok(Some(fault));
        }
        let state = played.last().map_or(start, |last| &last.after);
        if state.is_stuck {
            let words = "It hangs: the ISR waits for something that only main can do, and main cannot run until the ISR returns.";
            return Ok(Some(Fault::Stuck(words.into())));
        }
        let is_left = Machine::is_owing(self, state)
            && state.handlers.is_empty()
            && self.would_come_out(state).is_some_and(|coming| coming.is_empty());
        if is_left && self.looks_empty(state) {
            return Ok(Some(Fault::Stranded(state.world.notes.ledger.due(0))));
        }
        Ok((is_left || is_stuck(&mut self, state))
            .then(|| Fault::Stuck("It hangs: whatever runs next, no item comes out again.".into())))
    }
}
