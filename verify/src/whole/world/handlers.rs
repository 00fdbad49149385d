//! The program's handlers, and the conditions under which each may start.

use super::handle::Handle;
use super::{Facts, Handler, Source, stm32};
use crate::board::Gate;
use crate::model::World;
use crate::program::Program;
use crate::run::{Cause, Cell, Stop, Value};
use crate::whole::usage::HARDWARE;
use crate::whole::{Machine, Notes, State};
use ringside_sim::interleaving::scheduler::device::{Dma, Line};
use ringside_sim::interleaving::scheduler::{Actor, Cpu, MOST_HANDLERS, Tag};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The Arduino core starts its timers with these clock settings.
const CORE_CLOCK: u8 = 0b011;
const CORE_CLOCK_OF_TIMER_2: u8 = 0b100;

#[derive(Default)]
pub struct Handlers {
    pub all: Vec<Handler>,
    pub lines: Rc<[Line]>,
    /// The bits of each register that some handler depends on, and what it holds at first.
    pub kept: FxHashMap<u64, (u8, u8)>,
    /// The gates that have been seen open.
    opened: Vec<Gate>,
    /// The handlers with a gate that nothing was seen to open, as bits. Those gates have been taken away.
    pub assumed: u32,
    pub has_run: u32,
    /// By their addresses.
    pub(super) handles: FxHashMap<u64, Rc<Handle>>,
}

impl Handlers {
    pub fn of(program: &Program, facts: &Facts) -> Self {
        let mut handlers = Self::default();
        for (number, function) in
            program.functions.iter().enumerate().filter(|own| !own.1.ops.is_empty())
        {
            let vector =
                function.symbol.strip_prefix("__vector_").and_then(|vector| vector.parse().ok());
            let handler = match (facts.avr, vector) {
                (Some(chip), Some(vector)) => {
                    let name = chip
                        .vector_name(vector)
                        .unwrap_or(&function.symbol)
                        .trim_end_matches("_vect");
                    Some(Handler::new(name, number, Source::Vector, chip.gates(vector)))
                }
                (Some(_), None) if function.symbol == "__vector_default" => {
                    // It stands for every vector with no handler, so it has no gate of its own to watch.
                    handlers.assumed |= 1 << handlers.all.len();
                    Some(Handler::new("BADISR", number, Source::Vector, Vec::new()))
                }
                _ if facts.board.is_stm32() => stm32::handler(program, facts, number),
                _ => None,
            };
            let _ = handler.map(|handler| handlers.add(handler, facts));
        }
        handlers
    }

    /// Gives its number, and whether it is new.
    pub fn add(&mut self, handler: Handler, facts: &Facts) -> Result<(u8, bool), Cause> {
        let is_same = |own: &Handler| {
            (own.function, own.source, own.line, &own.fills)
                == (handler.function, handler.source, handler.line, &handler.fills)
        };
        if let Some(known) = self.all.iter().position(is_same) {
            return Ok((known as u8, false));
        }
        if self.all.len() == HARDWARE.ilog2() as usize {
            return Err(Cause::Refused(format!(
                "The program has more than the limit of {} handlers.",
                self.all.len()
            )));
        }
        for gate in &handler.gates {
            let is_running = gate.is_open_at_first
                && gate.bits != u8::MAX
                && (facts.is_sketch || facts.is_partial);
            let kept = self.kept.entry(gate.address).or_default();
            kept.0 |= gate.bits;
            kept.1 |= if !is_running {
                0
            } else if handler.name.starts_with("TIMER2") {
                CORE_CLOCK_OF_TIMER_2
            } else {
                CORE_CLOCK
            };
        }
        self.all.push(handler);
        self.lines = self.all.iter().map(|own| own.line).collect();
        Ok((self.all.len() as u8 - 1, true))
    }

    /// The handlers that pass the test, as bits.
    pub fn those(&self, test: impl Fn(&Handler) -> bool) -> u32 {
        self.all.iter().enumerate().filter(|own| test(own.1)).fold(0, |all, own| all | 1 << own.0)
    }

