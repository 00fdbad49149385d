//! What only a whole program's scenes have: the variable in focus byte by byte, or an array's own values.

use crate::explain::{Moment, Subject, Told, View, number_shown, value_in};
use crate::model::{Event, Span};
use crate::program::Array;
use crate::run::Value;
use crate::whole::machine::{Machine, Played, State, Whole};
use ringside_scene::{Byte, ByteRow, Figure, Scene, Slot, SlotState};
use ringside_scheduler::device::Dma;
use ringside_scheduler::{Actor, Choice, Fault, item_colour};

const MOST_ROWS: usize = 3;
/// A larger number does not fit in a slot.
const LARGEST_LABEL: u64 = 9_999;
/// A bit for each byte of a value.
const ALL_KNOWN: u8 = u8::MAX;

/// What the stage is about.
pub struct Focus {
    pub cell: Option<usize>,
    /// The harmful run, if there is one, and what it is told as. Most end in no fault of their own.
    pub run: Vec<Choice>,
    pub fault: Option<Fault>,
}

impl Subject for Focus {
    type Harness = Whole;

    fn harm(&self, _: &mut Machine, _: &State, past: &[Played]) -> Result<Option<Fault>, String> {
        let is_that_run = past.iter().map(|step| &step.choice).eq(&self.run);
        match self.fault.clone().filter(|_| is_that_run) {
            Some(fault) => Ok(Some(fault)),
            None => past.last().map_or(Ok(None), Played::fault),
        }
    }

    fn refitted(machine: &mut Machine, start: &State, earlier: &[Choice]) -> Vec<Vec<Choice>> {
        machine.refitted(start, earlier)
    }

    fn slots(&self, moment: &Moment<'_, Self>, array: &Array) -> (Vec<Slot>, u16) {
        let (machine, state) = (moment.machine, moment.state());
        let slot = |index: u32| {
            let address = array.start + u64::from(index * array.stride);
            let in_a_queue = machine.layout().cell(address).zip(machine.harness.queue.as_ref());
            // A slot that was never filled has no answer.
            let is_waiting = in_a_queue
                .and_then(|(cell, queue)| queue.is_waiting(&state.world.notes.ledger, cell));
            let value =
                machine.layout().name(address).map(|named| value_in(machine, &named, state).bits);
            let value = value.filter(|&value| is_waiting.is_some() || value != 0);
            let label =
                value.filter(|&value| value <= LARGEST_LABEL).map(|value| value.to_string());
            Slot {
                state: if is_waiting == Some(true) {
                    SlotState::Published
                } else {
                    SlotState::Free
                },
                bytes: None,
                colour: value.map(|value| item_colour(1 + value as usize % 97)),
                label: label.unwrap_or_default(),
            }
        };
        let slots: Vec<_> = (0..array.count).map(slot).collect();
        let waiting = slots.iter().filter(|slot| slot.state == SlotState::Published).count();
        (slots, waiting as u16)
    }

    fn is_marked(&self, moment: &Moment<'_, Self>, address: u64) -> bool {
        let whole = &moment.machine.harness;
        let object = moment.machine.layout().object_at(address);
        object.is_some_and(|object| whole.is_among(object, &whole.stepped))
    }

    fn role_of(&self, _: &View, actor: Actor) -> &'static str {
        if actor == Actor::Main { "" } else { "interrupt handler" }
    }

    fn buttons(&self, moment: &Moment<'_, Self>) -> Vec<(Choice, String)> {
        let button = |&actor: &Actor| match actor {
            Actor::Main => (Choice::Main, "Step main".into()),
            Actor::Handler(handler) => {
                let verb = if moment.state().running() == actor { "Continue" } else { "Fire" };
                (Choice::Run(handler), format!("{verb} {}", moment.machine.harness.name(actor)))
            }
            Actor::Device => (Dma::WRITES, "DMA writes".into()),
        };
        moment.view.cast.iter().map(button).collect()
    }

    fn complete(&self, moment: &Moment<'_, Self>, scene: &mut Scene) {
        if let Some(cell) = self.cell.filter(|_| moment.view.ring.is_none()) {
            scene.picture.figure = Figure::Bytes(moment.rows(cell));
        }
    }
}

impl Moment<'_, Focus> {
    /// The variable, or the fields of its struct, and then the copy that a context is making of it.
    fn rows(&self, cell: usize) -> Vec<ByteRow> {
        let atlas = &self.machine.harness.atlas;
        let piece = atlas.at(cell);
        let fields = atlas.pieces_in(piece.record.clone().unwrap_or(piece.cells.clone()));
        let position = fields.iter().position(|field| field.cells == piece.cells).unwrap_or(0);
        let first = position.min(fields.len().saturating_sub(MOST_ROWS));
        let shown = fields[first..].iter().take(MOST_ROWS).filter_map(|field| {
            let name = self.machine.named(field.cells.start)?.name;
            let value = self.state().world.memory.read(field.cells.clone());
            Some(self.row(name, &field.cells, value, ALL_KNOWN))
        });
        let finished = || self.finished_copy(&piece.cells).filter(|_| fields.len() == 1);
        shown.chain(self.partial_copy(&piece.cells).or_else(finished)).collect()
    }

    fn row(&self, name: String, cells: &Span, value: Value, known: u8) -> ByteRow {
        let layout = self.machine.layout();
        let byte = |at: usize| {
            let covers_it = |event: &Event| event.covers(layout.address_of(cells.start + at));
            let is_known = known >> at & 1 == 1;
            Byte {
                value: if is_known { value.cell(at).byte().to_string() } else { "?".into() },
                colour: None,
                touched_by: self.actor_who(covers_it).filter(|_| is_known),
            }
        };
        let is_whole = known.count_ones() as usize >= cells.len();
        let named = self.machine.named(cells.start).filter(|_| is_whole);
        ByteRow {
            name,
            bytes: (0..cells.len()).rev().map(byte).collect(),
            value: named.map_or("?".into(), |named| number_shown(layout, &named, value)),
            is_wrong: false,
        }
    }

    fn copy_row(&self, reader: Actor, cells: &Span, value: Value, known: u8) -> ByteRow {
        self.row(format!("{}'s copy", self.machine.harness.name(reader)), cells, value, known)
    }

    /// The bytes that have been loaded so far.
    fn partial_copy(&self, cells: &Span) -> Option<ByteRow> {
        let world = &self.state().world;
        let load =
            world.splits.iter().find(|split| !split.is_store && split.first == cells.start)?;
        let reader = world.chip.cpu.stack()[usize::from(load.depth)];
        Some(self.copy_row(reader, cells, load.value, load.made))
    }

    /// The copy whose last byte the latest step has loaded.
    fn finished_copy(&self, cells: &Span) -> Option<ByteRow> {
        let reader = self.actor_who(|event| event.is_visible)?;
        self.past.last().filter(|last| last.interrupted.is_none())?;
        let before = self.state_after(self.past.len() - 1);
        let load = before.world.splits.iter().find(|split| {
            let is_the_readers = usize::from(split.depth) == before.handlers.len();
            !split.is_store && split.first == cells.start && is_the_readers
        })?;
        let now = self.state().world.memory.read(cells.clone());
        let byte =
            |at: usize| if load.made >> at & 1 == 1 { load.value.cell(at) } else { now.cell(at) };
        let value = Value::of_cells((0..cells.len()).map(byte));
        let is_wrong = matches!(self.fault, Some(Fault::TornValue(_)));
        Some(ByteRow { is_wrong, ..self.copy_row(reader, cells, value, ALL_KNOWN) })
    }
}
