//! The chip's registers. Those that switch an interrupt are followed, and the rest are inputs and outputs.

use super::{Asked, Notice, stm32};
use crate::model::What;
use crate::run::{Answer, Cell, Site, Transfer, Value, write_number};
use crate::whole::Bus;
use ringside_sim::interleaving::scheduler::Tag;
use std::collections::BTreeMap;
use std::rc::Rc;

const SREG: u64 = 0x5F;
const ADC_BITS: u64 = 0x3FF;

/// Each byte that has been written, by its address.
#[derive(Clone, Default)]
pub struct Registers(Rc<BTreeMap<u64, Cell>>);

impl Registers {
    pub fn get(&self, address: u64) -> Option<Cell> {
        self.0.get(&address).copied()
    }

    pub fn byte(&self, address: u64) -> u8 {
        self.get(address).unwrap_or_default().byte()
    }

    pub fn set(&mut self, address: u64, cell: Cell) {
        if self.get(address) != Some(cell) {
            Rc::make_mut(&mut self.0).insert(address, cell);
        }
    }

    pub fn write_key(&self, key: &mut Vec<u8>) {
        write_number(self.0.len() as u64, key);
        self.0
            .iter()
            .for_each(|(address, cell)| write_number(address << 16 | u64::from(cell.0), key));
    }
}

impl Bus<'_> {
    /// The bits of a register's byte that decide who may interrupt.
    fn deciding_bits(&self, address: u64) -> u8 {
        match stm32::NVIC.contains(&address) {
            true => u8::MAX,
            false => self.harness.handlers.kept.get(&address).map_or(0, |kept| kept.0),
        }
    }

    pub(super) fn register_byte(&self, address: u64) -> Cell {
        self.world
            .notes
            .registers
            .get(address)
            .unwrap_or_else(|| self.harness.handlers.at_first(address))
    }

    /// A search keeps only the bits that decide, so that the others make no new states.
    pub(super) fn set_register_byte(&mut self, address: u64, cell: Cell) {
        let kept = if self.setting.is_abstract { self.deciding_bits(address) } else { u8::MAX };
        if kept != 0 {
            self.world.notes.registers.set(address, Cell(cell.0 & (u32::from(kept) * 0x101)));
        }
    }

    pub(super) fn switch_bits(&mut self, address: u64, bits: u8, is_on: bool) {
        let cleared = self.register_byte(address).0 & !(u32::from(bits) * 0x101);
        self.set_register_byte(address, Cell(cleared | if is_on { bits.into() } else { 0 }));
    }

    /// Tells the CPU, and the run, which handlers have been switched on or off.
    pub(super) fn refresh(&mut self, site: Site<'_>) {
        let before = self.world.chip.cpu;
        self.harness.handlers.refresh(self.world);
        for handler in 0..self.harness.handlers.all.len() as u8 {
            let is_on = self.world.chip.cpu.is_enabled(handler);
            self.world.notes.begun |= u32::from(is_on && !before.is_masked) << handler;
            if is_on != before.is_enabled(handler) {
                self.note(What::Enables(handler, is_on), true, site);
            }
        }
    }

    pub(in crate::whole) fn register(
        &mut self,
        transfer: Transfer,
        stored: Option<Value>,
        site: Site<'_>,
    ) -> Answer<Value> {
        let (first, facts) = (transfer.address.bits, &self.harness.facts);
        let addresses = first..first + transfer.size as u64;
        match stored {
            None if first == SREG && facts.avr.is_some() => return Ok(Some(self.status())),
            Some(status) if first == SREG && facts.avr.is_some() => {
                return Ok(self.write_status(status, site).map(|()| status));
            }
            None if stm32::is_dma_counter(first) && self.world.chip.devices.dma.size > 0 => {
                return Ok(self.dma_counter(site));
            }
            _ => {}
        }
        let known = facts.registers.get(&first).copied();
        let decides = addresses.clone().any(|address| self.deciding_bits(address) != 0);
        let is_input = known
            .map_or(facts.avr.is_none() && !facts.foreign_memory().contains(&first), |known| {
                known.1
            });
        let name = known.map_or("a register", |known| known.0);
        let Some(value) = stored else {
            if is_input && !decides || is_input && facts.avr.is_some() && !self.setting.is_abstract
            {
                let all = u64::MAX >> (64 - 8 * transfer.size);
                let bits = if ["ADC", "ADCW"].contains(&name) && !self.setting.is_abstract {
                    ADC_BITS
                } else {
                    all
                };
                let value = self.input(name, bits, Asked::Pin, site);
                return Ok(value.map(|value| self.with_deciding_bits(first, value)));
            }
            if decides && !self.may_make() {
                return Ok(None);
            }
            self.acts();
            let hidden = |address| {
                if self.setting.is_abstract {
                    u32::from(!self.deciding_bits(address)) << 8
                } else {
                    0
                }
            };
            return Ok(Some(Value::of_cells(addresses.map(|address| {
                Cell(self.register_byte(stm32::read_as(address)).0 | hidden(address))
            }))));
        };
        // The timer may be one that a library has stopped.
        let is_a_timers = ["TCCR", "TIMSK"].iter().any(|start| name.starts_with(start));
        if is_a_timers && self.unsettle(self.world.notes.stopped, name, site).is_none()
            || decides && !self.may_make()
        {
            return Ok(None);
        }
        self.acts();
        self.put_out(value, name, site)?;
        for (at, address) in addresses.enumerate() {
            let cell = value.cell(at).with_tag(Tag::NONE);
            match stm32::switched_by(address) {
                Some((enables, true)) => {
                    self.switch_bits(enables, cell.byte() | cell.unknown(), true)
                }
                Some((enables, false)) => self.switch_bits(enables, cell.byte(), false),
                None => self.set_register_byte(address, cell),
            }
        }
        if decides {
            self.refresh(site);
        }
        Ok(Some(value))
    }

    /// A register may hold flags that the hardware sets beside the bits that the code has.
    fn with_deciding_bits(&self, address: u64, value: Value) -> Value {
        let spent = self
            .harness
            .handlers
            .all
            .iter()
            .flat_map(|own| &own.gates)
            .filter(|gate| gate.address == address)
            .fold(0, |all, gate| all | gate.spent);
        let bits = u64::from(self.deciding_bits(address) & !spent);
        Value {
            bits: value.bits & !bits | u64::from(self.register_byte(address).byte()) & bits,
            ..value
        }
    }

    pub(super) fn dma_counter(&mut self, site: Site<'_>) -> Option<Value> {
        self.may_make().then_some(())?;
        self.notice(Notice::ReadsDmaCounter, site);
        self.acts();
        let remaining = self.world.chip.devices.dma.remaining();
        let name = self.harness.name_number("the DMA counter");
        self.note(What::Input(name, remaining.into()), true, site);
        Some(u64::from(remaining).into())
    }
}
