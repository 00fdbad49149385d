//! One build of a program: what it shares, and the ruling on each shared variable.

use super::prove::{Abstraction, Precision, Proof};
use super::usage::{Usage, location_of};
use super::walk::{Walk, Walker};
use super::watch::{Blame, Focus, Habits, Strictness};
use super::witness::Shrinker;
use super::world::{Facts, Notice};
use super::{Machine, State, Whole};
use crate::job::{Job, Progress};
use crate::program::Program;
use crate::report::Refusal;
use crate::run::{Cause, Stop};
use ringside_sim::interleaving::scheduler::{Actor, Fault};
use std::collections::BTreeSet;
use std::rc::Rc;

const USUAL_STATE_LIMIT: usize = 400_000;
/// Once the work done is this many times one search's limit, the remaining searches are kept short.
const SEARCHES_WORTH: usize = 6;
const SHORT_SEARCH: usize = 20_000;
/// In steps with real values.
const FIRST_LOOK: usize = 25_000;
const LONG_LOOK: usize = 250_000;
const POLITE_LOOK: usize = 30_000;
const SHRINKING: usize = 400_000;
/// A variable that is used within this many lines of another may decide what happens to it.
const NEAR: u32 = 4;
/// Enough for a flag or a small state machine, a digit, and a byte.
const LIMITS: [u32; 3] = [4, 18, 260];
const MOST_LIMIT: u32 = 1_100;
const MOST_ENUMERATED: usize = 64;

/// A run from reset, with real values, and the harm that it does.
pub struct Witness {
    pub walk: Walk,
    pub fault: Fault,
    pub blame: Blame,
}

pub enum Ruling {
    /// It is moved in one piece and has one writer, so there is nothing to search for.
    Plain,
    Proved,
    Unknown(String, Option<Blame>),
    Broken(Box<Witness>),
}

pub struct Case {
    pub object: usize,
    pub ruling: Ruling,
    pub habits: Habits,
}

pub struct Judge<'a> {
    pub machine: Machine,
    pub reset: State,
    pub walker: Walker,
    /// Why the survey did not cover everything, if it did not.
    pub gap: Option<Stop>,
    pub coarse: Abstraction,
    pub states: usize,
    limit: usize,
    takes_shortcuts: bool,
    progress: &'a mut dyn FnMut(Progress),
}

impl<'a> Judge<'a> {
    /// Surveys the program, and so learns its handlers and what they share.
    pub fn new(
        program: Rc<Program>,
        facts: Facts,
        job: &Job,
        progress: &'a mut dyn FnMut(Progress),
    ) -> Self {
        let (walker, takes_shortcuts) = (Walker::new(&program), job.shortcuts.reduces);
        let (machine, reset) = Whole::machine(program, facts, takes_shortcuts);
        let (coarse, limit) =
            (Abstraction::new(Precision::COARSEST), job.max_states.unwrap_or(USUAL_STATE_LIMIT));
        let mut judge = Self {
            machine,
            reset,
            walker,
            gap: None,
            coarse,
            states: 0,
            limit,
            takes_shortcuts,
            progress,
        };
        judge.machine.harness.is_surveying = true;
        judge.survey();
        if judge.gap.is_some() {
            judge.learn_by_walking();
        }
        judge.machine.harness.is_surveying = false;
        judge
    }

    fn survey(&mut self) {
        let mut coarse = std::mem::take(&mut self.coarse);
        loop {
            let proof = self.prove(&mut coarse, self.limit);
            if self.note_sharing()
                || self.machine.allow_for_unrun_code()
                || self.machine.harness.handlers.assume_the_rest_is_switched_on()
            {
                continue;
            }
            self.gap = match proof {
                Proof::Gap(Stop { cause: Cause::Doubt(_), .. }) if coarse.precision.limit == 1 => {
                    coarse =
                        Abstraction::new(Precision { limit: LIMITS[1], ..Precision::COARSEST });
                    continue;
                }
                Proof::Gap(stop) => Some(stop),
                Proof::CutOff => Some(Cause::Doubt("more states than the search's limit").into()),
                _ => None,
            };
            break;
        }
        self.coarse = coarse;
    }

    fn learn_by_walking(&mut self) {
        for _ in 0..3 {
            let _ = self.find(FIRST_LOOK, false);
            self.note_sharing();
            self.machine.setting.sharing.assume_what_was_learnt();
        }
    }

