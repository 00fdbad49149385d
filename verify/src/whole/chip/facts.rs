//! What is known of a program before anything is analysed or run.

use super::Atlas;
use super::handle::Lookups;
use super::register_names::written_names;
use crate::board::{Avr, Board, Cpu, Gate};
use crate::clang::Compilation;
use crate::job::Deadline;
use crate::program::{Function, Op, Operand, Program, Storage};
use crate::source::{code_and_directives, is_header, is_ours, occurrences};
use crate::whole::known::{Call, Resource, call_named};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

const AVR_REGISTERS: Range<u64> = 0x20..0x200;
/// An AVR's `sbi` and `cbi` reach these.
pub const BIT_ADDRESSABLE: Range<u64> = 0x20..0x40;
const CORTEX_RAM: Range<u64> = 0x2000_0000..0x3000_0000;
const MOST_PINS: u64 = 8;
const NULL_PAGE: u64 = 0x1000;
/// The families whose USARTs have SR and DR. The rest have ISR, RDR and TDR.
const OLD_STM32: [&str; 4] = ["stm32f1", "stm32f2", "stm32f4", "stm32l1"];

/// One byte of an AVR's registers.
#[derive(Clone, Copy)]
pub struct Register {
    pub name: &'static str,
    /// The hardware changes it.
    pub is_input: bool,
}

pub struct Facts {
    pub program: Rc<Program>,
    /// Of the variables that are there at reset.
    pub atlas: Atlas,
    pub board: Board,
    pub avr: Option<Avr>,
    pub is_sketch: bool,
    pub lacks_a_header: bool,
    /// Some of it is missing, and may switch on what the rest does not.
    pub is_partial: bool,
    /// The user's classes that have an absent one as their base.
    pub heirs: Vec<String>,
    /// For each first argument of `attachInterrupt`.
    pub pin_gates: Vec<Option<Gate>>,
    pub registers: FxHashMap<u64, Register>,
    /// For a chip that has no table of registers.
    written_names: Rc<FxHashMap<u64, String>>,
    pub has_old_usarts: bool,
    /// SysTick's priority under the HAL.
    pub tick_priority: Option<u8>,
    /// It starts a DMA reception in more than one place, as it must if that is not circular.
    pub restarts_dma: bool,
    pub mentions_iram: bool,
    pub has_made_up_sizes: bool,
    /// The values that absent constants have been given.
    pub made_up_numbers: Vec<u64>,
    /// It has a file of assembly, in which there may be a handler.
    pub has_assembly: bool,
    pub deadline: Deadline,
    pub(super) lookups: Lookups,
    /// By the function, and the object that it is called on.
    calls: RefCell<FxHashMap<(usize, Option<usize>), Call>>,
}

fn tick_priority(line: &str) -> Option<u8> {
    let value = line.trim().strip_prefix("#define")?.trim().strip_prefix("TICK_INT_PRIORITY")?;
    let value = value.split("/*").next()?.replace("uint32_t", "");
    let digits = value.replace(['(', ')', 'U', 'L', ' ', '\t'], "");
    match digits.strip_prefix("0x") {
        Some(hexadecimal) => u8::from_str_radix(hexadecimal, 16).ok(),
        None => digits.parse().ok(),
    }
}

impl Facts {
    pub fn of(program: Rc<Program>, compilation: &Compilation<'_>, deadline: Deadline) -> Self {
        let (board, files) = (compilation.board, &compilation.tree.originals);
        let sources = files.iter().filter(|file| !is_ours(&file.name) && !is_header(&file.name));
        let code: String = sources.map(|file| code_and_directives(&file.text)).collect();
        let count = |word: &str| occurrences(&code, word).count();
        let bytes = |(address, size, name): (u64, usize, &'static str)| {
            let register = Register { name, is_input: Avr::is_input(name) };
            (address..address + size as u64).map(move |at| (at, register))
        };
        let mut registers: Vec<_> = board.avr().into_iter().flat_map(Avr::registers).collect();
        // A 16-bit register's name comes last, and so wins over those of its halves.
        registers.sort_by_key(|&(_, size, _)| size);
        let is_old_family = |name: &str| OLD_STM32.iter().any(|family| name.contains(family));
        let lacks_a_header = !compilation.missing_headers.is_empty();
        let mut atlas = Atlas::default();
        atlas.extend(&program.layout);
        let written_names = match board.cpu() {
            Cpu::Avr => FxHashMap::default(),
            Cpu::CortexM => written_names(&program, &compilation.tree),
        };
        Self {
            written_names: written_names.into(),
            program,
            atlas,
            board,
            avr: board.avr(),
            is_sketch: compilation.is_a_sketch(),
            lacks_a_header,
            is_partial: lacks_a_header || compilation.has_assembly() || board.cpu() != Cpu::Avr,
            heirs: compilation.heirs(),
            pin_gates: (0..MOST_PINS).map(|pin| board.avr()?.pin_gate(pin)).collect(),
            registers: registers.into_iter().flat_map(bytes).collect(),
            has_old_usarts: !compilation.tree.has_own_registers
                || files.iter().any(|file| is_old_family(&file.name)),
            tick_priority: files.iter().flat_map(|file| file.text.lines()).find_map(tick_priority),
            restarts_dma: count("HAL_UART_Receive_DMA") + count("HAL_UARTEx_ReceiveToIdle_DMA") > 1,
            mentions_iram: ["IRAM_ATTR", "ICACHE_RAM_ATTR", "ARDUINO_ISR_ATTR"]
                .iter()
                .any(|word| count(word) > 0),
            has_made_up_sizes: compilation.has_made_up_sizes(),
            made_up_numbers: compilation.made_up_numbers(),
            has_assembly: compilation.has_assembly(),
            deadline,
            lookups: Lookups::default(),
            calls: RefCell::default(),
        }
    }

