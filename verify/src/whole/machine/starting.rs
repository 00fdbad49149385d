//! Which handlers can start, and what the hardware and the HAL do as one does.

use super::received::received_byte;
use super::watch::Touch;
use super::{Machine, Notes, State, Whole};
use crate::model::{What, World};
use crate::program::{Binary, Function, Manner, Op, Operand};
use crate::run::{Cell, Stop, Value};
use crate::whole::chip::{HandlerSet, handler_set, stm32};
use ringside_scheduler::device::Dma;
use ringside_scheduler::{Actor, MOST_HANDLERS, Tag};

impl Whole {
    /// Tells the CPU what the registers now come to.
    pub(super) fn refresh(&self, world: &mut World<Notes>) {
        let (cpu, notes) = (&mut world.chip.cpu, &world.notes);
        let byte = |address: u64| self.register_byte(notes, address);
        (self.handlers.all.len()..MOST_HANDLERS)
            .for_each(|unknown| cpu.enable(unknown as u8, false));
        for (number, handler) in self.handlers.all.iter().enumerate() {
            let is_open = handler.gates.iter().all(|gate| {
                (byte(gate.address).byte() | byte(gate.address).unknown()) & gate.bits != 0
            });
            cpu.enable(
                number as u8,
                is_open && !handler.is_a_callback() && (notes.has_settled || !handler.is_assumed),
            );
            let priority =
                |address| stm32::group_priority(byte(address).byte(), byte(stm32::GROUPING).byte());
            cpu.priorities[number] = handler.priority.map_or(0, priority);
        }
    }

    pub fn switched_on(&self, state: &World<Notes>) -> HandlerSet {
        handler_set(
            (0..self.handlers.all.len()).filter(|&number| state.chip.cpu.is_enabled(number as u8)),
        )
    }
}

/// A real value for an argument that absent code gives: the first that the function looks for.
fn likely_argument(function: &Function) -> u64 {
    let compared = |op: &Op| match *op {
        Op::Binary { op: Binary::Compare { .. }, b: Operand::Constant(value @ 1..), .. } => {
            Some(value)
        }
        _ => None,
    };
    function.ops.iter().find_map(compared).unwrap_or(2)
}

impl Machine {
    /// Main, up to its first step.
    pub fn started(&mut self, reset: &State) -> Result<State, Stop> {
        let mut state = reset.clone();
        self.setting.widening.apply(&mut state.world.memory);
        self.harness.refresh(&mut state.world);
        self.start_main(&mut state, self.program.start).map(|()| state)
    }

    /// Gives the handler's function and its arguments.
    pub(super) fn start_handler(&mut self, state: &mut State, number: u8) -> (usize, Vec<Value>) {
        let (program, is_abstract) = (self.program.clone(), self.setting.is_abstract);
        let handler = &self.harness.handlers.all[usize::from(number)];
        let (function, mut arguments, fills) = (
            handler.function,
            handler.arguments.clone(),
            handler.fills.clone().unwrap_or_default(),
        );
        let (dma, notes) = (&state.world.chip.devices.dma, &mut state.world.notes);
        (notes.real.is_input_stale, notes.real.has_read_the_clock) = (false, false);
        notes.real.has_run |= 1 << number;
        notes.real.defied_lock = notes.real.possible_lock;
        for (at, argument) in arguments
            .iter_mut()
            .enumerate()
            .filter(|(_, argument)| argument.unknown != 0 && !is_abstract)
        {
            let body = &program.functions[function];
            let is_a_pointer = body.is_pointer.get(at) == Some(&true);
            let likely = if is_a_pointer {
                self.harness.facts.foreign_memory().start
            } else {
                likely_argument(body) & argument.unknown
            };
            (*argument, notes.real.has_guessed) = (likely.into(), true);
        }
        if handler.takes_position {
            let length = fills.end - fills.start;
            arguments.push(match length {
                1.. if is_abstract => Value::any((length + 1).next_power_of_two() - 1),
                1.. => (1 + u64::from(notes.real.dma_bytes) % length).into(),
                0 if handler.line == Dma::HALF => u64::from(dma.size / 2).into(),
                0 if handler.line == Dma::FULL || dma.position == 0 => u64::from(dma.size).into(),
                0 => u64::from(dma.position).into(),
            });
        }
        if let Some((cell, byte)) =
            handler.sets.and_then(|(address, byte)| Some((program.layout.cell(address)?, byte)))
        {
            state.world.memory.set(cell, Cell::new(byte, Tag::NONE));
        }
        for gate in handler.gates.iter().filter(|gate| gate.spent != 0) {
            let old = self.harness.register_byte(&state.world.notes, gate.address);
            state
                .world
                .notes
                .registers
                .set(gate.address, Cell(old.0 & !(u32::from(gate.spent) * 0x101)));
            self.harness.refresh(&mut state.world);
        }
        for cell in fills.filter_map(|address| program.layout.cell(address)) {
            self.receive(state, cell, Actor::Handler(number));
        }
        (function, arguments)
    }

    /// A byte that has arrived is put into a cell.
    pub(super) fn receive(&mut self, state: &mut State, cell: usize, by: Actor) {
        let (notes, address) = (&mut state.world.notes, self.layout().address_of(cell));
        notes.real.dma_bytes = notes.real.dma_bytes.wrapping_add(1);
        if self.setting.is_abstract {
            self.harness.discoveries += usize::from(self.harness.wild.insert(cell));
        } else {
            let handlers = &self.harness.handlers.all;
            let reader = match by {
                Actor::Handler(number) => Some(handlers[usize::from(number)].function),
                _ => None,
            };
            let byte = received_byte(&self.program, reader, notes.real.dma_bytes);
            let (value, previous) =
                (u64::from(byte).into(), state.world.memory.read(cell..cell + 1));
            state.world.memory.set(cell, Cell::new(byte, Tag::NONE));
            self.note(What::Access {
                address,
                size: 1,
                is_store: true,
                value,
                previous,
                is_part: false,
                manner: Manner::Volatile,
            });
        }
        self.setting.sharing.note_store(cell, true, true);
        match (&self.harness.queue, by) {
            (Some(queue), Actor::Device) => queue.fill_by_dma(&mut notes.ledger, cell),
            _ => notes.watch.intrude(
                &Touch::of_all(address..address + 1, true),
                u8::MAX,
                &self.harness.watched,
                self.setting.is_abstract,
            ),
        }
    }

    pub(super) fn pace_dma(&self, state: &mut State) {
        self.harness.queue.iter().for_each(|queue| queue.pace_dma(&mut state.world));
    }
}