    /// `true` if the program waits on something that was not yet known to be shared.
    fn note_sharing(&mut self) -> bool {
        let (objects, whole) = (self.machine.layout().objects.len(), &mut self.machine.harness);
        whole.usages.values_mut().for_each(Usage::forget_set_up);
        let shared: Vec<_> = (0..objects)
            .map(|object| whole.usages.get(&object).is_some_and(Usage::is_shared))
            .collect();
        std::mem::replace(&mut whole.is_shared, shared) != whole.is_shared
            && whole.is_shared.contains(&true)
            && self.states < self.limit / 4
    }

    fn prove(&mut self, abstraction: &mut Abstraction, limit: usize) -> Proof {
        let Self { machine, reset, states, progress, .. } = self;
        machine.prove(reset, abstraction, limit, &mut |more| {
            *states += more;
            progress(Progress::Searching { states: *states });
        })
    }

    /// The numbers before the arrays, since a fault in an index is the likelier cause.
    pub fn shared(&self) -> Vec<usize> {
        let whole = &self.machine.harness;
        let is_the_users = |object: usize| {
            self.machine.layout().objects[object].location.is_some()
                || whole.usages[&object].escape.is_some()
                || object >= self.machine.program.layout.objects.len()
        };
        let mut shared: Vec<_> = whole
            .usages
            .keys()
            .copied()
            .filter(|&object| whole.shares(object) && is_the_users(object))
            .collect();
        shared.sort_by_key(|&object| {
            (self.slots(object) > 0, self.machine.layout().objects[object].location.clone())
        });
        shared
    }

    /// How many elements the object's longest array has.
    pub fn slots(&self, object: usize) -> usize {
        let pieces = self.machine.harness.atlas.pieces_in(self.machine.layout().cells_of(object));
        pieces
            .iter()
            .filter_map(|piece| Some(piece.array.as_ref()?.len() / piece.stride.max(1)))
            .max()
            .unwrap_or(0)
    }

    pub fn focus_on(&mut self, object: usize, habits: Habits) {
        let slots = self.slots(object);
        let mut focus = Focus::new(self.machine.layout(), object);
        (focus.habits, focus.is_enumerated) = (habits, slots <= MOST_ENUMERATED);
        (self.machine.harness.focus, self.walker.slots) = (Some(focus), slots as u32);
    }

    /// With `is_brief`, the costliest tries are left out.
    pub fn case(&mut self, object: usize, is_brief: bool) -> Case {
        let usage = self.machine.harness.usages[&object].clone();
        let cells = self.machine.layout().cells_of(object);
        let is_one_piece = matches!(self.machine.harness.atlas.pieces_in(cells.clone()), [piece] if piece.array.is_none())
            && cells.len() <= self.machine.program.cpu.word_bytes();
        if let Some(how) = &usage.escape {
            return Case {
                object,
                ruling: Ruling::Unknown(format!("It is {how}."), None),
                habits: Habits::default(),
            };
        }
        if usage.is_sampled {
            let ruling = match (usage.actors(true).len(), &self.gap) {
                (1, None) => Ruling::Plain,
                (1, _) => Ruling::Unknown("Not every run could be searched.".into(), None),
                _ => Ruling::Unknown(
                    "The program stores in it too, while DMA fills it.".into(),
                    None,
                ),
            };
            return Case { object, ruling, habits: Habits::default() };
        }
        if is_one_piece
            && usage.actors(true).len() == 1
            && self.gap.is_none()
            && self.takes_shortcuts
            && !self.reenters(&usage)
        {
            return Case { object, ruling: Ruling::Plain, habits: Habits::default() };
        }
        self.focus_on(object, Habits::default());
        if self.slots(object) > 0 {
            self.learn_habits(&usage);
        }
        let ruling = self.rule(object, is_brief);
        Case {
            object,
            ruling,
            habits: self.machine.harness.focus.take().map(|focus| focus.habits).unwrap_or_default(),
        }
    }

    /// Whether a handler can interrupt its own access.
    fn reenters(&self, usage: &Usage) -> bool {
        usage.touches.iter().any(
            |touch| matches!(touch.actor, Actor::Handler(own) if touch.open_to >> own & 1 == 1),
        )
    }