    /// The same facts, of an edited copy of the program.
    pub fn with_program(&self, program: Program) -> Self {
        Self {
            program: program.into(),
            atlas: self.atlas.clone(),
            heirs: self.heirs.clone(),
            made_up_numbers: self.made_up_numbers.clone(),
            pin_gates: self.pin_gates.clone(),
            registers: self.registers.clone(),
            written_names: self.written_names.clone(),
            lookups: self.lookups.clone(),
            calls: self.calls.clone(),
            ..*self
        }
    }

    /// What a function with no body does, given its first argument.
    pub fn call(&self, function: usize, first: Option<u64>) -> Call {
        let (program, layout) = (&self.program, &self.program.layout);
        let name = &program.functions[function].name;
        let receiver = first.filter(|_| name.starts_with('.')).and_then(|at| layout.object_at(at));
        let look_up = || {
            let owner = receiver.map(|number| &layout.objects[number]).and_then(|object| {
                let own_name = (object.storage == Storage::Elsewhere).then_some(&object.name);
                object.class.as_ref().or(own_name)
            });
            call_named(name, owner.map(String::as_str))
        };
        *self.calls.borrow_mut().entry((function, receiver)).or_insert_with(look_up)
    }

    /// Whether the program has a call of this kind anywhere.
    pub fn has_call(&self, call: Call) -> bool {
        let functions = self.program.functions.iter().enumerate();
        functions
            .filter(|(_, function)| function.ops.is_empty())
            .any(|(number, _)| self.call(number, None) == call)
    }

    /// Whether any call of this kind has this constant as its first argument.
    pub fn passes(&self, call: Call, first: u64) -> bool {
        let is_it = |op: &Op| match op {
            Op::Call { callee: Operand::Constant(address), arguments, .. } => {
                let callee = self.program.layout.function_at(*address);
                arguments.first() == Some(&Operand::Constant(first))
                    && callee < self.program.functions.len()
                    && self.call(callee, None) == call
            }
            _ => false,
        };
        self.program.functions.iter().flat_map(|function| &function.ops).any(is_it)
    }

    /// The function with a body at this address, and its number.
    pub fn function_at(&self, address: u64) -> Option<(usize, &Function)> {
        let number = self.program.layout.function_at(address);
        let function = self.program.functions.get(number)?;
        (!function.ops.is_empty()).then_some((number, function))
    }

    pub fn is_register(&self, address: u64) -> bool {
        match self.board.cpu() {
            Cpu::Avr => AVR_REGISTERS.contains(&address),
            Cpu::CortexM => address >= NULL_PAGE && !CORTEX_RAM.contains(&address),
        }
    }

    pub fn register_name(&self, address: u64) -> String {
        let listed = self.registers.get(&address).map(|register| register.name.into());
        let written = || self.written_names.get(&address).cloned();
        listed.or_else(written).unwrap_or_else(|| format!("the register at {address:#010X}"))
    }

    /// The timer's hidden byte, if this access goes through it. Reading a compare register does not.
    pub fn latch(&self, address: u64, size: usize, is_store: bool) -> Option<Resource> {
        let name = self.registers.get(&address).filter(|_| size == 2)?.name;
        let uses_it = |kind: &&str| name.starts_with(kind) && (is_store || *kind != "OCR");
        let timer =
            name[["TCNT", "ICR", "OCR"].into_iter().find(uses_it)?.len()..].chars().next()?;
        Some(Resource::TimerLatch(timer.to_digit(10)? as u8))
    }

    /// What a call keeps to itself while it runs. An ESP32's core has locks of its own.
    pub fn resource(&self, call: Call) -> Option<Resource> {
        match call {
            Call::Uses(Resource::Heap) if self.board.is_stm32() => Some(Resource::Heap),
            Call::Uses(resource) if self.avr.is_some() => Some(resource),
            Call::Draws => Some(Resource::Display),
            Call::ReadAnalog if self.avr.is_some() => Some(Resource::Adc),
            _ => None,
        }
    }

    /// The address of an Arduino pin's port, and its bit there. Only the Uno's are known.
    pub fn port_of(&self, pin: u64) -> Option<(u64, u8)> {
        let (port, bit) = match pin {
            _ if self.board != Board::Uno => return None,
            0..8 => (0x2B, pin),
            8..14 => (0x25, pin - 8),
            14..20 => (0x28, pin - 14),
            _ => return None,
        };
        Some((port, 1 << bit))
    }

    /// Where memory that belongs to an absent library is taken to lie. It reads as zeros.
    pub fn foreign_memory(&self) -> Range<u64> {
        if self.board.cpu() == Cpu::Avr { 0x140..0x200 } else { 0x6000_0000..0x6001_0000 }
    }
}
