//! Draws any schedule of checked code as a [`Scene`], be it a ring or a whole program.

use super::controls::{badges, moves, timeline};
use super::{Panes, Told, shown, tell, value_in};
use crate::model::{Event, Harness, Machine, Played, State};
use crate::program::{Array, Named};
use ringside_scene::{Centre, Figure, Picture, Pointer, Ring, Scene, Slot, Variable};
use ringside_scheduler::{Actor, Choice, Fault};

/// A larger array is not drawn as a ring.
pub const MOST_SLOTS: u32 = 1_024;

type Notes<S> = <<S as Subject>::Harness as Harness>::Notes;

/// What only a ring, or only a whole program, can say of a run.
pub trait Subject: Sized {
    type Harness: Told;

    /// The fault that a run has come to. `Err` says why it cannot go on, where that is no fault.
    fn harm(
        &self,
        machine: &mut Machine<Self::Harness>,
        start: &State<Notes<Self>>,
        past: &[Played<Notes<Self>>],
    ) -> Result<Option<Fault>, String>;
    /// Today's choices for each one of a run that was stored in draft format 2.
    fn refitted(
        machine: &mut Machine<Self::Harness>,
        start: &State<Notes<Self>>,
        earlier: &[Choice],
    ) -> Vec<Vec<Choice>>;
    /// The slots of the ring, and how many items wait in them.
    fn slots(&self, moment: &Moment<'_, Self>, array: &Array) -> (Vec<Slot>, u16);
    /// Whether an access to this address gets a mark on the timeline.
    fn is_marked(&self, moment: &Moment<'_, Self>, address: u64) -> bool;
    /// What stands beside a context's name, above its code.
    fn role_of(&self, view: &View, actor: Actor) -> &'static str;
    fn buttons(&self, moment: &Moment<'_, Self>) -> Vec<(Choice, String)>;
    /// Adds the parts of the scene that only this kind of code has.
    fn complete(&self, moment: &Moment<'_, Self>, scene: &mut Scene);
}

/// What is shown of the code. It stays the same through every run.
pub struct View {
    pub cast: Vec<Actor>,
    pub producer: Actor,
    pub consumer: Actor,
    pub ring: Option<RingView>,
    /// Each with the one context that stores in it, if there is only one.
    pub variables: Vec<(Named, Option<Actor>)>,
    pub panes: Panes,
}

pub struct RingView {
    pub array: Array,
    /// Each with the context that moves it.
    pub indices: Vec<(Named, Actor)>,
    /// Whether each index names a slot, and does not run on past the last as a counter does.
    pub are_slot_numbers: bool,
}

/// A run, as far as the cursor.
pub struct Moment<'a, S: Subject> {
    pub machine: &'a Machine<S::Harness>,
    pub view: &'a View,
    pub start: &'a State<Notes<S>>,
    pub past: &'a [Played<Notes<S>>],
    pub fault: Option<&'a Fault>,
}

impl<S: Subject> Moment<'_, S> {
    pub fn state_after(&self, steps: usize) -> &State<Notes<S>> {
        self.past[..steps].last().map_or(self.start, |step| &step.after)
    }

    pub fn state(&self) -> &State<Notes<S>> {
        self.state_after(self.past.len())
    }

    /// Who made the latest step, if it has such an event.
    pub fn actor_who(&self, did: impl Fn(&Event) -> bool) -> Option<Actor> {
        self.past.last().filter(|last| last.events.iter().any(did)).map(|last| last.actor)
    }

    fn variable(&self, (named, owner): &(Named, Option<Actor>)) -> Variable {
        let value = value_in(self.machine, named, self.state());
        Variable {
            name: named.name.clone(),
            value: shown(self.machine, named, value),
            owner: *owner,
            touched_by: self.actor_who(|event| event.touches(named)),
        }
    }

    fn pointer(&self, ring: &RingView, index: &Named, owner: Actor) -> Option<Pointer> {
        let array = &ring.array;
        let value = value_in(self.machine, index, self.state()).bits;
        let slot = match index.is_pointer {
            true => value.checked_sub(array.start)? / u64::from(array.stride.max(1)),
            false => value,
        };
        let names_a_slot = index.is_pointer || ring.are_slot_numbers;
        let number = u16::try_from(slot).unwrap_or((slot % u64::from(array.count)) as u16);
        Some(Pointer {
            is_past_the_end: names_a_slot && slot >= array.count.into(),
            ..Pointer::new(&index.name, number, owner == self.view.producer, owner)
        })
    }

    fn ring(&self, subject: &S, view: &RingView) -> Ring {
        let indices = view.indices.iter();
        let mut pointers: Vec<_> =
            indices.filter_map(|(index, owner)| self.pointer(view, index, *owner)).collect();
        let dma = &self.state().world.chip.devices.dma;
        if dma.size > 0 && self.view.producer == Actor::Device {
            pointers.push(Pointer::new("DMA", dma.position, true, Actor::Device));
        }
        let (slots, waiting) = subject.slots(self, &view.array);
        let mut ring = Ring::new(&view.array.name, slots, pointers, waiting);
        if let Some(fault) = self.fault {
            ring.centre = Centre::of_fault(fault);
        }
        ring
    }

    fn picture(&self, subject: &S) -> Picture {
        let view = self.view;
        let latest = self.past.last().map(|last| last.actor);
        let ring = view.ring.as_ref().map(|ring| self.ring(subject, ring));
        Picture {
            figure: ring.map_or(Figure::None, Figure::Ring),
            producer: view.producer,
            consumer: view.consumer,
            badges: badges(self.machine, &view.cast, self.state(), latest),
            offered: None,
            shown: None,
            travel: None,
            port: None,
        }
    }
}

/// Keeps checked code, so that the page can draw any schedule of it as it draws the lessons.
pub struct Stage(Box<dyn AnyCode>);

trait AnyCode {
    fn scene(&mut self, schedule: &[Choice], cursor: usize) -> Scene;
    fn refitted(&mut self, earlier: &[Choice]) -> Vec<Vec<Choice>>;
}

struct Code<S: Subject> {
    subject: S,
    machine: Machine<S::Harness>,
    start: State<Notes<S>>,
    view: View,
}

impl Stage {
    pub(crate) fn new<S: Subject + 'static>(
        subject: S,
        machine: Machine<S::Harness>,
        start: State<Notes<S>>,
        view: View,
    ) -> Self {
        Self(Box::new(Code { subject, machine, start, view }))
    }

    /// The schedule ends early if one of its moves cannot be made.
    pub fn scene(&mut self, schedule: &[Choice], cursor: usize) -> Scene {
        self.0.scene(schedule, cursor)
    }

    /// A run that was stored in draft format 2, and a place in it, in today's steps.
    pub fn refitted(&mut self, earlier: &[Choice], cursor: usize) -> (Vec<Choice>, usize) {
        let steps = self.0.refitted(earlier);
        (steps.concat(), steps.iter().take(cursor).map(Vec::len).sum())
    }
}

impl<S: Subject> AnyCode for Code<S> {
    fn scene(&mut self, schedule: &[Choice], cursor: usize) -> Scene {
        let Self { subject, machine, start, view } = self;
        let played = machine.play(start, schedule);
        let past = &played[..cursor.min(played.len())];
        let harm = subject.harm(machine, start, past);
        let fault = harm.as_ref().ok().and_then(Option::as_ref);
        let ending = fault.map(Fault::to_string).or(harm.clone().err());
        scene(subject, &Moment { machine, view, start, past, fault }, &played, ending)
    }

