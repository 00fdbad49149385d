//! What is known of a program before it runs.

use super::naming::Naming;
use crate::board::{Avr, Board, Cpu, Gate};
use crate::clang::Compilation;
use crate::program::{Builtin, Program, Shape};
use crate::source::{code_and_directives, is_header, is_ours, occurrences};
use rustc_hash::FxHashMap;
use std::ops::Range;

const AVR_REGISTERS: Range<u64> = 0x20..0x200;
const CORTEX_RAM: Range<u64> = 0x2000_0000..0x3000_0000;
const MOST_PINS: u64 = 8;
const NULL_PAGE: u64 = 0x1000;
/// The families whose USARTs have SR and DR. The rest have ISR, RDR and TDR.
const OLD_STM32: [&str; 4] = ["stm32f1", "stm32f2", "stm32f4", "stm32l1"];

#[derive(Clone)]
pub struct Facts {
    pub board: Board,
    pub avr: Option<Avr>,
    pub is_sketch: bool,
    /// Some of it is missing, and may switch on what the rest does not.
    pub is_partial: bool,
    /// The user's classes that have an absent one as their base.
    pub heirs: Vec<String>,
    pub allocates: bool,
    /// For each first argument of `attachInterrupt`.
    pub pin_gates: Vec<Option<Gate>>,
    /// For each function.
    pub(super) namings: Vec<Naming>,
    /// Each byte of an AVR's registers: its register's name, and whether the hardware changes it.
    pub registers: FxHashMap<u64, (&'static str, bool)>,
    /// The arrays of pointers. An unknown index into one is tried value by value.
    pub tables: Vec<Range<u64>>,
    pub has_old_usarts: bool,
    /// SysTick's priority under the HAL.
    pub tick_priority: Option<u8>,
    /// It starts a DMA reception in more than one place, as it must if that is not circular.
    pub restarts_dma: bool,
    pub mentions_dma_counter: bool,
    /// The code names more than one timer channel.
    pub has_several_channels: bool,
}

fn holds_pointers(shape: &Shape) -> bool {
    match shape {
        Shape::Pointer => true,
        Shape::Array { element, .. } => holds_pointers(element),
        Shape::Struct(fields) => fields.iter().any(|field| holds_pointers(&field.2)),
        _ => false,
    }
}

impl Facts {
    pub fn of(program: &Program, compilation: &Compilation<'_>) -> Self {
        let (board, files) = (compilation.board, &compilation.tree.originals);
        let sources = files.iter().filter(|file| !is_ours(&file.name) && !is_header(&file.name));
        let code: String = sources.map(|file| code_and_directives(&file.text)).collect();
        let count = |word: &str| occurrences(&code, word).count();

        let tick_priority = files.iter().flat_map(|file| file.text.lines()).find_map(|line| {
            let value = line
                .trim()
                .strip_prefix("#define")?
                .trim()
                .strip_prefix("TICK_INT_PRIORITY")?
                .split("/*")
                .next()?;
            let value = value.replace("uint32_t", "").replace(['(', ')', 'U', 'L', ' ', '\t'], "");
            value
                .strip_prefix("0x")
                .map_or(value.parse().ok(), |digits| u8::from_str_radix(digits, 16).ok())
        });
        let bytes = |(address, size, name): (u64, usize, &'static str)| {
            (address..address + size as u64).map(move |at| (at, (name, Avr::is_input(name))))
        };
        let tables = program.layout.objects.iter().filter(|object| {
            matches!(object.shape, Shape::Array { .. }) && holds_pointers(&object.shape)
        });
        Self {
            board,
            avr: board.avr(),
            is_sketch: compilation.is_a_sketch(),
            is_partial: !compilation.missing_headers.is_empty() || board.cpu() != Cpu::Avr,
            heirs: compilation.heirs(),
            allocates: program.functions.iter().any(|own| {
                matches!(own.builtin, Some(Builtin::Allocate | Builtin::AllocateZeroed))
            }),
            namings: program.functions.iter().map(|function| Naming::of(&function.name)).collect(),
            pin_gates: (0..MOST_PINS).map(|pin| board.avr()?.pin_gate(pin)).collect(),
            registers: board.avr().into_iter().flat_map(Avr::registers).flat_map(bytes).collect(),
            tables: tables
                .map(|table| table.address..table.address + u64::from(table.size))
                .collect(),
            has_old_usarts: !compilation.tree.has_own_registers
                || files
                    .iter()
                    .any(|file| OLD_STM32.iter().any(|family| file.name.contains(family))),
            tick_priority,
            restarts_dma: count("HAL_UART_Receive_DMA") + count("HAL_UARTEx_ReceiveToIdle_DMA") > 1,
            has_several_channels: count("TIM_CHANNEL_ALL") > 0
                || (1..=6).filter(|own| count(&format!("TIM_CHANNEL_{own}")) > 0).count() > 1,
            mentions_dma_counter: count("NDTR") + count("CNDTR") > 0,
        }
    }

    pub fn is_register(&self, address: u64) -> bool {
        match self.board.cpu() {
            Cpu::Avr => AVR_REGISTERS.contains(&address),
            Cpu::CortexM => address >= NULL_PAGE && !CORTEX_RAM.contains(&address),
        }
    }

    /// Where memory that belongs to an absent library is taken to lie. It reads as zeros.
    pub fn foreign_memory(&self) -> Range<u64> {
        if self.board.cpu() == Cpu::Avr { 0x140..0x200 } else { 0x6000_0000..0x6001_0000 }
    }
}
