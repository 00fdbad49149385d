//! An array that one side fills and the other empties.
//!
//! Whatever also happens when no interrupt ever lands in the middle of anything is the program's
//! design, such as keeping only the last eight samples. Polite runs learn those habits first.

use super::{Blame, Focus, Watch, line_of};
use crate::model::{Span, World};
use crate::run::{Cause, Site, Value, write_number};
use crate::whole::usage::SiteNumber;
use crate::whole::{Bus, Notes};
use ringside_sim::interleaving::scheduler::{Actor, Fault};
use std::collections::BTreeSet;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Slot {
    #[default]
    Unwritten,
    Taken,
    /// With its filler's place among the habits' fillers.
    Fresh(u8),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strictness {
    /// Nothing is harm, and everything is noted.
    #[default]
    Learning,
    /// Harm is what a site was seen not to do.
    Finding,
    /// Harm is what a site was not seen to do.
    Proving,
}

#[derive(Clone, Default)]
pub struct Habits {
    pub is_on: bool,
    pub strictness: Strictness,
    fillers: Vec<(Actor, SiteNumber)>,
    /// The sites whose stores have been taken by the other side, and those that have been written over unread.
    pub delivered: BTreeSet<SiteNumber>,
    pub overwritten: BTreeSet<SiteNumber>,
    /// The sites that have loaded something new, and those that have loaded something old.
    pub takers: BTreeSet<SiteNumber>,
    pub repeaters: BTreeSet<SiteNumber>,
    /// It has loaded a byte that DMA wrote, and left the one before unread.
    skips: bool,
    /// Circular DMA fills it, so its design is known.
    pub is_dma: bool,
}

impl Habits {
    pub fn finding(self) -> Self {
        Self { strictness: Strictness::Finding, ..self }
    }

    /// Whether an item can be written over unread, even with every interrupt at a polite moment.
    pub fn drops_items(&self) -> bool {
        !self.is_dma && !self.delivered.is_empty() && self.delivered.is_subset(&self.overwritten)
    }

    fn filler(&mut self, actor: Actor, site: SiteNumber) -> Slot {
        let known = self.fillers.iter().position(|own| *own == (actor, site));
        self.fillers.extend(known.is_none().then_some((actor, site)));
        Slot::Fresh(known.unwrap_or(self.fillers.len() - 1).min(u8::MAX.into()) as u8)
    }

    fn forbids(
        &self,
        site: SiteNumber,
        good: &BTreeSet<SiteNumber>,
        excused: &BTreeSet<SiteNumber>,
    ) -> bool {
        !excused.contains(&site)
            && (self.strictness == Strictness::Proving
                || self.strictness == Strictness::Finding && good.contains(&site))
    }
}

pub fn write_key(slots: &[Slot], key: &mut Vec<u8>) {
    let number =
        |slot: &Slot| if let Slot::Fresh(filler) = slot { u64::from(*filler) + 1 } else { 0 };
    let used = slots.iter().rposition(|slot| number(slot) != 0).map_or(0, |last| last + 1);
    slots[..used]
        .chunk_by(|a, b| number(a) == number(b))
        .for_each(|run| write_number((run.len() as u64) << 9 | number(&run[0]), key));
    key.push(0);
}

impl Focus {
    fn slot(&self, watch: &Watch, cell: usize) -> Slot {
        watch.slots.get(cell - self.cells.start).copied().unwrap_or_default()
    }

    /// Whether the cell holds something that has not been taken. `None` if nothing was ever put there.
    pub fn is_waiting(&self, watch: &Watch, cell: usize) -> Option<bool> {
        Some(self.slot(watch, cell))
            .filter(|slot| *slot != Slot::Unwritten)
            .map(|slot| slot != Slot::Taken)
    }

    fn set_slots(&self, watch: &mut Watch, span: Span, slot: Slot) {
        if watch.slots.is_empty() {
            watch.slots = vec![Slot::Unwritten; self.cells.len()].into();
        }
        Rc::make_mut(&mut watch.slots)
            [span.start - self.cells.start..span.end.min(self.cells.end) - self.cells.start]
            .fill(slot);
    }

    /// The HAL and DMA write over whatever is there, and that is their design.
    pub fn fill_by_hardware(&mut self, watch: &mut Watch, cell: usize, by: Actor) {
        if self.habits.is_on {
            self.habits.overwritten.insert(0);
            let slot = self.habits.filler(if by == Actor::Device { by } else { Actor::ISR }, 0);
            self.set_slots(watch, cell..cell + 1, slot);
        }
    }

    /// The cell that a load passes over, if that is harm. DMA would wait at it for ever, so no proof may go on from there.
    fn skipped_before(&mut self, world: &World<Notes>, cell: usize) -> Option<usize> {
        let (start, size) = (world.notes.dma_start, usize::from(world.chip.devices.dma.size));
        let offset =
            cell.checked_sub(start).filter(|&offset| self.habits.is_dma && offset < size)?;
        let before = start + (offset + size - 1) % size;
        self.is_waiting(&world.notes.watch, before).filter(|&waits| waits && before != cell)?;
        match self.habits.strictness {
            Strictness::Learning => {
                self.habits.skips = true;
                None
            }
            Strictness::Finding => (!self.habits.skips).then_some(before),
            Strictness::Proving => Some(before),
        }
    }

    /// The hardware is taken never to come a whole lap ahead of its reader.
    pub fn pace_dma(&self, world: &mut World<Notes>) {
        let (dma, start) = (&mut world.chip.devices.dma, world.notes.dma_start);
        if self.habits.is_dma && dma.size > 0 {
            let is_waiting = |ahead: u16| {
                self.is_waiting(
                    &world.notes.watch,
                    start + usize::from((dma.position + ahead) % dma.size),
                ) == Some(true)
            };
            dma.is_held = is_waiting(0) || is_waiting(1);
        }
    }
}

impl Bus<'_> {
    pub(super) fn load_slots(
        &mut self,
        span: Span,
        value: &mut Value,
        site: Site<'_>,
    ) -> Result<(), Cause> {
        let (actor, number) = (self.world.chip.cpu.running(), site.number());
        let Some(focus) = self.harness.focus.as_mut().filter(|focus| {
            focus.habits.is_on && self.harness.atlas.at(span.start).array.is_some()
        }) else {
            return Ok(());
        };
        let slot = focus.slot(&self.world.notes.watch, span.start);
        let habits = &mut focus.habits;
        if let Slot::Fresh(filler) = slot {
            let (by, filled_at) = habits.fillers[usize::from(filler)];
            if by != actor || filled_at == 0 {
                if habits.strictness == Strictness::Learning {
                    habits.delivered.insert(filled_at);
                    habits.takers.insert(number);
                }
                let skipped = focus.skipped_before(self.world, span.start);
                focus.set_slots(&mut self.world.notes.watch, span, Slot::Taken);
                focus.pace_dma(self.world);
                if let Some(cell) = skipped {
                    let words = format!(
                        "{} can be lost: line {} goes on past it, and it has not been read.",
                        self.name_of(cell),
                        line_of(site, number)
                    );
                    return Err(
                        self.harm(Blame { from: number, to: number, cell }, Fault::SlotLost(words))
                    );
                }
            }
            return Ok(());
        }
        let is_dma = habits.is_dma;
        if habits.strictness == Strictness::Learning {
            habits.repeaters.insert(number);
        } else if is_dma || habits.forbids(number, &habits.takers, &habits.repeaters) {
            let (name, line) = (self.name_of(span.start), line_of(site, number));
            let fault = Fault::SlotRepeated(match slot {
                Slot::Taken => format!(
                    "{name} can come out twice: line {line} reads it again before anything new has been put there."
                ),
                _ => format!(
                    "{name} can be read too early: line {line} reads it before anything has been put there."
                ),
            });
            let blame = Blame { from: number, to: number, cell: span.start };
            if !is_dma {
                return Err(self.harm(blame, fault));
            }
            self.taint(value, span.len(), blame, fault);
        }
        Ok(())
    }

    pub(super) fn store_slots(&mut self, span: Span, site: Site<'_>) -> Result<(), Cause> {
        let (actor, number) = (self.world.chip.cpu.running(), site.number());
        let Some(focus) = self.harness.focus.as_mut().filter(|focus| {
            focus.habits.is_on && self.harness.atlas.at(span.start).array.is_some()
        }) else {
            return Ok(());
        };
        if let Slot::Fresh(filler) = focus.slot(&self.world.notes.watch, span.start) {
            let habits = &mut focus.habits;
            let filled_at = habits.fillers[usize::from(filler)].1;
            if habits.strictness == Strictness::Learning {
                habits.overwritten.insert(filled_at);
            } else if habits.forbids(filled_at, &habits.delivered, &habits.overwritten) {
                let words = format!(
                    "{} can lose an item: line {} writes over one that has not been read.",
                    self.name_of(span.start),
                    line_of(site, number)
                );
                return Err(self.harm(
                    Blame { from: number, to: number, cell: span.start },
                    Fault::SlotLost(words),
                ));
            }
        }
        let slot =
            if focus.habits.is_dma { Slot::Taken } else { focus.habits.filler(actor, number) };
        focus.set_slots(&mut self.world.notes.watch, span, slot);
        Ok(())
    }
}
