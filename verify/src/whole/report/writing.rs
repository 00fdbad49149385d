//! From an account to the report, and to the stage that plays its worst run.

use super::account::{Account, Harm};
use super::bytes_on_stage::Focus;
use super::names::Names;
use super::view;
use crate::clang::Build;
use crate::explain::{Stage, steps};
use crate::report::{Refusal, Report, Verdict};
use crate::source::Tree;
use crate::whole::case::Case;
use crate::whole::inventory::Place;
use crate::whole::machine::Played;
use ringside_scheduler::{Fault, encode};

/// What always happens comes first. Then a lost update, which is the plainest to tell, and whose repair mends a tear too.
fn rank(harm: &Harm) -> (bool, usize, usize) {
    let kinds = ["lost-update", "torn", "out-of-range"];
    let kind =
        kinds.iter().position(|&kind| kind == harm.finding.fault.kind).unwrap_or(kinds.len());
    (harm.finding.is_rare, kind, harm.witness.schedule.len())
}

/// Whether one finding says all that another does.
fn covers(harm: &Harm, other: &Harm) -> bool {
    let lines = |harm: &Harm| {
        harm.finding
            .between
            .iter()
            .flatten()
            .map(|place| (place.file.clone(), place.line))
            .collect::<Vec<_>>()
    };
    let is_about_the_same =
        other.things.iter().all(|name| harm.things.contains(name)) && !other.things.is_empty();
    is_about_the_same
        && (harm.finding.fault.kind == other.finding.fault.kind
            || lines(other).iter().all(|line| lines(harm).contains(line)))
}

impl Account {
    pub fn write(
        mut self,
        written: Case,
        optimised: Option<Case>,
        tree: &Tree,
        report: &mut Report,
    ) -> Result<Option<Stage>, Refusal> {
        let mut harms = std::mem::take(&mut self.harms);
        harms.sort_by_key(rank);
        for harm in harms {
            self.harms.extend(self.harms.iter().all(|known| !covers(known, &harm)).then_some(harm));
        }
        self.conditions.retain(|condition| {
            self.harms.iter().all(|harm| !harm.things.contains(&condition.name))
        });
        let names = Names::new(&written, tree);
        (report.handlers, report.shared) = (names.interrupts(), names.rows(&self));
        (report.assumptions, report.unchecked) = (names.assumptions(), names.unchecked());
        (report.warnings, report.scope) = (names.warnings(&report.shared), names.scope(report));
        report.findings = self.harms.iter().map(|harm| harm.finding.clone()).collect();
        (report.conditions, report.exposures, report.set_aside) =
            (self.conditions, self.exposures, self.set_aside);
        let worst = self.harms.into_iter().next();
        match (&worst, self.doubts.into_iter().next()) {
            (Some(Harm { finding, build, .. }), _) => {
                (report.verdict, report.fault, report.lesson) =
                    (finding.verdict, Some(finding.fault.clone()), finding.lesson.clone());
                report.build = Some(build.name().into());
            }
            (None, Some(doubt)) => {
                let why = doubt.thing.map_or(doubt.why.clone(), |name| {
                    format!("`{name}` could not be settled. {}", doubt.why)
                });
                (report.verdict, report.reason, report.next) =
                    (Verdict::Unknown, Some(why), Some(doubt.next));
            }
            (None, None) => report.verdict = Verdict::Safe,
        }
        let is_of_the_optimised = worst.as_ref().is_some_and(|harm| harm.build == Build::Optimised);
        stage(optimised.filter(|_| is_of_the_optimised).unwrap_or(written), worst, tree, report)
    }
}

/// With no harm to show, the stage is about a queue, or else about the first variable that is shared.
fn calm_focus(case: &Case) -> Option<Place> {
    let variables = case
        .things
        .iter()
        .map(|thing| &thing.assessment)
        .filter(|assessment| matches!(assessment.place, Place::Global(_)));
    variables
        .min_by_key(|assessment| (assessment.queue.is_none(), std::cmp::Reverse(assessment.rule)))
        .map(|assessment| assessment.place)
}

fn stage(
    mut case: Case,
    harm: Option<Harm>,
    tree: &Tree,
    report: &mut Report,
) -> Result<Option<Stage>, Refusal> {
    let focus = harm.as_ref().map_or(calm_focus(&case), |harm| harm.focus);
    let is_about_items =
        harm.as_ref().is_none_or(|harm| ["lost", "repeated"].contains(&&*harm.finding.fault.kind));
    let thing =
        case.things.iter().find(|thing| Some(thing.assessment.place) == focus && is_about_items);
    case.hunter.watch_queue(thing.and_then(|thing| thing.assessment.queue.as_ref()));
    let sample = case.hunter.sample();
    let (mut machine, start) = (case.hunter.machine, case.hunter.start);
    let mut cell = match focus {
        Some(Place::Global(object)) => machine.layout().cells_of(object).next(),
        _ => None,
    };
    let (mut schedule, mut ending) = (Vec::new(), None);
    if let Some(Harm { finding, witness, .. }) = harm {
        let played = machine.play(&start, &witness.schedule);
        if played.len() < witness.schedule.len()
            || played.last().and_then(|last| last.stop.clone()) != witness.stop
        {
            return Err("The harmful run could not be played again.".to_owned().into());
        }
        let place = &finding.fault.place;
        let events_there = |step: &'_ Played| {
            let is_there = |event: &&crate::model::Event| {
                event.is_visible
                    && event.location.as_ref().is_some_and(|at| Some(at.line) == place.line)
            };
            step.events.iter().rfind(is_there).cloned()
        };
        let culprit = played.iter().rposition(|step| events_there(step).is_some());
        let touched =
            culprit.and_then(|at| machine.layout().cell(events_there(&played[at])?.access()?.0));
        cell = touched
            .filter(|&cell| {
                focus.is_some_and(|place| {
                    machine.harness.is_among(machine.harness.atlas.at(cell).object, &[place].into())
                })
            })
            .or(cell);
        report.schedule =
            steps(&machine, &played, culprit.unwrap_or(played.len().saturating_sub(1)), tree);
        report.run = encode(&witness.schedule);
        let message = finding.fault.message;
        ending = Some(match (witness.stop.map(|stop| stop.cause), &*finding.fault.kind) {
            (Some(crate::run::Cause::Fault(fault)), "lost" | "repeated") => fault,
            (_, "torn") => Fault::TornValue(message),
            (_, "lost-update") => Fault::LostUpdate(message),
            (_, "out-of-range") => Fault::Stray(message),
            _ => Fault::Stuck(message),
        });
        schedule = witness.schedule;
    }
    let has_a_stage = !report.handlers.is_empty() || !report.shared.is_empty();
    let focus = Focus { cell, run: schedule, fault: ending };
    Ok(has_a_stage.then(|| view::stage(machine, start, focus, &sample, tree)))
}