    fn refitted(&mut self, earlier: &[Choice]) -> Vec<Vec<Choice>> {
        S::refitted(&mut self.machine, &self.start, earlier)
    }
}

fn scene<S: Subject>(
    subject: &S,
    moment: &Moment<'_, S>,
    played: &[Played<Notes<S>>],
    ending: Option<String>,
) -> Scene {
    let Moment { machine, view, past, .. } = *moment;
    let last = past.last();
    let mut sentence = last.map_or("Nothing has run yet.".into(), |last| tell(machine, last));
    if let Some(words) = &ending {
        sentence = format!("{sentence} {}", words.replace('`', ""));
    }
    let has_stopped = last.is_some_and(|last| last.stop.is_some());
    let is_marked = |address| subject.is_marked(moment, address);
    let mut scene = Scene {
        picture: moment.picture(subject),
        variables: view.variables.iter().map(|variable| moment.variable(variable)).collect(),
        memory: Vec::new(),
        went_in: Vec::new(),
        came_out: Vec::new(),
        code: view.panes.code(machine, past, |actor| subject.role_of(view, actor).into()),
        timeline: timeline(machine, played, past.len(), is_marked),
        actor: last.map(|last| last.actor),
        sentence: sentence.trim().into(),
        has_fault: ending.is_some(),
        copies: Vec::new(),
        rules: Vec::new(),
        moves: moves(machine, moment.state(), has_stopped, subject.buttons(moment)),
    };
    subject.complete(moment, &mut scene);
    scene
}
