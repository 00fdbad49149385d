//! Values that come in from pins, clocks and libraries, and those that go out to them.

use super::Bus;
use crate::board::Cpu;
use crate::model::{Fork, What};
use crate::program::{Builtin, Op};
use crate::run::{Answer, Cause, Site, Value};
use crate::whole::chip::{SLEEP_IS_FORBIDDEN, SLEEP_MODE, Stoppage, Switchboard, stm32};
use crate::whole::known::Clock;
use ringside_scheduler::Choice;
use std::ops::Range;
use std::rc::Rc;

/// What an input is, for whoever picks its value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Asked {
    /// Any value with the input's bits can really come.
    #[default]
    Pin,
    /// Its real range is not known.
    Library,
    /// How far a clock has moved on.
    Time(Clock),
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
            return Some(Value::any(bits));
        }
        let number = site.number();
        self.world.notes.real.asked = (asked, number);
        let choice = self.way(Fork::Input(bits as u32))?;
        let real = &mut self.world.notes.real;
        let earlier = real.inputs.get(&number).copied();
        let chosen = match (choice, earlier) {
            (Choice::Input(value), _) => value,
            (_, earlier) => earlier.map_or(0, |[next, _]| next),
        };
        let next = earlier.filter(|_| asked == Asked::Pin).map_or(chosen, |[_, latest]| latest);
        real.is_input_stale |= !matches!(choice, Choice::Input(_));
        if earlier != Some([next, chosen]) && self.pace.depth > 0 {
            Rc::make_mut(&mut real.inputs).insert(number, [next, chosen]);
        }
        real.has_guessed |= asked == Asked::Library && chosen > 0;
        Some((u64::from(chosen) & bits).into())
    }

    fn note_input(&mut self, name: &str, value: u64, site: Site<'_>) {
        if self.log.is_some() {
            let name = self.harness.name_number(name);
            self.note(What::Input(name, value as i64), true, site);
        }
    }

    /// A clock never goes back. One that counts in a handler stands still while that is held off.
    pub(super) fn clock(&mut self, name: &str, clock: Clock, site: Site<'_>) -> Option<Value> {
        const ALL: u64 = u32::MAX as u64;
        if self.setting.is_abstract {
            return Some(Value::any(ALL));
        }
        let facts = &self.harness.facts;
        let is_held = clock == Clock::Ticks
            && (facts.avr.is_some() || facts.board.is_stm32())
            && self.holds_off(Some(stm32::priority_address(stm32::SYSTICK)));
        // Any time may have passed before it was held off.
        let is_stopped = is_held && self.world.notes.real.has_read_the_clock;
        let step =
            if is_stopped { Value::default() } else { self.chosen(ALL, Asked::Time(clock), site)? };
        self.world.notes.real.has_read_the_clock = is_held;
        let now = &mut self.world.notes.real.clocks[clock as usize];
        *now = now.wrapping_add(step.bits as u32);
        let now = u64::from(*now);
        if is_stopped {
            self.looks();
            let name = self.harness.name_number(name);
            self.note(What::StoppedClock(name), true, site);
        } else {
            self.note_input(name, now, site);
        }
        Some(now.into())
    }

    /// A delay or a sleep. It is a step of its own, so that interrupts can come in it.
    pub(super) fn wait(&mut self, site: Site<'_>) -> Option<Value> {
        if self.is_main() && !self.world.chip.cpu.is_masked {
            self.settle();
            self.may_make().then_some(())?;
            self.rest(site);
        }
        Some(Value::default())
    }

    /// A deep sleep never ends if the handler that was to end it has already come, and has switched itself off.
    pub(super) fn sleep(&mut self, site: Site<'_>) -> Answer<Value> {
        let (function, at) = site.innermost();
        let builtin =
            |op: &Op| if let Op::Builtin { builtin, .. } = op { Some(*builtin) } else { None };
        let before = function.ops[..at]
            .iter()
            .rev()
            .map(builtin)
            .find(|&builtin| builtin != Some(Builtin::Barrier));
        // The instruction after `sei` always runs first.
        let is_shielded = before == Some(Some(Builtin::Unmask));
        let Some(woken) = self.wait(site) else { return Ok(None) };
        let mode = self.harness.register_byte(&self.world.notes, SLEEP_MODE).byte();
        let is_deep = mode != 0 && mode & SLEEP_IS_FORBIDDEN == 0;
        let is_lost = self.world.notes.real.is_switched_off_by_a_handler
            && self.harness.switched_on(self.world) == 0;
        if self.setting.cpu == Cpu::Avr
            && is_deep
            && is_lost
            && !is_shielded
            && !self.harness.facts.is_partial
        {
            self.board(site).stops(Stoppage::NothingCanWake);
        }
        // Whatever comes next may have woken it.
        self.world.notes.real.is_switched_off_by_a_handler = false;
        Ok(Some(woken))
    }

    pub(super) fn put_out(
        &mut self,
        value: Value,
        name: &str,
        site: Site<'_>,
    ) -> Result<(), Cause> {
        if self.log.is_some() {
            let name = self.harness.name_number(name);
            self.note(What::Output(name, value.bits.into()), false, site);
        }
        self.judge_use(value, true)
    }

    /// What is in memory there goes out, for whoever compares runs.
    pub(super) fn put_out_bytes(&mut self, addresses: Range<u64>, name: &str, site: Site<'_>) {
        if self.log.is_some() {
            let cells = addresses.filter_map(|address| self.setting.layout.cell(address));
            let digest = super::calls::digest(cells.map(|cell| self.world.memory.get(cell)));
            let name = self.harness.name_number(name);
            self.note(What::Output(name, digest.bits.into()), false, site);
        }
    }

    pub(super) fn note_call(&mut self, name: &str, is_finished: bool, site: Site<'_>) {
        if self.log.is_some() {
            let name = self.harness.name_number(name);
            self.note(What::Call { name, is_finished }, true, site);
        }
    }

    /// A pointer into a library's own memory.
    pub(super) fn foreign_pointer(&self) -> Value {
        match self.setting.is_abstract {
            true => Value::any(u64::MAX >> (64 - self.setting.cpu.pointer_bits())),
            false => self.harness.facts.foreign_memory().start.into(),
        }
    }
}
