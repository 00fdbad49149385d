//! A struct whose fields come out of two different updates.
//!
//! An update is what one run of a handler stores, or main in one turn with no delay in it. A number
//! that is copied byte by byte is judged in the same way.

use super::{Blame, Watch, between};
use crate::model::Span;
use crate::run::{Cause, Site, TAINT, Value, write_number};
use crate::whole::Bus;
use crate::whole::usage::SiteNumber;
use crate::whole::world::Notice;
use ringside_sim::interleaving::scheduler::{Fault, Tag};

/// What one context has done to one struct. Each set has a bit for each byte.
#[derive(Clone, Default)]
pub struct Group {
    pub depth: u8,
    first: usize,
    read: u64,
    /// An update has changed these since they were read.
    older: u64,
    /// The same update changed these, and they were not read before it.
    newer: u64,
    shown: u64,
    stored: u64,
    changed: u64,
    /// A handler has put these out beside changed ones, before this context came to them.
    exposed: u64,
    sites: [SiteNumber; 2],
}

impl Group {
    pub fn write_key(&self, key: &mut Vec<u8>) {
        let sets = [
            self.read,
            self.older,
            self.newer,
            self.shown,
            self.stored,
            self.changed,
            self.exposed,
        ];
        [self.depth.into(), self.first as u64]
            .into_iter()
            .chain(sets)
            .for_each(|number| write_number(number, key));
    }
}

fn bytes(first: usize, span: &Span) -> u64 {
    span.clone().fold(0, |all, cell| all | 1 << cell.saturating_sub(first).min(63))
}

impl Watch {
    pub(super) fn finish_group(&mut self, depth: u8) {
        let Some(done) = self.groups.pop_if(|group| group.depth == depth) else { return };
        for group in self.groups.iter_mut().filter(|group| group.first == done.first) {
            if done.changed & group.read != 0 {
                group.older |= done.changed & group.read;
                group.newer |= done.changed & !group.read;
            }
            if done.shown & group.changed != 0 {
                group.exposed |= done.shown & !group.stored;
            }
        }
    }

    /// What main stores after a delay belongs to another update.
    pub fn end_of_update(&mut self) {
        self.groups
            .iter_mut()
            .for_each(|group| (group.stored, group.changed, group.exposed) = (0, 0, 0));
    }
}

impl Bus<'_> {
    /// `None` for the whole of a number that stands alone.
    fn group(&mut self, span: &Span) -> Option<&mut Group> {
        let (piece, depth) = (self.harness.atlas.at(span.start), self.depth());
        let watch = &mut self.world.notes.watch;
        let is_in_parts = piece.cells.len() > span.len()
            || watch.groups.iter().any(|group| group.first == piece.cells.start);
        let first = piece.record.as_ref().or(is_in_parts.then_some(&piece.cells))?.start;
        if watch.groups.last().is_none_or(|group| (group.depth, group.first) != (depth, first)) {
            watch.finish_group(depth);
            watch.groups.push(Group { depth, first, ..Group::default() });
        }
        watch.groups.last_mut()
    }

    fn mixed(
        &mut self,
        first: usize,
        [from, to]: [SiteNumber; 2],
        site: Site<'_>,
    ) -> (Blame, Fault) {
        let (layout, piece) = (&self.setting.layout, self.harness.atlas.at(first));
        let name = self.name_of(first);
        let name = match name.rsplit_once('.').filter(|_| piece.record.is_some()) {
            Some((record, _)) if piece.array.is_some() => format!("{record}`"),
            _ => format!("`{}`", layout.objects[piece.object].name),
        };
        let words = format!(
            "{name} can be torn: with an interrupt {}, its parts come from two different updates.",
            between(site, from, to)
        );
        (Blame { from, to, cell: first }, Fault::TornValue(words))
    }

    pub(super) fn load_field(&mut self, span: Span, value: &mut Value, site: Site<'_>) {
        let piece = self.harness.atlas.at(span.start).cells.clone();
        let Some(group) = self.group(&span) else { return };
        let (own, whole) = (bytes(group.first, &span), bytes(group.first, &piece));
        if own & group.older != 0 {
            (group.read, group.older, group.newer, group.shown) = (0, 0, 0, 0);
        }
        group.read |= own;
        if group.older == 0 {
            group.sites[0] = site.number();
        } else if own & group.newer != 0 {
            group.sites[1] = site.number();
            let (first, sites) = (group.first, group.sites);
            if whole & group.older != 0 {
                let (blame, fault) = self.mixed(first, sites, site);
                self.taint(value, span.len(), blame, fault);
            } else {
                self.notice(Notice::MixedFields, site);
            }
        }
    }

    pub(super) fn store_field(
        &mut self,
        span: Span,
        previous: Value,
        value: Value,
        site: Site<'_>,
    ) -> Result<(), Cause> {
        let Some(group) = self.group(&span) else { return Ok(()) };
        let own = bytes(group.first, &span);
        if own & group.stored != 0 {
            (group.stored, group.changed, group.exposed) = (0, 0, 0);
        }
        let changed =
            (0..span.len()).filter(|&at| previous.cell(at).may_differ(value.cell(at))).count() > 0;
        group.stored |= own;
        if changed && own & group.exposed != 0 {
            let (first, from) = (group.first, group.sites[1]);
            let (blame, fault) = self.mixed(first, [from, site.number()], site);
            return Err(self.harm(blame, fault));
        }
        group.changed |= if changed { own } else { 0 };
        if group.exposed == 0 {
            group.sites[1] = site.number();
        }
        Ok(())
    }

    /// The value is being put out.
    pub(super) fn show_fields(&mut self, value: Value, site: Site<'_>) -> Result<(), Cause> {
        let (depth, start) =
            (self.depth(), self.harness.focus.as_ref().map_or(0, |focus| focus.cells.start));
        let Some(group) =
            self.world.notes.watch.groups.last_mut().filter(|group| group.depth == depth)
        else {
            return Ok(());
        };
        let first = self.harness.atlas.class(group.first);
        for origin in value.tags.iter().map(|tag| tag.0 & !TAINT).filter(|&origin| origin != 0) {
            let cell = start + usize::from(origin) - 1;
            group.shown |= group.read
                & if Tag(origin) == Tag::MIXED {
                    u64::MAX
                } else if cell < first {
                    0
                } else {
                    bytes(first, &(cell..cell + 1))
                };
        }
        if group.shown & group.older != 0 && group.shown & group.newer != 0 {
            let (first, sites) = (group.first, group.sites);
            let (blame, fault) = self.mixed(first, sites, site);
            return Err(self.harm(blame, fault));
        }
        Ok(())
    }
}
