//! Puts the steps in order for one build: the rules, a short hunt, the searches, and a long hunt for what is still open.

use super::chip::{SiteNumber, Stoppage, site_parts};
use super::inventory::{Hazard, Inventory, Place};
use super::known::Call;
use super::report::is_intended;
use super::rules::{Assessment, Wait, Window, assess, waits};
use super::search::{Budget, Proof, search};
use super::witness::{Hang, Hunter, SlotHarm, Witness};
use crate::clang::Build;
use crate::job::{Deadline, Job, Progress};
use crate::report::Refusal;
use crate::source::Tree;
use std::rc::Rc;

const USUAL_STATE_LIMIT: usize = 150_000;
/// No verdict hangs on a proof of the optimised build, so its searches are shorter.
const OPTIMISED_STATE_LIMIT: usize = 20_000;
/// Once harm has been found, or this many searches' worth of states, the remaining searches are kept short.
const SEARCHES_WORTH: usize = 3;
const SHORT_SEARCH: usize = 10_000;
/// In steps with real values.
const SHORT_HUNT: usize = 20_000;
const LONG_HUNT: usize = 400_000;
const HUNT_OF_A_SUSPECT: usize = 100_000;

pub enum Outcome<Harm> {
    Proved(Proof),
    Harmed(Harm),
    Open,
}

/// One shared thing, and what has come of each question that the rules left about it.
pub struct Thing {
    pub assessment: Assessment,
    /// For each of the assessment's windows.
    pub windows: Vec<Outcome<Witness>>,
    pub queue: Option<Outcome<SlotHarm>>,
    pub overrun: Option<SlotHarm>,
    pub met_its_limit: bool,
}

pub struct Case {
    pub inventory: Rc<Inventory>,
    pub hunter: Hunter,
    pub things: Vec<Thing>,
    pub waits: Vec<Wait>,
    pub hang: Option<(Hang, Witness)>,
    pub stoppages: Vec<(Stoppage, SiteNumber, Witness)>,
    pub states: usize,
    /// Time ran out in the hunt for harm that needs no window.
    pub is_hunted_in_part: bool,
}

impl<Harm> Outcome<Harm> {
    fn is_open(&self) -> bool {
        matches!(self, Self::Open)
    }
}

impl Thing {
    fn of(assessment: Assessment) -> Self {
        let windows = assessment.windows.iter().map(|_| Outcome::Open).collect();
        let queue = assessment.queue.as_ref().map(|_| Outcome::Open);
        Self { assessment, windows, queue, overrun: None, met_its_limit: false }
    }

    pub fn outcomes(&self) -> impl Iterator<Item = (&Window, &Outcome<Witness>)> {
        self.assessment.windows.iter().zip(&self.windows)
    }

    fn open_windows(&mut self) -> impl Iterator<Item = (Window, &mut Outcome<Witness>)> {
        self.assessment
            .windows
            .iter()
            .copied()
            .zip(&mut self.windows)
            .filter(|(_, outcome)| outcome.is_open())
    }

    /// Whether a run harms it in a way that nobody can have meant.
    fn is_harmed(&self) -> bool {
        let is_a_fault = |(window, outcome): (&Window, &Outcome<Witness>)| {
            matches!(outcome, Outcome::Harmed(witness) if witness.possible_lock.is_none())
                && window.intent.is_none()
                && !window.is_intended
        };
        self.outcomes().any(is_a_fault)
            || matches!(&self.queue, Some(Outcome::Harmed(harm)) if !harm.witness.has_guessed)
    }
}

impl Case {
    /// Nothing is settled yet but what the rules settle.
    pub fn open(
        inventory: Rc<Inventory>,
        job: &Job,
        tree: &Tree,
        deadline: Deadline,
    ) -> Result<Self, Refusal> {
        let mut assessments = assess(&inventory, job.shortcuts.reduces);
        for window in assessments.iter_mut().flat_map(|assessment| &mut assessment.windows) {
            let lines = window.nodes(&inventory).map(|node| inventory.location(node));
            window.is_intended = is_intended(tree, lines);
        }
        let things = assessments.into_iter().map(Thing::of).collect();
        let (hunter, waits) = (Hunter::new(&inventory, deadline)?, waits(&inventory));
        Ok(Self {
            inventory,
            hunter,
            things,
            waits,
            hang: None,
            stoppages: Vec::new(),
            states: 0,
            is_hunted_in_part: false,
        })
    }

    pub fn settle(
        &mut self,
        job: &Job,
        build: Build,
        deadline: Deadline,
        progress: &mut dyn FnMut(Progress),
    ) {
        self.hunter.deadline = deadline;
        self.hunt(SHORT_HUNT);
        let limit = job.max_states.unwrap_or(USUAL_STATE_LIMIT);
        let limit =
            if build == Build::Optimised { limit.min(OPTIMISED_STATE_LIMIT) } else { limit };
        let has_harm = self.things.iter().any(|thing| thing.is_harmed());
        for thing in self.things.iter_mut().filter(|thing| !thing.is_harmed()) {
            let most_states = if has_harm || self.states > SEARCHES_WORTH * limit {
                limit.min(SHORT_SEARCH)
            } else {
                limit
            };
            let count = &mut |more: usize| {
                self.states += more;
                progress(Progress::Searching { states: self.states });
                !deadline.has_passed()
            };
            prove(
                &self.inventory,
                thing,
                &mut Budget { most_states, takes_shortcuts: job.shortcuts.reduces, count },
            );
        }
        self.hunt(LONG_HUNT);
    }

