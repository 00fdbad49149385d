//! What the calls to CMSIS and to the STM32 HAL do to the handlers.

use super::handle::Handle;
use super::stm32::{self, DIER, GROUPING, RXNEIE, SYSTICK, UIE};
use super::{Filling, Handler, Source, Switchboard, spl, switch};
use crate::board::{Board, Gate};
use crate::run::Value;
use crate::whole::known::HalCall;
use crate::whole::known::callback::*;
use ringside_scheduler::device::Dma;
use std::ops::Range;

/// The least urgent, which is what `SysTick_Config` gives it.
const USUAL_TICK_PRIORITY: u8 = 15;
/// `NVIC_PRIORITYGROUP_4`: all four bits pre-empt.
const HALS_GROUPING: u8 = 3;
const ALL_CHANNELS: u64 = 0x3C;
const HAL_OK: u64 = 0;
/// `ADC_SOFTWARE_START` in the families that give it a value of its own.
const SOFTWARE_START: u64 = 0x0F00_0001;

/// Gives the call's result, if that is known.
pub fn perform(
    board: &mut impl Switchboard,
    call: HalCall,
    name: &str,
    arguments: &[Option<u64>],
) -> Option<u64> {
    let facts = board.facts();
    let [first, second, third] = [0, 1, 2].map(|at| arguments.get(at).copied().flatten());
    // An IRQ's number may be passed as a byte.
    let irq = first
        .map(|irq| if irq as u8 >= 0xF0 { i64::from(irq as i8) } else { i64::from(irq as u8) });
    let priority_bits = if facts.board == Board::Stm32M0 { 2 } else { 4 };
    let grouping = board.setting(GROUPING, 1).map(|grouping| grouping as u8 & 7);
    let pre_empting = grouping.map(|grouping| priority_bits.min(7 - grouping));
    let handle = Handle::at(&facts, first.unwrap_or(0));
    match call {
        HalCall::Init | HalCall::StartTick => {
            let own = facts.tick_priority.filter(|_| call == HalCall::Init);
            let priority = own.unwrap_or(USUAL_TICK_PRIORITY) << (8 - priority_bits);
            board.set_bits(stm32::priority_address(SYSTICK), u8::MAX, Some(priority));
            board.turn(stm32::SYSTICK_CONTROL, stm32::TICKINT, true);
            if call == HalCall::Init {
                start_hal(board);
            }
        }
        HalCall::Tick(is_on) => board.turn(stm32::SYSTICK_CONTROL, stm32::TICKINT, is_on),
        HalCall::Enable(is_on) => enable(board, irq, is_on),
        HalCall::Priority => {
            set_priority(board, irq, second.map(|level| level << (8 - priority_bits)))
        }
        HalCall::SplitPriority => {
            set_priority(
                board,
                irq,
                second.zip(pre_empting).map(|(level, bits)| level << (8 - bits)),
            );
        }
        HalCall::GroupedPriority => {
            let level = second.zip(pre_empting).map(|(level, bits)| level << (8 - bits));
            let has_groups = grouping.map(|grouping| grouping >= HALS_GROUPING);
            set_priority(board, irq, if has_groups == Some(false) { Some(0) } else { level })
        }
        HalCall::TimerInterrupts | HalCall::UsartInterrupt => {
            spl::configure(board, call, first, second, third)
        }
        HalCall::EncodePriority => return Some(second? << (priority_bits - pre_empting?) | third?),
        HalCall::Grouping => {
            board.set_bits(GROUPING, u8::MAX, first.map(|grouping| grouping as u8))
        }
        HalCall::Start(callbacks) => {
            start(board, handle, callbacks, second, name.ends_with("_DMA"));
            // A port that is still sending says that it is busy.
            return (callbacks != [SENT]).then_some(HAL_OK);
        }
        HalCall::Stop(callbacks) => stop(board, handle, callbacks, second),
        HalCall::Count(is_on) => {
            board.switch(
                |handler| handler.source == Source::Handle(handle.address),
                switch::RUNNING,
                is_on,
            );
        }
        HalCall::Receive { uses_dma, until_idle } => {
            let buffer = second.map(|start| buffer_at(board, start, third));
            receive(board, handle, buffer, uses_dma, until_idle);
        }
        HalCall::Sample { uses_dma } => {
            sample(board, handle, second.filter(|_| uses_dma), uses_dma)
        }
        HalCall::Dispatch => {}
        HalCall::Counter => return None,
        // CubeMX's code stops for good if a call that sets something up does not succeed.
        HalCall::Other => {
            let sets_up =
                ["Init", "Config", "Start", "Set", "PWR"].iter().any(|word| name.contains(word));
            return (sets_up && name.starts_with("HAL_")).then_some(HAL_OK);
        }
    }
    Some(HAL_OK)
}