    fn habits(&mut self, change: impl FnOnce(&mut Habits)) {
        self.machine.harness.focus.iter_mut().map(|focus| &mut focus.habits).next().map(change);
    }

    fn learn_habits(&mut self, usage: &Usage) {
        let is_dma = usage.everyone().contains(&Actor::Device);
        self.habits(|habits| (habits.is_on, habits.is_dma) = (true, is_dma));
        let _ = self.find(POLITE_LOOK + 200 * self.walker.slots as usize, true);
        if !is_dma {
            self.habits(|habits| {
                habits.is_on =
                    habits.takers.is_empty() || !habits.takers.is_subset(&habits.repeaters)
            });
        }
    }

    fn rule(&mut self, object: usize, is_brief: bool) -> Ruling {
        let (mut suspicion, mut has_looked, mut is_cut_off) = (None, false, false);
        for precision in self.precisions(object) {
            let mut abstraction = precision
                .map_or_else(|| self.coarse.clone(), |precision| self.coarse.refined(precision));
            let is_spent = self.machine.work() > SEARCHES_WORTH * self.limit || is_brief;
            self.habits(|habits| habits.strictness = Strictness::Proving);
            match self.prove(
                &mut abstraction,
                if is_spent { self.limit.min(SHORT_SEARCH) } else { self.limit },
            ) {
                Proof::Complete => return Ruling::Proved,
                Proof::Suspected(blame) => suspicion = Some(blame),
                Proof::Gap(_) => {}
                Proof::CutOff => is_cut_off = true,
            }
            if !std::mem::replace(&mut has_looked, true)
                && let Some(witness) = self.find(FIRST_LOOK, false)
            {
                return Ruling::Broken(witness.into());
            }
            if is_cut_off {
                break;
            }
        }
        if let Some(witness) = self.find(
            if is_brief || self.machine.work() > SEARCHES_WORTH * self.limit {
                FIRST_LOOK
            } else {
                LONG_LOOK
            },
            false,
        ) {
            return Ruling::Broken(witness.into());
        }
        let line = suspicion
            .and_then(|blame| location_of(&self.machine.program, blame.to))
            .map(|place| self.machine.program.line_named(&place));
        let words = match (self.gap.clone(), line) {
            (Some(gap), _) => format!(
                "No run harmed it, but not every run could be searched. {}",
                Refusal::from(gap).message
            ),
            (_, Some(line)) if is_cut_off => format!(
                "No run harmed it, but the search met its limit before it could clear line {line}."
            ),
            (_, Some(line)) => {
                format!("No run harmed it, but harm at line {line} could not be ruled out.")
            }
            _ => "No run harmed it, but the search met its limit.".into(),
        };
        Ruling::Unknown(words, suspicion)
    }

    /// From the cheapest to the finest. `None` is the survey's own.
    fn precisions(&self, object: usize) -> Vec<Option<Precision>> {
        let (near, alone, slots) =
            (self.near(object), BTreeSet::from([object]), self.slots(object) as u32);
        let ([flag, digit, byte], all) = (LIMITS, BTreeSet::new());
        let finer = match slots {
            0 => vec![
                (&near, flag),
                (&alone, byte),
                (&near, digit),
                (&near, byte),
                (&all, MOST_LIMIT),
            ],
            _ => vec![
                (&near, flag),
                (&near, (slots + 2).clamp(digit, MOST_LIMIT)),
                (&near, (2 * slots + 2).clamp(byte, MOST_LIMIT)),
            ],
        };
        let finer = finer
            .into_iter()
            .map(|(objects, limit)| Some(Precision { objects: objects.clone(), limit }));
        [None].into_iter().chain(finer).filter(|_| self.gap.is_none()).collect()
    }

    /// The object, what its handlers use, and what is used close to it.
    fn near(&self, object: usize) -> BTreeSet<usize> {
        let (usages, program) = (&self.machine.harness.usages, &self.machine.program);
        let own = &usages[&object];
        let (actors, places): (_, BTreeSet<_>) = (
            own.everyone(),
            own.touches.iter().filter_map(|touch| location_of(program, touch.site)).collect(),
        );
        let is_near = |usage: &Usage| {
            usage.touches.iter().any(|touch| match touch.actor {
                Actor::Main => location_of(program, touch.site).is_some_and(|at| {
                    places
                        .iter()
                        .any(|own| own.file == at.file && own.line.abs_diff(at.line) <= NEAR)
                }),
                handler => actors.contains(&handler),
            })
        };
        usages.iter().filter(|own| is_near(own.1)).map(|own| *own.0).chain([object]).collect()
    }

