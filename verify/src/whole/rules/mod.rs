//! Settles what can be settled from the inventory alone, and lists the windows that are left.
//!
//! A window is two accesses by one context, between which a handler that touches the same things can run.

mod pair;
mod queue;
mod retry;
mod reviewer;
mod split;
mod stretch;
mod timing;
mod update;
mod waits;

pub use queue::Queue;
pub use waits::{Wait, waits};

use super::chip::{Filling, Handler, HandlerSet};
use super::inventory::{AccessId, Form, Inventory, NodeId, Place};
use crate::report::Rule;
use reviewer::{Reviewer, Threat};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    LostUpdate,
    TestThenUse,
    /// The parts of one access.
    Split,
    /// Two loads, or two stores, of things that belong together.
    Pair,
    /// The start and the end of a call that must not be entered twice.
    Reentered,
}

/// Something that the code cannot show, and that a `safe` depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Proviso {
    MeansToDiscard,
    NeedNotMatch,
    WrongTestIsHarmless,
    VersionChanges,
    StampMayBeLater,
    TimerDoesNotWrap,
    WakingLateIsHarmless,
    ReaderKeepsUp,
    InputFits,
    SpiIsGuarded,
    ConversionsMayMix,
    CompilerReadsAgain,
    LibraryKeepsOutOfInterrupts,
    /// By the handler's number.
    NeverFromAnInterrupt(usize),
    NeverSwitchedOn(usize),
    /// By the call's node.
    LeavesInterruptsOff(NodeId),
    /// By the handler's number, and the number of the function that may stop it.
    Stops(usize, usize),
}

/// A proviso, and the two ops that it is about.
pub type Caveat = (Proviso, [NodeId; 2]);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    pub kind: Kind,
    pub accesses: [AccessId; 2],
    pub intruders: HandlerSet,
    /// Harm here may be what the author meant, so it is no fault even if a run shows it.
    pub intent: Option<Proviso>,
    /// What is to be stated if it is neither proved harmless nor shown to do harm. Without that it is unknown.
    pub fallback: Option<Proviso>,
    pub spans_a_wait: bool,
    /// The author has said, in a comment, that whatever comes of it is meant.
    pub is_intended: bool,
}

/// Why nothing can be proved of something.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Obstacle {
    /// Absent code works on it in this call, while another context can too.
    AbsentCode(NodeId),
    /// A handler can interrupt this callback, and nothing says when that runs.
    InCallback(usize),
    Hardware,
    OutOfTime,
}

/// What the rules make of one shared thing.
pub struct Assessment {
    pub place: Place,
    /// It covers every window but those that are listed.
    pub rule: Rule,
    pub windows: Vec<Window>,
    pub queue: Option<Queue>,
    pub caveats: Vec<Caveat>,
    pub obstacle: Option<Obstacle>,
}

impl Window {
    pub fn nodes(&self, inventory: &Inventory) -> [NodeId; 2] {
        self.accesses.map(|id| inventory.accesses[id].node)
    }

    pub fn places(&self, inventory: &Inventory) -> [Place; 2] {
        self.accesses.map(|id| inventory.accesses[id].place())
    }
}

/// Without `takes_shortcuts`, a handler's own tests rule nothing out, and the search must.
pub fn assess(inventory: &Inventory, takes_shortcuts: bool) -> Vec<Assessment> {
    let reviewer = |threat| Reviewer::new(inventory, threat, takes_shortcuts);
    let real = reviewer(Threat::Handlers);
    let has_callbacks = inventory.handlers.all.iter().any(Handler::is_a_callback);
    let has_doubtful_locks = inventory
        .graph
        .reached()
        .filter_map(|node| inventory.graph.openness(node))
        .any(|at| at.if_unmasked.is_some());
    let supposed = [
        has_callbacks.then(|| reviewer(Threat::Callbacks)),
        has_doubtful_locks.then(|| reviewer(Threat::Unmasking)),
    ];
    let assessed = |&place: &Place| {
        let mut assessment = real.assess(place);
        let doubtful_lock =
            assessment.queue.as_ref().and_then(|queue| queue.doubtful_lock(inventory));
        assessment.caveats.extend(doubtful_lock);
        for reviewer in supposed.iter().flatten() {
            let worse = reviewer.assess(place);
            let is_new = |window: &&Window| {
                assessment.windows.iter().all(|known| known.accesses != window.accesses)
            };
            let caveats: Vec<_> = worse
                .windows
                .iter()
                .filter(is_new)
                .filter_map(|window| reviewer.caveat(window))
                .collect();
            assessment.caveats.extend(caveats);
            assessment.obstacle = assessment
                .obstacle
                .or(worse.obstacle.filter(|_| reviewer.threat == Threat::Callbacks));
        }
        assessment
    };
    let mut all: Vec<Assessment> = inventory.shared.iter().map(assessed).collect();
    let queues: Vec<_> = all.iter().filter_map(|assessment| assessment.queue.clone()).collect();
    for assessment in &mut all {
        let windows = &mut assessment.windows;
        windows.retain(|window| !queues.iter().any(|queue| queue.accounts_for(window, inventory)));
    }
    all
}

