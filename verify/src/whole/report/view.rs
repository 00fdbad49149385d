//! Chooses the contexts, the variables and the lines that the stage shows of a whole program.

use super::bytes_on_stage::Focus;
use crate::explain::{MOST_SLOTS, Panes, RingView, Stage, View};
use crate::model::{Event, What};
use crate::program::{Array, Named};
use crate::source::Tree;
use crate::whole::inventory::{Access, Place};
use crate::whole::machine::{Machine, Played, State};
use ringside_scheduler::{Actor, Choice, Fault};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

const MOST_VARIABLES: usize = 10;
const MOST_CONTEXTS: usize = 4;

/// `sample` is a long and calm run, from which a ring's indices are told.
pub fn stage(
    mut machine: Machine,
    start: State,
    focus: Focus,
    sample: &[Choice],
    tree: &Tree,
) -> Stage {
    let played = machine.play(&start, &focus.run);
    let sample = machine.play(&start, sample);
    let object = focus.cell.map(|cell| machine.harness.atlas.at(cell).object);
    let cast = machine.cast(object, &played);
    let (producer, consumer) = machine.sides(object, &cast);
    let is_a_ring = machine.harness.queue.is_some() || matches!(focus.fault, Some(Fault::Stray(_)));
    let array = object.filter(|_| is_a_ring).and_then(|object| machine.array_in(object));
    let ring = array.map(|array| {
        let longer = if sample.len() > played.len() { &sample } else { &played };
        RingView { indices: machine.indices(&array, longer), array, are_slot_numbers: true }
    });
    let variables = machine.variables(object, &cast, ring.as_ref());
    let with_code = cast.iter().copied().filter(|&actor| actor != Actor::Device);
    let lines = with_code.map(|actor| (actor, machine.lines_of(actor, object, &played)));
    let panes = Panes::new(tree, &machine.program, lines.collect(), &played);
    Stage::new(focus, machine, start, View { cast, producer, consumer, ring, variables, panes })
}

impl Machine {
    pub(super) fn accesses_to(&self, object: usize) -> impl Iterator<Item = &Access> + Clone {
        let inventory = &self.harness.inventory;
        let places = inventory
            .shared
            .iter()
            .filter(move |&&place| self.harness.is_among(object, &[place].into()));
        places.flat_map(|&place| inventory.shared_accesses(place)).map(|(_, access)| access)
    }

    pub(super) fn writers_of(&self, object: usize) -> BTreeSet<Actor> {
        let is_filled = self.harness.inventory.fillings.contains_key(&Place::Global(object));
        let stores = self.accesses_to(object).filter(|access| access.is_store);
        stores.map(|store| store.actor).chain(is_filled.then_some(Actor::Device)).collect()
    }

    fn readers_of(&self, object: usize) -> BTreeSet<Actor> {
        self.accesses_to(object).filter(|access| !access.is_store).map(|load| load.actor).collect()
    }

    pub(super) fn named(&self, cell: usize) -> Option<Named> {
        self.layout().name(self.layout().address_of(cell))
    }

    /// Main and all that act in the run, and then those that use the object for as long as there is room.
    fn cast(&self, object: Option<usize>, played: &[Played]) -> Vec<Actor> {
        let handlers = &self.harness.handlers;
        let runnable = handlers.members(handlers.those(|handler| !handler.is_a_callback()));
        let runnable: BTreeSet<_> =
            runnable.map(|(number, _)| Actor::Handler(number as u8)).collect();
        let can_run =
            |actor: &Actor| !matches!(actor, Actor::Handler(_)) || runnable.contains(actor);
        let users = match object {
            Some(object) => &self.writers_of(object) | &self.readers_of(object),
            None => runnable.clone(),
        };
        let mut cast: BTreeSet<_> = played.iter().map(|step| step.actor).collect();
        cast.insert(Actor::Main);
        for actor in users.into_iter().filter(can_run) {
            if cast.len() < MOST_CONTEXTS {
                cast.insert(actor);
            }
        }
        cast.into_iter().collect()
    }

    /// The object's writer, and its reader.
    fn sides(&self, object: Option<usize>, cast: &[Actor]) -> (Actor, Actor) {
        let mut writers = object.into_iter().flat_map(|object| self.writers_of(object));
        let readers = object.into_iter().flat_map(|object| self.readers_of(object));
        let producer = writers.rfind(|actor| cast.contains(actor)).unwrap_or(cast[cast.len() - 1]);
        let mut others = readers.chain(cast.iter().copied());
        let consumer = others.find(|actor| *actor != producer && cast.contains(actor));
        (producer, consumer.unwrap_or(Actor::Main))
    }

