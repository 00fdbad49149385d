//! The world as one step of one context sees it. A step makes one access that another context could
//! see, and stops before the next.

use super::{Event, Fork, Harness, Sharing, What, Widening, World};
use crate::board::Cpu;
use crate::program::{Builtin, Function, Layout};
use crate::run::{Absent, Answer, Cause, Host, Site, Transfer, Use, Value};
use ringside_scheduler::{Choice, Wiring};

/// What stays the same for a whole check, or is learnt in the course of it.
pub struct Setting {
    pub cpu: Cpu,
    pub layout: Layout,
    pub sharing: Sharing,
    pub widening: Widening,
    /// Values may be unknown, and loops are widened.
    pub is_abstract: bool,
    /// The address and size of each block that `malloc` has given out, by its turn.
    pub heap: Vec<(u8, u64, u64)>,
    /// Whether each function has been entered.
    pub has_run: Vec<bool>,
}

/// How a thread is to run.
#[derive(Clone, Copy)]
pub struct Pace {
    /// 0 for main, and one more for each handler that is under way.
    pub depth: usize,
    /// Without it the thread runs to its end, and takes the first way at every fork.
    pub pauses: bool,
    /// It has made this step's one visible access.
    pub has_made: bool,
    /// The fork that the thread is stopped at, and the choice that says which way it goes.
    pub answer: Option<(Fork, Choice)>,
    /// Nothing is learnt from its stores, since no interrupt can come yet.
    pub is_setup: bool,
}

impl Pace {
    pub const WHOLE: Self =
        Self { depth: 0, pauses: false, has_made: false, answer: None, is_setup: false };
}

pub struct Bus<'a, H: Harness> {
    pub harness: &'a mut H,
    pub setting: &'a mut Setting,
    pub world: &'a mut World<H::Notes>,
    pub pace: Pace,
    pub log: Option<&'a mut Vec<Event>>,
}

pub(super) fn wiring<H: Harness>(harness: &H) -> Wiring<'_> {
    Wiring { core: harness.core(), lines: harness.lines(), stepped: 0, keeps_pending: false }
}

impl<H: Harness> Bus<'_, H> {
    pub fn note(&mut self, what: What, is_visible: bool, site: Site<'_>) {
        if let Some(log) = &mut self.log {
            log.push(Event { what, location: site.location(), is_visible });
        }
    }

    pub fn is_main(&self) -> bool {
        self.pace.depth == 0
    }

    /// Whether the thread stops between its visible accesses. A handler does only while something
    /// else could happen there.
    pub fn is_stepped(&self) -> bool {
        let chip = &self.world.chip;
        self.pace.pauses
            && (self.is_main()
                || chip.can_be_interrupted(wiring(self.harness))
                || chip.devices.dma.size > 0)
    }

    pub fn must_pause(&self) -> bool {
        self.pace.has_made && self.is_stepped()
    }

    /// Whether the thread may now do something that others can see. If not, it must pause.
    pub fn may_make(&mut self) -> bool {
        let may = !self.must_pause();
        self.pace.has_made = true;
        may
    }

    /// The way that the step takes at a fork. `None` pauses the thread there, so that one can be chosen.
    pub fn way(&mut self, fork: Fork) -> Option<Choice> {
        match self.pace.answer.take_if(|answer| answer.0 == fork && !self.pace.has_made) {
            Some((_, choice)) => {
                self.pace.has_made |= fork.is_private();
                Some(choice)
            }
            None if !self.pace.pauses => Some(Choice::Main),
            None => {
                self.world.forks[self.pace.depth] = fork;
                None
            }
        }
    }

    pub fn takes_other_way(&mut self, fork: Fork) -> Option<bool> {
        self.way(fork).map(|choice| matches!(choice, Choice::OtherWay | Choice::Flush))
    }

    /// The value, once each of these bits of it is known. At most one may be unknown.
    pub fn settled(&mut self, value: Value, bits: u64) -> Option<u64> {
        match value.unknown & bits {
            0 => Some(value.bits),
            unknown => {
                Some(value.bits | if self.takes_other_way(Fork::Branch)? { unknown } else { 0 })
            }
        }
    }

    /// Turns all interrupts off or on.
    pub fn mask(&mut self, is_masked: bool, site: Site<'_>) -> Option<()> {
        if is_masked != self.world.chip.cpu.is_masked {
            self.may_make().then_some(())?;
            self.world.chip.mask(wiring(self.harness), is_masked);
            if is_masked {
                H::masked(&mut self.world.notes, site);
            }
            self.note(What::Masks(is_masked), true, site);
        }
        Some(())
    }

    /// As the AVR's SREG has it.
    pub fn status(&self) -> Value {
        (u64::from(!self.world.chip.cpu.is_masked) << 7).into()
    }

    pub fn write_status(&mut self, status: Value, site: Site<'_>) -> Option<()> {
        self.set_mask_by(status, 0x80, false, site)
    }

    /// Interrupts are off if that bit of the value is `when_off`.
    pub fn set_mask_by(
        &mut self,
        value: Value,
        bit: u64,
        when_off: bool,
        site: Site<'_>,
    ) -> Option<()> {
        let is_guessed = value.unknown & bit != 0;
        let is_masked = (self.settled(value, bit)? & bit != 0) == when_off;
        // The guess would be forgotten if the thread paused now.
        self.pace.has_made &= !is_guessed;
        self.mask(is_masked, site)
    }
}

