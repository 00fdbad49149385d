//! The bytes through which `driver.h` gets its items and hands them back.

use super::items::{Design, Items};
use super::{Bus, Ring};
use crate::model::{Fork, What};
use crate::run::{Answer, Cause, Cell, Site, is_item};
use ringside_scheduler::{Fault, Promise, Tag};

const NEXT: u64 = 0;
const ACCEPTED: u64 = 1;
const DELIVERED: u64 = 2;
const WANTS_FLUSH: u64 = 3;
const PORTS: u64 = 5;

impl Ring {
    pub(super) fn is_port(&self, address: u64) -> bool {
        address.wrapping_sub(self.port) < PORTS
    }
}

impl Bus<'_> {
    pub(super) fn port(&mut self, port: u64, stored: Option<Cell>, site: Site<'_>) -> Answer<Cell> {
        let is_under_way = self.world.chip.devices.transmitter.shifting.is_some()
            || self.world.notes.ledger.owed_count() > 0;
        match port {
            NEXT => return Ok(Some(self.offered())),
            ACCEPTED => self.accept(site),
            DELIVERED => self.deliver(stored.unwrap_or_default(), site)?,
            WANTS_FLUSH => {
                let Some(flushes) = self.takes_other_way(Fork::Flush) else { return Ok(None) };
                if flushes {
                    self.note(What::Flushes, false, site);
                }
                return Ok(Some(Cell::new(flushes.into(), Tag::NONE)));
            }
            _ if is_under_way => return Err(Fault::EarlyFlush.into()),
            _ => self.note(What::Flushed, false, site),
        }
        Ok(stored)
    }

    pub(super) fn offered(&self) -> Cell {
        self.harness.items.cell(self.world.notes.ledger.offered(0))
    }

    pub(super) fn accept(&mut self, site: Site<'_>) {
        let (notes, depth) = (&mut self.world.notes, self.pace.depth);
        let item = notes.reserved.take_if(|_| depth == 1).unwrap_or_else(|| notes.ledger.accept(0));
        self.harness.tally.accepted = Some(item);
        self.note(What::Accepted(item), false, site);
    }

    pub(super) fn deliver(&mut self, cell: Cell, site: Site<'_>) -> Result<(), Cause> {
        self.note(What::Delivered(cell), false, site);
        let (Ring { items, design, tally, judges, .. }, notes) =
            (&mut *self.harness, &mut self.world.notes);
        tally.delivered += 1;
        if !*judges {
            tally.listed.push(cell);
            return Ok(());
        }
        let ledger = &mut notes.ledger;
        // Main may have made room for its item, and not yet have put it in.
        if *design == Design::OverwritesOldest
            && notes.was_full
            && ledger.owed().nth(1).is_some_and(|second| items.is(cell, second))
        {
            notes.was_full = false;
            ledger.strike(ledger.due(0));
        }
        let (due, tag) = (ledger.due(0), cell.tag());
        let fault = match tag {
            _ if due <= ledger.offered(0) && items.is(cell, due) => {
                ledger.strike(due);
                return Ok(());
            }
            Tag::MIXED if *items == Items::Tagged => {
                return Err(Cause::Doubt("an item that is made from two"));
            }
            Tag::NONE if *items == Items::Tagged && cell.with_tag(due) == items.cell(due) => {
                return Err(Cause::Doubt("an item whose value was rebuilt"));
            }
            Tag::NONE => Fault::Misread(format!(
                "A byte comes out ({:#04X}) that was never put in.",
                cell.byte()
            )),
            _ if tag == due => Fault::TornValue(format!(
                "Item {due} goes in as {:#04X} and comes out as {:#04X}.",
                items.cell(due).byte(),
                cell.byte()
            )),
            _ if is_item(tag)
                && design.loses_items()
                && (tag < due || ledger.dropped.contains(&tag)) =>
            {
                Fault::SlotRepeated(format!(
                    "Item {tag} comes out when it has already come out or been dropped."
                ))
            }
            _ => {
                let memory = &self.world.memory;
                let is_in_memory = |item: Tag| memory.cells().any(|own| own.tag() == item);
                return ledger
                    .deliver(tag.into(), Promise::EveryItem, is_in_memory)
                    .map_err(Cause::from);
            }
        };
        Err(fault.into())
    }
}
