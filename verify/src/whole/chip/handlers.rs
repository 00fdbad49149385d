//! The program's handlers, and the conditions under which each may start.

use super::{Facts, stm32};
use crate::board::Gate;
use crate::run::Value;
use ringside_scheduler::MOST_HANDLERS;
use ringside_scheduler::device::{Line, Timer};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::rc::Rc;

/// The Arduino core starts its timers with these clock settings.
const CORE_CLOCK: u8 = 0b011;
const CORE_CLOCK_OF_TIMER_2: u8 = 0b100;

/// A bit for each handler, by its number.
pub type HandlerSet = u32;

pub fn handler_set(numbers: impl IntoIterator<Item = usize>) -> HandlerSet {
    numbers.into_iter().fold(0, |set, number| set | 1 << number)
}

/// A handler that a call attaches has a made-up register, with these bits. All must be set for it to run.
pub mod switch {
    pub const ATTACHED: u8 = 1;
    pub const RUNNING: u8 = 2;
    pub const ARMED: u8 = 4;

    pub fn address(handler: usize) -> u64 {
        0xF000_0000 + handler as u64
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// It is in the vector table, so only its gates decide.
    Vector,
    /// `attachInterrupt`, with its first argument if that is known.
    Pin(Option<u64>),
    /// An absent library's object, or the pin or timer that it was given.
    Library(Option<u64>),
    /// A callback of the STM32 HAL, with the address of its handle.
    Handle(u64),
    /// Absent code has its address, and may call it at any time, from an interrupt or not.
    Escaped,
    /// The same, but never from an interrupt.
    Polled,
    /// It runs as a task, which is not modelled.
    Task,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Handler {
    pub name: String,
    pub function: usize,
    pub source: Source,
    pub gates: Vec<Gate>,
    pub line: Line,
    /// The address of the byte that holds its priority.
    pub priority: Option<u64>,
    pub arguments: Vec<Value>,
    /// The addresses that a reception fills before it runs.
    pub fills: Option<Range<u64>>,
    /// A byte that the HAL sets before it runs, and its value.
    pub sets: Option<(u64, u8)>,
    /// It runs once, and must then be started again.
    pub is_single_shot: bool,
    /// Its second argument says how far the reception has come.
    pub takes_position: bool,
    /// Nothing in the code switches it on, so absent code is taken to.
    pub is_assumed: bool,
}

impl Handler {
    pub fn new(name: &str, function: usize, source: Source, gates: Vec<Gate>) -> Self {
        Self {
            name: if ["__invoke", "operator()"].contains(&name) { "unnamed" } else { name }.into(),
            function,
            source,
            gates,
            line: Timer::TICK,
            priority: None,
            arguments: Vec::new(),
            fills: None,
            sets: None,
            is_single_shot: false,
            takes_position: false,
            is_assumed: false,
        }
    }

    /// Whether it is only known that absent code can call it. No run does.
    pub fn is_a_callback(&self) -> bool {
        matches!(self.source, Source::Escaped | Source::Polled | Source::Task)
    }

    fn is_the_same(&self, other: &Self) -> bool {
        (self.function, self.source, self.line) == (other.function, other.source, other.line)
            && (&self.fills, self.sets) == (&other.fills, other.sets)
            && (self.is_single_shot, &self.arguments) == (other.is_single_shot, &other.arguments)
    }
}

/// A register's byte that some handler depends on.
#[derive(Clone, Copy, Default)]
pub struct Deciding {
    pub bits: u8,
    pub at_reset: u8,
    /// Those that the hardware clears, so that a load may find them either way.
    pub fleeting: u8,
}

#[derive(Clone, Default)]
pub struct Handlers {
    pub all: Vec<Handler>,
    pub lines: Rc<[Line]>,
    deciding: FxHashMap<u64, Deciding>,
    /// The vectors that have no handler, by name, with their gates.
    pub unhandled: Vec<(&'static str, Vec<Gate>)>,
    /// There were more than the scheduler has room for.
    pub is_overfull: bool,
}

impl Handlers {
    /// Those that are in the vector table.
    pub fn of(facts: &Facts) -> Self {
        let mut handlers = Self::default();
        let functions = facts.program.functions.iter().enumerate();
        for (number, _) in functions.filter(|(_, function)| !function.ops.is_empty()) {
            let found = match facts.avr {
                Some(_) => avr_handler(facts, number),
                None => stm32::handler(facts, number),
            };
            if let Some(handler) = found {
                handlers.add(handler, facts);
            }
        }
        handlers.unhandled = super::stoppage::unhandled_vectors(facts);
        for (name, gates) in handlers.unhandled.clone() {
            handlers.follow(&gates, name, facts);
        }
        handlers
    }

    /// Gives its number. One that is there already keeps the gates that it has.
    pub fn add(&mut self, mut handler: Handler, facts: &Facts) -> Option<usize> {
        if let Some(known) = self.all.iter().position(|other| other.is_the_same(&handler)) {
            return Some(known);
        }
        let number = self.all.len();
        if number == MOST_HANDLERS - 1 {
            self.is_overfull = true;
            return None;
        }
        if handler.source != Source::Vector {
            let address = switch::address(number);
            let spent = if handler.is_single_shot { switch::ATTACHED } else { 0 };
            handler.gates.push(Gate { spent, ..stm32::gate(address, switch::ATTACHED) });
            handler
                .gates
                .extend([switch::RUNNING, switch::ARMED].map(|bit| stm32::gate(address, bit)));
            self.deciding.entry(address).or_default().at_reset = switch::RUNNING | switch::ARMED;
        }
        self.follow(&handler.gates, &handler.name, facts);
        self.all.push(handler);
        self.lines = self.all.iter().map(|handler| handler.line).collect();
        Some(number)
    }

    /// A run knows the pin or the object that the inventory could not tell. The handler keeps its
    /// number, since that is how a window names who may come inside it.
    pub fn identify(&mut self, handler: &Handler, facts: &Facts) {
        let vague_source = match handler.source {
            _ if self.all.iter().any(|other| other.is_the_same(handler)) => return,
            Source::Pin(_) => Source::Pin(None),
            Source::Library(_) => Source::Library(None),
            _ => return,
        };
        let is_it = |other: &&mut Handler| {
            let lacks_an_argument = other.arguments.iter().any(|argument| argument.unknown != 0);
            other.function == handler.function
                && (other.source == vague_source
                    || other.source == handler.source && lacks_an_argument)
        };
        let Some(known) = self.all.iter_mut().find(is_it) else { return };
        known.source = handler.source;
        known.arguments.clone_from(&handler.arguments);
        known.gates.extend(&handler.gates);
        self.follow(&handler.gates, &handler.name, facts);
    }

    fn follow(&mut self, gates: &[Gate], vector: &str, facts: &Facts) {
        for gate in gates {
            let deciding = self.deciding.entry(gate.address).or_default();
            deciding.bits |= gate.bits;
            deciding.fleeting |= gate.spent;
            let is_a_clock = gate.is_open_at_first && gate.bits != u8::MAX;
            if is_a_clock && (facts.is_sketch || facts.is_partial) {
                let is_timer_2 = vector.starts_with("TIMER2");
                deciding.at_reset |= if is_timer_2 { CORE_CLOCK_OF_TIMER_2 } else { CORE_CLOCK };
            }
        }
    }

    pub fn deciding(&self, address: u64) -> Deciding {
        if stm32::NVIC.contains(&address) || address == super::SLEEP_MODE {
            return Deciding { bits: u8::MAX, ..Deciding::default() };
        }
        self.deciding.get(&address).copied().unwrap_or_default()
    }

    /// The addresses of the bytes that any handler's gates or priority lie in.
    pub fn deciding_addresses(&self) -> Vec<u64> {
        let priorities = self.all.iter().filter_map(|handler| handler.priority);
        let others =
            [stm32::GROUPING, stm32::SYSTICK_CONTROL, stm32::priority_address(stm32::SYSTICK)];
        self.deciding.keys().copied().chain(priorities).chain(others).collect()
    }

    pub fn those(&self, test: impl Fn(&Handler) -> bool) -> HandlerSet {
        let numbered = self.all.iter().enumerate().filter(|(_, handler)| test(handler));
        handler_set(numbered.map(|(number, _)| number))
    }

    pub fn members(&self, set: HandlerSet) -> impl Iterator<Item = (usize, &Handler)> {
        self.all.iter().enumerate().filter(move |(number, _)| set >> number & 1 == 1)
    }
}

fn avr_handler(facts: &Facts, function: usize) -> Option<Handler> {
    let symbol = &facts.program.functions[function].symbol;
    if symbol == "__vector_default" {
        // It stands for every vector with no handler, so it has no gate of its own to watch.
        let handler = Handler::new("BADISR", function, Source::Vector, Vec::new());
        return Some(Handler { is_assumed: true, ..handler });
    }
    let (chip, vector) = (facts.avr?, symbol.strip_prefix("__vector_")?.parse().ok()?);
    let name = chip.vector_name(vector).unwrap_or(symbol).trim_end_matches("_vect");
    Some(Handler::new(name, function, Source::Vector, chip.gates(vector)))
}
