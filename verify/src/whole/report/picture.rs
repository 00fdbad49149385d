//! A whole program as the stage draws it: the variable in focus byte by byte, or as a ring.

use crate::explain::{Panes, Staging, Told, badges, moves, number_shown, tell, timeline, value_in};
use crate::model::{Event, Span, What, play};
use crate::program::{Array, Named};
use crate::run::{Cause, Value};
use crate::source::Tree;
use crate::whole::inventory::{Access, Place};
use crate::whole::machine::{Machine, Played, State};
use ringside_scene::{
    Byte, ByteRow, Centre, Figure, Picture, Pointer, Ring, Scene, Slot, SlotState, Variable,
};
use ringside_scheduler::device::Dma;
use ringside_scheduler::{Actor, Choice, Fault, item_colour};
use std::collections::{BTreeMap, BTreeSet};

const MOST_VARIABLES: usize = 10;
const MOST_ROWS: usize = 3;
const MOST_CONTEXTS: usize = 4;
const MOST_SLOTS: u32 = 1_024;

pub struct ProgramStage {
    machine: Machine,
    start: State,
    cast: Vec<Actor>,
    /// The writer of the variable in focus, and its reader.
    sides: [Actor; 2],
    /// The cell that the picture is about.
    cell: Option<usize>,
    array: Option<Array>,
    indices: Vec<(Named, Actor)>,
    variables: Vec<Named>,
    panes: Panes,
    /// The harmful run, and what it is told as. Most end in no fault of their own.
    ending: Option<(Vec<Choice>, Fault)>,
}

impl Machine {
    pub fn play(&mut self, start: &State, schedule: &[Choice]) -> Vec<Played> {
        play(self, start, schedule, Self::make)
    }

    fn accesses_to(&self, object: usize) -> impl Iterator<Item = &Access> + Clone {
        let inventory = &self.harness.inventory;
        let places = inventory
            .shared
            .iter()
            .filter(move |&&place| self.harness.is_among(object, &[place].into()));
        places.flat_map(|&place| inventory.shared_accesses(place)).map(|(_, access)| access)
    }

    /// Who stores in a shared object, or who loads from it.
    fn users_of(&self, object: usize, are_writers: bool) -> BTreeSet<Actor> {
        let is_filled =
            are_writers && self.harness.inventory.fillings.contains_key(&Place::Global(object));
        let accesses = self.accesses_to(object).filter(|access| access.is_store == are_writers);
        accesses.map(|access| access.actor).chain(is_filled.then_some(Actor::Device)).collect()
    }

    fn named(&self, cell: usize) -> Option<Named> {
        self.layout().name(self.layout().address_of(cell))
    }

    /// For each context, the variable that it stores and that most often held the index that it went on to use.
    fn indices(&self, array: &Array, played: &[Played]) -> Vec<(Named, Actor)> {
        let (mut loads, mut votes) = (BTreeMap::new(), BTreeMap::<_, usize>::new());
        for (actor, event) in
            played.iter().flat_map(|step| step.events.iter().map(|event| (step.actor, event)))
        {
            let What::Access { address, is_store, value, .. } = event.what else { continue };
            let Some(index) = array.index_of(address) else {
                loads.extend((!is_store).then_some(((actor, address), value.bits)));
                continue;
            };
            let matching = loads
                .iter()
                .filter(|own| own.0.0 == actor && [u64::from(index), address].contains(own.1));
            matching.for_each(|own| *votes.entry(*own.0).or_default() += 1);
        }
        let stores = |actor: Actor, address: u64| {
            self.layout()
                .object_at(address)
                .is_some_and(|object| self.users_of(object, true).contains(&actor))
        };
        let mut votes: Vec<_> =
            votes.into_iter().filter(|((actor, address), _)| stores(*actor, *address)).collect();
        votes.sort_by_key(|own| std::cmp::Reverse(own.1));
        let mut indices = Vec::<(Named, Actor)>::new();
        for (named, actor) in votes
            .into_iter()
            .filter_map(|((actor, address), _)| Some((self.layout().name(address)?, actor)))
        {
            let is_new = indices.len() < 2
                && named.array.is_none()
                && indices.iter().all(|own| own.0 != named && own.1 != actor);
            indices.extend(is_new.then_some((named, actor)));
        }
        indices
    }
}

