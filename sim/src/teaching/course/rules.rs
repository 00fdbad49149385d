//! The four rules: the lines that keep each, and a ring that does not.

use crate::interleaving::checker::shortest_break;
use crate::interleaving::stepper::{Run, Side};
use crate::teaching::lessons::{self, Lesson};

pub struct Rule {
    pub title: &'static str,
    /// A line that holds one of these keeps it, in C or in Rust.
    signs: &'static [&'static str],
    pub lesson: &'static Lesson,
}

pub static RULES: [Rule; 4] = [
    Rule {
        title: "Each index has one writer",
        signs: &["tail = next", "head = after", "store_tail", "store_head"],
        lesson: &lessons::drop_oldest::LESSON,
    },
    Rule {
        title: "Slot first, index second",
        signs: &["slots[at]", "tail = next", "head = after", "_slot(", "store_tail", "store_head"],
        lesson: &lessons::publish_early::LESSON,
    },
    Rule {
        title: "An index moves in one store",
        signs: &["tail = next", "head = after", "store_tail", "store_head"],
        lesson: &lessons::wrap_in_place::LESSON,
    },
    Rule {
        title: "What is shared is volatile",
        signs: &["== head", "== tail", "== ring.load_"],
        lesson: &lessons::cached_index::LESSON,
    },
];

impl Rule {
    pub fn is_kept_by(&self, line: &str) -> bool {
        self.signs.iter().any(|sign| line.contains(sign))
    }

    /// The shortest run in which a ring without this rule goes wrong.
    pub fn broken(&self) -> Option<Run> {
        shortest_break(self.lesson.setup(Side::Main))
    }
}
