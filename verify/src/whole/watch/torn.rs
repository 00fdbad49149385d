//! A number that the CPU moves in parts, with another context in between.

use super::{Blame, between, overlap, zero_test};
use crate::explain::number_shown;
use crate::model::{Span, Split};
use crate::run::{Cause, Site, Value};
use crate::whole::Bus;
use ringside_sim::interleaving::scheduler::Fault;

/// After this many stores in one gap, a reading is given the benefit of the doubt.
const MOST_HELD: usize = 64;

/// What has been stored while the context at `depth` was part of the way through an access.
#[derive(Clone, Default)]
pub struct Intrusion {
    pub depth: u8,
    /// The bytes that may have changed, among those that it had moved and those that it had not, as bits.
    made: u8,
    rest: u8,
    /// Each value that the variable has had meanwhile.
    held: Vec<u64>,
    /// How far updates have moved it in all.
    drift: u64,
}

impl Intrusion {
    pub fn write_key(&self, key: &mut Vec<u8>) {
        key.extend([self.depth, self.made, self.rest]);
    }
}

fn cells_of(split: &Split) -> Span {
    split.first..split.first + split.size
}

/// The bytes in which two values may differ, as bits.
fn differences(a: Value, b: Value, size: usize) -> u8 {
    (0..size).filter(|&at| a.cell(at).may_differ(b.cell(at))).fold(0, |all, at| all | 1 << at)
}

impl Bus<'_> {
    fn own_intrusion(&mut self) -> Option<Intrusion> {
        let (depth, intrusions) = (self.pace.depth as u8, &mut self.world.notes.watch.intrusions);
        intrusions.iter().position(|own| own.depth == depth).map(|at| intrusions.remove(at))
    }

    fn reads_as(&self, span: &Span, value: Value) -> String {
        let layout = &self.setting.layout;
        let named =
            layout.name(layout.address_of(span.start)).filter(|_| !self.setting.is_abstract);
        named.map_or(String::new(), |named| number_shown(layout, &named, value))
    }

    pub(super) fn load_whole(&mut self, span: Span, value: &mut Value, site: Site<'_>) {
        let intrusion = self.own_intrusion();
        let is_new = |own: &Intrusion| {
            self.setting.is_abstract
                || own.held.len() < MOST_HELD && !own.held.contains(&value.bits)
        };
        let is_half_stored = |split: &&Split| {
            let changed = differences(split.previous, split.value, split.size);
            split.is_store
                && overlap(&cells_of(split), &span)
                && changed & split.made != 0
                && changed & !split.made != 0
        };
        let torn_at = match self.world.splits.iter().find(is_half_stored) {
            Some(split) => split.site,
            None if intrusion.is_some_and(|own| own.made != 0 && own.rest != 0 && is_new(&own)) => {
                site.number()
            }
            None => return,
        };
        let (function, at) = site.innermost();
        if zero_test::forgives(function, at, *value) {
            return;
        }
        let (name, place, reading) = (
            self.name_of(span.start),
            between(site, torn_at, torn_at),
            self.reads_as(&span, *value),
        );
        let words = format!(
            "{name} can be torn: with an interrupt {place}, it reads as {reading}, a value that it never held."
        );
        self.taint(
            value,
            span.len(),
            Blame { from: torn_at, to: torn_at, cell: span.start },
            Fault::TornValue(words),
        );
    }

    /// `true` if it lands inside another context's store, whose end will show whether harm was done.
    pub(super) fn store_whole(
        &mut self,
        span: Span,
        previous: Value,
        value: Value,
        is_update: bool,
        site: Site<'_>,
    ) -> Result<bool, Cause> {
        let (world, mut is_inside_a_store) = (&mut *self.world, false);
        for split in world.splits.iter().filter(|split| overlap(&cells_of(split), &span)) {
            let after = world.memory.read(cells_of(split));
            let old = |cell: usize| {
                if span.contains(&cell) {
                    previous.cell(cell - span.start)
                } else {
                    world.memory.get(cell)
                }
            };
            let before = Value::of_cells(cells_of(split).map(old));
            let touched = cells_of(split)
                .enumerate()
                .filter(|own| span.contains(&own.1))
                .fold(0, |all, own| all | 1 << own.0);
            let changed = differences(before, after, split.size) & touched;
            let intrusions = &mut world.notes.watch.intrusions;
            let at =
                intrusions.iter().position(|own| own.depth == split.depth).unwrap_or_else(|| {
                    intrusions.push(Intrusion { depth: split.depth, ..Intrusion::default() });
                    intrusions.len() - 1
                });
            let intrusion = &mut intrusions[at];
            intrusion.made |= changed & split.made;
            intrusion.rest |= changed & !split.made;
            intrusion.drift = intrusion.drift.saturating_add(if is_update {
                before.bits.abs_diff(after.bits)
            } else {
                0
            });
            if !self.setting.is_abstract && intrusion.held.len() < MOST_HELD {
                intrusion.held.extend([before.bits, after.bits]);
            }
            is_inside_a_store |= split.is_store;
        }
        let Some(intrusion) = self.own_intrusion() else { return Ok(is_inside_a_store) };
        let result = self.world.memory.read(span.clone());
        let is_torn = match intrusion.drift {
            _ if self.setting.is_abstract => {
                (intrusion.made | intrusion.rest | differences(previous, value, span.len()))
                    .count_ones()
                    > 1
            }
            0 => {
                result.bits != value.bits
                    && !intrusion.held.iter().skip(1).step_by(2).any(|&held| held == result.bits)
            }
            drift => result.bits.abs_diff(value.bits) > drift,
        };
        if !is_torn {
            return Ok(is_inside_a_store);
        }
        let (name, place, reading) = (
            self.name_of(span.start),
            between(site, site.number(), site.number()),
            self.reads_as(&span, result),
        );
        let words = format!(
            "{name} can be torn: an interrupt {place} leaves it at {reading}, which neither side meant to store."
        );
        Err(self.harm(
            Blame { from: site.number(), to: site.number(), cell: span.start },
            Fault::TornValue(words),
        ))
    }
}
