//! The assembly and the outside functions that are modelled. Anything else may be the critical
//! section, so it is refused and never taken for a no-op.

use crate::board::Cpu;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Nothing,
    /// The compiler may not move accesses across it.
    Barrier,
    /// Gives its argument back, where the compiler cannot see that it does.
    Same,
    Mask,
    Unmask,
    /// The same, as an `ISR_NOBLOCK` handler starts: other instructions follow before any of its own.
    Open,
    /// The CPU sleeps until an interrupt comes.
    Sleep,
    /// As the AVR's SREG has it: bit 7 is set while interrupts are on.
    ReadStatus,
    WriteStatus,
    /// As a Cortex-M's PRIMASK has it: bit 0 is set while they are off.
    ReadPrimask,
    WritePrimask,
    ReadBasePriority,
    WriteBasePriority,
    /// The same, if that holds off more than before.
    RaiseBasePriority,
    /// Gives 0 in main.
    ReadActiveHandler,
    /// An exclusive load comes next.
    Reserve,
    /// Says whether an exclusive store may be made. If so, nothing can come before it.
    Redeem,
    ClearReservation,
    /// Says whether a copy of this many bytes, between these two addresses, goes from the top down.
    CopiesBackward,
    IsVariable,
    Allocate,
    AllocateZeroed,
    Assertion,
    /// The glue says that an item's fields came back from different items.
    Mixed,
}

impl Builtin {
    pub fn has_result(self) -> bool {
        matches!(
            self,
            Self::Same
                | Self::ReadStatus
                | Self::ReadPrimask
                | Self::ReadBasePriority
                | Self::ReadActiveHandler
        )
    }

    pub fn of_function(symbol: &str) -> Option<Self> {
        Some(match symbol {
            "malloc" | "_Znwj" | "_Znaj" | "_Znwm" | "_Znam" => Self::Allocate,
            "calloc" => Self::AllocateZeroed,
            "ringside_is_variable" => Self::IsVariable,
            "ringside.redeem" => Self::Redeem,
            "ringside.backward" => Self::CopiesBackward,
            // C calls these without a declaration where the vendor's header is absent.
            "__disable_irq" => Self::Mask,
            "__enable_irq" => Self::Unmask,
            "__get_PRIMASK" => Self::ReadPrimask,
            "__set_PRIMASK" => Self::WritePrimask,
            "__DMB" | "__DSB" | "__ISB" => Self::Barrier,
            "__NOP" => Self::Nothing,
            "__assert" | "__assert_func" | "abort" | "__cxa_pure_virtual" => Self::Assertion,
            "ringside_mixed" => Self::Mixed,
            "__cxa_atexit" | "__aeabi_atexit" | "atexit" => Self::Nothing,
            _ => return None,
        })
    }

    pub fn of_assembly(code: &str, constraints: &str, cpu: Cpu) -> Option<Vec<Self>> {
        // Each assembler has its own mark for a comment, and for the end of an instruction.
        let (comment, ends) = if cpu == Cpu::Avr { (';', "$$") } else { ('@', ";") };
        let lines = code
            .lines()
            .flat_map(|line| line.split(comment).next().unwrap_or_default().split(ends));
        let lines =
            lines.map(|line| line.split_whitespace().collect::<String>().to_ascii_lowercase());
        let line = |line: String| match line.replace("${0}", "$0").as_str() {
            "cli" | "cpsidi" => Some(Self::Mask),
            "sei" | "cpsiei" => Some(Self::Unmask),
            "nop" | "wdr" | "sev" | "rjmp.+0" => Some(Self::Nothing),
            barrier if ["dmb", "dsb", "isb"].iter().any(|start| barrier.starts_with(start)) => {
                Some(Self::Nothing)
            }
            "sleep" | "wfi" | "wfe" => Some(Self::Sleep),
            "in$0,__sreg__" | "in$0,0x3f" => Some(Self::ReadStatus),
            "out__sreg__,$0" | "out0x3f,$0" => Some(Self::WriteStatus),
            "mrs$0,primask" => Some(Self::ReadPrimask),
            "msrprimask,$0" => Some(Self::WritePrimask),
            "mrs$0,basepri" => Some(Self::ReadBasePriority),
            "msrbasepri,$0" => Some(Self::WriteBasePriority),
            "msrbasepri_max,$0" => Some(Self::RaiseBasePriority),
            "mrs$0,ipsr" => Some(Self::ReadActiveHandler),
            "clrex" => Some(Self::ClearReservation),
            _ => None,
        };
        let mut builtins: Vec<_> =
            lines.filter(|line| !line.is_empty()).map(line).collect::<Option<_>>()?;
        match constraints
            .split(',')
            .filter(|constraint| constraint.starts_with('=') && !constraint.contains('*'))
            .count()
        {
            0 => {}
            1 if builtins.iter().any(|builtin| builtin.has_result()) => {}
            1 if constraints.split(',').nth(1) == Some("0") => builtins.push(Self::Same),
            _ => return None,
        }
        builtins.extend(constraints.contains("~{memory}").then_some(Self::Barrier));
        Some(builtins)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_semicolon_starts_a_comment_on_an_avr_and_another_instruction_on_an_arm() {
        let read = |code, cpu| Builtin::of_assembly(code, "=r", cpu).unwrap();
        assert_eq!(read("in $0, __SREG__ ; cli", Cpu::Avr), [Builtin::ReadStatus]);
        assert_eq!(
            read("mrs $0, primask ; cpsid i @ off", Cpu::CortexM),
            [Builtin::ReadPrimask, Builtin::Mask]
        );
    }
}
