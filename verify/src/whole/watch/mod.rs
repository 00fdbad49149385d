//! Judges what happens to the one variable in focus.
//!
//! Each byte that is read from it gets a tag for where it came from, and `TAINT` if it is torn. Harm
//! is done only when such a byte is used.

mod record;
mod slots;
mod torn;
mod update;
mod zero_test;

pub use slots::{Habits, Strictness};

use super::Bus;
use super::usage::{SiteNumber, location_of};
use crate::model::{Memory, Span};
use crate::program::Layout;
use crate::run::{Cause, Site, TAINT, Use, Value};
use ringside_sim::interleaving::scheduler::{Actor, Fault, Tag};
use rustc_hash::FxHashSet;
use std::ops::Range;
use std::rc::Rc;

/// Tags above this have meanings of their own.
const MOST_TAG: usize = 0x7000;

pub struct Focus {
    pub object: usize,
    pub cells: Span,
    pub addresses: Range<u64>,
    /// An unknown index into it is tried value by value.
    pub is_enumerated: bool,
    /// The classes of the cells that some context updates from their old values.
    updated: FxHashSet<usize>,
    pub habits: Habits,
}

impl Focus {
    pub fn new(layout: &Layout, object: usize) -> Self {
        let (start, cells) = (layout.objects[object].address, layout.cells_of(object));
        Self {
            object,
            addresses: start..start + cells.len() as u64,
            cells,
            is_enumerated: false,
            updated: FxHashSet::default(),
            habits: Habits::default(),
        }
    }
}

/// Where the harm is. The interrupt comes between the two sites.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Blame {
    pub from: SiteNumber,
    pub to: SiteNumber,
    pub cell: usize,
}

#[derive(Clone, Default)]
pub struct Watch {
    intrusions: Vec<torn::Intrusion>,
    looks: Vec<update::Look>,
    groups: Vec<record::Group>,
    /// For each cell of the focus, once any has been filled.
    slots: Rc<[slots::Slot]>,
    pub has_tagged_memory: bool,
    /// The rest is only for telling, and for picking the moments of a run with real values.
    pub is_main_busy: bool,
    pub accesses: u32,
    /// Who made the latest load that is still of interest, from which cell, and what it gave.
    pub last_read: Option<(Actor, usize, Value)>,
    /// What is wrong with the latest value that was tainted.
    pub flaw: Option<Rc<(Blame, Fault, Value)>>,
    /// Set as harm is done.
    pub blame: Option<Blame>,
}

impl Watch {
    /// The handler at this depth has returned.
    pub fn end_of(&mut self, depth: u8) {
        self.looks.retain(|look| look.depth < depth);
        self.intrusions.retain(|intrusion| intrusion.depth < depth);
        self.finish_group(depth);
    }

    pub fn end_of_turn(&mut self, memory: &mut Memory) {
        self.end_of(0);
        (self.is_main_busy, self.last_read) =
            (false, self.last_read.filter(|read| read.2.is_tainted()));
        if std::mem::take(&mut self.has_tagged_memory) {
            memory.retag(|tag| Tag(tag.0 & TAINT));
            self.has_tagged_memory = memory.cells().any(|cell| cell.tag() != Tag::NONE);
        }
    }

    pub fn write_key(&self, key: &mut Vec<u8>) {
        key.extend(
            [self.intrusions.len(), self.looks.len(), self.groups.len()].map(|count| count as u8),
        );
        self.intrusions.iter().for_each(|intrusion| intrusion.write_key(key));
        self.looks.iter().for_each(|look| look.write_key(key));
        self.groups.iter().for_each(|group| group.write_key(key));
        slots::write_key(&self.slots, key);
    }
}

fn overlap(a: &Span, b: &Span) -> bool {
    a.start < b.end && b.start < a.end
}