impl<H: Harness> Host for Bus<'_, H> {
    fn load(&mut self, transfer: Transfer, site: Site<'_>) -> Answer<Value> {
        self.transfer(transfer, None, site)
    }

    fn store(&mut self, transfer: Transfer, value: Value, site: Site<'_>) -> Answer<()> {
        Ok(self.transfer(transfer, Some(value), site)?.map(drop))
    }

    fn update(
        &mut self,
        transfer: Transfer,
        change: &dyn Fn(Value) -> Option<Value>,
        is_weak: bool,
        site: Site<'_>,
    ) -> Answer<(Value, bool)> {
        self.exchange(transfer, change, is_weak, site)
    }

    fn was_no_tally(&mut self, address: u64) {
        let by_isr = !self.is_main();
        let whole =
            self.setting.layout.name(address).map_or(address..address + 1, |named| named.addresses);
        for cell in whole.take(8).filter_map(|address| self.setting.layout.cell(address)) {
            self.setting.sharing.note_load(cell, by_isr, false);
        }
    }

    fn builtin(&mut self, builtin: Builtin, arguments: &[Value], site: Site<'_>) -> Answer<Value> {
        self.obey(builtin, arguments, site)
    }

    fn absent(&mut self, call: Absent<'_>, site: Site<'_>) -> Answer<Value> {
        H::absent(self, call, site)
    }

    fn calls(&mut self, function: usize) {
        self.setting.has_run[function] = true;
    }

    fn returns(&mut self, from: &Function, value: Option<Value>, site: Site<'_>) {
        H::returns(self, from, value, site);
    }

    fn uses(&mut self, value: Value, how: Use, site: Site<'_>) -> Result<(), Cause> {
        H::uses(self, value, how, site)
    }

    fn decide(&mut self, _: Site<'_>) -> Answer<bool> {
        Ok(self.takes_other_way(Fork::Branch))
    }

    fn compares(&mut self, a: Value, b: Value) {
        self.harness.compares(a, b);
    }

    fn enumerates(&self, address: u64) -> bool {
        self.harness.enumerates(address)
    }

    fn overruns(&mut self, array: u64, index: Value, site: Site<'_>) -> Result<(), Cause> {
        H::overruns(self, array, index, site)
    }

    fn divides_by_zero(&mut self) -> Result<Value, Cause> {
        self.harness.divides_by_zero()
    }

    fn is_abstract(&self) -> bool {
        self.setting.is_abstract
    }

    fn widen(&mut self, place: u64, value: Value, is_pointer: bool) -> Value {
        self.setting.widening.of_loop(place, value, is_pointer)
    }

    fn loops(&mut self, is_turn: bool, site: Site<'_>) -> bool {
        H::loops(self, is_turn, site)
    }
}
