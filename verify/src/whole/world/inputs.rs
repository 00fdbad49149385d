//! Values that come in from pins, clocks and libraries, and those that go out to them.

use super::Notice;
use crate::board::Cpu;
use crate::model::{Fork, What};
use crate::run::{Cause, Site, Use, Value};
use crate::whole::Bus;
use ringside_sim::interleaving::scheduler::Choice;

/// What an input is, for whoever picks its value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Asked {
    /// Any value with the input's bits can really come.
    #[default]
    Pin,
    /// Its real range is not known.
    Library,
    /// How far a clock has moved on.
    Time,
}

impl Bus<'_> {
    /// `None` pauses the thread, so that a real value can be chosen.
    pub(super) fn input(
        &mut self,
        name: &str,
        bits: u64,
        asked: Asked,
        site: Site<'_>,
    ) -> Option<Value> {
        let value = self.chosen(bits, asked, site)?;
        self.note_input(name, value.bits, site);
        Some(value)
    }

    fn chosen(&mut self, bits: u64, asked: Asked, site: Site<'_>) -> Option<Value> {
        if self.setting.is_abstract {
            self.acts();
            return Some(Value::any(bits));
        }
        self.world.notes.real.asked = (asked, site.number());
        let choice = self.way(Fork::Input(bits as u32))?;
        self.acts();
        let real = &mut self.world.notes.real;
        match choice {
            Choice::Input(value) => real.last_input = value,
            _ => real.is_input_stale = true,
        }
        let value = u64::from(real.last_input) & bits;
        real.has_guessed |= asked == Asked::Library && value > 1;
        Some(value.into())
    }

    fn note_input(&mut self, name: &str, value: u64, site: Site<'_>) {
        if self.log.is_some() {
            let name = self.harness.name_number(name);
            self.note(What::Input(name, value as i64), true, site);
        }
    }

    /// A clock never goes back. On an AVR, `millis()` counts in a handler of its own.
    pub(super) fn clock(&mut self, name: &str, is_fine: bool, site: Site<'_>) -> Option<Value> {
        const ALL: u64 = u32::MAX as u64;
        let is_held = !is_fine && self.setting.cpu == Cpu::Avr && self.world.chip.cpu.is_masked;
        // Any time may have passed before interrupts went off.
        let is_stopped =
            is_held && (self.setting.is_abstract || self.world.notes.real.has_read_the_clock);
        let step = if is_stopped { Value::default() } else { self.chosen(ALL, Asked::Time, site)? };
        self.world.notes.real.has_read_the_clock |= is_held;
        let clock = &mut self.world.notes.real.clocks[usize::from(is_fine)];
        *clock = clock.wrapping_add(step.bits as u32);
        let now = u64::from(*clock);
        if is_stopped {
            self.looks(true, site);
            let name = self.harness.name_number(name);
            self.note(What::StoppedClock(name), true, site);
        } else {
            self.note_input(name, now, site);
        }
        Some(if self.setting.is_abstract { Value::any(ALL) } else { now.into() })
    }

    /// A delay or a sleep. It is a step of its own, so that interrupts can come in it.
    pub(in crate::whole) fn wait(&mut self) -> Option<Value> {
        if self.is_main() && !self.world.chip.cpu.is_masked {
            self.settle();
            self.may_make().then_some(())?;
            let notes = &mut self.world.notes;
            notes.real.deeds += 1;
            notes.watch.end_of_update();
            notes.real.is_at_rest |= !notes.watch.is_main_busy;
        }
        Some(Value::default())
    }

    pub(super) fn put_out(
        &mut self,
        value: Value,
        name: &str,
        site: Site<'_>,
    ) -> Result<(), Cause> {
        if !value.has_tags() {
            return Ok(());
        }
        if self.log.is_some() {
            let name = self.harness.name_number(name);
            self.note(What::Output(name, value), true, site);
        }
        self.judge_use(value, Some(Use::Output), site)
    }

    /// A pointer into a library's own memory.
    pub(in crate::whole) fn foreign_pointer(&self) -> Value {
        match self.setting.is_abstract {
            true => Value::any(u64::MAX >> (64 - self.setting.cpu.pointer_bits())),
            false => self.harness.facts.foreign_memory().start.into(),
        }
    }

    pub(super) fn notice_name(&mut self, notice: fn(usize) -> Notice, name: &str) {
        let name = self.harness.name_number(name);
        self.harness.notices.insert((notice(name), 0));
    }
}
