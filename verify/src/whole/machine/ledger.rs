//! Which slots of a queue hold an item that has not been read.

use super::{Bus, Notes, dead_end};
use crate::model::{Span, World};
use crate::run::{Cause, Site, TAINT, Value, write_number};
use crate::whole::chip::{SiteNumber, location_of};
use crate::whole::inventory::Inventory;
use crate::whole::rules::Queue;
use ringside_scheduler::Fault;
use std::rc::Rc;

#[derive(Clone)]
pub struct WatchedQueue {
    pub queue: Queue,
    /// Fewer than the array has, in a search of a smaller copy.
    pub slots: usize,
    pub fills: Vec<SiteNumber>,
    pub takes: Vec<SiteNumber>,
    pub discards: Vec<SiteNumber>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Slot {
    #[default]
    Unwritten,
    Taken,
    Waiting,
}

#[derive(Clone, Default)]
pub struct Ledger {
    slots: Rc<Vec<Slot>>,
    /// An item's fields are moved one by one, so the latest slot may be touched again.
    last_filled: Option<usize>,
    last_taken: Option<usize>,
    /// What is wrong with the latest value that was loaded from a slot with no item. It does harm once it is used.
    pub flaw: Option<Rc<(Fault, SiteNumber)>>,
    /// Where the harm was done.
    pub harmed_at: Option<SiteNumber>,
}

impl WatchedQueue {
    pub fn of(queue: &Queue, inventory: &Inventory) -> Self {
        let sites = |accesses: &[usize]| accesses.iter().map(|&id| inventory.site(id)).collect();
        Self {
            queue: queue.clone(),
            slots: queue.slots(),
            fills: sites(&queue.fills),
            takes: sites(&queue.takes),
            discards: sites(&queue.discards),
        }
    }

    fn slot_of(&self, cell: usize) -> Option<usize> {
        self.queue
            .cells
            .contains(&cell)
            .then(|| (cell - self.queue.cells.start) / self.queue.stride)
    }

    /// Whether the cell holds something that has not been taken. `None` if nothing was ever put there.
    pub fn is_waiting(&self, ledger: &Ledger, cell: usize) -> Option<bool> {
        Some(ledger.get(self.slot_of(cell)?))
            .filter(|&slot| slot != Slot::Unwritten)
            .map(|slot| slot == Slot::Waiting)
    }

    pub(super) fn fill_by_dma(&self, ledger: &mut Ledger, cell: usize) {
        self.slot_of(cell).into_iter().for_each(|slot| ledger.set(slot, Slot::Waiting));
    }

    /// The hardware is taken never to come a whole lap ahead of its reader.
    pub(super) fn pace_dma(&self, world: &mut World<Notes>) {
        let (dma, notes) = (&mut world.chip.devices.dma, &world.notes);
        if self.queue.is_dma && dma.size > 0 {
            let is_waiting = |ahead: u16| {
                self.is_waiting(
                    &notes.ledger,
                    notes.dma_start + usize::from((dma.position + ahead) % dma.size),
                ) == Some(true)
            };
            dma.is_held = is_waiting(0) || is_waiting(1);
        }
    }
}

impl Ledger {
    fn get(&self, slot: usize) -> Slot {
        self.slots.get(slot).copied().unwrap_or_default()
    }

    fn set(&mut self, slot: usize, state: Slot) {
        let slots = Rc::make_mut(&mut self.slots);
        slots.resize(slots.len().max(slot + 1), Slot::Unwritten);
        slots[slot] = state;
    }

    pub(super) fn write_key(&self, key: &mut Vec<u8>) {
        let used =
            self.slots.iter().rposition(|&slot| slot == Slot::Waiting).map_or(0, |last| last + 1);
        for run in
            self.slots[..used].chunk_by(|a, b| (*a == Slot::Waiting) == (*b == Slot::Waiting))
        {
            write_number((run.len() as u64) << 1 | u64::from(run[0] == Slot::Waiting), key);
        }
        key.push(0);
        for latest in [self.last_filled, self.last_taken] {
            write_number(latest.map_or(0, |slot| slot as u64 + 1), key);
        }
    }
}

impl Bus<'_> {
    /// Such as "`keys[2]` can …: line 12 …". Nobody reads what a search would say, so it is spared the work.
    fn words(&self, cell: usize, site: Site<'_>, harm: &str, deed: &str) -> String {
        let layout = &self.setting.layout;
        let Some(named) =
            layout.name(layout.address_of(cell)).filter(|_| !self.setting.is_abstract)
        else {
            return String::new();
        };
        let line = location_of(site.program, site.number())
            .map_or(String::new(), |place| site.program.line_named(&place));
        format!("`{}` can {harm}: line {line} {deed}.", named.name)
    }

