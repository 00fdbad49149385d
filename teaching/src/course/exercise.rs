//! The course's last questions. The checker judges each answer, and gives the run that breaks a wrong one.

use ringside_core::queue::RingMemory;
use ringside_scheduler::{Actor, Item, Taken};
use ringside_stepper::checker::shortest_break;
use ringside_stepper::{Access, Bus, GOOD, Program, Run, Setup, Side};

/// One line of C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Line {
    CopyTail,
    Next,
    TestFull,
    TestWrongIndex,
    Fill,
    Publish,
    CopyHead,
    TestEmpty,
    Rewind,
    Read,
    GiveBack,
}

use Line::*;

impl Line {
    pub fn text(self) -> &'static str {
        match self {
            CopyTail => "uint8_t at = tail;",
            Next => "uint8_t next = after(at);",
            TestFull => "if (next == head) return false;",
            TestWrongIndex => "if (next == tail) return false;",
            Fill => "slots[at] = item;",
            Publish => "tail = next;",
            CopyHead => "uint8_t at = head;",
            TestEmpty => "if (at == tail) return false;",
            Rewind => "if (head == tail) head = tail = 0;",
            Read => "*item = slots[at];",
            GiveBack => "head = after(at);",
        }
    }

    /// The line that declares a variable that this one uses, and that variable.
    fn needs(self) -> Option<(Self, &'static str)> {
        match self {
            Next | Fill => Some((CopyTail, "at")),
            TestFull | Publish => Some((Next, "next")),
            _ => None,
        }
    }

    fn makes(self, access: &Access) -> bool {
        let own: &[(&str, bool)] = match self {
            CopyTail | TestWrongIndex | TestEmpty => &[("tail", false)],
            TestFull | CopyHead => &[("head", false)],
            Fill => &[("slots", true)],
            Read => &[("slots", false)],
            Publish => &[("tail", true)],
            GiveBack => &[("head", true)],
            Rewind => &[("head", false), ("tail", false), ("head", true), ("tail", true)],
            Next => &[],
        };
        own.contains(&(access.place.variable(), access.kind.is_store()))
    }
}

/// Every order of `enqueue` that compiles, and then one with a wrong line.
const PUTS: [[Line; 5]; 9] = [
    [CopyTail, Next, TestFull, Fill, Publish],
    [CopyTail, Next, TestFull, Publish, Fill],
    [CopyTail, Next, Fill, TestFull, Publish],
    [CopyTail, Next, Fill, Publish, TestFull],
    [CopyTail, Next, Publish, TestFull, Fill],
    [CopyTail, Next, Publish, Fill, TestFull],
    [CopyTail, Fill, Next, TestFull, Publish],
    [CopyTail, Fill, Next, Publish, TestFull],
    [CopyTail, Next, TestWrongIndex, Fill, Publish],
];
const GETS: [&[Line]; 2] =
    [&[CopyHead, Read, TestEmpty, GiveBack], &[CopyHead, TestEmpty, Read, GiveBack, Rewind]];

fn enqueue<const LINES: usize>(ring: &Bus, item: Item) -> Result<(), Item> {
    let (mut at, mut next) = (0, 0);
    for line in PUTS[LINES] {
        match line {
            CopyTail => at = ring.load_tail(),
            Next => next = ring.after(at),
            TestFull if next == ring.load_head() => return Err(item),
            TestWrongIndex if next == ring.load_tail() => return Err(item),
            Fill => ring.store_slot(at, item),
            Publish => ring.store_tail(next),
            _ => {}
        }
    }
    Ok(())
}

fn dequeue<const LINES: usize>(ring: &Bus) -> Option<Taken> {
    let (mut at, mut item) = (0, None);
    for line in GETS[LINES] {
        match line {
            CopyHead => at = ring.load_head(),
            TestEmpty if at == ring.load_tail() => return None,
            Read => item = Some(ring.load_slot(at)),
            GiveBack => ring.store_head(ring.after(at)),
            Rewind if ring.load_head() == ring.load_tail() => {
                ring.store_tail(0);
                ring.store_head(0);
            }
            _ => {}
        }
    }
    item
}

