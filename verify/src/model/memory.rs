//! The program's variables, in pages that states share until one of them writes.
//!
//! A page is known to a key by a number for what it holds. Items are counted from the page's own
//! oldest, so that number stays the same while the line moves on, and is worked out only once.

use super::sharing::{PAGE, Sharing};
use crate::run::{Cell, GONE, Value, is_item, write_number};
use ringside_sim::interleaving::scheduler::Tag;
use std::ops::Range;
use std::rc::Rc;

/// With no more cells that matter than this, a page is quicker to write out than to look up.
const FEW_CELLS: usize = 8;

#[derive(Clone, Default)]
pub struct Memory {
    pages: Vec<Rc<Page>>,
}

#[derive(Clone, Default)]
struct Page {
    cells: [Cell; PAGE],
    summary: std::cell::Cell<Summary>,
}

#[derive(Clone, Copy, Default)]
struct Summary {
    /// That of the [`Sharing`] under which it was made. 0 for none.
    generation: u32,
    oldest: u16,
    newest: u16,
    /// The page's number while all its items are owed, and once none is. 0 until it is needed.
    numbers: [u32; 2],
}

/// How much of a tag a key keeps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Numbering {
    /// An item's place in line, after this many have left it.
    After(u16),
    /// Items are told apart by their real values.
    Ignored,
}

impl Numbering {
    pub fn of(self, tag: Tag) -> Tag {
        match self {
            Self::Ignored => Tag::NONE,
            Self::After(_) if !is_item(tag) => tag,
            Self::After(gone) => {
                if tag.0 > gone {
                    Tag(tag.0 - gone)
                } else {
                    GONE
                }
            }
        }
    }
}

impl Memory {
    pub fn of_image(image: &[u8]) -> Self {
        let mut memory = Self::default();
        image.iter().enumerate().for_each(|(at, &byte)| memory.set(at, Cell::new(byte, Tag::NONE)));
        memory.pages.resize(image.len().div_ceil(PAGE), Rc::default());
        memory
    }

    pub fn get(&self, cell: usize) -> Cell {
        self.pages.get(cell / PAGE).map_or(Cell::default(), |page| page.cells[cell % PAGE])
    }

    pub fn set(&mut self, cell: usize, new: Cell) {
        if self.get(cell) == new {
            return;
        }
        if self.pages.len() <= cell / PAGE {
            self.pages.resize(cell / PAGE + 1, Rc::default());
        }
        let page = Rc::make_mut(&mut self.pages[cell / PAGE]);
        page.cells[cell % PAGE] = new;
        page.summary.take();
    }

    pub fn read(&self, cells: Range<usize>) -> Value {
        Value::of_cells(cells.map(|cell| self.get(cell)))
    }

    pub fn write(&mut self, cells: Range<usize>, value: Value) {
        cells.enumerate().for_each(|(at, cell)| self.set(cell, value.cell(at)));
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        self.pages.iter().flat_map(|page| page.cells)
    }

    pub fn retag(&mut self, new: impl Fn(Tag) -> Tag) {
        for cell in 0..self.pages.len() * PAGE {
            let old = self.get(cell);
            if old.tag() != Tag::NONE {
                self.set(cell, old.with_tag(new(old.tag())));
            }
        }
    }

    pub fn write_key(&self, sharing: &Sharing, numbering: Numbering, key: &mut Vec<u8>) {
        let blank = Page::default();
        for &(number, mask) in sharing.pages() {
            let page = self.pages.get(number).map_or(&blank, |page| page);
            let keyed = |at: usize, numbering: Numbering| {
                let cell = page.cells[at];
                match numbering.of(cell.tag()) {
                    _ if mask >> at & 1 == 0 => 0,
                    Tag::NONE | GONE
                        if numbering != Numbering::Ignored
                            && sharing.is_never_read_dead(number * PAGE + at) =>
                    {
                        0
                    }
                    tag => cell.with_tag(tag).0,
                }
            };
            if mask.count_ones() as usize <= FEW_CELLS {
                let mut rest = mask;
                while rest != 0 {
                    write_number(keyed(rest.trailing_zeros() as usize, numbering).into(), key);
                    rest &= rest - 1;
                }
                continue;
            }
            let mut summary = page.summary_under(sharing, mask);
            let number_of =
                |numbering| sharing.page_number(std::array::from_fn(|at| keyed(at, numbering)));
            let mut kept = |which: usize, numbering| {
                if summary.numbers[which] == 0 {
                    summary.numbers[which] = number_of(numbering);
                    page.summary.set(summary);
                }
                summary.numbers[which]
            };
            let Summary { oldest, newest, .. } = page.summary.get();
            let (own, place) = match numbering {
                Numbering::After(gone) if gone >= newest => (kept(1, numbering), 0),
                Numbering::After(gone) if gone < oldest => {
                    (kept(0, Numbering::After(oldest - 1)), oldest - gone)
                }
                Numbering::After(_) => {
                    let owed = page.items(mask).filter(|&item| numbering.of(Tag(item)) != GONE);
                    let (first, shift) =
                        owed.map(|item| (item, numbering.of(Tag(item)).0)).min().unwrap_or((1, 1));
                    let moved = |at: usize| match Cell(keyed(at, numbering)) {
                        cell if is_item(cell.tag()) => {
                            cell.with_tag(Tag(page.cells[at].tag().0 + 1 - first)).0
                        }
                        cell => cell.0,
                    };
                    (sharing.page_number(std::array::from_fn(moved)), shift)
                }
                Numbering::Ignored => (kept(1, numbering), 0),
            };
            write_number(own.into(), key);
            write_number(place.into(), key);
        }
    }
}

impl Page {
    fn items(&self, mask: u32) -> impl Iterator<Item = u16> {
        let own = (0..PAGE).filter(move |at| mask >> at & 1 == 1).map(|at| self.cells[at].tag());
        own.filter(|&tag| is_item(tag)).map(|tag| tag.0)
    }

    fn summary_under(&self, sharing: &Sharing, mask: u32) -> Summary {
        if self.summary.get().generation != sharing.generation() {
            let (oldest, newest) = self
                .items(mask)
                .fold((u16::MAX, 0), |(low, high), item| (low.min(item), high.max(item)));
            self.summary.set(Summary {
                generation: sharing.generation(),
                oldest,
                newest,
                numbers: [0; 2],
            });
        }
        self.summary.get()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Memories get the same key exactly when their cells, numbered by place in line, are the same.
    #[test]
    fn a_key_says_as_much_as_the_cells_do() {
        const CELLS: usize = 2 * PAGE + 4;
        let mut sharing = Sharing::new(CELLS, false);
        sharing.assume_what_was_learnt();
        let (mut random, mut seen) =
            (fastrand::Rng::with_seed(1), Vec::<(Vec<u8>, Vec<Tag>)>::new());
        let (mut memory, mut repeats) = (Memory::default(), 0);
        for _ in 0..600 {
            let cell = [0, 1, PAGE, 2 * PAGE][random.usize(..4)];
            memory.set(cell, Cell::new(0, Tag(random.u16(..4))));
            let numbering = Numbering::After(random.u16(..4));
            let mut key = Vec::new();
            memory.write_key(&sharing, numbering, &mut key);
            let plain: Vec<_> =
                (0..CELLS).map(|cell| numbering.of(memory.get(cell).tag())).collect();
            assert!(seen.iter().all(|earlier| (earlier.0 == key) == (earlier.1 == plain)));
            repeats += usize::from(seen.iter().any(|earlier| earlier.0 == key));
            seen.push((key, plain));
        }
        assert!(repeats > 100);
    }
}
