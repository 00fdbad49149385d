//! The code that the page shows: cut from the real source files, in Rust or in C.

mod block;
mod changes;

pub use block::Block;
pub use changes::{Change, changes};

use crate::serial::TRANSMIT;
use crate::text_file;
use crate::texts::TextFile;
use crate::{Access, Hardware, Layout, Setup, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Rust,
    C,
}

const CORE: [Source; 2] = [
    Source {
        path: "src/pacing.rs",
        rust: text_file!("../../../core/src/pacing.rs"),
        c: text_file!("../listing/good.c"),
    },
    Source {
        path: "src/queue.rs",
        rust: text_file!("../../../core/src/queue.rs"),
        c: TextFile::EMPTY,
    },
];

/// The ring's C where an item is one byte.
const BYTES: Source =
    Source { path: "", rust: TextFile::EMPTY, c: text_file!("../listing/bytes.c") };

/// A set-up's code. The C is a whole file, which compiles as it stands.
#[derive(Clone, Debug, PartialEq)]
pub struct Listing {
    rust: Vec<Block>,
    c: Vec<Block>,
}

impl Listing {
    pub fn new(setup: &Setup) -> Self {
        let mut c = blocks_of(setup, Language::C);
        if let Some(size) = c.iter_mut().find(|block| block.name == block::SIZE) {
            size.lines[0] = format!("#define SLOTS {}", setup.slots);
        }
        let lines = || c.iter().filter(|block| block.is_operation()).flat_map(|block| &block.lines);
        let is_needed = |block: &&Block| {
            !block.is_helper() || lines().any(|line| line.contains(&format!("{}(", block.name)))
        };
        let c = c.iter().filter(is_needed).cloned().collect();
        Self { rust: blocks_of(setup, Language::Rust), c }
    }

    pub fn file(&self, language: Language) -> String {
        let blocks = self.blocks(language).iter().map(|block| block.lines.join("\n") + "\n");
        blocks.collect::<Vec<_>>().join("\n")
    }

    /// What `verify` needs in order to check the C of a ring that has no pacing.
    pub fn glue(&self) -> String {
        if self.c.iter().any(|block| block.name == block::TRANSMIT_ISR) {
            return text_file!("../listing/transmit-glue.c").text().into();
        }
        let entry = |produces| {
            let outermost = self
                .c
                .iter()
                .rfind(|block| block.is_operation() && block.is_producers() == produces);
            outermost.map_or("", |block| block.name)
        };
        text_file!("../listing/glue.c")
            .text()
            .replace("enqueue", entry(true))
            .replace("dequeue", entry(false))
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
        let c = self.c.iter().find(|block| block.is_named(rust.name))?;
        Some((c.name, c.lines_making(access).nth(nth)?))
    }
}

/// The program's own blocks, and core's where it has none of that name.
fn blocks_of(setup: &Setup, language: Language) -> Vec<Block> {
    let mut blocks = Vec::<Block>::new();
    let core = if setup.program.layout == Layout::Single { &[][..] } else { &CORE };
    let driver = TRANSMIT.source.filter(|_| setup.hardware == Hardware::Transmitter);
    let serial = [driver, setup.holds_bytes().then_some(BYTES)];
    let beneath = serial.iter().flatten().filter(|_| !core.is_empty()).chain(core);
    for source in setup.program.source.iter().chain(beneath) {
        for block in Block::cut(source, language) {
            let is_replaced = blocks.iter().any(|earlier| earlier.name == block.name);
            if !is_replaced && (setup.paced || !block.is_pacing()) {
                blocks.push(block);
            }
        }
    }
    let isr = blocks.iter().find(|block| block.name == block::TRANSMIT_ISR);
    if isr.is_some_and(|isr| !isr.lines.iter().any(|line| line.contains("dequeue("))) {
        blocks.retain(|block| block.name != "dequeue");
    }
    if let Some(cast) = setup.program.cast {
        let own = blocks.iter().filter(|block| block.rank() > block::rank_of("send"));
        let reached: Vec<_> = own
            .map(|own| own.name)
            .chain(cast.parts.iter().map(|part| part.entry))
            .flat_map(|own| Block::reached_from(&blocks, own))
            .map(|block| block.name)
            .collect();
        blocks.retain(|block| !block.is_operation() || reached.contains(&block.name));
    }
    blocks.sort_by_key(Block::rank);
    blocks
}