impl ProgramStage {
    /// `sample` is a longer run, from which the ring's indices are told.
    pub fn new(
        mut machine: Machine,
        start: State,
        cell: Option<usize>,
        runs: [&[Choice]; 2],
        ending: Option<Fault>,
        tree: &Tree,
    ) -> Self {
        let [played, sample] = runs.map(|schedule| machine.play(&start, schedule));
        let whole = &machine.harness;
        let focus = cell.map(|cell| whole.atlas.at(cell).object);
        let [writers, readers] = [true, false].map(|are_writers| {
            focus.map(|object| machine.users_of(object, are_writers)).unwrap_or_default()
        });
        let runnable =
            whole.handlers.members(whole.handlers.those(|handler| !handler.is_a_callback()));
        let runnable: Vec<_> = runnable.map(|(number, _)| Actor::Handler(number as u8)).collect();
        let users = writers
            .union(&readers)
            .copied()
            .filter(|actor| !matches!(actor, Actor::Handler(_)) || runnable.contains(actor));
        let acting: BTreeSet<_> = played.iter().map(|step| step.actor).collect();
        let mut cast = vec![Actor::Main];
        for actor in acting
            .iter()
            .copied()
            .chain(users)
            .chain(runnable.iter().copied().filter(|_| focus.is_none()))
        {
            let has_room = cast.len() < MOST_CONTEXTS || acting.contains(&actor);
            cast.extend((!cast.contains(&actor) && has_room).then_some(actor));
        }
        cast.sort();
        let producer =
            writers.into_iter().rfind(|actor| cast.contains(actor)).unwrap_or(cast[cast.len() - 1]);
        let consumer = readers
            .into_iter()
            .chain(cast.clone())
            .find(|actor| *actor != producer && cast.contains(actor))
            .unwrap_or(Actor::Main);

        let is_a_ring = whole.queue.is_some() || matches!(ending, Some(Fault::Stray(_)));
        let pieces = focus
            .iter()
            .flat_map(|&object| whole.atlas.pieces_in(machine.layout().cells_of(object)));
        let array = pieces
            .filter(|piece| piece.array.is_some())
            .take(1)
            .find_map(|piece| machine.named(piece.cells.start)?.array)
            .filter(|array| is_a_ring && (2..=MOST_SLOTS).contains(&array.count));
        let indices = array
            .as_ref()
            .map(|array| {
                machine.indices(array, if sample.len() > played.len() { &sample } else { &played })
            })
            .unwrap_or_default();

        let is_in_view = |object: &usize| {
            machine
                .accesses_to(*object)
                .any(|access| access.actor != Actor::Main && cast.contains(&access.actor))
        };
        let objects =
            focus.into_iter().chain((0..machine.program.layout.objects.len()).filter(is_in_view));
        let pieces = objects
            .flat_map(|object| whole.atlas.pieces_in(machine.layout().cells_of(object)))
            .filter(|piece| piece.array.is_none());
        let mut variables = Vec::new();
        for named in pieces
            .filter_map(|piece| machine.named(piece.cells.start))
            .chain(indices.iter().map(|own| own.0.clone()))
        {
            variables.extend(
                (variables.len() < MOST_VARIABLES
                    && !variables.contains(&named)
                    && !named.name.contains("__"))
                .then_some(named),
            );
        }
        let lines = |actor: Actor| {
            let accesses = focus.into_iter().flat_map(|object| machine.accesses_to(object));
            let own = accesses
                .filter(|access| {
                    access.actor == actor && (played.is_empty() || actor != Actor::Main)
                })
                .map(|access| whole.inventory.location(access.node));
            let entry = whole
                .handlers
                .all
                .iter()
                .enumerate()
                .filter(|own| Actor::Handler(own.0 as u8) == actor)
                .map(|own| {
                    machine.program.functions[own.1.function]
                        .locations
                        .iter()
                        .flatten()
                        .next()
                        .cloned()
                });
            (
                actor,
                own.chain(entry)
                    .map(|location| Event { what: What::Barrier, location, is_visible: true })
                    .collect(),
            )
        };
        let panes = Panes::new(
            tree,
            &machine.program,
            cast.iter().copied().filter(|&actor| actor != Actor::Device).map(lines).collect(),
            &played,
        );
        let ending = ending.map(|fault| (runs[0].to_vec(), fault));
        Self {
            machine,
            start,
            cast,
            sides: [producer, consumer],
            cell,
            array,
            indices,
            variables,
            panes,
            ending,
        }
    }