fn start_hal(board: &mut impl Switchboard) {
    board.set_bits(GROUPING, u8::MAX, Some(HALS_GROUPING));
    let no_handle = Handle::at(&board.facts(), 0);
    call_back(board, "HAL_SYSTICK_Callback", no_handle, Some(SYSTICK), |_| {});
    // CubeMX's own handler, which is not here, would call the program's version.
    if board.facts().program.defined("SysTick_Handler").is_none() {
        call_back(board, "HAL_IncTick", no_handle, Some(SYSTICK), |_| {});
    }
}

fn enable(board: &mut impl Switchboard, irq: Option<i64>, is_on: bool) {
    let Some(irq) = irq else {
        // It may be any of them.
        for address in stm32::SET_ENABLE.filter(|_| is_on) {
            board.set_bits(address, u8::MAX, None);
        }
        return;
    };
    if irq >= 0 {
        let gate = stm32::nvic_gate(irq);
        board.turn(gate.address, gate.bits, is_on);
    }
    let facts = board.facts();
    let mut names = facts.program.enumerators.iter().filter(|(_, number)| *number == irq && is_on);
    let Some(pins) = names.find_map(|(name, _)| stm32::pins_of(name)) else { return };
    for callback in PINS {
        call_back(board, callback, Handle::at(&facts, irq as u64), Some(irq), |handler| {
            handler.arguments =
                vec![if pins.is_power_of_two() { pins.into() } else { Value::any(pins) }];
        });
    }
}

fn set_priority(board: &mut impl Switchboard, irq: Option<i64>, priority: Option<u64>) {
    match irq {
        Some(irq @ SYSTICK..) => {
            board.set_bits(
                stm32::priority_address(irq),
                u8::MAX,
                priority.map(|level| level as u8),
            );
        }
        Some(_) => {}
        None => {
            let addresses: Vec<_> =
                board.handlers().all.iter().filter_map(|handler| handler.priority).collect();
            addresses.into_iter().for_each(|address| board.set_bits(address, u8::MAX, None));
        }
    }
}

/// What the HAL puts in the handle's `Channel`, for each channel that a call is about.
fn active_channels(channel: Option<u64>) -> Vec<u8> {
    match channel {
        Some(channel @ (0 | 4 | 8 | 12)) => vec![1 << (channel / 4)],
        Some(ALL_CHANNELS) => vec![1, 2],
        _ => vec![1, 2, 4, 8],
    }
}

fn start(
    board: &mut impl Switchboard,
    handle: Handle,
    callbacks: &[&str],
    channel: Option<u64>,
    uses_dma: bool,
) {
    let facts = board.facts();
    let irq = handle.irq(&facts);
    match callbacks {
        [PERIOD] => {
            let gate = handle.instance(board).map(|timer| stm32::gate(timer + DIER, UIE));
            call_back(board, PERIOD, handle, irq, |handler| handler.gates.extend(gate));
            open(board, gate);
        }
        // The last byte's end raises the UART's own interrupt, with DMA or without.
        [SENT] => call_back(board, SENT, handle, irq, |handler| handler.is_single_shot = !uses_dma),
        _ => {
            let field = handle.field(&facts, ".Channel").map_or(0, |(address, _)| address);
            for (callback, active) in callbacks.iter().flat_map(|&callback| {
                active_channels(channel).into_iter().map(move |active| (callback, active))
            }) {
                call_back(board, callback, handle, irq, |handler| {
                    handler.sets = Some((field, active))
                });
            }
        }
    }
}

fn stop(board: &mut impl Switchboard, handle: Handle, callbacks: &[&str], channel: Option<u64>) {
    if let ([PERIOD], Some(timer)) = (callbacks, handle.instance(board)) {
        // It only clears the enable bit, which the code may set again by itself.
        return board.turn(timer + DIER, UIE, false);
    }
    let stopped = active_channels(channel);
    let is_stopped = |handler: &Handler| {
        handler.source == Source::Handle(handle.address)
            && callbacks.contains(&handler.name.as_str())
            && handler
                .sets
                .is_none_or(|(_, active)| stopped == [active] || channel == Some(ALL_CHANNELS))
    };
    board.switch(is_stopped, switch::ATTACHED, false);
    if callbacks.contains(&RECEIVED) {
        board.fills(None);
    }
}

