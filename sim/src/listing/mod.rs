//! The code that the page shows: cut from the real source files, in Rust or in C.

mod block;
mod changes;

pub use block::Block;
pub use changes::{Change, changes};

use crate::stepper::{Access, Program, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Rust,
    C,
}

const CORE: [Source; 2] = [
    Source {
        path: "src/pacing.rs",
        rust: include_str!("../../../core/src/pacing.rs"),
        c: include_str!("good.c"),
    },
    Source { path: "src/queue.rs", rust: include_str!("../../../core/src/queue.rs"), c: "" },
];

/// A program's functions, callers first, after any C variables.
#[derive(Clone, Debug, PartialEq)]
pub struct Listing {
    rust: Vec<Block>,
    c: Vec<Block>,
}

impl Listing {
    pub fn new(program: &Program, paced: bool) -> Self {
        let blocks = |language| {
            let mut blocks = Vec::<Block>::new();
            for source in program.source.iter().chain(&CORE) {
                for block in Block::cut(source, language) {
                    let is_replaced = blocks.iter().any(|earlier| earlier.name == block.name);
                    if !is_replaced && (paced || !block.is_pacing()) {
                        blocks.push(block);
                    }
                }
            }
            blocks.sort_by_key(Block::depth);
            blocks
        };
        Self { rust: blocks(Language::Rust), c: blocks(Language::C) }
    }

    pub fn blocks(&self, language: Language) -> &[Block] {
        match language {
            Language::Rust => &self.rust,
            Language::C => &self.c,
        }
    }

    /// The function and the line within it that make an access. The nth Rust line of a function to
    /// load or store a variable goes with the nth C line to do the same.
    pub fn locate(&self, access: &Access, language: Language) -> Option<(&'static str, usize)> {
        let (rust, line) =
            self.rust.iter().find_map(|block| Some((block, block.line_of(access.location)?)))?;
        if language == Language::Rust {
            return Some((rust.name, line));
        }
        let nth = rust.lines_making(access).position(|candidate| candidate == line)?;
        let c = self.c.iter().find(|block| block.name == rust.name)?;
        Some((c.name, c.lines_making(access).nth(nth)?))
    }
}
