//! Carries out the calls to CMSIS and to the STM32 HAL.

use super::Handler;
use super::hal_calls::{
    Call, EVENT, HALF_CONVERTED, HALF_RECEIVED, PERIOD, PINS, RECEIVED, TX_DONE,
};
use super::handle::Handle;
use super::stm32::{self, DIER, GROUPING, RXNEIE, SYSTICK, UIE};
use super::{Notice, Source};
use crate::board::{Board, Gate};
use crate::model::{Span, What, World};
use crate::program::Manner;
use crate::run::{Answer, Cause, Cell, Site, Stop, Value};
use crate::whole::usage::{HARDWARE, Touch};
use crate::whole::{Bus, Machine, Notes, State};
use ringside_sim::interleaving::scheduler::device::{Dma, Line, Timer};
use ringside_sim::interleaving::scheduler::{Actor, Tag};
use std::rc::Rc;

/// The least urgent, which is what `SysTick_Config` gives it.
const USUAL_TICK_PRIORITY: u8 = 15;
/// `NVIC_PRIORITYGROUP_4`: all four bits pre-empt.
const HALS_GROUPING: u8 = 3;

impl Bus<'_> {
    /// `None` if it is to be treated as any other absent function.
    pub(super) fn call_hal(
        &mut self,
        call: Call,
        name: &str,
        arguments: &[Value],
        site: Site<'_>,
    ) -> Option<Answer<Value>> {
        Some(match call {
            Call::Dispatch | Call::SetUp => Ok(Some(Value::default())),
            Call::Counter if self.world.chip.devices.dma.size == 0 => return None,
            Call::Counter => Ok(self.dma_counter(site)),
            _ if !self.may_make() => Ok(None),
            _ => self.make_hal_call(call, name, arguments, site).map(|()| Some(Value::default())),
        })
    }

    fn make_hal_call(
        &mut self,
        call: Call,
        name: &str,
        arguments: &[Value],
        site: Site<'_>,
    ) -> Result<(), Cause> {
        let [first, second, third] =
            [0, 1, 2].map(|at| arguments.get(at).copied().unwrap_or_default());
        // An IRQ's number may be passed as a byte.
        let irq = if first.bits as u8 >= 0xF0 {
            i64::from(first.bits as i8)
        } else {
            i64::from(first.bits as u8)
        };
        let priority_bits = if self.harness.facts.board == Board::Stm32M0 { 2 } else { 4 };
        let pre_empting = priority_bits.min(7 - (self.world.notes.registers.byte(GROUPING) & 7));
        let handle = self.handle(first, site);
        let byte = |value: u64| Cell::new(value as u8, Tag::NONE);
        self.acts();
        match call {
            Call::Enable(_) | Call::Priority | Call::SplitPriority if first.unknown != 0 => {
                return Err(Cause::Doubt("an interrupt whose number is not known"));
            }
            Call::Init | Call::StartTick => {
                let own = self.harness.facts.tick_priority.filter(|_| matches!(call, Call::Init));
                self.set_register_byte(
                    stm32::priority_address(SYSTICK),
                    byte(u64::from(own.unwrap_or(USUAL_TICK_PRIORITY)) << (8 - priority_bits)),
                );
                self.switch_bits(stm32::SYSTICK_CONTROL, stm32::TICKINT, true);
                if matches!(call, Call::Init) {
                    self.set_register_byte(GROUPING, byte(HALS_GROUPING.into()));
                    self.call_back(
                        "HAL_SYSTICK_Callback",
                        Value::default(),
                        &[SYSTICK],
                        site,
                        |_| {},
                    )?;
                    // CubeMX's own handler, which is not here, would call the program's version.
                    if site.program.defined("SysTick_Handler").is_none() {
                        self.call_back("HAL_IncTick", Value::default(), &[SYSTICK], site, |_| {})?;
                    }
                }
            }
            Call::Tick(is_on) => self.switch_bits(stm32::SYSTICK_CONTROL, stm32::TICKINT, is_on),
            Call::Enable(is_on) if irq >= 0 => {
                self.switch_bits(stm32::nvic_gate(irq).address, stm32::nvic_gate(irq).bits, is_on)
            }
            Call::Priority if irq >= SYSTICK => self.set_register_byte(
                stm32::priority_address(irq),
                byte(second.bits << (8 - priority_bits)),
            ),
            Call::SplitPriority if irq >= SYSTICK => self.set_register_byte(
                stm32::priority_address(irq),
                byte(second.bits << (8 - pre_empting)),
            ),
            Call::Grouping => self.set_register_byte(GROUPING, byte(first.bits)),
            Call::Start(callbacks) => {
                if let Some(buffer) = self
                    .setting
                    .layout
                    .object_at(second.bits)
                    .filter(|_| self.setting.layout.cell(second.bits).is_some())
                {
                    self.start_using(buffer, name, site);
                }
                let gate = self
                    .instance(&handle)
                    .filter(|_| callbacks == [PERIOD])
                    .map(|timer| stm32::gate(timer + DIER, UIE));

                for &callback in callbacks {
                    self.call_back(callback, first, &handle.irqs, site, |handler| {
                        handler.gates.extend(gate);
                        handler.fills = (callback == TX_DONE).then_some(0..0);
                    })?;
                }
                gate.into_iter().for_each(|gate| self.switch_bits(gate.address, gate.bits, true));
            }
            Call::Stop => {
                self.stop_callbacks(name, first, &handle, site);
                if name.starts_with("HAL_UART") {
                    self.world.chip.devices.dma = Dma::default();
                }
            }
            Call::Receive { uses_dma, until_idle } => {
                let start = self
                    .setting
                    .layout
                    .cell(second.bits)
                    .filter(|_| second.unknown | third.unknown == 0);
                let start = start.ok_or(Cause::Doubt(
                    "a reception into a local variable, or into a place that is not known",
                ))?;
                let end = self.setting.layout.cells_of(self.harness.atlas.at(start).object).end;
                self.start_reception(
                    first,
                    start..end.min(start + (third.bits as u16).max(1) as usize),
                    uses_dma,
                    until_idle,
                    site,
                )?;
            }
            _ => {}
        }
        if matches!(call, Call::Enable(true)) {
            self.call_back_for_pins(site)?;
        }
        self.refresh(site);
        Ok(())
    }

    fn stop_callbacks(&mut self, call: &str, address: Value, handle: &Handle, site: Site<'_>) {
        let ends_periods = call == "HAL_TIM_Base_Stop_IT";
        let own = self.harness.handlers.those(|own| {
            own.source == Source::Handle(address.bits)
                && (own.name == PERIOD) == ends_periods
                && own.name != TX_DONE
        });
        match self.instance(handle) {
            // It only clears the enable bit, which the code may set again by itself.
            Some(timer) if ends_periods => self.switch_bits(timer + DIER, UIE, false),
            None if ends_periods => self.world.notes.stopped |= own,
            // One callback serves every channel, and which of them are on is not followed.
            _ if call.starts_with("HAL_TIM") && self.harness.facts.has_several_channels => {
                self.unsettle(own & !self.world.notes.stopped, call, site);
            }
            _ => self.world.notes.attached &= !own,
        }
    }

    /// A buffer that the HAL goes on reading, or that an ADC goes on filling.
    fn start_using(&mut self, buffer: usize, call: &str, site: Site<'_>) {
        let how =
            format!("handed to {call}(), which goes on using it in ways that are not modelled");
        if !call.contains("ADC") {
            return self.hand_over(buffer, how, false, site);
        }
        let pieces = self.harness.atlas.pieces_in(self.setting.layout.cells_of(buffer));
        // With a callback for each half it is a queue, and that is modelled only for a UART.
        let is_sampled = site.program.defined(HALF_CONVERTED).is_none()
            && pieces.iter().all(|piece| (2..=4).contains(&piece.cells.len()));
        self.fill_by_hardware(buffer, Some(how).filter(|_| !is_sampled));
    }

    fn start_reception(
        &mut self,
        uart: Value,
        cells: Span,
        uses_dma: bool,
        until_idle: bool,
        site: Site<'_>,
    ) -> Result<(), Cause> {
        let handle = self.handle(uart, site);
        let channel = self
            .word(&handle.channel)
            .filter(|channel| channel.bits != 0)
            .map(|channel| self.handle(channel, site));
        let mode = channel.as_ref().and_then(|channel| self.word(&channel.mode));
        let is_circular = uses_dma
            && mode.map_or(!self.harness.facts.restarts_dma, |mode| mode.bits | mode.unknown != 0);
        if !is_circular {
            let gate: Option<Gate> = self.instance(&handle).filter(|_| !uses_dma).map(|usart| {
                stm32::gate(stm32::control_register(&self.harness.facts, usart), RXNEIE)
            });
            self.call_back(
                if until_idle { EVENT } else { RECEIVED },
                uart,
                &handle.irqs,
                site,
                |handler| {
                    handler.gates.extend(gate);
                    (handler.fills, handler.takes_position) = (Some(cells.clone()), until_idle);
                },
            )?;
            gate.into_iter().for_each(|gate| self.switch_bits(gate.address, gate.bits, true));
            if site.program.defined(if until_idle { EVENT } else { RECEIVED }).is_none() {
                let buffer = self.harness.atlas.at(cells.start).object;
                self.fill_by_hardware(
                    buffer,
                    Some("filled by the HAL, with no callback to say when".into()),
                );
            }
            return Ok(());
        }
        let channels = channel.map(|channel| channel.irqs.clone()).unwrap_or_default();
        let callbacks: &[(&str, Line)] = match until_idle {
            true => &[(EVENT, Dma::HALF), (EVENT, Dma::FULL), (EVENT, Dma::IDLE)],
            false => &[(HALF_RECEIVED, Dma::HALF), (RECEIVED, Dma::FULL)],
        };
        for &(callback, line) in callbacks {
            let irqs = if line == Dma::IDLE { &handle.irqs } else { &channels };
            self.call_back(callback, uart, irqs, site, |handler| {
                (handler.line, handler.takes_position) = (line, until_idle)
            })?;
        }
        if self.world.chip.devices.dma.size > 0 && self.world.notes.dma_start != cells.start {
            return Err(Cause::not_modelled("a second circular DMA channel"));
        }
        self.notice(Notice::CircularDma, site);
        self.world.chip.devices.dma =
            Dma::circular(cells.len() as u16, &self.harness.handlers.lines);
        self.world.notes.dma_start = cells.start;
        self.world.notes.begun |= HARDWARE;
        Ok(())
    }

    /// A pin's callback runs for each EXTI interrupt that is on.
    fn call_back_for_pins(&mut self, site: Site<'_>) -> Result<(), Cause> {
        let is_on = |irq: &i64| {
            self.register_byte(stm32::nvic_gate(*irq).address).byte() & stm32::nvic_gate(*irq).bits
                != 0
        };
        let irqs: Vec<_> = site
            .program
            .enumerators
            .iter()
            .filter(|own| own.0.starts_with("EXTI") && own.0.ends_with("_IRQn"))
            .map(|own| own.1)
            .filter(is_on)
            .collect();
        for (callback, irq) in
            PINS.into_iter().flat_map(|callback| irqs.iter().map(move |&irq| (callback, irq)))
        {
            self.call_back(callback, Value::any(0xFFFF), &[irq], site, |handler| {
                handler.source = Source::Handle(irq as u64)
            })?;
        }
        Ok(())
    }

    /// Makes a handler of the callback, if the program has it, under the first of these interrupts.
    fn call_back(
        &mut self,
        callback: &str,
        handle: Value,
        irqs: &[i64],
        site: Site<'_>,
        adjust: impl Fn(&mut Handler),
    ) -> Result<(), Cause> {
        let Some(function) = site.program.defined(callback) else { return Ok(()) };
        let gates = irqs.first().map(|&irq| stm32::nvic_gate(irq)).into_iter().collect();
        let mut handler = Handler::new(callback, function, Source::Handle(handle.bits), gates);
        (handler.priority, handler.arguments, handler.line) =
            (irqs.first().map(|&irq| stm32::priority_address(irq)), vec![handle], Timer::TICK);
        adjust(&mut handler);
        self.attach(handler)
    }

    fn handle(&mut self, address: Value, site: Site<'_>) -> Rc<Handle> {
        let (layout, whole) = (&self.setting.layout, &mut *self.harness);
        let found = || {
            layout
                .object_at(address.bits)
                .map(|object| Handle::of(site.program, layout, &whole.atlas, object))
                .unwrap_or_default()
                .into()
        };
        whole.handlers.handles.entry(address.bits).or_insert_with(found).clone()
    }

    fn word(&self, cells: &Option<Span>) -> Option<Value> {
        cells.clone().map(|cells| self.world.memory.read(cells))
    }

    fn instance(&self, handle: &Handle) -> Option<u64> {
        self.word(&handle.instance)
            .filter(|own| own.unknown == 0 && self.harness.facts.is_register(own.bits))
            .map(|own| own.bits)
    }
}

