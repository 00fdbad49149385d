//! An STM32's interrupt controller and peripherals, as the reference manuals place them.

use super::{Facts, Handler, Source};
use crate::board::{Board, Gate};
use crate::program::Program;
use std::ops::Range;

/// SysTick, the NVIC and the system control block.
pub const NVIC: Range<u64> = 0xE000_E010..0xE000_ED24;
pub const SYSTICK_CONTROL: u64 = 0xE000_E010;
pub const TICKINT: u8 = 0b10;
pub const SYSTICK: i64 = -1;
pub const SET_ENABLE: Range<u64> = 0xE000_E100..0xE000_E120;
const CLEAR_ENABLE: Range<u64> = 0xE000_E180..0xE000_E1A0;
const PRIORITIES: u64 = 0xE000_E400;
const SYSTICK_PRIORITY: u64 = 0xE000_ED23;
/// The byte of AIRCR that holds PRIGROUP.
pub const GROUPING: u64 = 0xE000_ED0D;

pub const PERIPHERAL_REGISTERS: Range<u64> = 0x4000_0000..0x6000_0000;
pub const RXNEIE: u8 = 0x20;
const USART_ENABLES: u8 = 0xF0;
pub const UIE: u8 = 0x01;
pub const DIER: u64 = 0x0C;

/// The peripherals that lie at the same address in every family.
const PERIPHERALS: [(&str, u64); 10] = [
    ("TIM2", 0x4000_0000),
    ("TIM3", 0x4000_0400),
    ("TIM4", 0x4000_0800),
    ("TIM5", 0x4000_0C00),
    ("TIM6", 0x4000_1000),
    ("TIM7", 0x4000_1400),
    ("USART2", 0x4000_4400),
    ("USART3", 0x4000_4800),
    ("UART4", 0x4000_4C00),
    ("UART5", 0x4000_5000),
];
/// An STM32 keeps only these bits of a priority.
pub const PRIORITY_BITS: u8 = 0xF0;
/// Each family has USART1 at one of these.
const USART1: [u64; 2] = [0x4001_1000, 0x4001_3800];
/// The register that masks each pin's line.
const EXTI_MASK: u64 = 0x4001_3C00;
const DMA_CONTROLLERS: Range<u64> = 0x4002_0000..0x4002_6800;

pub fn gate(address: u64, bits: u8) -> Gate {
    Gate { address, bits, is_open_at_first: false, spent: 0 }
}

pub fn nvic_gate(irq: i64) -> Gate {
    if irq < 0 {
        gate(SYSTICK_CONTROL, TICKINT)
    } else {
        gate(SET_ENABLE.start + irq as u64 / 8, 1 << (irq % 8))
    }
}

pub fn priority_address(irq: i64) -> u64 {
    if irq < 0 { SYSTICK_PRIORITY } else { PRIORITIES + irq as u64 }
}

/// The part of a priority that pre-empts.
pub fn group_priority(priority: u8, grouping: u8) -> u8 {
    priority & (0xFE_u16 << (grouping & 7)) as u8
}

/// Writing ones there switches interrupts on or off. Gives the register that holds the result.
pub fn switched_by(address: u64) -> Option<(u64, bool)> {
    (SET_ENABLE.contains(&address) || CLEAR_ENABLE.contains(&address))
        .then(|| (read_as(address), SET_ENABLE.contains(&address)))
}

pub fn read_as(address: u64) -> u64 {
    if CLEAR_ENABLE.contains(&address) {
        address - CLEAR_ENABLE.start + SET_ENABLE.start
    } else {
        address
    }
}

/// A stream's registers take 0x18 bytes and start at 0x10, and a channel's take 0x14 and start at 8. The counter comes second.
pub fn is_dma_counter(address: u64) -> bool {
    let (offset, has_streams) = (address % 0x400, address >= 0x4002_6000);
    DMA_CONTROLLERS.contains(&address)
        && !(0x4002_0800..0x4002_6000).contains(&address)
        && offset >= 0x0C
        && if has_streams { offset % 0x18 == 0x14 } else { offset % 0x14 == 0x0C }
}

pub fn control_register(facts: &Facts, usart: u64) -> u64 {
    usart + if facts.has_old_usarts { 0x0C } else { 0 }
}

pub fn irq_named(program: &Program, stem: &str) -> Option<i64> {
    match stem {
        "SysTick" => Some(SYSTICK),
        _ => program
            .enumerators
            .iter()
            .find(|own| own.0.strip_suffix("_IRQn") == Some(stem))
            .map(|own| own.1),
    }
}

pub fn stem_of(symbol: &str) -> Option<&str> {
    symbol
        .strip_suffix("_IRQHandler")
        .or_else(|| symbol.strip_suffix("_Handler"))
        .or_else(|| symbol.strip_suffix("_isr"))
}

/// The pins that share an interrupt such as `EXTI9_5_IRQn`, as bits.
pub fn pins_of(irq: &str) -> Option<u64> {
    let numbers = irq.strip_prefix("EXTI")?.strip_suffix("_IRQn")?.split('_');
    let numbers: Vec<u32> = numbers.filter_map(|number| number.parse().ok()).collect();
    let (&lowest, &highest) = (numbers.iter().min()?, numbers.iter().max()?);
    Some((lowest..=highest.min(15)).map(|pin| 1 << pin).sum())
}

/// The function as a handler, if its name says that it is one.
pub fn handler(facts: &Facts, function: usize) -> Option<Handler> {
    let (program, symbol) = (&*facts.program, &facts.program.functions[function].symbol);
    let stem = stem_of(symbol).filter(|stem| !stem.starts_with("HAL_"))?;
    let irq = irq_named(program, stem);
    // Of the names that end in `_Handler`, some are the CPU's own faults, and some plain functions.
    let is_named_as_a_vector = facts.board == Board::Arduino32
        && !program.has_constant(program.layout.function_address(function).ok()?);
    if irq.is_none() && !symbol.ends_with("_IRQHandler") && !is_named_as_a_vector {
        return None;
    }
    let unit = stem.split('_').next().unwrap_or(stem);
    let is_alone = stem == unit || stem.ends_with("_DAC");
    let usart1 = USART1.into_iter().find(|&address| {
        unit == "USART1"
            && program.has_constant(control_register(facts, address))
                | program.has_constant(address)
    });
    let own = PERIPHERALS
        .iter()
        .find(|own| own.0 == unit)
        .map(|own| own.1)
        .or(usart1)
        .filter(|_| is_alone);
    let own_gate = own.map(|base| {
        if unit.starts_with("TIM") {
            gate(base + DIER, u8::MAX)
        } else {
            gate(control_register(facts, base), USART_ENABLES)
        }
    });
    let pins = pins_of(&format!("{stem}_IRQn")).filter(|_| program.has_constant(EXTI_MASK));
    let pin_gate = pins.filter(|&pins| pins < 0x100).map(|pins| gate(EXTI_MASK, pins as u8));
    let own_gate = own_gate.or(pin_gate.filter(|_| facts.has_old_usarts));
    // With no number, nothing can be seen to switch it on.
    let nvic = irq.map_or(gate(0, 1), nvic_gate);
    Some(Handler {
        priority: irq.map(priority_address),
        ..Handler::new(stem, function, Source::Vector, [nvic].into_iter().chain(own_gate).collect())
    })
}
