//! Functions with no body: the Arduino core's, and those of libraries that are absent.

use super::{Asked, Notice};
use crate::board::Cpu;
use crate::program::{Region, Returned};
use crate::run::{Absent, Answer, Cause, Cell, Site, Value};
use crate::whole::Bus;
use crate::whole::harness::dead_end;

impl Bus<'_> {
    pub(in crate::whole) fn call_absent(
        &mut self,
        mut call: Absent<'_>,
        site: Site<'_>,
    ) -> Answer<Value> {
        let (name, arguments) = (call.function.name.as_str(), call.arguments);
        let naming = self.harness.facts.namings[call.number];
        if let Some(answer) = naming
            .hal
            .filter(|_| self.harness.facts.board.is_stm32())
            .and_then(|hal| self.call_hal(hal, name, arguments, site))
        {
            return answer;
        }
        arguments.iter().try_for_each(|&argument| self.put_out(argument, name, site))?;
        if !self.is_main() && (name == "delay" || name == "Serial.write") {
            self.notice(
                if name == "delay" { Notice::DelayInHandler } else { Notice::SerialInHandler },
                site,
            );
        }
        match name {
            "millis" | "HAL_GetTick" => return Ok(self.clock(name, false, site)),
            "micros" => return Ok(self.clock(name, true, site)),
            "exit" | "NVIC_SystemReset" => return Err(dead_end()),
            "attachInterrupt" | "attachInterruptArg" | "detachInterrupt" => {
                return self.attach_to_pin(arguments, site);
            }
            "portENTER_CRITICAL" | "portEXIT_CRITICAL" => {
                return Ok(self.critical_section(name == "portENTER_CRITICAL", site));
            }
            "noInterrupts" => self.notice(Notice::OldEsp32Lock, site),
            "osKernelStart" | "vTaskStartScheduler" => self.notice(Notice::StartsScheduler, site),
            _ if naming.waits => return Ok(self.wait()),
            _ => {}
        }
        if let Some(answer) = self.call_about_handlers(name, naming, arguments, site) {
            return answer;
        }
        let is_core = naming.is_core;
        let value = match call.result {
            Some(returned) => self.result(name, returned, is_core, site),
            None => Some(Value::default()),
        };
        if value.is_some() {
            self.acts();
        }
        if value.is_some() && !is_core {
            if self.harness.is_surveying && !name.starts_with("String::") {
                self.notice_name(Notice::Absent, name);
                if site.is_within("loop") {
                    self.notice(Notice::LoopCallsLibrary, site);
                }
            }
            if !self.setting.is_abstract && self.world.notes.begun != 0 && naming.may_lock {
                self.world.notes.real.possible_lock = Some(self.harness.name_number(name));
            }
            self.hand_over_addresses(&mut call, site)?;
        }
        Ok(value)
    }

    fn result(
        &mut self,
        name: &str,
        returned: Returned,
        is_core: bool,
        site: Site<'_>,
    ) -> Option<Value> {
        let all = u64::MAX >> (64 - returned.bits.max(1));
        let bits = match name {
            _ if returned.is_pointer => return Some(self.foreign_pointer()),
            "digitalRead" | "HAL_GPIO_ReadPin" => 1,
            "analogRead" if self.setting.cpu == Cpu::Avr => 0x3FF,
            "analogRead" => 0xFFF,
            _ if self.setting.is_abstract => all,
            _ if is_core && name.ends_with(".available") => 0x3F,
            _ if is_core && (name.ends_with(".read") || name.ends_with(".peek")) => 0xFF,
            _ => all & 0x7FFF,
        };
        let value = self.input(
            name,
            bits,
            if is_core || bits == 1 { Asked::Pin } else { Asked::Library },
            site,
        )?;
        Some(match returned.bits {
            _ if !returned.is_float || self.setting.is_abstract => value,
            32 => u64::from((value.bits as f32).to_bits()).into(),
            _ => (value.bits as f64).to_bits().into(),
        })
    }

    fn hand_over_addresses(&mut self, call: &mut Absent<'_>, site: Site<'_>) -> Result<(), Cause> {
        let name = call.function.name.as_str();
        let is_method = name.starts_with('.');
        let written = self.harness.facts.namings[call.number].written;
        // A HAL handle is the HAL's own, and is made to be used from both sides.
        let handles = usize::from(name.starts_with("HAL_") || name.starts_with("__HAL"));
        for (at, argument) in
            call.arguments.iter().enumerate().filter(|own| own.1.unknown == 0 || own.1.is_smeared())
        {
            let is_pointer = call.pointers >> at.min(63) & 1 == 1;
            if let Some(cells) = call.locals.rest_of(argument.bits).filter(|_| is_pointer) {
                let tag = cells
                    .iter()
                    .map(|cell| cell.tag())
                    .fold(Default::default(), crate::run::merged);
                cells
                    .iter_mut()
                    .filter(|_| self.setting.is_abstract && at < written)
                    .for_each(|cell| *cell = Cell::UNKNOWN);
                self.put_out(Cell::default().with_tag(tag).into(), name, site)?;
            }
            let layout = &self.setting.layout;
            let is_variable =
                matches!(layout.region(argument.bits), Region::Cell(_) | Region::Elsewhere(_));
            if let Some(object) = layout
                .object_at(argument.bits)
                .filter(|_| is_pointer && is_variable && at >= handles)
            {
                let how = match name.strip_prefix("String::") {
                    Some(_) => "a String, whose letters Ringside does not follow".into(),
                    None if is_method && at == 0 => "an object of a library that is absent".into(),
                    None => format!(
                        "handed to {}(), whose code is not here",
                        name.trim_start_matches('.')
                    ),
                };
                if self.world.notes.watch.has_tagged_memory {
                    let tag = layout
                        .cells_of(object)
                        .map(|cell| self.world.memory.get(cell).tag())
                        .fold(Default::default(), crate::run::merged);
                    self.put_out(Cell::default().with_tag(tag).into(), name, site)?;
                }
                self.hand_over(object, how, at < written, site);
            }
        }
        Ok(())
    }

    /// FreeRTOS counts them, and turns interrupts on again at the last one's end.
    fn critical_section(&mut self, enters: bool, site: Site<'_>) -> Option<Value> {
        const MOST: u8 = 15;
        let nesting = if enters {
            MOST.min(self.world.notes.nesting + 1)
        } else {
            self.world.notes.nesting.saturating_sub(1)
        };
        self.mask(nesting > 0, site)?;
        self.world.notes.nesting = nesting;
        Some(Value::default())
    }
}
