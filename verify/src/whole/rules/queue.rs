//! An array that is used as a queue, as its indices show: each side moves its own on, and the reader looks at how far the writer has come.

use super::{Caveat, Kind, Proviso, Window};
use crate::program::{Op, Operand};
use crate::whole::chip::Filling;
use crate::whole::inventory::{Access, AccessId, Bytes, Form, Inventory, Place};
use ringside_scheduler::Actor;
use std::collections::BTreeSet;
use std::ops::Range;

#[derive(Clone)]
pub struct Queue {
    pub cells: Range<usize>,
    /// How many cells a slot has.
    pub stride: usize,
    pub fills: Vec<AccessId>,
    pub takes: Vec<AccessId>,
    /// The stores by which either side throws away whatever waits.
    pub discards: Vec<AccessId>,
    /// The writer's index, the reader's, and any count that both keep.
    pub indices: BTreeSet<Bytes>,
    /// The writer looks at how far the reader has come, and leaves unread items alone.
    pub waits_for_room: bool,
    pub is_dma: bool,
}

impl Queue {
    pub fn slots(&self) -> usize {
        self.cells.len() / self.stride
    }

    pub fn index_accesses<'a>(
        &'a self,
        inventory: &'a Inventory,
    ) -> impl Iterator<Item = (AccessId, &'a Access)> + Clone {
        self.indices.iter().flat_map(|index| {
            inventory.accesses_to(index.place()).filter(|(_, access)| access.bytes.overlaps(*index))
        })
    }

    /// Whether the window is part of how the queue works, so that what comes of it is judged by the items.
    /// That is so of an index that is stored beside something else, and of one that is loaded beside an item.
    pub fn accounts_for(&self, window: &Window, inventory: &Inventory) -> bool {
        let ends = window.accesses;
        let has_an_index =
            ends.iter().any(|&id| self.indices.contains(&inventory.accesses[id].bytes));
        let are_stores = ends.iter().all(|&id| inventory.accesses[id].is_store);
        let are_loads = ends.iter().all(|&id| !inventory.accesses[id].is_store);
        let has_an_item = ends.iter().any(|id| self.takes.contains(id));
        window.kind == Kind::Pair && has_an_index && (are_stores || are_loads && has_an_item)
    }

    /// The search takes a lock to hold, though absent code that is called inside it may have undone it.
    pub fn doubtful_lock(&self, inventory: &Inventory) -> Option<Caveat> {
        let indices = self.index_accesses(inventory);
        let slots = self.fills.iter().chain(&self.takes).map(|&id| &inventory.accesses[id]);
        slots.chain(indices.map(|(_, access)| access)).find_map(|access| {
            let (_, call) = inventory.openness(access).if_unmasked?;
            Some((Proviso::LeavesInterruptsOff(call), [access.node; 2]))
        })
    }

    pub fn of(inventory: &Inventory, place: Place) -> Option<Self> {
        let (facts, Place::Global(object)) = (&inventory.facts, place) else { return None };
        let accesses =
            || inventory.shared_accesses(place).filter(|(_, access)| access.form != Form::Opaque);
        if inventory.fillings.get(&place) == Some(&Filling::Circular) {
            let takes =
                accesses().filter(|(_, access)| !access.is_store).map(|(id, _)| id).collect();
            let (cells, (fills, discards, indices)) =
                (facts.program.layout.cells_of(object), Default::default());
            return Some(Self {
                cells,
                stride: 1,
                fills,
                takes,
                discards,
                indices,
                waits_for_room: false,
                is_dma: true,
            });
        }
        let indexed = |are_stores: bool| -> Vec<_> {
            let elements = accesses().filter(|(_, access)| {
                access.is_store == are_stores && !access.bytes.extent.is_exact()
            });
            elements.filter_map(|(id, access)| Some((id, access, cursor(inventory, id)?))).collect()
        };
        let (stores, loads) = (indexed(true), indexed(false));
        let (&(_, fill, written), &(_, take, read)) =
            stores.iter().find_map(|store @ (_, fill, written)| {
                let is_its_reader = |(_, take, read): &&(_, &Access, Bytes)| {
                    take.actor != fill.actor && read != written && take.bytes.overlaps(fill.bytes)
                };
                Some((store, loads.iter().find(is_its_reader)?))
            })?;
        let piece = facts.atlas.at(facts
            .program
            .layout
            .cells_of(object)
            .nth(fill.bytes.extent.low as usize)?);
        let is_a_count = |bytes: &Bytes| {
            [fill.actor, take.actor].iter().all(|&actor| is_moved_on(inventory, *bytes, actor))
        };
        let counts: Vec<_> = tested(inventory, take.actor)
            .filter(is_a_count)
            .filter(|bytes| ![written, read].contains(bytes))
            .collect();
        let looks_at = |actor: Actor, index: Bytes| {
            tested(inventory, actor).any(|bytes| bytes == index || counts.contains(&bytes))
        };
        let by_cursor = |all: &[(AccessId, &Access, Bytes)], index: Bytes| {
            all.iter().filter(|(.., cursor)| *cursor == index).map(|(id, ..)| *id).collect()
        };
        let is_a_discard = |&(id, store): &(AccessId, &Access)| {
            let is_a_constant = matches!(
                inventory.graph.op(store.node),
                Op::Store { value: Operand::Constant(_), .. }
            );
            let skips_ahead =
                store.bytes == read && !is_a_constant && !follows_from_itself(inventory, id);
            let by_the_reader =
                store.actor == take.actor && (store.bytes == written || skips_ahead);
            let by_the_writer = store.actor == fill.actor && store.bytes == read && is_a_constant;
            store.is_store && (by_the_reader || by_the_writer)
        };
        let index_accesses =
            inventory.shared_accesses(written.place()).chain(inventory.accesses_to(read.place()));
        looks_at(take.actor, written).then_some(Self {
            cells: piece.array.clone()?,
            stride: piece.stride.max(1),
            fills: by_cursor(&stores, written),
            takes: by_cursor(&loads, read),
            discards: index_accesses.filter(is_a_discard).map(|(id, _)| id).collect(),
            waits_for_room: looks_at(fill.actor, read) && !is_moved_on(inventory, read, fill.actor),
            indices: [written, read].into_iter().chain(counts).collect(),
            is_dma: false,
        })
    }
}