    /// As bits.
    pub fn switched_on(&self, cpu: &Cpu) -> u32 {
        (0..self.all.len() as u8)
            .filter(|&handler| cpu.is_enabled(handler))
            .fold(0, |all, handler| all | 1 << handler)
    }

    /// What a register holds until it is written.
    pub fn at_first(&self, address: u64) -> Cell {
        Cell::new(self.kept.get(&address).map_or(0, |kept| kept.1), Tag::NONE)
    }

    /// Tells the CPU what the registers and the attachments now come to.
    pub fn refresh(&mut self, world: &mut World<Notes>) {
        let (cpu, notes) = (&mut world.chip.cpu, &world.notes);
        (self.all.len()..MOST_HANDLERS).for_each(|unknown| cpu.enable(unknown as u8, false));
        for (number, handler) in self.all.iter().enumerate() {
            let has = |set: u32| set >> number & 1 == 1;
            let mut is_on = (handler.source == Source::Vector || has(notes.attached))
                && !has(notes.stopped)
                && (notes.has_settled || !has(self.assumed));
            for gate in &handler.gates {
                let cell = notes
                    .registers
                    .get(gate.address)
                    .unwrap_or_else(|| self.at_first(gate.address));
                let is_open = (cell.byte() | cell.unknown()) & gate.bits != 0;
                self.opened.extend((is_open && !self.opened.contains(gate)).then_some(*gate));
                is_on &= is_open;
            }
            cpu.enable(number as u8, is_on);
            cpu.priorities[number] = handler
                .priority
                .map_or(0, |address| stm32::group_priority(&notes.registers, address));
        }
    }

    /// Takes away each gate that was never seen open. `false` if there is none.
    pub fn assume_the_rest_is_switched_on(&mut self) -> bool {
        let mut has_any = false;
        for (number, handler) in self.all.iter_mut().enumerate() {
            let before = handler.gates.len();
            handler.gates.retain(|gate| self.opened.contains(gate));
            has_any |= handler.gates.len() < before;
            self.assumed |= u32::from(handler.gates.len() < before) << number;
        }
        has_any
    }
}

impl Machine {
    /// Does what the hardware and the HAL do before the handler's own code. Gives its function and arguments.
    pub(in crate::whole) fn start_handler(
        &mut self,
        state: &mut State,
        number: u8,
    ) -> Result<(usize, Vec<Value>), Stop> {
        self.harness.handlers.has_run |= 1 << number;
        let handler = &self.harness.handlers.all[usize::from(number)];
        let (function, mut arguments, fills) =
            (handler.function, handler.arguments.clone(), handler.fills.clone());
        let (dma, notes) = (&state.world.chip.devices.dma, &mut state.world.notes);
        for argument in arguments
            .iter_mut()
            .filter(|argument| argument.unknown != 0 && !self.setting.is_abstract)
        {
            *argument = (u64::from(notes.real.last_input) & argument.unknown).into();
        }
        if handler.takes_position {
            let position = match &fills {
                Some(cells) if self.setting.is_abstract => {
                    Value::any((cells.len() as u64 + 1).next_power_of_two() - 1)
                }
                Some(cells) => (1 + u64::from(notes.real.last_input) % cells.len() as u64).into(),
                None if handler.line == Dma::HALF => u64::from(dma.size / 2).into(),
                None if handler.line == Dma::FULL || dma.position == 0 => {
                    u64::from(dma.size).into()
                }
                None => u64::from(dma.position).into(),
            };
            arguments.push(position);
        }
        let spent: Vec<_> = handler.gates.iter().filter(|gate| gate.spent != 0).copied().collect();
        for gate in &spent {
            let old = notes.registers.get(gate.address).unwrap_or_default();
            notes.registers.set(gate.address, Cell(old.0 & !(u32::from(gate.spent) * 0x101)));
        }
        notes.attached &= !(u32::from(fills.is_some()) << number);
        if fills.is_some() || !spent.is_empty() {
            self.harness.handlers.refresh(&mut state.world);
        }
        fills
            .unwrap_or_default()
            .try_for_each(|cell| self.receive(state, cell, Actor::Handler(number)))?;
        Ok((function, arguments))
    }
}
