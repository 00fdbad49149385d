//! Accesses whose address is not known exactly, and addresses that are handed to absent functions.

use crate::model::{Harness, Span};
use crate::program::{Region, Shape};
use crate::run::{Answer, Site, Transfer, Value};
use crate::whole::Bus;
use crate::whole::harness::dead_end;
use crate::whole::usage::{HARDWARE, Touch};
use ringside_sim::interleaving::scheduler::Actor;

impl Bus<'_> {
    pub(in crate::whole) fn stray(
        &mut self,
        transfer: Transfer,
        stored: Option<Value>,
        site: Site<'_>,
    ) -> Answer<Value> {
        let (address, layout) = (transfer.address, &self.setting.layout);
        let any = if self.setting.is_abstract { Value::any(u64::MAX) } else { Value::default() };
        match layout.region(address.bits) {
            Region::Cell(cell) if address.unknown != 0 => {
                return self.somewhere_around(cell as usize, transfer, stored, site);
            }
            Region::Elsewhere(object) => {
                self.escapes(object.into(), "defined in none of these files".into());
                self.touch(object.into(), stored.is_some(), site);
            }
            _ if address.unknown != 0 => self.lose_track_of_pointers_in(address.bits, site),
            _ if layout.nearest(address.bits).is_some_and(|near| {
                layout.cell(near.address).is_some_and(|cell| self.harness.watches(cell))
            }) && address.bits >= 0x100 =>
            {
                return Err(self.out_of_range(address.bits, None, site));
            }
            // A search goes on, since an index that it cannot follow may have led here.
            _ if self.setting.is_abstract => {}
            _ => return Err(dead_end()),
        }
        self.acts();
        stored.map_or(Ok(()), |value| self.put_out(value, "a library's memory", site))?;
        Ok(Some(stored.unwrap_or(any)))
    }

    /// An access to any element of the array around a cell.
    fn somewhere_around(
        &mut self,
        cell: usize,
        transfer: Transfer,
        stored: Option<Value>,
        site: Site<'_>,
    ) -> Answer<Value> {
        let piece = self.harness.atlas.at(cell);
        let object = piece.object;
        // A copy of a whole struct may start in an array and run on past it.
        let cells = piece
            .array
            .clone()
            .filter(|_| site.is_in_users_code())
            .unwrap_or(self.setting.layout.cells_of(object));
        let is_watched = self.harness.watches(cell);
        if is_watched && !self.may_make() {
            return Ok(None);
        }
        self.touch(object, stored.is_some(), site);
        self.acts();
        let is_pointer_wide = transfer.size * 8 == usize::from(self.setting.cpu.pointer_bits());
        let mut value = Value::any(u64::MAX);
        match stored {
            Some(stored) => {
                let pointee = self
                    .setting
                    .layout
                    .object_at(stored.bits)
                    .filter(|_| is_pointer_wide && self.holds_pointers(cells.clone()));
                pointee.into_iter().for_each(|pointee| self.lose_track_of(pointee, site));
                self.make_wild(cells.clone(), pointee.is_some());
                self.judge_use(stored, None, site)?;
            }
            None => {
                if is_pointer_wide {
                    self.lose_track_of_pointers_in(transfer.address.bits, site);
                }
                if self.world.notes.watch.has_tagged_memory {
                    value.tags = [cells
                        .clone()
                        .map(|cell| self.world.memory.get(cell).tag())
                        .fold(Default::default(), crate::run::merged);
                        8];
                }
            }
        }
        if is_watched {
            self.watch_somewhere(cells, transfer.size, stored, site).map(Some)
        } else {
            Ok(Some(value))
        }
    }

    fn holds_pointers(&self, cells: Span) -> bool {
        let piece = self.harness.atlas.at(cells.start);
        let first_element = if piece.array == Some(cells.clone()) {
            cells.start..cells.start + piece.stride
        } else {
            cells
        };
        self.harness.atlas.pieces_in(first_element).iter().any(|piece| piece.is_pointer)
    }

    /// One of the pointers in this object has been loaded, and it is not known which.
    fn lose_track_of_pointers_in(&mut self, address: u64, site: Site<'_>) {
        let layout = &self.setting.layout;
        let Some(table) = layout
            .object_at(address)
            .map(|object| &layout.objects[object])
            .filter(|own| !matches!(own.shape, Shape::Number))
        else {
            return;
        };
        let is_pointer = |at: &u64| {
            layout.cell(*at).is_none_or(|cell| {
                self.harness.atlas.at(cell).is_pointer
                    && self.harness.atlas.at(cell).cells.start == cell
            })
        };
        if layout.cell(address).map_or(
            !self.harness.facts.tables.iter().any(|own| own.contains(&address)),
            |cell| {
                !self.holds_pointers(
                    self.harness
                        .atlas
                        .at(cell)
                        .array
                        .clone()
                        .unwrap_or(layout.cells_of(self.harness.atlas.at(cell).object)),
                )
            },
        ) {
            return;
        }
        let byte = |at: u64| match layout.region(at) {
            Region::Cell(cell) => self.world.memory.get(cell as usize).byte(),
            Region::Constant(byte) => byte,
            _ => 0,
        };
        let pointer = |at: u64| {
            (0..u64::from(self.setting.cpu.pointer_bits() / 8))
                .map(|offset| u64::from(byte(at + offset)) << (8 * offset))
                .sum()
        };
        let pointers =
            (table.address..table.address + u64::from(table.size)).filter(is_pointer).map(pointer);
        let pointees: Vec<_> = pointers
            .filter(|&own| layout.cell(own).is_some())
            .filter_map(|own| layout.object_at(own))
            .collect();
        pointees.into_iter().for_each(|pointee| self.lose_track_of(pointee, site));
    }

    fn lose_track_of(&mut self, object: usize, site: Site<'_>) {
        self.hand_over(
            object,
            "reached through a pointer whose value is not known".into(),
            true,
            site,
        );
    }

    /// Something that is not followed gets at the object.
    pub(super) fn hand_over(
        &mut self,
        object: usize,
        how: String,
        may_write: bool,
        site: Site<'_>,
    ) {
        self.escapes(object, how);
        self.touch(object, false, site);
        if may_write {
            self.touch(object, true, site);
            self.make_wild(self.setting.layout.cells_of(object), false);
        }
    }

    /// Hardware stores in the object from now on. Unless that is one whole sample at a time, `trouble` says why it cannot be judged.
    pub(super) fn fill_by_hardware(&mut self, object: usize, trouble: Option<String>) {
        self.world.notes.begun |= HARDWARE;
        let usage = self.harness.usages.entry(object).or_default();
        usage.is_sampled = trouble.is_none();
        usage.escape = usage.escape.take().or(trouble);
        usage.touches.insert(Touch::by_hardware(Actor::Device));
        self.make_wild(self.setting.layout.cells_of(object), false);
    }

    fn escapes(&mut self, object: usize, how: String) {
        self.harness.usages.entry(object).or_default().escape.get_or_insert(how);
    }

    /// Asked of each load in a search, with what it found.
    pub(in crate::whole) fn may_hold_anything(&mut self, span: &Span, found: Value) -> bool {
        if self.harness.left_to_callbacks.contains(&span.start) {
            if !self.harness.atlas.at(span.start).is_pointer {
                return true;
            }
            let layout = &self.setting.layout;
            if let Some(pointee) = layout.cell(found.bits).and(layout.object_at(found.bits)) {
                self.make_wild(layout.cells_of(pointee), false);
            }
        }
        span.clone().any(|cell| self.harness.wild.contains(&cell))
    }

    fn make_wild(&mut self, cells: Span, pointers_too: bool) {
        let is_spared = |cell: usize| self.harness.atlas.at(cell).is_pointer && !pointers_too;
        let ends = [
            cells.clone().find(|&cell| !is_spared(cell)),
            cells.clone().rfind(|&cell| !is_spared(cell)),
        ];
        if self.setting.is_abstract
            && (pointers_too || ends.iter().flatten().any(|cell| !self.harness.wild.contains(cell)))
        {
            let (wild, before): (Vec<_>, _) =
                (cells.filter(|&cell| !is_spared(cell)).collect(), self.harness.wild.len());
            self.harness.wild.extend(wild);
            self.harness.lessons += usize::from(self.harness.wild.len() > before);
        }
    }
}
