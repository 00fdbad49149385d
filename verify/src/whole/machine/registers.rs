//! The chip's registers. Those that switch an interrupt or are shared are followed, and the rest are inputs and outputs.

use super::watch::Touch;
use super::{Asked, Bus, Notes, Whole};
use crate::model::What;
use crate::run::{Answer, Cause, Cell, Site, Transfer, Value, write_number};
use crate::whole::chip::{Facts, Filling, Handlers, Stoppage, Switchboard, stm32};
use crate::whole::inventory::Place;
use ringside_scheduler::device::Dma;
use ringside_scheduler::{Core, Tag};
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

const SREG: u64 = 0x5F;
const ADC_BITS: u64 = 0x3FF;

/// Each byte that has been written, by its address.
#[derive(Clone, Default, PartialEq)]
pub struct Registers(Rc<BTreeMap<u64, Cell>>);

impl Registers {
    pub fn get(&self, address: u64) -> Option<Cell> {
        self.0.get(&address).copied()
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

impl Whole {
    pub fn register_byte(&self, notes: &Notes, address: u64) -> Cell {
        notes
            .registers
            .get(address)
            .unwrap_or_else(|| Cell::new(self.handlers.deciding(address).at_reset, Tag::NONE))
    }
}

/// A running program as a [`Switchboard`].
pub struct Board<'a, 'b> {
    bus: &'a mut Bus<'b>,
    site: Site<'a>,
    /// Why the run cannot go on.
    pub trouble: Option<Cause>,
}

impl Switchboard for Board<'_, '_> {
    fn facts(&self) -> Rc<Facts> {
        self.bus.harness.facts.clone()
    }

    fn handlers(&mut self) -> &mut Handlers {
        &mut self.bus.harness.handlers
    }

    fn setting(&mut self, address: u64, size: usize) -> Option<u64> {
        let value = match self.bus.setting.layout.cell(address) {
            Some(first) => self.bus.world.memory.read(first..first + size),
            None => self.bus.harness.register_byte(&self.bus.world.notes, address).into(),
        };
        (value.unknown == 0).then_some(value.bits)
    }

    fn set_bits(&mut self, address: u64, mask: u8, bits: Option<u8>) {
        let others = self.bus.harness.register_byte(&self.bus.world.notes, address).0
            & !(u32::from(mask) * 0x101);
        let new = bits.map_or(u32::from(mask) << 8, |bits| (bits & mask).into());
        self.bus.set_register_byte(address, Cell(others | new));
    }

    fn fills(&mut self, buffer: Option<(Range<u64>, Filling)>) {
        let (world, layout) = (&mut *self.bus.world, &self.bus.setting.layout);
        let Some((addresses, filling)) = buffer else {
            return world.chip.devices.dma = Dma::default();
        };
        let Some(start) = layout.cell(addresses.start).filter(|_| filling == Filling::Circular)
        else {
            return;
        };
        if world.chip.devices.dma.size > 0 && world.notes.dma_start != start {
            self.trouble = Some(Cause::not_modelled("a second circular DMA channel"));
        }
        world.chip.devices.dma = Dma::circular(
            (addresses.end - addresses.start) as u16,
            &self.bus.harness.handlers.lines,
        );
        world.notes.dma_start = start;
    }

    fn holds_off(&mut self, priority: Option<u64>) -> bool {
        self.bus.holds_off(priority)
    }

    fn has_real_values(&self) -> bool {
        !self.bus.setting.is_abstract
    }

    fn stops(&mut self, stoppage: Stoppage) {
        self.bus.world.notes.real.stoppage = Some((stoppage, self.site.number()));
        self.bus.note_call("this line", false, self.site);
    }
}

impl<'b> Bus<'b> {
    pub(super) fn board<'a>(&'a mut self, site: Site<'a>) -> Board<'a, 'b> {
        Board { bus: self, site, trouble: None }
    }

    /// Whether the running code keeps out a handler that has this priority.
    pub(super) fn holds_off(&self, priority: Option<u64>) -> bool {
        let (cpu, byte) = (&self.world.chip.cpu, |address| {
            self.harness.register_byte(&self.world.notes, address).byte()
        });
        let level = priority
            .map_or(0, |address| stm32::group_priority(byte(address), byte(stm32::GROUPING)));
        let is_outranked =
            cpu.active().iter().any(|&running| cpu.priorities[usize::from(running)] <= level);
        cpu.is_masked
            || crate::model::Harness::core(self.harness) == Core::Prioritised && is_outranked
    }

    /// A search keeps only the bits that decide, so that the others make no new states.
    fn set_register_byte(&mut self, address: u64, cell: Cell) {
        let kept = if self.setting.is_abstract {
            self.harness.handlers.deciding(address).bits
        } else {
            u8::MAX
        };
        if kept != 0 {
            self.world.notes.registers.set(address, Cell(cell.0 & (u32::from(kept) * 0x101)));
        }
    }

    /// Tells the CPU, and the run, which handlers have been switched on or off.
    pub(super) fn refresh(&mut self, site: Site<'_>) {
        let before = self.world.chip.cpu;
        self.harness.refresh(self.world);
        for handler in 0..self.harness.handlers.all.len() as u8 {
            let is_on = self.world.chip.cpu.is_enabled(handler);
            if is_on != before.is_enabled(handler) {
                self.world.notes.real.is_switched_off_by_a_handler = !is_on && !self.is_main();
                self.note(What::Enables(handler, is_on), true, site);
            }
        }
    }

    pub(super) fn register(
        &mut self,
        transfer: Transfer,
        stored: Option<Value>,
        site: Site<'_>,
    ) -> Answer<Value> {
        let (first, facts) = (transfer.address.bits, self.harness.facts.clone());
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
        let name = facts.registers.get(&first).map_or("a register", |register| register.name);
        if self
            .use_resource(facts.latch(first, transfer.size, stored.is_some()), name, site)
            .is_none()
        {
            return Ok(None);
        }
        let addresses = first..first + transfer.size as u64;
        let value = match stored {
            Some(value) => self.store_register(addresses, value, name, site)?,
            None => self.load_register(addresses, name, site),
        };
        Ok(value.inspect(|_| self.end_of_call()))
    }

    fn decides(&self, addresses: &Range<u64>) -> bool {
        addresses.clone().any(|address| self.harness.handlers.deciding(address).bits != 0)
    }

    fn is_shared_register(&self, address: u64) -> bool {
        self.harness.stepped.contains(&Place::Register(address))
    }

    fn load_register(
        &mut self,
        addresses: Range<u64>,
        name: &str,
        site: Site<'_>,
    ) -> Option<Value> {
        let (first, facts, is_abstract) =
            (addresses.start, &self.harness.facts, self.setting.is_abstract);
        let (decides, is_shared) = (self.decides(&addresses), self.is_shared_register(first));
        let is_input = match facts.registers.get(&first) {
            Some(register) => register.is_input && (!decides || !is_abstract),
            None => {
                // Where both sides update an STM32's register, it holds what was last stored.
                let is_updated = is_shared && self.harness.inventory.updates_at(site.number());
                let is_kept = facts.foreign_memory().contains(&first) || decides || is_updated;
                facts.avr.is_none() && !is_kept
            }
        };
        if is_input {
            let all = u64::MAX >> (64 - 8 * (addresses.end - first));
            let bits = if ["ADC", "ADCW"].contains(&name) && !is_abstract { ADC_BITS } else { all };
            return self
                .input(name, bits, Asked::Pin, site)
                .map(|value| self.with_deciding_bits(first, value));
        }
        if (decides || is_shared) && !self.may_make() {
            return None;
        }
        let byte = |address: u64| {
            let hidden = if is_abstract {
                let deciding = self.harness.handlers.deciding(address);
                u32::from(!deciding.bits | deciding.fleeting) << 8
            } else {
                0
            };
            Cell(
                self.harness.register_byte(&self.world.notes, stm32::read_as(address)).0
                    & !(hidden >> 8)
                    | hidden,
            )
        };
        let value = Value::of_cells(addresses.clone().map(byte));
        self.touch_register(addresses, false, value, site);
        Some(value)
    }

    fn touch_register(
        &mut self,
        addresses: Range<u64>,
        is_store: bool,
        value: Value,
        site: Site<'_>,
    ) {
        let is_shared = self.is_shared_register(addresses.start);
        if is_shared || self.decides(&addresses) && !is_store {
            self.note(
                What::Register { address: addresses.start, is_store, value: value.cell(0) },
                true,
                site,
            );
        }
        if is_shared {
            self.touch(&Touch::of_all(addresses, is_store), site);
        }
    }

    fn store_register(
        &mut self,
        addresses: Range<u64>,
        value: Value,
        name: &str,
        site: Site<'_>,
    ) -> Answer<Value> {
        if (self.decides(&addresses)
            || self.is_shared_register(addresses.start)
            || self.has_stopped_handlers())
            && !self.may_make()
        {
            return Ok(None);
        }
        self.put_out(value, name, site)?;
        self.touch_register(addresses.clone(), true, value, site);
        let mut board = self.board(site);
        board.register_is_written(addresses.start);
        for (at, address) in addresses.enumerate() {
            let cell = value.cell(at).with_tag(Tag::NONE);
            match stm32::switched_by(address) {
                Some((enables, true)) => board.turn(enables, cell.byte() | cell.unknown(), true),
                Some((enables, false)) => board.turn(enables, cell.byte(), false),
                None => board.bus.set_register_byte(address, cell),
            }
        }
        self.refresh(site);
        Ok(Some(value))
    }

    /// `digitalWrite` changes one bit of a port, with interrupts off. `None` pauses the thread.
    pub(super) fn write_pin(
        &mut self,
        arguments: &[Value],
        is_a_level: bool,
        site: Site<'_>,
    ) -> Option<()> {
        let &[pin, level, ..] = arguments else { return Some(()) };
        let known = self.harness.facts.port_of(pin.bits).filter(|_| pin.unknown == 0 && is_a_level);
        let Some((port, bit)) = known else {
            // Any port may be the pin's. That can stop a proof, but shows nothing.
            let ports = self.harness.stepped.iter().filter_map(|place| {
                if let Place::Register(address) = place { Some(*address) } else { None }
            });
            for port in
                ports.filter(|_| self.setting.is_abstract && !self.is_main()).collect::<Vec<_>>()
            {
                self.touch(&Touch::of_all(port..port + 1, true), site);
            }
            return Some(());
        };
        if self.is_shared_register(port) {
            self.may_make().then_some(())?;
            self.board(site).turn(port, bit, level.bits != 0);
            self.touch_register(
                port..port + 1,
                true,
                self.harness.register_byte(&self.world.notes, port).into(),
                site,
            );
        }
        Some(())
    }

    /// A register may hold flags that the hardware sets beside the bits that the code has.
    fn with_deciding_bits(&self, address: u64, value: Value) -> Value {
        let deciding = self.harness.handlers.deciding(address);
        let bits = u64::from(deciding.bits & !deciding.fleeting);
        let held = u64::from(self.harness.register_byte(&self.world.notes, address).byte());
        Value { bits: value.bits & !bits | held & bits, ..value }
    }

    pub(super) fn dma_counter(&mut self, site: Site<'_>) -> Option<Value> {
        self.may_make().then_some(())?;
        let remaining = self.world.chip.devices.dma.remaining();
        let name = self.harness.name_number("the DMA counter");
        self.note(What::Input(name, remaining.into()), true, site);
        Some(u64::from(remaining).into())
    }
}