/// One line moves a whole byte. In C++, no one line could fill a volatile struct.
pub const OF_BYTES: Program = Program { holds_bytes: true, ..GOOD };

/// The good ring that the questions start from.
pub fn of_bytes(producer: Side) -> Setup {
    Setup { program: &OF_BYTES, ..Setup::plain(4, producer) }
}

macro_rules! programs {
    ($function:ident: $($number:literal)*) => {
        [$(Program { $function: $function::<$number>, ..OF_BYTES }),*]
    };
}

static PUTTING: [Program; 9] = programs!(enqueue: 0 1 2 3 4 5 6 7 8);
static GETTING: [Program; 2] = programs!(dequeue: 0 1);

pub const SHUFFLED: [Line; 5] = [Publish, CopyTail, TestFull, Next, Fill];

pub enum Judgement {
    /// This variable is used before it is declared.
    DoesNotCompile(&'static str),
    Safe,
    Breaks(Box<Run>),
}

fn judged(setup: Setup) -> Judgement {
    shortest_break(setup).map_or(Judgement::Safe, |run| Judgement::Breaks(run.into()))
}

/// `order` is an order of [`SHUFFLED`].
pub fn judge_order(order: &[Line]) -> Judgement {
    let is_early =
        |(at, line): (usize, &Line)| line.needs().filter(|needed| !order[..at].contains(&needed.0));
    match PUTS.iter().position(|own| own == order) {
        Some(number) => judged(Setup { program: &PUTTING[number], ..Setup::plain(4, Side::Main) }),
        None => Judgement::DoesNotCompile(
            order.iter().enumerate().find_map(is_early).map_or("", |needed| needed.1),
        ),
    }
}

/// A function that main runs, with one line that is wrong or out of place.
pub struct Puzzle {
    /// Its beat's.
    pub id: &'static str,
    pub lines: &'static [Line],
    faulty: &'static [Line],
    program: &'static Program,
    pub producer: Side,
}

pub static PUZZLES: [Puzzle; 3] = [
    Puzzle {
        id: "wrong-index",
        lines: &PUTS[8],
        faulty: &[TestWrongIndex],
        program: &PUTTING[8],
        producer: Side::Main,
    },
    // Moving either of two lines that are swapped puts both right.
    Puzzle {
        id: "read-early",
        lines: GETS[0],
        faulty: &[Read, TestEmpty],
        program: &GETTING[0],
        producer: Side::Isr,
    },
    Puzzle {
        id: "rewound",
        lines: GETS[1],
        faulty: &[Rewind],
        program: &GETTING[1],
        producer: Side::Isr,
    },
];

impl Puzzle {
    pub fn header(&self) -> &'static str {
        if self.producer == Side::Main {
            "bool enqueue(uint8_t item) {"
        } else {
            "bool dequeue(uint8_t *item) {"
        }
    }

    /// Makes the marked line as the good ring has it, and checks what that leaves.
    pub fn judge(&self, marked: Line) -> Judgement {
        let program = if self.faulty.contains(&marked) { &OF_BYTES } else { self.program };
        judged(Setup { program, ..Setup::plain(4, self.producer) })
    }
}

/// Which of main's lines the run is at.
pub fn line_at(lines: &[Line], run: &Run) -> Option<usize> {
    let (mut at, mut has_returned) = (None::<usize>, true);
    for step in run.past().iter().filter(|step| step.actor == Actor::Main) {
        for access in &step.accesses {
            // Only the line that rewinds makes more than one access.
            let after =
                at.filter(|_| !has_returned).map_or(0, |at| at + usize::from(lines[at] != Rewind));
            at = (after..lines.len()).chain(0..after).find(|&line| lines[line].makes(access));
        }
        has_returned = step.outcome.is_some();
    }
    at
}