/// With no length, it runs to the end of its variable.
fn buffer_at(board: &impl Switchboard, start: u64, length: Option<u64>) -> Range<u64> {
    let layout = &board.facts().program.layout;
    let object = layout.object_at(start).map(|number| &layout.objects[number]);
    let end = object.map_or(start, |object| object.address + u64::from(object.size));
    start..length.map_or(end, |length| end.min(start + u64::from(length as u16).max(1)))
}

fn receive(
    board: &mut impl Switchboard,
    uart: Handle,
    buffer: Option<Range<u64>>,
    uses_dma: bool,
    until_idle: bool,
) {
    let facts = board.facts();
    let channel = uart.channel(board, ".hdmarx").filter(|_| uses_dma);
    let mode = channel.and_then(|channel| channel.value(board, ".Init.Mode"));
    let is_circular = uses_dma && mode.map_or(!facts.restarts_dma, |mode| mode != 0);
    let (own_irq, channels_irq) =
        (uart.irq(&facts), channel.and_then(|channel| channel.irq(&facts)));
    if is_circular {
        let callbacks: &[_] = match until_idle {
            true => &[(EVENT, Dma::HALF), (EVENT, Dma::FULL), (EVENT, Dma::IDLE)],
            false => &[(HALF_RECEIVED, Dma::HALF), (RECEIVED, Dma::FULL)],
        };
        for &(callback, line) in callbacks {
            let irq = if line == Dma::IDLE { own_irq } else { channels_irq };
            call_back(board, callback, uart, irq, |handler| {
                (handler.line, handler.takes_position) = (line, until_idle);
            });
        }
        return board.fills(buffer.map(|buffer| (buffer, Filling::Circular)));
    }
    let usart = uart.instance(board).filter(|_| !uses_dma);
    let gate = usart.map(|usart| stm32::gate(stm32::control_register(&facts, usart), RXNEIE));
    let callback = if until_idle { EVENT } else { RECEIVED };
    let irq = if uses_dma && !until_idle { channels_irq } else { own_irq };
    call_back(board, callback, uart, irq, |handler| {
        handler.gates.extend(gate);
        handler.fills = buffer.clone();
        (handler.is_single_shot, handler.takes_position) = (true, until_idle);
    });
    open(board, gate);
    if let (None, Some(buffer)) = (facts.program.defined(callback), buffer) {
        board.fills(Some((buffer, Filling::Opaque)));
    }
}

fn sample(board: &mut impl Switchboard, adc: Handle, buffer: Option<u64>, uses_dma: bool) {
    let facts = board.facts();
    let channel = adc.channel(board, ".DMA_Handle").filter(|_| uses_dma);
    let irq =
        if uses_dma { channel.and_then(|channel| channel.irq(&facts)) } else { adc.irq(&facts) };
    let is_single_shot = !uses_dma
        && !adc.is_elsewhere(&facts)
        && adc.value(board, ".ContinuousConvMode") == Some(0)
        && adc.value(board, ".ExternalTrigConv") == Some(SOFTWARE_START);
    call_back(board, CONVERTED, adc, irq, |handler| handler.is_single_shot = is_single_shot);
    if let Some(start) = buffer {
        call_back(board, HALF_CONVERTED, adc, irq, |_| {});
        // With a callback for each half it is a queue, and that is modelled only for a UART.
        let has_halves = facts.program.defined(HALF_CONVERTED).is_some();
        let filling = if has_halves { Filling::Opaque } else { Filling::Samples };
        let buffer = buffer_at(board, start, None);
        board.fills(Some((buffer, filling)));
    }
}

fn open(board: &mut impl Switchboard, gate: Option<Gate>) {
    if let Some(gate) = gate {
        board.turn(gate.address, gate.bits, true);
    }
}

/// Makes a handler of the callback, if the program has it.
fn call_back(
    board: &mut impl Switchboard,
    callback: &str,
    handle: Handle,
    irq: Option<i64>,
    adjust: impl FnOnce(&mut Handler),
) {
    let Some(function) = board.facts().program.defined(callback) else { return };
    let gates = irq.map(stm32::nvic_gate).into_iter().collect();
    let mut handler = Handler::new(callback, function, Source::Handle(handle.address), gates);
    handler.priority = irq.map(stm32::priority_address);
    handler.arguments = vec![handle.address.into()];
    adjust(&mut handler);
    board.attach(handler);
}