impl Bus<'_> {
    fn depth(&self) -> u8 {
        self.pace.depth as u8
    }

    fn tag_of(&self, cell: usize) -> Tag {
        let start = self.harness.focus.as_ref().map_or(0, |focus| focus.cells.start);
        Tag((self.harness.atlas.class(cell) - start + 1).min(MOST_TAG) as u16)
    }

    /// In backticks. Nobody reads what a search would say, so it is spared the work.
    fn name_of(&self, cell: usize) -> String {
        let layout = &self.setting.layout;
        layout
            .name(layout.address_of(cell))
            .filter(|_| !self.setting.is_abstract)
            .map_or(String::new(), |named| format!("`{}`", named.name))
    }

    fn harm(&mut self, blame: Blame, fault: Fault) -> Cause {
        self.world.notes.watch.blame = Some(blame);
        fault.into()
    }

    /// Marks a value as one that does harm if it is used.
    fn taint(&mut self, value: &mut Value, size: usize, blame: Blame, fault: Fault) {
        value.tags[..size].iter_mut().for_each(|tag| tag.0 |= TAINT);
        self.world.notes.watch.flaw = Some(Rc::new((blame, fault, *value)));
    }

    pub(super) fn watch_load(
        &mut self,
        span: Span,
        mut value: Value,
        site: Site<'_>,
    ) -> Result<Value, Cause> {
        value.tags = Default::default();
        value.tags[..span.len()].fill(self.tag_of(span.start));
        self.world.notes.watch.is_main_busy |= self.is_main();
        self.load_slots(span.clone(), &mut value, site)?;
        self.load_field(span.clone(), &mut value, site);
        self.load_whole(span.clone(), &mut value, site);
        let (actor, watch) = (self.world.chip.cpu.running(), &mut self.world.notes.watch);
        watch.accesses += 1;
        if value.is_tainted() || watch.last_read.is_none_or(|read| read.0 >= actor) {
            watch.last_read = Some((actor, span.start, value));
        }
        self.look(span, value, site);
        Ok(value)
    }

    pub(super) fn watch_store(
        &mut self,
        span: Span,
        previous: Value,
        value: Value,
        site: Site<'_>,
    ) -> Result<(), Cause> {
        span.clone().for_each(|cell| {
            self.world.memory.set(cell, self.world.memory.get(cell).with_tag(Tag::NONE))
        });
        self.world.notes.watch.is_main_busy |= self.is_main();
        self.world.notes.watch.accesses += 1;
        let is_update = self.is_update(&span, value);
        self.store_over(span.clone(), previous, value, is_update, site)?;
        if !self.store_whole(span.clone(), previous, value, is_update, site)? {
            self.judge_use(value, None, site)?;
        }
        self.store_field(span.clone(), previous, value, site)?;
        self.store_slots(span, site)
    }

    /// An access to an element that is not known. Only a search makes one, so any doubt is enough.
    pub(super) fn watch_somewhere(
        &mut self,
        cells: Span,
        size: usize,
        stored: Option<Value>,
        site: Site<'_>,
    ) -> Result<Value, Cause> {
        let (piece, watch) = (self.harness.atlas.at(cells.start), &self.world.notes.watch);
        let unit = self.setting.cpu.word_bytes();
        let is_in_parts = size > unit || piece.record.is_some() || size < piece.cells.len();
        let is_exposed = self.harness.usages.get(&piece.object).is_some_and(|usage| {
            usage.touches.iter().any(|own| {
                own.site == site.number()
                    && own.actor == self.world.chip.cpu.running()
                    && usage.is_exposed(own)
            })
        });
        let intrudes = self.world.splits.iter().any(|split| cells.contains(&split.first))
            || watch.groups.iter().any(|group| group.depth < self.depth());
        if is_in_parts && (is_exposed || intrudes || piece.record.is_some())
            || self.harness.focus.as_ref().is_some_and(|focus| focus.habits.is_on)
        {
            return Err(self.harm(
                Blame { from: site.number(), to: site.number(), cell: cells.start },
                Fault::Stray(String::new()),
            ));
        }
        let any = Value { tags: [Tag::MIXED; 8], ..Value::any(u64::MAX) };
        match stored {
            Some(value) => {
                self.store_over(cells.clone(), any, any, self.is_update(&cells, value), site)?
            }
            None => self.look(cells, any, site),
        }
        Ok(any)
    }

    /// With no `how`, the value is being stored in a shared variable.
    pub(super) fn judge_use(
        &mut self,
        value: Value,
        how: Option<Use>,
        site: Site<'_>,
    ) -> Result<(), Cause> {
        if let Some(flaw) = self.world.notes.watch.flaw.clone().filter(|_| value.is_tainted()) {
            // Looking ahead at bytes that DMA has not yet replaced is how a parser finds the end of a message.
            if how == Some(Use::Output) || !matches!(flaw.1, Fault::SlotRepeated(_)) {
                return Err(self.harm(flaw.0, flaw.1.clone()));
            }
        }
        if how == Some(Use::Output) { self.show_fields(value, site) } else { Ok(()) }
    }

    pub(super) fn out_of_range(
        &mut self,
        address: u64,
        index: Option<i64>,
        site: Site<'_>,
    ) -> Cause {
        let layout = &self.setting.layout;
        let array = layout.name(address).and_then(|named| named.array);
        let (name, line) = (
            array
                .as_ref()
                .map(|array| array.name.clone())
                .or(layout.nearest(address).map(|near| near.name.clone()))
                .unwrap_or_default(),
            line_of(site, site.number()),
        );
        let words = match (index, array) {
            (Some(index), Some(array)) => format!(
                "`{name}` can be overrun: line {line} uses index {index}, and it has only {} elements.",
                array.count
            ),
            _ => format!("`{name}` can be overrun: line {line} reaches past its end."),
        };
        let cell = self.harness.focus.as_ref().map_or(0, |focus| focus.cells.start);
        self.harm(Blame { from: site.number(), to: site.number(), cell }, Fault::Stray(words))
    }
}

fn line_of(site: Site<'_>, number: SiteNumber) -> u32 {
    location_of(site.program, number).map_or(0, |location| location.line)
}

/// Such as "between lines 15 and 16".
fn between(site: Site<'_>, from: SiteNumber, to: SiteNumber) -> String {
    let places = location_of(site.program, from).zip(location_of(site.program, to));
    if let Some((from, to)) = places.filter(|(from, to)| from.file != to.file) {
        return format!("between line {} and line {}", from.line_and_file(), to.line_and_file());
    }
    match (line_of(site, from), line_of(site, to)) {
        (from, to) if from == to => format!("in the middle of line {to}"),
        (from, to) => format!("between lines {from} and {to}"),
    }
}
