//! The variables that a search keeps the values of. Any other may hold anything.

use super::scale::{SMALL, scaled};
use crate::report::Rule;
use crate::whole::chip::{Facts, Handler};
use crate::whole::inventory::{Access, AccessId, Bytes, Inventory, Place};
use crate::whole::rules::{Queue, Window};
use std::collections::BTreeSet;
use std::rc::Rc;

/// Enough values for a flag or a small state machine, for a byte, and for the most that is worth trying.
const FEW: u32 = 18;
const BYTE: u32 = 260;
const MOST: u32 = 1_100;

#[derive(Clone)]
pub struct Slice {
    /// The program, or a copy of it with a smaller queue.
    pub facts: Rc<Facts>,
    pub slots: Option<usize>,
    /// What the windows and the queue are on.
    pub watched: BTreeSet<Place>,
    /// Variables, or fields of them.
    pub kept: BTreeSet<Bytes>,
    /// How many values each kept variable may have before they are widened.
    pub limit: u32,
    /// The rule that a proof on this slice comes under.
    pub rule: Rule,
}

/// The variables that these accesses are to, and all that those are worked out from.
fn with_their_sources(
    inventory: &Inventory,
    accesses: impl IntoIterator<Item = AccessId>,
) -> BTreeSet<Bytes> {
    let is_data = |id: AccessId| {
        !inventory.accesses[id].bytes.extent.is_exact()
            || matches!(inventory.accesses[id].place(), Place::Register(_))
    };
    let (sources, _) = inventory.flow.sources(accesses.into_iter().map(|id| id as u32), is_data);
    sources.into_iter().filter(|&id| !is_data(id)).map(|id| inventory.accesses[id].bytes).collect()
}

impl Slice {
    /// The indices alone; then the flags that the handlers test or set too; then the thing's own values.
    pub fn all(
        inventory: &Rc<Inventory>,
        windows: &[Window],
        queue: Option<&Queue>,
        takes_shortcuts: bool,
    ) -> Vec<Self> {
        // No run calls a callback, so none can show what it does to the switches.
        if inventory.switchers & inventory.handlers.those(Handler::is_a_callback) != 0 {
            return Vec::new();
        }
        let of_queue =
            queue.into_iter().flat_map(|queue| queue.fills.iter().chain(&queue.takes)).copied();
        let ends: Vec<_> =
            windows.iter().flat_map(|window| window.accesses).chain(of_queue).collect();
        let watched: BTreeSet<_> = ends.iter().map(|&id| inventory.accesses[id].place()).collect();
        let all =
            || watched.iter().flat_map(|&place| inventory.accesses_to(place)).map(|(id, _)| id);
        let mut indices =
            with_their_sources(inventory, all().flat_map(|id| inventory.address_sources(id)));
        indices.extend(queue.into_iter().flat_map(|queue| &queue.indices));

        let handlers = watched.iter().fold(0, |all, &place| all | inventory.users(place));
        let is_a_guard = |&(id, load): &(AccessId, &Access)| {
            let is_watched =
                ends.iter().any(|&end| inventory.accesses[end].bytes.overlaps(load.bytes));
            let is_theirs = inventory.users(load.place()) & handlers != 0 && !is_watched;
            let is_small = load.value.bounds(load.bytes.width(), false).1 <= BYTE.into();
            is_theirs
                && is_small
                && !load.is_store
                && load.bytes.extent.is_exact()
                && inventory.flow.demand(id).tested != 0
        };
        let guards =
            inventory.accesses.iter().enumerate().filter(is_a_guard).map(|(_, load)| load.bytes);
        let guarded: BTreeSet<_> = indices.iter().copied().chain(guards).collect();
        let is_mains_state = |&(id, load): &(AccessId, &Access)| {
            let (low, high) = load.value.bounds(load.bytes.width(), false);
            !load.is_store
                && load.bytes.extent.is_exact()
                && high - low < 4
                && inventory.flow.demand(id).tested != 0
        };
        let states = inventory
            .accesses
            .iter()
            .enumerate()
            .filter(is_mains_state)
            .map(|(_, load)| load.bytes)
            .take(4);
        let valued: BTreeSet<_> = guarded
            .iter()
            .copied()
            .chain(with_their_sources(inventory, all()))
            .chain(states)
            .collect();

        let slice = |kept: &BTreeSet<Bytes>, limit, rule| Self {
            facts: inventory.facts.clone(),
            slots: None,
            watched: watched.clone(),
            kept: kept.clone(),
            limit,
            rule,
        };
        let Some(queue) = queue else {
            return vec![
                slice(&guarded, FEW, Rule::HandedOver),
                slice(&valued, BYTE, Rule::Searched),
                slice(&valued, MOST, Rule::Searched),
            ];
        };
        let limit = (2 * queue.slots() as u32 + 2).clamp(BYTE, MOST);
        let mut slices = vec![slice(&indices, limit, Rule::HandedOver)];
        slices.extend((guarded != indices).then(|| slice(&guarded, limit, Rule::HandedOver)));
        let with_other_fields = guarded.iter().map(|bytes| inventory.memory.all_of(bytes.place()));
        let with_other_fields: BTreeSet<_> = with_other_fields.collect();
        let is_a_field =
            |bytes: &Bytes| inventory.memory.all_of(bytes.place()).extent.high >= bytes.size;
        slices.extend(
            guarded
                .iter()
                .any(is_a_field)
                .then(|| slice(&with_other_fields, limit, Rule::HandedOver)),
        );
        if let Some(facts) = scaled(inventory, queue).filter(|_| takes_shortcuts) {
            let small = slices.iter().map(|slice| Self {
                facts: facts.clone(),
                slots: Some(SMALL),
                limit: BYTE,
                ..slice.clone()
            });
            slices = small.chain(slices.clone()).collect();
        }
        slices
    }
}
