use super::device::Line;

/// Which rules decide who may interrupt whom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Core {
    /// Entering a handler turns interrupts off. One that turns them on lets any handler in, itself too.
    Avr,
    /// Only a more urgent handler interrupts a running one, as on a Cortex-M.
    Prioritised,
    /// The one handler has a CPU of its own, so it and main never hold each other up.
    Two,
}

/// What stays the same about a chip for a whole run.
#[derive(Clone, Copy, Debug)]
pub struct Wiring<'a> {
    pub core: Core,
    /// What raises each handler.
    pub lines: &'a [Line],
    /// The handlers, as bits, that a search takes one access at a time: something can come between
    /// two of their accesses, and their code does not stop for that by itself.
    pub stepped: u32,
    /// A handler may be fired while it is held off, and then waits. A search has no need of that,
    /// since it does the same as firing it later.
    pub keeps_pending: bool,
}
