//! Runs a [`Program`](crate::program::Program). Whatever is not a thread's own goes to a [`Host`].

mod access;
mod arithmetic;
mod calls;
mod host;
mod interpreter;
mod partly_known;
mod provenance;
mod thread;
mod value;

pub use arithmetic::{binary, cast};
pub use host::{Absent, Answer, Host, Transfer, Use};
pub use interpreter::{Ended, Interpreter, Observation};
pub use thread::{Locals, Site, Thread, write_number};
pub use value::{Cell, GONE, TAINT, Value, is_item, merged};

use crate::program::Location;
use ringside_scheduler::Fault;

/// Why a run cannot go on.
#[derive(Clone, Debug, PartialEq)]
pub struct Stop {
    pub cause: Cause,
    pub location: Option<Location>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    /// The code has done harm.
    Fault(Fault),
    /// A shortcut cannot tell what happens here. A run with real values can.
    Doubt(&'static str),
    /// No verdict can be given, for this reason.
    Refused(String),
}

impl Cause {
    pub fn not_modelled(what: impl std::fmt::Display) -> Self {
        Self::Refused(format!("The code reaches {what}, which Ringside does not model."))
    }
}

impl From<Fault> for Cause {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl From<Cause> for Stop {
    fn from(cause: Cause) -> Self {
        Self { cause, location: None }
    }
}

impl Stop {
    pub fn refusal(message: impl Into<String>) -> Self {
        Cause::Refused(message.into()).into()
    }

    pub fn is_refusal(&self) -> bool {
        matches!(self.cause, Cause::Refused(_))
    }
}