    /// The object's first array, if that can be drawn as a ring.
    fn array_in(&self, object: usize) -> Option<Array> {
        let pieces = self.harness.atlas.pieces_in(self.layout().cells_of(object));
        let first = pieces.iter().find(|piece| piece.array.is_some())?;
        self.named(first.cells.start)?.array.filter(|array| (2..=MOST_SLOTS).contains(&array.count))
    }

    /// For each context, the variable that it stores and that most often held the index that it went on to use.
    fn indices(&self, array: &Array, played: &[Played]) -> Vec<(Named, Actor)> {
        let mut loaded = BTreeMap::<(Actor, u64), u64>::new();
        let mut votes = BTreeMap::<(Actor, u64), usize>::new();
        for step in played {
            for event in &step.events {
                let What::Access { address, is_store, value, .. } = event.what else { continue };
                let Some(index) = array.index_of(address) else {
                    loaded.extend((!is_store).then_some(((step.actor, address), value.bits)));
                    continue;
                };
                for (&(actor, variable), &held) in &loaded {
                    if actor == step.actor && [u64::from(index), address].contains(&held) {
                        *votes.entry((actor, variable)).or_default() += 1;
                    }
                }
            }
        }
        let mut votes: Vec<_> = votes.into_iter().collect();
        votes.sort_by_key(|&(_, count)| Reverse(count));
        let mut indices = Vec::<(Named, Actor)>::new();
        for ((actor, address), _) in votes {
            let Some(named) = self.layout().name(address) else { continue };
            let object = self.layout().object_at(address);
            let is_its_own = object.is_some_and(|object| self.writers_of(object).contains(&actor));
            let is_new = indices.iter().all(|(index, owner)| *index != named && *owner != actor);
            if is_its_own && is_new && named.array.is_none() && indices.len() < 2 {
                indices.push((named, actor));
            }
        }
        indices
    }

    /// The object's own numbers, those that the cast's handlers share, and the ring's indices.
    fn variables(
        &self,
        object: Option<usize>,
        cast: &[Actor],
        ring: Option<&RingView>,
    ) -> Vec<(Named, Option<Actor>)> {
        let layout = self.layout();
        let is_in_view = |&object: &usize| {
            let mut actors = self.accesses_to(object).map(|access| access.actor);
            actors.any(|actor| actor != Actor::Main && cast.contains(&actor))
        };
        let shared = (0..self.program.layout.objects.len()).filter(is_in_view);
        let objects = object.into_iter().chain(shared);
        let pieces =
            objects.flat_map(|object| self.harness.atlas.pieces_in(layout.cells_of(object)));
        let numbers = pieces.filter(|piece| piece.array.is_none());
        let numbers = numbers.filter_map(|piece| self.named(piece.cells.start));
        let indices = ring.iter().flat_map(|ring| &ring.indices).map(|(index, _)| index.clone());
        let mut variables = Vec::<(Named, Option<Actor>)>::new();
        for named in numbers.chain(indices).filter(|named| !named.name.contains("__")) {
            if variables.len() < MOST_VARIABLES
                && variables.iter().all(|(known, _)| *known != named)
            {
                let owner = self.only_writer_of(&named);
                variables.push((named, owner));
            }
        }
        variables
    }

    fn only_writer_of(&self, named: &Named) -> Option<Actor> {
        let writers = self.writers_of(self.layout().object_at(named.addresses.start)?);
        writers.first().copied().filter(|_| writers.len() == 1)
    }

    /// Where a context uses the object, and where a handler starts. Main's run, if there is one, shows its own lines.
    fn lines_of(&self, actor: Actor, object: Option<usize>, played: &[Played]) -> Vec<Event> {
        if actor == Actor::Main && !played.is_empty() {
            return Vec::new();
        }
        let whole = &self.harness;
        let accesses = object.into_iter().flat_map(|object| self.accesses_to(object));
        let uses = accesses.filter(|access| access.actor == actor);
        let mut locations: Vec<_> =
            uses.map(|access| whole.inventory.location(access.node)).collect();
        if let Actor::Handler(number) = actor {
            let function =
                &self.program.functions[whole.handlers.all[usize::from(number)].function];
            locations.push(function.locations.iter().flatten().next().cloned());
        }
        let event = |location| Event { what: What::Barrier, location, is_visible: true };
        locations.into_iter().map(event).collect()
    }
}
