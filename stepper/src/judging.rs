//! What a step does to the ledger, and whether it has done harm.

use super::thread::World;
use super::{Access, Duty, Hardware, Machine, Outcome, Place, Step, Thread};
use ringside_scheduler::{Fault, Promise, Tag};

impl Machine {
    /// `interval` is what `consume_every` was before the step.
    pub(super) fn judge(&mut self, step: &Step, duty: Duty, interval: u8) {
        let judged =
            self.judge_accesses(step, interval).and_then(|()| self.judge_items(step, duty));
        if self.fault.is_none() {
            self.fault = judged.err().or_else(|| self.unsent().map(Fault::Unsent));
        }
    }

    fn judge_accesses(&self, step: &Step, interval: u8) -> Result<(), Fault> {
        for access in &step.accesses {
            match access.place {
                Place::Slot { index, .. } if index >= self.setup.slots => {
                    return Err(Fault::OutOfRange(index));
                }
                Place::UDR if access.previous != 0 => {
                    return Err(Fault::Overrun(Tag(access.value)));
                }
                _ => {}
            }
        }
        if self.setup.demands_full_rebuffers && self.skips_rebuffer(step) {
            return Err(Fault::SkippedRebuffer { waiting: self.length() });
        }
        match self.pacer.consume_every {
            to if to < interval => Err(Fault::BackoffWrapped { from: interval, to }),
            _ => Ok(()),
        }
    }

    fn judge_items(&mut self, step: &Step, duty: Duty) -> Result<(), Fault> {
        let promise = self.setup.program.promise;
        for taken in step.delivered(self.setup.hardware) {
            let slots = &self.memory.slots;
            self.ledger
                .deliver(taken, promise, |due| slots.iter().any(|slot| slot == due.into()))?;
        }
        let lengths = self.note_length();
        match (step.outcome, duty) {
            (Some(Outcome::Accepted(tag) | Outcome::Dropped(tag)), _) => {
                _ = self.ledger.accept(tag.stream())
            }
            _ if self.setup.cast().subject.is_some() => {
                let harm = self.setup.cast().subject.and_then(|subject| (subject.harm)(self, step));
                return harm.map_or(Ok(()), Err);
            }
            (Some(Outcome::Done), Duty::Clear(_)) => self.ledger.delivered = self.ledger.accepted,
            (Some(Outcome::Measured(length)), _)
                if lengths.checked_shr(length.into()).is_none_or(|bits| bits & 1 == 0) =>
            {
                return Err(Fault::FalseLength(length));
            }
            (Some(Outcome::Read(value)), Duty::Read(_))
                if !(self.witnessed..=self.memory.ticks()).contains(&value) =>
            {
                return Err(Fault::TornValue(format!(
                    "Main has read {value}, a value that ticks never held. The read is torn."
                )));
            }
            (Some(Outcome::Read(counted)), Duty::Collect(_)) => {
                self.ledger.delivered[0] += counted;
                if self.ledger.owed_count() > self.memory.read(Place::PULSES).into() {
                    return Err(Fault::LostUpdate("A pulse is lost: it was counted after main read pulses, and main's store has wiped it out.".into()));
                }
            }
            (None, Duty::Read(_))
                if step.accesses.iter().any(|access| access.place == Place::TICKS[0]) =>
            {
                self.witnessed = self.memory.ticks()
            }
            _ if self.setup.hardware == Hardware::Transmitter
                || promise == Promise::ItemsThatFit => {}
            (Some(Outcome::Empty | Outcome::Underrun), _) => {
                let is_unfetched = self.setup.program.cast.is_some() && self.length() > 0;
                let fault = if is_unfetched { Fault::Stranded } else { Fault::Hidden };
                return self
                    .ledger
                    .owed()
                    .next()
                    .filter(|_| self.rests_empty())
                    .map_or(Ok(()), |owed| Err(fault(owed)));
            }
            _ => {}
        }
        Ok(())
    }

    /// Gives the lengths that the ring has had while main has been measuring it.
    fn note_length(&mut self) -> u16 {
        if !matches!(self.setup.cast().parts[0].duty, Duty::Measure(_)) {
            return 0;
        }
        let lengths = self.witnessed | 1u16.checked_shl(self.length().into()).unwrap_or(0);
        self.witnessed = if self.main.is_idle() { 0 } else { lengths };
        lengths
    }

    /// Whether the step just made started the consumer on a ring that is not full.
    pub fn skips_rebuffer(&self, step: &Step) -> bool {
        let starts =
            |access: &Access| access.place == Place::ENABLED && access.value > access.previous;
        let taken_since = u16::from(matches!(step.outcome, Some(Outcome::Took(_))));
        step.accesses.iter().any(starts) && self.length() + taken_since < self.setup.capacity()
    }

    /// An "empty" from a stale or half-stored index is harmless. One that a fresh look repeats, with
    /// nothing under way, is not.
    pub fn rests_empty(&self) -> bool {
        let look = || {
            let world = World {
                setup: &super::Setup { paced: false, ..self.setup },
                memory: &mut self.memory.clone(),
                buffer: None,
                pacer: &mut self.pacer.clone(),
            };
            let cast = self.setup.cast();
            let duty = cast.part(cast.consumer()).map_or(Duty::Consume, |part| part.duty);
            Thread::default().advance(duty, Tag::NONE, world, usize::MAX).1
        };
        self.threads().all(Thread::is_idle)
            && self.buffered().is_empty()
            && look() == Some(Outcome::Empty)
    }

    /// Only main switches a transmitter's interrupt on, and main is free never to send again.
    fn unsent(&self) -> Option<Tag> {
        let is_asleep = self.setup.hardware == Hardware::Transmitter
            && !self.chip().devices.transmitter.interrupt_enabled
            && self.threads().all(Thread::is_idle);
        is_asleep.then(|| self.ledger.owed().next())?
    }
}