    /// The shortest harmful run of the few that are found first.
    fn find(&mut self, work: usize, is_polite: bool) -> Option<Witness> {
        const ENOUGH: usize = 12;
        self.habits(|habits| {
            habits.strictness = if is_polite { Strictness::Learning } else { Strictness::Finding }
        });
        let (start, end) = (self.machine.started(&self.reset).ok()?, self.machine.work() + work);
        let mut found = Vec::new();
        while self.machine.work() < end && (is_polite || found.len() < ENOUGH) {
            self.machine.harness.steps += 1;
            found.extend(witness_of(self.walker.walk(
                &mut self.machine,
                &start,
                is_polite,
                &mut |_, _| false,
            )));
        }
        found.into_iter().min_by_key(|witness| {
            (
                rank(&witness.fault),
                witness.walk.state.world.notes.real.may_be_impossible(),
                witness.walk.schedule.len(),
            )
        })
    }

    /// The same kind of harm, in as few steps as can be found.
    pub fn shrunk(&mut self, witness: Witness, is_thorough: bool) -> Option<Witness> {
        let (start, kind) = (self.machine.started(&self.reset).ok()?, witness.fault.kind());
        let shows = &mut |_: &mut Machine, walk: &Walk| {
            walk.state.world.notes.watch.blame.is_some()
                && matches!(&walk.stop, Some(Stop { cause: Cause::Fault(own), .. }) if own.kind() == kind)
        };
        let work = if is_thorough { SHRINKING } else { SHRINKING / 20 };
        witness_of(
            Shrinker { machine: &mut self.machine, start: &start, shows, work }
                .shrunk(witness.walk),
        )
    }

    /// Why a harmful run cannot be trusted, if it leans on something that was only supposed.
    pub fn doubt(&self, witness: &Witness, has_made_up_sizes: bool) -> Option<String> {
        let (real, whole) = (&witness.walk.state.world.notes.real, &self.machine.harness);
        let fired = witness.walk.schedule.iter().filter_map(|choice| choice.handler());
        let supposed = fired
            .into_iter()
            .find(|handler| whole.handlers.assumed >> handler & 1 == 1 && !whole.facts.is_partial);
        let is_about_indices = !["torn", "lost-update"].contains(&witness.fault.kind());
        let misses_counter = whole.facts.mentions_dma_counter
            && !whole.notices.iter().any(|own| own.0 == Notice::ReadsDmaCounter);
        let function = |name: usize| match whole.names[name].trim_start_matches('.') {
            "operator" => "a library's function".into(),
            name if whole.facts.registers.values().any(|own| own.0 == name) => {
                format!("the store to {name}")
            }
            name => format!("{name}()"),
        };
        let named = |handler: u8| &whole.handlers.all[usize::from(handler)].name;
        let reason = match (real.doubtful_firing, real.possible_lock, supposed) {
            (Some((handler, name)), ..) => format!(
                "{} may or may not leave {} on, and the library's code is not here",
                function(name),
                named(handler)
            ),
            (_, Some(name), _) => {
                format!("{} may be a lock, and its code is not here", function(name))
            }
            (.., Some(handler)) => format!("nothing is seen to switch {} on", named(handler)),
            _ if is_about_indices && (real.has_guessed || has_made_up_sizes || misses_counter) => {
                "that run leans on a value from code that is not here".into()
            }
            _ => return None,
        };
        Some(format!("One run does harm, but {reason}. {}", witness.fault))
    }
}

/// A lost update is the plainest to tell, and its repair mends a tear too.
fn rank(fault: &Fault) -> usize {
    ["lost-update", "torn", "out-of-range"]
        .iter()
        .position(|&kind| kind == fault.kind())
        .unwrap_or(usize::MAX)
}

fn witness_of(walk: Walk) -> Option<Witness> {
    let Cause::Fault(fault) = walk.stop.clone()?.cause else { return None };
    Some(Witness { blame: walk.state.world.notes.watch.blame?, fault, walk })
}