/// The variable that an access's address is worked out from, and that the same context moves on.
fn cursor(inventory: &Inventory, access: AccessId) -> Option<Bytes> {
    let actor = inventory.accesses[access].actor;
    let mut sources =
        inventory.address_sources(access).into_iter().map(|id| inventory.accesses[id].bytes);
    sources.find(|&bytes| bytes.is_one_location() && is_moved_on(inventory, bytes, actor))
}

fn is_moved_on(inventory: &Inventory, bytes: Bytes, actor: Actor) -> bool {
    let mut accesses = inventory.accesses_to(bytes.place());
    accesses.any(|(id, store)| {
        store.is_store
            && (store.bytes, store.actor) == (bytes, actor)
            && follows_from_itself(inventory, id)
    })
}

fn follows_from_itself(inventory: &Inventory, store: AccessId) -> bool {
    let is_a_load = |id: AccessId| {
        !inventory.accesses[id].is_store
            && !matches!(inventory.accesses[id].place(), Place::Local(_))
    };
    let (sources, _) = inventory.flow.sources([store as u32], is_a_load);
    sources
        .into_iter()
        .any(|id| is_a_load(id) && inventory.accesses[id].bytes == inventory.accesses[store].bytes)
}

/// The shared variables that a context tests.
fn tested(inventory: &Inventory, actor: Actor) -> impl Iterator<Item = Bytes> {
    let accesses = inventory.shared.iter().flat_map(|&place| inventory.accesses_to(place));
    let is_tested = move |&(id, load): &(AccessId, &Access)| {
        !load.is_store
            && load.actor == actor
            && load.bytes.is_one_location()
            && inventory.flow.demand(id).tested != 0
    };
    accesses.filter(is_tested).map(|(_, load)| load.bytes)
}
