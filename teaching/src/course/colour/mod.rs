//! Ways to share one colour without a ring. Each falls short, which is why there is a ring.

mod flagged;
mod masked;
mod mutex;
mod plain;

use ringside_scheduler::Promise;
use ringside_stepper::{GOOD, Layout, Program, Setup, Side, Start, source};

pub const PLAIN: Program = Program {
    enqueue: plain::set_colour,
    dequeue: plain::get_colour,
    source: Some(source!("colour/plain")),
    layout: Layout::Single,
    promise: Promise::WholeItems,
    ..GOOD
};

pub const MASKED: Program = Program {
    enqueue: masked::set_colour,
    dequeue: masked::get_colour,
    source: Some(source!("colour/masked")),
    ..PLAIN
};

pub const MUTEX: Program = Program {
    enqueue: mutex::set_colour,
    dequeue: mutex::get_colour,
    source: Some(source!("colour/mutex")),
    ..PLAIN
};

pub const WAITING: Program = Program {
    enqueue: flagged::set_colour,
    dequeue: flagged::get_colour,
    source: Some(source!("colour/flagged")),
    promise: Promise::EveryItem,
    ..PLAIN
};

pub const DROPPING: Program = Program { promise: Promise::ItemsThatFit, ..WAITING };

/// The LED starts out showing the first colour.
pub fn setup(program: &'static Program) -> Setup {
    Setup { program, start: Start { passed: 1, ..Start::RESET }, ..Setup::plain(1, Side::Main) }
}