    pub(super) fn harm(&mut self, fault: Fault, site: SiteNumber) -> Cause {
        self.world.notes.ledger.harmed_at = Some(site);
        fault.into()
    }

    pub(super) fn take_item(
        &mut self,
        span: &Span,
        value: &mut Value,
        site: Site<'_>,
    ) -> Result<(), Cause> {
        let Some(watched) = self.harness.queue.clone() else { return Ok(()) };
        let Some(slot) =
            watched.slot_of(span.start).filter(|_| watched.takes.contains(&site.number()))
        else {
            return Ok(());
        };
        let (ledger, dma) = (&mut self.world.notes.ledger, &self.world.chip.devices.dma);
        let fault = match ledger.get(slot) {
            _ if slot >= watched.slots => {
                return Err(Cause::Doubt("a slot that a smaller queue does not have"));
            }
            Slot::Waiting => {
                // DMA would wait for ever at a byte that is passed over, so no proof may go on from there.
                let size = usize::from(dma.size).max(1);
                let skips = watched.queue.is_dma
                    && size > 1
                    && ledger.get((slot + size - 1) % size) == Slot::Waiting;
                ledger.set(slot, Slot::Taken);
                ledger.last_taken = Some(slot).filter(|_| !watched.queue.is_dma);
                watched.pace_dma(self.world);
                return if skips && self.setting.is_abstract {
                    Err(Cause::Doubt("a byte from DMA that is passed over"))
                } else {
                    Ok(())
                };
            }
            _ if ledger.last_taken == Some(slot) => return Ok(()),
            Slot::Taken => self.words(
                span.start,
                site,
                "come out twice",
                "reads it again before anything new has been put there",
            ),
            Slot::Unwritten => self.words(
                span.start,
                site,
                "be read too early",
                "reads it before anything has been put there",
            ),
        };
        value.tags[..span.len()].iter_mut().for_each(|tag| tag.0 |= TAINT);
        self.world.notes.ledger.flaw = Some(Rc::new((Fault::SlotRepeated(fault), site.number())));
        Ok(())
    }

    pub(super) fn put_item(&mut self, span: &Span, site: Site<'_>) -> Result<(), Cause> {
        let Some(watched) = self.harness.queue.clone() else { return Ok(()) };
        let (ledger, number) = (&mut self.world.notes.ledger, site.number());
        if watched.discards.contains(&number) {
            *ledger = Ledger { flaw: ledger.flaw.take(), ..Ledger::default() };
        }
        let Some(slot) = watched.slot_of(span.start).filter(|_| watched.fills.contains(&number))
        else {
            return Ok(());
        };
        if slot >= watched.slots {
            return Err(Cause::Doubt("a slot that a smaller queue does not have"));
        }
        let is_new = ledger.last_filled != Some(slot);
        let waiting = || ledger.slots.iter().filter(|&&slot| slot == Slot::Waiting).count();
        if is_new && !watched.queue.waits_for_room && waiting() + 2 >= watched.slots.max(3) {
            // Its reader is taken to keep up, and the verdict says so.
            return Err(dead_end());
        }
        if is_new && ledger.get(slot) == Slot::Waiting {
            let words = self.words(
                span.start,
                site,
                "lose an item",
                "writes over one that has not been read",
            );
            return Err(self.harm(Fault::SlotLost(words), number));
        }
        ledger.set(slot, Slot::Waiting);
        (ledger.last_filled, ledger.last_taken) =
            (Some(slot), ledger.last_taken.filter(|&taken| taken != slot));
        Ok(())
    }

    /// A value is put out, stored for good or tested.
    pub(super) fn judge_use(&mut self, value: Value, is_put_out: bool) -> Result<(), Cause> {
        let Some(flaw) = self.world.notes.ledger.flaw.clone().filter(|_| value.is_tainted()) else {
            return Ok(());
        };
        // Looking ahead at bytes that DMA has not yet replaced is how a parser finds the end of a message.
        let may_look_ahead =
            self.harness.queue.as_ref().is_some_and(|watched| watched.queue.is_dma);
        if is_put_out || !may_look_ahead { Err(self.harm(flaw.0.clone(), flaw.1)) } else { Ok(()) }
    }
}
