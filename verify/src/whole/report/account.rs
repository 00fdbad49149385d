//! Sorts what a case has come to into harms, conditions and doubts.

use super::names::{Names, is_intended};
use crate::clang::Build;
use crate::job::Job;
use crate::report::{Condition, Exposure, Finding, Place as Line, Refusal, ThreeRuns};
use crate::source::Tree;
use crate::whole::case::{Case, Outcome, Thing};
use crate::whole::inventory::{NodeId, Place};
use crate::whole::rules::{Proviso, Wait, Window};
use crate::whole::witness::{SlotHarm, Witness};
use std::mem::Discriminant;

/// A finding, and the run that shows it.
pub struct Harm {
    pub finding: Finding,
    pub witness: Witness,
    /// The rows that it is about, by name.
    pub things: Vec<String>,
    /// What the picture is to be of, in the build that the run is of.
    pub focus: Option<Place>,
    pub build: Build,
}

/// Why there is no verdict on something.
pub struct Doubt {
    pub thing: Option<String>,
    pub why: String,
    pub next: String,
    pub between: Option<[Line; 2]>,
}

#[derive(Default)]
pub struct Account {
    pub(super) harms: Vec<Harm>,
    pub(super) conditions: Vec<Condition>,
    /// Of each condition.
    kinds: Vec<Discriminant<Proviso>>,
    pub(super) doubts: Vec<Doubt>,
    pub(super) exposures: Vec<Exposure>,
    pub(super) set_aside: usize,
}

impl Account {
    pub fn of(case: &Case, build: Build, tree: &Tree, job: &Job) -> Result<Self, Refusal> {
        let (mut account, names) = (Self::default(), Names::new(case, tree));
        for thing in &case.things {
            account.add_thing(names, thing, job);
        }
        account.harms.extend(case.hang.iter().map(|(hang, witness)| names.hang(*hang, witness)));
        account.harms.extend(
            case.stoppages
                .iter()
                .map(|(stoppage, site, witness)| names.stoppage(*stoppage, *site, witness)),
        );
        account.harms.iter_mut().for_each(|harm| harm.build = build);
        let doubts = names.doubts_about_the_whole();
        account
            .doubts
            .splice(..0, if account.has_harm() { doubts.unwrap_or_default() } else { doubts? });
        account.add_escapes(names);
        Ok(account)
    }

    pub fn has_harm(&self) -> bool {
        !self.harms.is_empty()
    }

    fn add_thing(&mut self, names: Names<'_>, thing: &Thing, job: &Job) {
        let assessment = &thing.assessment;
        let before = self.harms.len() + self.doubts.len();
        for (window, outcome) in thing.outcomes() {
            self.add_window(names, thing, window, outcome, job);
        }
        match &thing.queue {
            Some(Outcome::Harmed(harm)) => self.add_slot_harm(names, assessment.place, harm),
            Some(Outcome::Open) => self.doubts.push(names.open_queue(thing, job)),
            _ => {}
        }
        thing.overrun.iter().for_each(|harm| self.add_overrun(names, assessment.place, harm));
        let fills = assessment
            .queue
            .iter()
            .filter(|queue| !queue.waits_for_room)
            .filter_map(|queue| queue.fills.first());
        let of_its_queue =
            fills.map(|&fill| (Proviso::ReaderKeepsUp, [names.inventory.accesses[fill].node; 2]));
        for (proviso, nodes) in assessment.caveats.iter().copied().chain(of_its_queue) {
            self.add_condition(names, proviso, [assessment.place; 2], nodes, None);
        }
        self.doubts
            .extend(assessment.obstacle.map(|obstacle| names.obstacle(assessment.place, obstacle)));
        // A lock that mends one thing may as well settle another that could not be proved.
        if self.harms.len() + self.doubts.len() > before {
            self.exposures.extend(exposures(names, thing));
        }
    }

    fn add_window(
        &mut self,
        names: Names<'_>,
        thing: &Thing,
        window: &Window,
        outcome: &Outcome<Witness>,
        job: &Job,
    ) {
        let (nodes, places) = (window.nodes(names.inventory), window.places(names.inventory));
        match outcome {
            Outcome::Proved(_) => {}
            _ if window.is_intended => self.set_aside += 1,
            Outcome::Harmed(witness) => {
                match window.intent.or(proviso_of_run(names, witness, window.intruders)) {
                    Some(proviso) => {
                        self.add_condition(names, proviso, places, nodes, witness.runs.clone())
                    }
                    None => self.harms.push(names.window_harm(window, witness)),
                }
            }
            Outcome::Open => match window.intent.or(window.fallback) {
                Some(proviso) => self.add_condition(names, proviso, places, nodes, None),
                None => self.doubts.push(names.open_window(thing, window, job)),
            },
        }
    }

    /// One that needs a value from a library happens only if the library can give that value.
    fn add_overrun(&mut self, names: Names<'_>, place: Place, harm: &SlotHarm) {
        let graph = &names.inventory.graph;
        let culprit = graph.reached().find(|&node| graph.site(node) == harm.site);
        match culprit.filter(|_| harm.witness.has_guessed) {
            Some(node) => {
                self.add_condition(names, Proviso::InputFits, [place; 2], [node; 2], None)
            }
            None => self.add_slot_harm(names, place, harm),
        }
    }