    fn ring(&self, array: &Array, state: &State, harm: Option<&Fault>) -> Ring {
        let (layout, queue) = (self.machine.layout(), self.machine.harness.queue.as_ref());
        let slot = |index: u32| {
            let address = array.start + u64::from(index * array.stride);
            let is_waiting = layout
                .cell(address)
                .zip(queue)
                .and_then(|(cell, queue)| queue.is_waiting(&state.world.notes.ledger, cell));
            let value = layout
                .name(address)
                .map(|named| value_in(&self.machine, &named, state).bits)
                .filter(|&value| is_waiting.is_some() || value != 0);
            let state =
                if is_waiting == Some(true) { SlotState::Published } else { SlotState::Free };
            Slot {
                state,
                bytes: None,
                colour: value.map(|value| item_colour(1 + value as usize % 97)),
                label: value
                    .filter(|&value| value < 10_000)
                    .map_or(String::new(), |value| value.to_string()),
            }
        };
        let pointer = |(named, owner): &(Named, Actor)| {
            let value = value_in(&self.machine, named, state).bits;
            let slot = if named.is_pointer {
                value.saturating_sub(array.start) / u64::from(array.stride.max(1))
            } else {
                value
            };
            Pointer {
                is_past_the_end: slot >= array.count.into(),
                ..Pointer::new(
                    &named.name,
                    slot.min(u16::MAX.into()) as u16,
                    *owner == self.sides[0],
                    *owner,
                )
            }
        };
        let dma = &state.world.chip.devices.dma;
        let hardware = (dma.size > 0 && self.sides[0] == Actor::Device)
            .then(|| Pointer::new("DMA", dma.position, true, Actor::Device));
        let slots: Vec<_> = (0..array.count).map(slot).collect();
        let waiting = slots.iter().filter(|slot| slot.state == SlotState::Published).count() as u16;
        let ring = Ring::new(
            &array.name,
            slots,
            self.indices.iter().map(pointer).chain(hardware).collect(),
            waiting,
        );
        Ring { centre: harm.map_or(ring.centre.clone(), Centre::of_fault), ..ring }
    }

    /// The variable, or the fields of its struct, and then the copy that a context is making of it.
    fn rows(&self, cell: usize, past: &[Played], is_wrong: bool) -> Vec<ByteRow> {
        let after = |steps: usize| past[..steps].last().map_or(&self.start, |step| &step.after);
        let (last, state, before) =
            (past.last(), after(past.len()), after(past.len().saturating_sub(1)));
        let (layout, atlas) = (self.machine.layout(), &self.machine.harness.atlas);
        let toucher = |cell: usize| {
            let covers = |event: &Event| matches!(event.what, What::Access { address, size, .. } if (address..address + size as u64).contains(&layout.address_of(cell)));
            last.filter(|last| last.events.iter().any(covers)).map(|last| last.actor)
        };
        let row = |name: String, cells: &Span, value: Value, known: u8, is_wrong: bool| {
            let byte = |at: usize| {
                let is_known = known >> at & 1 == 1;
                Byte {
                    value: if is_known { value.cell(at).byte().to_string() } else { "?".into() },
                    colour: None,
                    touched_by: toucher(cells.start + at).filter(|_| is_known),
                }
            };
            let whole = self
                .machine
                .named(cells.start)
                .filter(|_| known.count_ones() as usize >= cells.len());
            ByteRow {
                name,
                bytes: (0..cells.len()).rev().map(byte).collect(),
                value: whole.map_or("?".into(), |named| number_shown(layout, &named, value)),
                is_wrong,
            }
        };
        let piece = atlas.at(cell);
        let pieces = atlas.pieces_in(piece.record.clone().unwrap_or(piece.cells.clone()));
        let first = pieces
            .iter()
            .position(|own| own.cells == piece.cells)
            .unwrap_or(0)
            .min(pieces.len().saturating_sub(MOST_ROWS));
        let own = pieces[first..].iter().take(MOST_ROWS).filter_map(|own| {
            Some(row(
                self.machine.named(own.cells.start)?.name,
                &own.cells,
                state.world.memory.read(own.cells.clone()),
                u8::MAX,
                false,
            ))
        });
        let copy = |actor: Actor| format!("{}'s copy", self.machine.harness.name(actor));
        let reading = state
            .world
            .splits
            .iter()
            .find(|split| !split.is_store && split.first == piece.cells.start);
        let reading = reading.map(|split| {
            row(
                copy(state.world.chip.cpu.stack()[usize::from(split.depth)]),
                &piece.cells,
                split.value,
                split.made,
                false,
            )
        });
        let finished = last
            .filter(|last| pieces.len() == 1 && last.events.iter().any(|event| event.is_visible))
            .and_then(|last| {
                let mut splits = before
                    .world
                    .splits
                    .iter()
                    .filter(|split| !split.is_store && split.first == piece.cells.start);
                let split = splits.find(|split| {
                    usize::from(split.depth) == before.handlers.len() && last.interrupted.is_none()
                })?;
                let now = state.world.memory.read(piece.cells.clone());
                let source = |at: usize| {
                    if split.made >> at & 1 == 1 { split.value.cell(at) } else { now.cell(at) }
                };
                Some(row(
                    copy(last.actor),
                    &piece.cells,
                    Value::of_cells((0..piece.cells.len()).map(source)),
                    u8::MAX,
                    is_wrong,
                ))
            });
        own.chain(reading.or(finished)).collect()
    }

