//! Accesses whose address is not known exactly, or is no variable's.

use super::watch::Touch;
use super::{Asked, Bus, Whole, dead_end};
use crate::model::{Harness, Span};
use crate::program::{Region, Shape};
use crate::run::{Answer, Cause, Site, Transfer, Value};
use crate::whole::inventory::Place;
use ringside_scheduler::Fault;

const MOST_ENUMERATED: u32 = 64;

fn holds_pointers(shape: &Shape) -> bool {
    match shape {
        Shape::Pointer => true,
        Shape::Array { element, .. } => holds_pointers(element),
        Shape::Struct(fields) => fields.iter().any(|(.., shape)| holds_pointers(shape)),
        _ => false,
    }
}

impl Whole {
    pub fn holds_pointers(&self, object: usize) -> bool {
        self.facts
            .program
            .layout
            .objects
            .get(object)
            .is_none_or(|object| holds_pointers(&object.shape))
    }

    /// An unknown index is tried value by value into a table of pointers, and into a short array that is watched.
    pub(super) fn is_worth_enumerating(&self, address: u64) -> bool {
        let layout = &self.facts.program.layout;
        let Some(object) = layout.object_at(address) else { return false };
        let is_short = || {
            layout
                .name(address)
                .and_then(|named| named.array)
                .is_some_and(|array| array.count <= MOST_ENUMERATED)
        };
        self.holds_pointers(object) || self.stepped.contains(&Place::Global(object)) && is_short()
    }
}

impl Bus<'_> {
    pub(super) fn stray(
        &mut self,
        transfer: Transfer,
        stored: Option<Value>,
        site: Site<'_>,
    ) -> Answer<Value> {
        let (address, is_abstract) = (transfer.address, self.setting.is_abstract);
        match self.setting.layout.region(address.bits) {
            Region::Cell(cell) if address.is_smeared() => {
                return self.somewhere_around(cell as usize, stored, site);
            }
            Region::Elsewhere(object) if stored.is_none() && !is_abstract => {
                let name = self.setting.layout.objects[usize::from(object)].name.clone();
                let is_a_pointer = site.innermost().0.ops[site.innermost().1]
                    .written()
                    .iter()
                    .any(|&to| site.innermost().0.is_pointer[to as usize]);
                let bits =
                    u64::MAX >> (64 - 8 * transfer.size.min(if is_a_pointer { 4 } else { 2 }));
                return Ok(self.input(&name, bits, Asked::Library, site));
            }
            Region::Elsewhere(_) => {}
            _ if is_abstract => self.allow_for_unknown_address(site)?,
            _ => return Err(self.out_of_range(address.bits, None, site)),
        }
        stored.map_or(Ok(()), |value| self.put_out(value, "a library's memory", site))?;
        Ok(Some(stored.unwrap_or(if is_abstract {
            Value::any(u64::MAX)
        } else {
            Value::default()
        })))
    }

    /// A search can go on only if the inventory shows that the access is to nothing that the search follows.
    fn allow_for_unknown_address(&self, site: Site<'_>) -> Result<(), Cause> {
        let whole = &*self.harness;
        let matters = |&&(place, is_store): &&(Place, bool)| match place {
            _ if whole.stepped.contains(&place) => true,
            Place::Global(object) => is_store && !whole.free[object],
            Place::Register(address) => is_store && whole.handlers.deciding(address).bits != 0,
            Place::Local(_) | Place::Heap(_) => is_store,
            _ => false,
        };
        match whole.inventory.touched_at(site.number()).iter().find(matters) {
            Some(_) => Err(Cause::Doubt("a pointer whose value is not known")),
            None => Ok(()),
        }
    }

    /// An access to any element of the array around a cell. Only a search makes one.
    fn somewhere_around(
        &mut self,
        cell: usize,
        stored: Option<Value>,
        site: Site<'_>,
    ) -> Answer<Value> {
        let piece = self.harness.atlas.at(cell);
        // A copy of a whole struct may start in an array and run on past it.
        let cells = piece
            .array
            .clone()
            .filter(|_| site.is_in_users_code())
            .unwrap_or(self.setting.layout.cells_of(piece.object));
        if stored.is_some()
            && self.harness.holds_pointers(piece.object)
            && self.harness.atlas.pieces_in(cells.clone()).iter().any(|piece| piece.is_pointer)
        {
            return Err(Cause::Doubt("a store to one of several pointers"));
        }
        if self.harness.watches(cell) {
            if self
                .harness
                .queue
                .as_ref()
                .is_some_and(|watched| watched.queue.cells.contains(&cell))
            {
                return Err(Cause::Doubt("a slot whose number is not known"));
            }
            let start = self.setting.layout.address_of(cells.start);
            self.touch_somewhere(
                &Touch::of_all(start..start + cells.len() as u64, stored.is_some()),
                site,
            );
            if !self.may_make() {
                return Ok(None);
            }
        }
        if let Some(value) = stored {
            self.make_wild(cells);
            self.judge_use(value, false)?;
        }
        Ok(Some(Value::any(u64::MAX)))
    }

    pub(super) fn make_wild(&mut self, cells: Span) {
        if self.setting.is_abstract && !cells.is_empty() && !self.harness.is_free(cells.start) {
            let (before, whole) = (self.harness.wild.len(), &mut *self.harness);
            whole.wild.extend(cells.filter(|&cell| !whole.atlas.at(cell).is_pointer));
            whole.discoveries += usize::from(whole.wild.len() > before);
        }
    }

    /// It is a fault in its own right only beside an array that is shared.
    pub(super) fn out_of_range(
        &mut self,
        address: u64,
        index: Option<i64>,
        site: Site<'_>,
    ) -> Cause {
        let layout = &self.setting.layout;
        let near = layout
            .nearest(address)
            .and_then(|near| layout.object_at(near.address))
            .filter(|_| address >= 0x100);
        let (Some(object), Some(place)) = (near, site.location()) else { return dead_end() };
        let array = layout.name(address).and_then(|named| named.array);
        let (name, line) = (
            array.as_ref().map_or(&layout.objects[object].name, |array| &array.name),
            site.program.line_named(&place),
        );
        let fault = Fault::Stray(match (index, &array) {
            (Some(index), Some(array)) => format!(
                "`{name}` can be overrun: line {line} uses index {index}, and it has only {} elements.",
                array.count
            ),
            _ => format!("`{name}` can be overrun: line {line} reaches past its end."),
        });
        let touches_it = self
            .harness
            .inventory
            .touched_at(site.number())
            .iter()
            .any(|(place, _)| *place == Place::Global(object));
        let is_shared =
            self.harness.is_among(object, &self.harness.stepped) && (index.is_some() || touches_it);
        if is_shared { self.harm(fault, site.number()) } else { fault.into() }
    }
}
