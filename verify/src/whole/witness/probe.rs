//! The three runs: the interrupt just before a window, inside it, and just after.
//!
//! There is harm only if the one inside differs from both of the others.

use super::trial::{Extent, Run, Trial};
use super::walk::Temper;
use super::{Hunter, Witness};
use crate::run::Cause;
use crate::whole::chip::site_number;
use crate::whole::known::Clock;
use crate::whole::machine::{Asked, State};
use crate::whole::rules::Kind;
use ringside_scheduler::Choice;

/// Of a long window, this many of its gaps are tried.
const MOST_POSITIONS: usize = 8;

/// A window, by its number in the watch, and the handler that is to come inside it.
#[derive(Clone, Copy)]
pub struct Probe {
    pub number: usize,
    pub kind: Kind,
    pub handler: u8,
    /// The choice that starts the handler whose window it is, if that is not yet running at the anchor.
    pub lead: Option<Choice>,
}

impl Hunter {
    /// The witness's schedule starts at the anchor.
    pub(super) fn probe(
        &mut self,
        probe: Probe,
        anchor: &State,
        temper: &Temper,
    ) -> Option<Witness> {
        let walker = &mut self.walker;
        let site = self.machine.harness.watched[probe.number].sites[0];
        let handler = &self.machine.harness.handlers.all[usize::from(probe.handler)];
        let handlers_site = site_number(handler.function, 0);
        let pauses = [Clock::Ticks, Clock::Fine]
            .map(|clock| [handlers_site, site].map(|site| walker.value(Asked::Time(clock), site)));
        let keeps_inputs = walker.chance(0.5);
        let inputs = temper
            .inputs
            .iter()
            .filter(|_| keeps_inputs)
            .map(|(&site, &value)| ((site, 0), value))
            .collect();
        let firings = walker.pick(&[1, 1, 1, 1, 2, 3]);
        let is_high_first = walker.chance(0.25);
        let mut trial = Trial {
            machine: &mut self.machine,
            walker,
            probe,
            anchor,
            inputs,
            pauses,
            is_high_first,
            close: (0, u32::MAX),
        };
        trial.close = trial.find_the_close()?;
        let mut gaps: Vec<_> = (1..trial.close.0).collect();
        if gaps.len() > MOST_POSITIONS {
            gaps = trial.walker.random.choose_multiple(gaps, MOST_POSITIONS);
        }
        let mut references = None;
        for &gap in &gaps {
            let mut positions: Vec<_> = (0..firings)
                .map(|firing| if firing == 0 { gap } else { trial.walker.pick(&gaps) })
                .collect();
            positions.sort_unstable();
            let walk = trial.run(&positions, Extent::Window).walk;
            let (watch, has_stopped) =
                (&walk.state.world.notes.watch, walk.stop.is_some() || walk.state.is_stuck);
            let entered =
                if has_stopped { watch.entered(&trial.machine.harness.watched) } else { 0 };
            if (watch.violated | entered) >> probe.number & 1 == 0 {
                continue;
            }
            let here = trial.run(&positions, Extent::Aftermath);
            if probe.kind == Kind::Reentered {
                return Some(trial.shown(&here));
            }
            let references = references.get_or_insert_with(|| trial.references(firings));
            let is_followed = |run: &Run| {
                run.walk.stop.as_ref().is_none_or(|stop| matches!(stop.cause, Cause::Fault(_)))
            };
            // A torn pointer leads where nothing can follow.
            let is_astray = probe.kind == Kind::Split
                && references.iter().all(|other| other.walk.stop.is_none());
            if (is_followed(&here) || is_astray)
                && references
                    .iter()
                    .all(|other| is_followed(other) && here.differs_from(other, trial.machine))
            {
                let runs = here.three_runs(references.last()?, references.first()?, trial.machine);
                return Some(Witness { runs, ..trial.shown(&here) });
            }
        }
        None
    }
}

impl Trial<'_> {
    /// Every way of sharing the firings between just before and just after, from all after to all before.
    fn references(&mut self, firings: usize) -> Vec<Run> {
        let close = self.close.0;
        let positions = |before: usize| {
            (0..firings).map(|firing| if firing < before { 0 } else { close }).collect::<Vec<_>>()
        };
        (0..=firings).map(|before| self.run(&positions(before), Extent::Aftermath)).collect()
    }

    /// The run up to the end of the window, played again.
    fn shown(&mut self, run: &Run) -> Witness {
        let length = if run.shown == 0 { run.walk.schedule.len() } else { run.shown };
        let mut walk = super::walk::Walk::from(self.anchor);
        run.walk.schedule[..length].iter().for_each(|&choice| walk.make(self.machine, choice));
        walk.into()
    }
}