impl Machine {
    /// A byte that has arrived is put into a cell.
    pub(in crate::whole) fn receive(
        &mut self,
        state: &mut State,
        cell: usize,
        by: Actor,
    ) -> Result<(), Stop> {
        let (real, object) = (&mut state.world.notes.real, self.harness.atlas.at(cell).object);
        real.dma_bytes = real.dma_bytes.wrapping_add(1);
        let byte =
            if by == Actor::Device { b'a' + real.dma_bytes % 26 } else { real.last_input as u8 };
        if self.setting.is_abstract {
            self.harness.lessons += usize::from(self.harness.wild.insert(cell));
        } else {
            let (value, previous) =
                (u64::from(byte).into(), state.world.memory.read(cell..cell + 1));
            state.world.memory.set(cell, Cell::new(byte, Tag::NONE));
            let address = self.layout().address_of(cell);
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
        if self.harness.is_surveying {
            self.harness.usages.entry(object).or_default().touches.insert(Touch::by_hardware(by));
        }
        if let Some(focus) = self.harness.focus.as_mut().filter(|focus| {
            focus.cells.contains(&cell) && self.harness.atlas.at(cell).array.is_some()
        }) {
            focus.fill_by_hardware(&mut state.world.notes.watch, cell, by);
        }
        Ok(())
    }

    pub(in crate::whole) fn pace_dma(&self, world: &mut World<Notes>) {
        self.harness.focus.iter().for_each(|focus| focus.pace_dma(world));
    }
}