    fn buttons(&self, state: &State) -> Vec<(Choice, String)> {
        let button = |&actor: &Actor| match actor {
            Actor::Main => (Choice::Main, "Step main".into()),
            Actor::Handler(handler) if state.running() == actor => {
                (Choice::Run(handler), format!("Continue {}", self.machine.harness.name(actor)))
            }
            Actor::Handler(handler) => {
                (Choice::Run(handler), format!("Fire {}", self.machine.harness.name(actor)))
            }
            Actor::Device => (Dma::WRITES, "DMA writes".into()),
        };
        self.cast.iter().map(button).collect()
    }
}

impl Staging for ProgramStage {
    fn scene(&mut self, schedule: &[Choice], cursor: usize) -> Scene {
        let played = self.machine.play(&self.start, schedule);
        let past = &played[..cursor.min(played.len())];
        let (last, state, machine) =
            (past.last(), past.last().map_or(&self.start, |last| &last.after), &self.machine);
        let ending = self.ending.as_ref().filter(|(run, _)| *run == schedule[..past.len()]);
        let stop = last.and_then(|last| last.stop.clone()).map(|stop| stop.cause);
        let (harm, words) = match ending.map(|(_, fault)| Cause::Fault(fault.clone())).or(stop) {
            Some(Cause::Fault(fault)) => (Some(fault.clone()), Some(fault.to_string())),
            Some(Cause::Refused(words)) => (None, Some(words)),
            Some(Cause::Doubt(what)) => (None, Some(format!("It comes to {what}."))),
            None => (None, None),
        };
        let figure = match (&self.array, self.cell) {
            (Some(array), _) => Figure::Ring(self.ring(array, state, harm.as_ref())),
            (_, Some(cell)) => {
                Figure::Bytes(self.rows(cell, past, matches!(harm, Some(Fault::TornValue(_)))))
            }
            _ => Figure::None,
        };
        let variable = |named: &Named| {
            let touches =
                |event: &Event| event.access().is_some_and(|own| named.addresses.contains(&own.0));
            let writers = machine
                .layout()
                .object_at(named.addresses.start)
                .map(|object| machine.users_of(object, true))
                .unwrap_or_default();
            let (owner, touched_by) = (
                writers.first().copied().filter(|_| writers.len() == 1),
                last.filter(|last| last.events.iter().any(touches)).map(|last| last.actor),
            );
            Variable {
                name: named.name.clone(),
                value: number_shown(machine.layout(), named, value_in(machine, named, state)),
                owner,
                touched_by,
            }
        };
        let sentence = [
            last.map_or("Nothing has run yet.".into(), |last| tell(machine, last)),
            words.clone().unwrap_or_default().replace('`', ""),
        ];
        let [producer, consumer] = self.sides;
        let is_marked = |address| {
            machine
                .layout()
                .object_at(address)
                .is_some_and(|object| machine.harness.is_among(object, &machine.harness.stepped))
        };
        Scene {
            picture: Picture {
                figure,
                producer,
                consumer,
                badges: badges(machine, &self.cast, state, last.map(|last| last.actor)),
                offered: None,
                shown: None,
                travel: None,
                port: None,
            },
            variables: self.variables.iter().map(variable).collect(),
            memory: Vec::new(),
            went_in: Vec::new(),
            came_out: Vec::new(),
            code: self.panes.code(machine, past, |actor| {
                if actor == Actor::Main { "" } else { "interrupt handler" }.into()
            }),
            timeline: timeline(machine, &played, past.len(), is_marked),
            actor: last.map(|last| last.actor),
            sentence: sentence.join(" ").trim().into(),
            has_fault: words.is_some(),
            copies: Vec::new(),
            rules: Vec::new(),
            moves: moves(
                machine,
                state,
                last.is_some_and(|last| last.stop.is_some()),
                self.buttons(state),
            ),
        }
    }
}
