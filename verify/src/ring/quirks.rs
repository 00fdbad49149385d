//! Turns a fault that needs no interrupt into a schedule, so that it can be shown like any other.

use super::plan::Trouble;
use super::profile::Profile;
use super::sequential::Misbehaviour;
use super::{Machine, State};
use crate::job::Role;
use crate::model::What;
use crate::run::Stop;
use ringside_scheduler::Choice;
use ringside_scheduler::device::Transmitter;

const MOST_MOVES_IN_A_CALL: usize = 200;

impl Machine {
    /// The error is a refusal.
    pub(super) fn act_out(
        &mut self,
        reset: &State,
        misbehaviour: Misbehaviour,
        profile: &Profile,
    ) -> Result<Trouble, Stop> {
        let Misbehaviour { start, puts, takes, quirk, stop } = misbehaviour;
        stop.map_or(Ok(()), |stop| Err(*stop))?;
        self.setting.sharing.assume_what_was_learnt();
        let mut state = self.prepare(reset, start, profile).unwrap_or_else(|_| reset.clone());
        self.start(&mut state)?;
        let (mut now, mut schedule) = (state.clone(), Vec::new());
        for produces in std::iter::repeat_n(true, puts).chain(std::iter::repeat_n(false, takes)) {
            match self.act(&mut now, produces, &mut schedule) {
                Ok(moved) if moved || produces => {}
                Err(stop) if stop.is_refusal() => return Err(stop),
                _ => break,
            }
        }
        Ok(Trouble { start, state, schedule, is_hang: false, quirk: Some(quirk) })
    }

    /// Makes the moves of one call. `false` if it moved no item.
    fn act(
        &mut self,
        state: &mut State,
        produces: bool,
        schedule: &mut Vec<Choice>,
    ) -> Result<bool, Stop> {
        let is_mains = produces == self.role().main_produces();
        let wanted = if is_mains {
            [Choice::Main, Choice::ISR]
        } else {
            [Choice::ISR, Transmitter::FINISHES]
        };
        for _ in 0..MOST_MOVES_IN_A_CALL {
            let Some(choice) = wanted.into_iter().find(|&choice| self.allows(state, choice)) else {
                break;
            };
            schedule.push(choice);
            self.log = Some(Vec::new());
            let effect = self.judged(state, choice);
            let was_refused =
                self.log.take().into_iter().flatten().any(|event| event.what == What::Refused);
            let effect = effect?;
            let moved = if produces { effect.put_an_item } else { effect.took_an_item };
            if state.handlers.is_empty()
                && (moved || was_refused || !is_mains && self.role() != Role::Tx)
            {
                return Ok(moved);
            }
        }
        Ok(false)
    }
}