impl Reviewer<'_> {
    fn assess(&self, place: Place) -> Assessment {
        let inventory = self.inventory;
        let is_out_of_time = || inventory.facts.deadline.has_passed();
        let (mut windows, mut caveats, mut reads_again) = (Vec::new(), Vec::new(), false);
        for (id, access) in
            inventory.shared_accesses(place).filter(|(_, access)| access.form != Form::Opaque)
        {
            if is_out_of_time() {
                break;
            }
            let found =
                [self.split(id).into_iter().collect(), self.pairs(id), self.tests_then_uses(id)]
                    .concat();
            match self.retry_of(id).filter(|_| !found.is_empty()) {
                Some(None) => reads_again = true,
                Some(Some(proviso)) => {
                    reads_again = true;
                    caveats.push((proviso, [access.node; 2]));
                }
                None => windows.extend(found),
            }
            windows.extend(self.lost_updates(id));
            caveats.extend(self.timing_caveats(id));
        }
        if self.spi_is_guarded(place) {
            caveats.extend(
                windows.drain(..).map(|window| (Proviso::SpiIsGuarded, window.nodes(inventory))),
            );
        }
        let queue = Queue::of(inventory, place);
        let obstacle = if is_out_of_time() {
            Some(Obstacle::OutOfTime)
        } else {
            self.obstacle(place, &windows)
        };
        let rule = if reads_again { Rule::ReadAgain } else { self.rule(place) };
        Assessment { place, rule, windows, queue, caveats, obstacle }
    }

    fn obstacle(&self, place: Place, windows: &[Window]) -> Option<Obstacle> {
        let inventory = self.inventory;
        let mut accesses = inventory.shared_accesses(place);
        let is_stored_in = accesses.clone().any(|(_, access)| access.is_store);
        match inventory.fillings.get(&place) {
            Some(Filling::Opaque) => return Some(Obstacle::Hardware),
            Some(Filling::Samples) if is_stored_in || !self.is_of_whole_samples(place) => {
                return Some(Obstacle::Hardware);
            }
            _ => {}
        }
        let in_callback = |window: &Window| {
            let handler = inventory.accesses[window.accesses[0]].handler()?;
            let is_one =
                self.threat == Threat::Handlers && inventory.handlers.all[handler].is_a_callback();
            is_one.then_some(Obstacle::InCallback(handler))
        };
        let absent = accesses.find_map(|(id, access)| {
            let intruders = self.intruders_at(access.node, id);
            let mut both = intruders
                .iter()
                .map(|&other| &inventory.accesses[other])
                .chain(intruders.first().map(|_| access));
            // A callback is part of its own library, which is trusted to know what it does.
            let opaque = both
                .find(|access| access.form == Form::Opaque)
                .filter(|_| self.threat == Threat::Handlers)?;
            Some(Obstacle::AbsentCode(opaque.node))
        });
        absent.or(windows.iter().find_map(in_callback))
    }

    fn is_of_whole_samples(&self, place: Place) -> bool {
        let (facts, Place::Global(object)) = (&self.inventory.facts, place) else { return false };
        facts
            .atlas
            .pieces_in(facts.program.layout.cells_of(object))
            .iter()
            .all(|piece| (2..=4).contains(&piece.cells.len()))
    }

    /// Which rule it is that has kept the list of windows short.
    fn rule(&self, place: Place) -> Rule {
        let inventory = self.inventory;
        let (mut is_exposed, mut needs_its_lock) = (false, false);
        for (id, access) in inventory.shared_accesses(place) {
            let conflicts = self.conflicts(id);
            let open = inventory.openness(access).open;
            let is_open = conflicts.iter().any(|&other| {
                inventory.accesses[other].handler().is_some_and(|handler| open >> handler & 1 == 1)
            });
            let is_delicate = access.form != Form::Whole || !access.bytes.extent.is_exact();
            if is_open && is_delicate && self.intruders_at(access.node, id).is_empty() {
                return Rule::HandedOver;
            }
            is_exposed |= is_open;
            needs_its_lock |= !is_open
                && !conflicts.is_empty()
                && access.handler().is_none()
                && (is_delicate || access.is_store);
        }
        let has_a_handler = inventory.users(place)
            & inventory.handlers.those(|handler| !handler.is_a_callback())
            != 0;
        let is_filled = inventory.fillings.contains_key(&place);
        if (!is_exposed || needs_its_lock) && has_a_handler && !is_filled {
            Rule::Locked
        } else {
            Rule::OneStore
        }
    }
}