    fn add_slot_harm(&mut self, names: Names<'_>, place: Place, harm: &SlotHarm) {
        let location = crate::whole::chip::location_of(&names.inventory.facts.program, harm.site);
        let is_supposed =
            proviso_of_run(names, &harm.witness, names.inventory.users(place)).is_some();
        if is_intended(names.tree, [location, None]) {
            self.set_aside += 1;
        } else if harm.witness.has_guessed || names.inventory.facts.has_made_up_sizes || is_supposed
        {
            self.doubts.push(names.supposed_harm(place, harm));
        } else {
            self.harms.push(names.slot_harm(place, harm));
        }
    }

    /// One condition stands for all of its kind on the same thing.
    fn add_condition(
        &mut self,
        names: Names<'_>,
        proviso: Proviso,
        places: [Place; 2],
        nodes: [NodeId; 2],
        runs: Option<ThreeRuns>,
    ) {
        if is_intended(names.tree, nodes.map(|node| names.inventory.location(node))) {
            self.set_aside += 1;
            return;
        }
        let between = Some(nodes.map(|node| names.at(node)));
        let condition = Condition {
            words: names.proviso(proviso, places, nodes),
            name: names.thing(places[0]),
            between,
            runs,
        };
        let (kind, known) = (std::mem::discriminant(&proviso), self.conditions.iter_mut());
        let is_alike = |(known, of): &(&mut Condition, &Discriminant<Proviso>)| {
            known.words == condition.words || known.name == condition.name && **of == kind
        };
        match known.zip(&self.kinds).find(is_alike).map(|(known, _)| known) {
            Some(known) if known.runs.is_none() && condition.runs.is_some() => *known = condition,
            Some(_) => {}
            None => {
                self.conditions.push(condition);
                self.kinds.push(kind);
            }
        }
    }

    /// A volatile variable whose address a library has may be changed by an interrupt that is not in sight.
    fn add_escapes(&mut self, names: Names<'_>) {
        let inventory = names.inventory;
        for &place in inventory.memory.escaped.iter().filter(|place| inventory.is_declared(**place))
        {
            let mut accesses = inventory.accesses_to(place).map(|(_, access)| access);
            let Some(access) =
                accesses.find(|access| inventory.would_be_harmed_by_a_stranger(access))
            else {
                continue;
            };
            self.add_condition(
                names,
                Proviso::LibraryKeepsOutOfInterrupts,
                [place; 2],
                [access.node; 2],
                None,
            );
        }
    }

    /// The run is of the optimised build, and the wait of the code as it is written.
    pub fn add_cached_wait(&mut self, written: &Case, wait: &Wait, witness: Witness, tree: &Tree) {
        let names = Names::new(written, tree);
        self.harms.extend(names.cached_wait(wait, witness));
        self.exposures.extend(names.exposure_of_wait(wait));
    }

    /// Another compiler may stop reading what this one goes on reading.
    pub fn add_hoistable_wait(&mut self, written: &Case, wait: &Wait, tree: &Tree) {
        if let Some(load) = wait.load.filter(|_| wait.ends_it) {
            let places = [written.inventory.accesses[load].place(); 2];
            self.add_condition(
                Names::new(written, tree),
                Proviso::CompilerReadsAgain,
                places,
                [wait.node; 2],
                None,
            );
        }
    }

    /// Adds the harm that comes only once the code is optimised. Gives whether that build is settled too.
    pub fn take_in_optimised(&mut self, second: Self, written: &Case, tree: &Tree) -> bool {
        let names = Names::new(written, tree);
        for mut harm in second.harms {
            let is_its =
                |thing: &&Thing| harm.things.contains(&names.thing(thing.assessment.place));
            let things: Vec<_> = written.things.iter().filter(is_its).collect();
            let open: Vec<_> = things.iter().flat_map(|thing| exposures(names, thing)).collect();
            let places = things.iter().map(|thing| thing.assessment.place);
            let plain: Vec<_> = places.filter_map(|place| names.exposure_of_plain(place)).collect();
            // Otherwise the code as it is written has the same window, and chance found it only here.
            if !plain.is_empty() || open.is_empty() {
                harm.finding.fault.message += " That happens once the code is optimised, since not all that it shares is volatile.";
                harm.finding.lesson = Some("cached-index".into());
                harm.finding.advice = "Declare what the two sides share volatile, so that the compiler keeps every access, and keeps them in order.".into();
            }
            self.exposures.extend(if plain.is_empty() { open } else { plain });
            self.harms.push(harm);
        }
        second.doubts.len() <= self.doubts.len()
    }
}

/// The windows that are neither proved harmless nor meant.
fn exposures(names: Names<'_>, thing: &Thing) -> Vec<Exposure> {
    let is_exposed = |(window, outcome): &(&Window, &Outcome<Witness>)| {
        !matches!(outcome, Outcome::Proved(_)) && window.intent.is_none() && !window.is_intended
    };
    thing.outcomes().filter(is_exposed).filter_map(|(window, _)| names.exposure(window)).collect()
}

/// What would keep a harmful run from happening, if the code cannot show that it does happen.
fn proviso_of_run(names: Names<'_>, witness: &Witness, intruders: u32) -> Option<Proviso> {
    let (inventory, fired) = (names.inventory, witness.has_run & intruders);
    let handler = inventory.handlers.members(fired).next()?.0;
    let is_supposed = inventory.handlers.members(fired).all(|(_, handler)| handler.is_assumed)
        && !inventory.facts.is_partial;
    witness
        .possible_lock
        .map(|function| Proviso::Stops(handler, function))
        .or(is_supposed.then_some(Proviso::NeverSwitchedOn(handler)))
}
