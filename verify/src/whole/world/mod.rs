//! The chip and the libraries around a whole program.

mod attaching;
mod facts;
mod hal;
mod hal_calls;
mod handle;
mod handler;
mod handlers;
mod inputs;
mod library;
mod naming;
mod pointers;
mod registers;
mod stm32;

pub use facts::Facts;
pub use handler::{Handler, Source};
pub use handlers::Handlers;
pub use inputs::Asked;
pub use naming::Naming;
pub use registers::Registers;

/// Something that a run has come across, and that the report mentions. A number is that of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Notice {
    /// It looks at the same thing twice running, while nothing can change it.
    Waits,
    /// Main waits on this object.
    Polls(usize),
    SerialInHandler,
    DelayInHandler,
    LateAllocation,
    /// `loop()` calls an absent library, which gives that a chance to call back.
    LoopCallsLibrary,
    /// Two fields of the watched struct are read on either side of an update.
    MixedFields,
    Absent(usize),
    Registers(usize),
    /// A function, by its number, is handed to an absent one that does not say when it calls it.
    Callback(usize),
    /// The same, to be run as a task.
    Task(usize),
    StartsScheduler,
    ReadsDmaCounter,
    CircularDma,
    OldEsp32Lock,
    /// A constant other than 0 is stored over a handler's update, as when a timeout is started again.
    Reloads,
}
