//! What a function with no body does. Each row of a table names some functions exactly.
//!
//! A function that is in no row is [`Call::Unknown`], and is taken at its worst.

mod core;
mod hal;
mod libraries;

pub use hal::{HalCall, callback, msp_hook};
pub use libraries::POLLS;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    /// It may read, write and keep whatever it is handed, and call any function that it is handed.
    Unknown,
    /// It reads what it is handed, and keeps nothing.
    Reads,
    /// The same, and it writes through the arguments from the first number up to the second.
    Fills(usize, usize),
    /// It reads what it is handed, and waits for the I2C interrupt.
    UsesWire,
    Uses(Resource),
    /// It reads what it is handed, and sends it to a display a few bits at a time.
    Draws,
    /// A method of Arduino's `String`.
    Text {
        edits: bool,
    },
    Prints,
    ReadPin,
    ReadAnalog,
    WritePin,
    PinMode,
    /// How many bytes wait at a serial port, and one of them.
    Available,
    ReadByte,
    /// The same, of the message that has come over I2C.
    WireAvailable,
    WireRead,
    Clock(Clock),
    /// A wait that counts cycles.
    Wait,
    /// A wait that goes by a clock.
    Delay,
    SleepMode,
    AllowsSleep(bool),
    Halt,
    AttachPin,
    DetachPin,
    /// It makes an interrupt handler of the function that it is handed. What follows that is the handler's argument.
    Attach,
    /// It turns one of the [switches](crate::whole::chip::switch) of its object's handlers on or off.
    Switch(u8, bool),
    /// It keeps the function that it is handed, and runs it from a later call.
    Polls,
    /// It enters or leaves a critical section. Those nest.
    Critical(bool),
    /// The ESP32's `noInterrupts()`, which old cores leave empty.
    OldLock,
    /// It tells the SPI library to hold an interrupt off during each transaction.
    GuardsSpi,
    StartsTask,
    StartsScheduler,
    Hal(HalCall),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clock {
    /// It counts in a handler of its own, so it stands still while that is held off.
    Ticks,
    /// It reads a hardware counter.
    Fine,
}

/// State that a call keeps from its start to its end, so that a second call must not come in between.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Resource {
    Heap,
    Spi,
    Adc,
    Eeprom,
    Display,
    /// The hidden byte through which all the 16-bit registers of an AVR's timer pass.
    TimerLatch(u8),
}

impl Call {
    /// Whether it may write through this argument while it runs.
    pub fn writes(self, argument: usize) -> bool {
        match self {
            Self::Unknown => true,
            Self::Fills(from, to) => (from..to).contains(&argument),
            Self::Text { edits } => edits && argument == 0,
            Self::Hal(HalCall::Other) => argument > 0,
            _ => false,
        }
    }

    /// Whether it looks at what this argument points to. Some objects are made to be used from both sides.
    pub fn looks_at(self, argument: usize, is_method: bool) -> bool {
        match self {
            Self::Unknown | Self::Text { .. } => true,
            Self::Reads | Self::Fills(..) | Self::UsesWire | Self::Draws => {
                argument > 0 || !is_method
            }
            Self::Hal(HalCall::Other | HalCall::Start(_)) => argument > 0,
            _ => false,
        }
    }

    pub fn is_a_wait(self) -> bool {
        matches!(self, Self::Wait | Self::Delay)
    }
}

/// The classes, objects or namespaces that a row is about, the functions' names, and what they do.
/// Free functions have no owner, and `*` stands for any.
type Row = (&'static str, &'static str, Call);

fn find(rows: &[Row], owner: &str, name: &str) -> Option<Call> {
    let lists = |list: &str, word: &str| list.split(' ').any(|listed| listed == word);
    let matches = |(owners, names, _): &&Row| {
        (lists(owners, owner) || *owners == "*" && !owner.is_empty()) && lists(names, name)
    };
    rows.iter().find(matches).map(|row| row.2)
}

/// `receiver` is the class of the object that a method is called on, or else that object's name.
pub fn call_named(symbol: &str, receiver: Option<&str>) -> Call {
    let (owner, name) = match symbol.rsplit_once("::").or(symbol.rsplit_once('.')) {
        Some(("", method)) => (receiver.unwrap_or("?"), method),
        Some(parts) => parts,
        None => ("", symbol),
    };
    find(core::CALLS, owner, name)
        .or_else(|| find(libraries::CALLS, owner, name))
        .or_else(|| hal::call_named(symbol).map(Call::Hal))
        .unwrap_or(Call::Unknown)
}

/// Whether an unknown function's name suggests that it holds an interrupt off. That is a guess, so
/// it only ever casts doubt on a harmful run.
pub fn may_hold_off(name: &str, is_given_a_handlers_owner: bool) -> bool {
    const LOCKS: &str =
        "critical mutex atomic disable suspend interrupt irq itconfig semaphore _lock .lock";
    const STOPS: &str = "detach stop pause .end";
    let name = name.to_ascii_lowercase();
    let says = |words: &str| words.split(' ').any(|word| name.contains(word));
    says(LOCKS) || is_given_a_handlers_owner && says(STOPS)
}

/// Whether its name suggests that it lets an interrupt in again.
pub fn may_let_in(name: &str) -> bool {
    const RELEASES: [&str; 8] =
        ["start", "resume", "enable", ".attach", "leave", "exit", "unlock", "give"];
    let name = name.to_ascii_lowercase();
    RELEASES.iter().any(|word| name.contains(word))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_method_is_known_only_on_the_classes_that_its_row_names() {
        assert!(matches!(call_named(".stop", Some("Timer1")), Call::Switch(_, false)));
        assert_eq!(call_named(".stop", Some("Stopwatch")), Call::Unknown);
        assert_eq!(call_named("stop", None), Call::Unknown);
        assert_eq!(call_named("MsTimer2::set", None), Call::Attach);
    }
}
