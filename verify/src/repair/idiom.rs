//! How people turn interrupts off and on again, on each board.

use crate::board::{Board, Cpu};

const OFF: [&str; 8] = [
    "noInterrupts",
    "cli",
    "__disable_irq",
    "portDISABLE_INTERRUPTS",
    "portENTER_CRITICAL",
    "portENTER_CRITICAL_ISR",
    "portENTER_CRITICAL_SAFE",
    "taskENTER_CRITICAL",
];
const ON: [&str; 8] = [
    "interrupts",
    "sei",
    "__enable_irq",
    "portENABLE_INTERRUPTS",
    "portEXIT_CRITICAL",
    "portEXIT_CRITICAL_ISR",
    "portEXIT_CRITICAL_SAFE",
    "taskEXIT_CRITICAL",
];
/// A store to `SREG` does not keep the compiler from moving a plain variable's access past it.
const BARRIER: &str = r#"__asm__ __volatile__("" ::: "memory"); /* keeps the compiler from moving the lines above */"#;

pub fn turns_off(name: &str) -> bool {
    OFF.contains(&name)
}

pub fn turns_on(name: &str) -> bool {
    ON.contains(&name)
}

/// Whether a register, by the name that is typed for it, says which interrupts may come.
pub fn switches_interrupts(register: &str) -> bool {
    ["SREG", "ATOMIC_BLOCK", "PCICR", "GICR"].contains(&register) || register.contains("MSK")
}

#[derive(Clone, Copy, PartialEq)]
pub enum Idiom {
    /// `noInterrupts()` and `interrupts()`.
    Arduino,
    Avr,
    AvrRestoring,
    Cmsis,
    CmsisRestoring,
    /// These nest, so they always restore.
    CriticalSection,
    /// It may be used in a handler too.
    SafeCriticalSection,
}

impl Idiom {
    /// `None` where there is no one way to save the state, as on an Arduino whose chip is not known.
    pub fn of(board: Board, is_a_sketch: bool, are_known_to_be_on: bool) -> Option<Self> {
        let is_avr = board.cpu() == Cpu::Avr;
        Some(match (board, are_known_to_be_on) {
            (Board::Esp32, true) => Self::CriticalSection,
            (Board::Esp32, false) => Self::SafeCriticalSection,
            (_, true) if is_a_sketch => Self::Arduino,
            (_, true) if is_avr => Self::Avr,
            (_, false) if is_avr => Self::AvrRestoring,
            (_, true) if board.is_stm32() => Self::Cmsis,
            (_, false) if board.is_stm32() => Self::CmsisRestoring,
            _ => return None,
        })
    }

    /// The usual name of the local variable that holds the state, if there is one.
    pub fn saved_state(self) -> Option<&'static str> {
        match self {
            Self::AvrRestoring => Some("oldSREG"),
            Self::CmsisRestoring => Some("primask"),
            _ => None,
        }
    }

    pub fn needs_a_mux(self) -> bool {
        matches!(self, Self::CriticalSection | Self::SafeCriticalSection)
    }

    /// The header that declares it, and then others that include that one.
    pub fn headers(self) -> &'static [&'static str] {
        match self {
            Self::Avr | Self::AvrRestoring => &["avr/interrupt.h", "util/atomic.h", "Arduino.h"],
            Self::Arduino => &["Arduino.h"],
            _ => &[],
        }
    }

    /// `name` is of the saved state, or of the mux.
    pub fn opening(self, name: &str) -> Vec<String> {
        match self {
            Self::Arduino => vec!["noInterrupts();".into()],
            Self::Avr => vec!["cli();".into()],
            Self::AvrRestoring => vec![format!("uint8_t {name} = SREG;"), "cli();".into()],
            Self::Cmsis => vec!["__disable_irq();".into()],
            Self::CmsisRestoring => {
                vec![format!("uint32_t {name} = __get_PRIMASK();"), "__disable_irq();".into()]
            }
            Self::CriticalSection => vec![format!("portENTER_CRITICAL(&{name});")],
            Self::SafeCriticalSection => vec![format!("portENTER_CRITICAL_SAFE(&{name});")],
        }
    }

    pub fn closing(self, name: &str, is_all_volatile: bool) -> Vec<String> {
        let line = match self {
            Self::Arduino => "interrupts();".into(),
            Self::Avr => "sei();".into(),
            Self::AvrRestoring => format!("SREG = {name};"),
            Self::Cmsis => "__enable_irq();".into(),
            Self::CmsisRestoring => format!("__set_PRIMASK({name});"),
            Self::CriticalSection => format!("portEXIT_CRITICAL(&{name});"),
            Self::SafeCriticalSection => format!("portEXIT_CRITICAL_SAFE(&{name});"),
        };
        let needs_a_barrier = self == Self::AvrRestoring && !is_all_volatile;
        needs_a_barrier.then(|| BARRIER.into()).into_iter().chain([line]).collect()
    }
}
