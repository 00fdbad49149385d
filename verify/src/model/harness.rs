use super::{Bus, Machine, Numbering, State};
use crate::program::{Builtin, Function};
use crate::run::{Absent, Answer, Cause, Site, Stop, Transfer, Use, Value};
use ringside_scheduler::Core;
use ringside_scheduler::device::{Action, Line};
use std::ops::Range;
use std::rc::Rc;

/// The cells of one whole access.
pub type Span = Range<usize>;

/// Cells that are loaded or stored with no interrupt in between.
pub struct Part {
    pub cells: Span,
    /// What a store has replaced, and with what.
    pub stored: Option<(Value, Value)>,
}

/// The world around the user's code, and the judge of what it does.
///
/// The functions that take a [`Bus`] answer the interpreter's questions of the same names.
pub trait Harness: Sized {
    /// What it keeps in each state.
    type Notes: Clone + Default;

    fn core(&self) -> Core;
    /// What raises each handler.
    fn lines(&self) -> &Rc<[Line]>;
    fn numbering(&self, notes: &Self::Notes) -> Numbering;
    fn write_key(&self, notes: &Self::Notes, key: &mut Vec<u8>);

    /// A handler is starting. Gives its function, and that function's arguments.
    fn begins(
        machine: &mut Machine<Self>,
        state: &mut State<Self::Notes>,
        handler: u8,
    ) -> Result<(usize, Vec<Value>), Stop>;
    /// The running handler has come to its end, and is still counted as active.
    fn ends(machine: &mut Machine<Self>, state: &mut State<Self::Notes>) -> Result<(), Stop>;
    fn observes(
        machine: &mut Machine<Self>,
        state: &mut State<Self::Notes>,
        action: Action,
    ) -> Result<(), Stop>;

    /// Whether the address is a register's, or otherwise the harness's own.
    fn is_outside(&self, address: u64) -> bool;
    /// A load there, or a store of `stored`.
    fn outside(
        bus: &mut Bus<'_, Self>,
        transfer: Transfer,
        stored: Option<Value>,
        site: Site<'_>,
    ) -> Answer<Value>;
    /// The same at an address that is not known exactly, or is no variable's.
    fn stray(
        bus: &mut Bus<'_, Self>,
        transfer: Transfer,
        stored: Option<Value>,
        site: Site<'_>,
    ) -> Answer<Value>;
    /// Whether an access to this cell is a step of its own, whoever else touches it.
    fn watches(&self, _cell: usize) -> bool {
        false
    }
    /// Whether a search leaves this cell out: a load from it may give anything, and a store is forgotten.
    fn is_free(&self, _cell: usize) -> bool {
        false
    }
    /// One part of an access has been made, of as many bytes as the CPU moves at once or more.
    fn moved(_bus: &mut Bus<'_, Self>, _part: Part, _site: Site<'_>) {}
    /// A whole load has been made. Gives the value, with the tags that it is to have.
    fn loaded(
        bus: &mut Bus<'_, Self>,
        span: Span,
        value: Value,
        site: Site<'_>,
    ) -> Result<Value, Cause>;
    fn stored(
        bus: &mut Bus<'_, Self>,
        span: Span,
        previous: Value,
        value: Value,
        site: Site<'_>,
    ) -> Result<(), Cause>;

    /// Interrupts have been turned off.
    fn masked(_notes: &mut Self::Notes, _site: Site<'_>) {}

    /// Those that are not the CPU's own.
    fn builtin(
        bus: &mut Bus<'_, Self>,
        builtin: Builtin,
        arguments: &[Value],
        site: Site<'_>,
    ) -> Answer<Value>;
    fn absent(bus: &mut Bus<'_, Self>, call: Absent<'_>, site: Site<'_>) -> Answer<Value>;
    /// `true` pauses the thread at its next chance.
    fn returns(bus: &mut Bus<'_, Self>, from: &Function, value: Option<Value>, site: Site<'_>);
    fn uses(bus: &mut Bus<'_, Self>, value: Value, how: Use, site: Site<'_>) -> Result<(), Cause>;
    fn compares(&mut self, _a: Value, _b: Value) {}
    fn enumerates(&self, _address: u64) -> bool {
        false
    }
    fn overruns(
        bus: &mut Bus<'_, Self>,
        array: u64,
        index: Value,
        site: Site<'_>,
    ) -> Result<(), Cause>;
    fn divides_by_zero(&mut self) -> Result<Value, Cause>;
    fn loops(_bus: &mut Bus<'_, Self>, _is_turn: bool, _site: Site<'_>) -> bool {
        false
    }
}