    fn hunt(&mut self, work: usize) {
        let is_long = work > SHORT_HUNT;
        let is_a_candidate = |thing: &&mut Thing| !thing.is_harmed();
        let open = self.things.iter_mut().filter(is_a_candidate).flat_map(Thing::open_windows);
        // A window that is a condition whatever a run shows is not worth a long hunt.
        let (windows, outcomes): (Vec<_>, Vec<_>) = open
            .filter(|(window, _)| !window.is_intended)
            .filter(|(window, _)| !is_long || window.intent.is_none())
            .unzip();
        for (outcome, witness) in outcomes.into_iter().zip(self.hunter.window_harms(&windows, work))
        {
            *outcome = witness.map_or(Outcome::Open, Outcome::Harmed);
        }
        for thing in self
            .things
            .iter_mut()
            .filter(is_a_candidate)
            .filter(|thing| thing.queue.as_ref().is_some_and(Outcome::is_open))
        {
            self.hunter.watch_queue(thing.assessment.queue.as_ref());
            let touches_it =
                |site: SiteNumber| touches(&self.inventory, site, thing.assessment.place);
            thing.queue = Some(
                self.hunter.slot_harm(work, &touches_it).map_or(Outcome::Open, Outcome::Harmed),
            );
        }
    }

    /// Looks for what needs no window: an overrun, a wait that cannot end, or a program that stops outright.
    pub fn hunt_for_certain_harm(&mut self) {
        let deadline = self.inventory.facts.deadline;
        self.hunter.deadline = deadline;
        let (inventory, hunter) = (&*self.inventory, &mut self.hunter);
        let overruns = inventory.hazards.iter().filter(|(_, hazard)| *hazard == Hazard::Overrun);
        let functions: Vec<_> =
            overruns.map(|&(node, _)| inventory.graph.instance_of(node)).collect();
        for thing in
            self.things.iter_mut().filter(|thing| !matches!(thing.queue, Some(Outcome::Harmed(_))))
        {
            let mut accesses =
                inventory.accesses_to(thing.assessment.place).map(|(_, access)| access);
            if accesses.any(|access| {
                !access.bytes.extent.is_exact()
                    && functions.contains(&inventory.graph.instance_of(access.node))
            }) {
                hunter.watch_queue(None);
                thing.overrun = hunter.slot_harm(SHORT_HUNT, &|site| {
                    touches(inventory, site, thing.assessment.place)
                });
            }
        }
        hunter.watch_queue(None);
        let sleeps = inventory
            .calls
            .values()
            .any(|(_, call)| *call == Call::SleepMode)
            .then_some(Stoppage::NothingCanWake);
        let mut suspects: Vec<_> =
            inventory.stoppages.iter().map(|&(stoppage, _)| stoppage).chain(sleeps).collect();
        suspects.dedup();
        self.stoppages = suspects
            .into_iter()
            .filter_map(|suspect| hunter.stoppage(SHORT_HUNT, &|stoppage| stoppage == suspect))
            .collect();
        let is_suspected = self.waits.iter().any(|wait| wait.may_be_in_vain(inventory));
        let may_stay_masked = inventory.graph.reached().any(|node| {
            let is_masked = inventory.graph.openness(node).is_some_and(|at| at.may_be_masked);
            is_masked
                && inventory.graph.next(node).iter().any(|arrow| arrow.is_turn)
                && inventory.graph.instance(node).actor.context() == Some(0)
        });
        let work =
            if is_suspected || may_stay_masked { HUNT_OF_A_SUSPECT } else { SHORT_HUNT / 10 };
        self.hang = hunter.hang(&self.waits, work);
        self.is_hunted_in_part = deadline.has_passed();
    }
}

/// Whether the function that a site is in uses the place.
fn touches(inventory: &Inventory, site: SiteNumber, place: Place) -> bool {
    let (function, _) = site_parts(site);
    inventory.accesses_to(place).any(|(id, _)| site_parts(inventory.site(id)).0 == function)
}

fn prove(inventory: &Rc<Inventory>, thing: &mut Thing, budget: &mut Budget<'_>) {
    let queue = thing
        .assessment
        .queue
        .clone()
        .filter(|_| thing.queue.as_ref().is_some_and(Outcome::is_open));
    let (windows, outcomes): (Vec<_>, Vec<_>) = thing.open_windows().unzip();
    if windows.is_empty() && queue.is_none() || inventory.gap.is_some() {
        return;
    }
    let found = search(inventory, &windows, queue.as_ref(), budget);
    for (outcome, proof) in outcomes.into_iter().zip(found.windows) {
        *outcome = proof.map_or(Outcome::Open, Outcome::Proved);
    }
    if let Some(proof) = found.queue {
        thing.queue = Some(Outcome::Proved(proof));
    }
    thing.met_its_limit = found.met_its_limit;
}
