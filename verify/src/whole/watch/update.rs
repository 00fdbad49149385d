//! A lost update: one side reads, the other stores, and the first stores over that. At least one of the
//! two stores must be worked out from the old value, or else the later one simply wins.

use super::{Blame, between, overlap};
use crate::model::Span;
use crate::program::{Binary, Op, Operand};
use crate::run::{Cause, Site, TAINT, Value, write_number};
use crate::whole::Bus;
use crate::whole::usage::{SiteNumber, op_at};
use crate::whole::world::Notice;
use ringside_sim::interleaving::scheduler::{Fault, Tag};

/// Of a context's looks at an array, only the latest are kept.
const MOST_LOOKS: usize = 8;

/// A context has read these cells, in its present turn or run.
#[derive(Clone)]
pub struct Look {
    pub depth: u8,
    cells: Span,
    /// A handler has updated them since.
    is_overtaken: bool,
    /// A handler has changed them since, in any way.
    is_outdated: bool,
    /// That update added or took away one.
    was_a_count: bool,
    seen: u64,
    site: SiteNumber,
}

impl Look {
    pub fn write_key(&self, key: &mut Vec<u8>) {
        key.push(self.depth << 2 | u8::from(self.is_overtaken) << 1 | u8::from(self.is_outdated));
        write_number((self.cells.start as u64) << 20 | self.cells.len() as u64, key);
    }
}

/// Whether what is being stored has just had bits set or cleared.
fn is_bitwise(site: Site<'_>) -> bool {
    let earlier = (1..=2).filter_map(|back| op_at(site.program, site.number().checked_sub(back)?));
    earlier.into_iter().any(|op| matches!(op, Op::Binary { op: Binary::Or | Binary::Xor, .. }))
}

fn stores_a_constant_other_than_zero(site: Site<'_>) -> bool {
    matches!(op_at(site.program, site.number()), Some(&Op::Store { value: Operand::Constant(value), .. }) if value != 0 && site.program.layout.object_at(value).is_none_or(|object| site.program.layout.objects[object].address != value))
}

impl Bus<'_> {
    pub(super) fn look(&mut self, cells: Span, value: Value, site: Site<'_>) {
        let (depth, atlas) = (self.depth(), &self.harness.atlas);
        let is_updated = |focus: &super::Focus| {
            cells.clone().take(8).any(|cell| focus.updated.contains(&atlas.class(cell)))
        };
        if self.is_main()
            && self.setting.is_abstract
            && !self.harness.focus.as_ref().is_some_and(is_updated)
        {
            return;
        }
        let looks = &mut self.world.notes.watch.looks;
        // A look at some element says nothing of the one that was looked at before.
        let is_vague = cells.len() > 8 || value.tags == [Tag::MIXED; 8];
        if is_vague && looks.iter().any(|look| look.depth == depth && look.cells == cells) {
            return;
        }
        looks.retain(|look| {
            look.depth != depth
                || is_vague
                || look.cells.start < cells.start
                || look.cells.end > cells.end
        });
        let in_arrays = || {
            looks
                .iter()
                .enumerate()
                .filter(|own| own.1.depth == depth && atlas.at(own.1.cells.start).array.is_some())
        };
        if let Some((oldest, _)) = in_arrays().next().filter(|_| in_arrays().count() >= MOST_LOOKS)
        {
            looks.remove(oldest);
        }
        looks.push(Look {
            depth,
            cells,
            is_overtaken: false,
            is_outdated: false,
            was_a_count: false,
            seen: value.bits,
            site: site.number(),
        });
    }

    /// Whether a value that is being stored was worked out from what is there.
    pub(super) fn is_update(&self, span: &Span, value: Value) -> bool {
        let has_looked = self
            .world
            .notes
            .watch
            .looks
            .iter()
            .any(|look| look.depth == self.depth() && overlap(&look.cells, span));
        has_looked && self.comes_from(span, value)
    }

    fn comes_from(&self, span: &Span, value: Value) -> bool {
        let origin = Tag(value.tag().0 & !TAINT);
        origin == Tag::MIXED || span.clone().take(8).any(|cell| self.tag_of(cell) == origin)
    }

    pub(super) fn store_over(
        &mut self,
        span: Span,
        previous: Value,
        value: Value,
        is_update: bool,
        site: Site<'_>,
    ) -> Result<(), Cause> {
        let (depth, is_abstract) = (self.depth(), self.setting.is_abstract);
        let changes = previous.bits != value.bits || previous.unknown | value.unknown != 0;
        let is_erased = |look: &&Look| {
            look.depth == depth
                && (look.is_overtaken || look.is_outdated && is_update)
                && overlap(&look.cells, &span)
                && (is_abstract || look.cells != span || look.seen != previous.bits)
        };
        if let Some(look) = self
            .world
            .notes
            .watch
            .looks
            .iter()
            .find(is_erased)
            .filter(|_| changes || is_update)
            .cloned()
        {
            if stores_a_constant_other_than_zero(site) {
                self.notice(Notice::Reloads, site);
                self.world
                    .notes
                    .watch
                    .looks
                    .retain(|own| own.depth != depth || own.cells != look.cells);
                return Ok(());
            }
            let (name, place) = (self.name_of(span.start), between(site, look.site, site.number()));
            let words = format!(
                "{name} can lose {}: an interrupt {place} is erased.",
                if look.was_a_count { "a count" } else { "an update" }
            );
            return Err(self.harm(
                Blame { from: look.site, to: site.number(), cell: span.start },
                Fault::LostUpdate(words),
            ));
        }
        let looks = &mut self.world.notes.watch.looks;
        looks.retain(|look| look.depth != depth || look.cells != span || span.len() > 8);
        if changes && depth > 0 {
            // Once a store has begun, only its end shows what is left of the other.
            let is_storing = |depth: u8| {
                self.world.splits.iter().any(|split| {
                    split.depth == depth && split.is_store && span.contains(&split.first)
                })
            };
            let is_a_count = value.bits == previous.bits.wrapping_add(1)
                || previous.bits == value.bits.wrapping_add(1);
            for look in looks.iter_mut().filter(|look| {
                look.depth < depth && overlap(&look.cells, &span) && !is_storing(look.depth)
            }) {
                (look.is_outdated, look.was_a_count) =
                    (true, is_update && is_a_count && !is_bitwise(site));
                look.is_overtaken |= is_update;
            }
        }
        if is_update || self.is_main() && self.comes_from(&span, value) {
            let classes: Vec<_> = span.take(8).map(|cell| self.harness.atlas.class(cell)).collect();
            if let Some(focus) = &mut self.harness.focus {
                self.harness.lessons +=
                    classes.into_iter().filter(|&class| focus.updated.insert(class)).count();
            }
        }
        Ok(())
    }
}
