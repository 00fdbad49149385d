//! The program's variables, in pages that states share until one of them writes.
//!
//! A page is known to a key by a number for what it holds. Items are counted from the page's own
//! oldest, so that number stays the same while the line moves on, and is worked out only once.

use super::sharing::{PAGE, PageUse, Sharing};
use crate::run::{Cell, GONE, Value, is_item, write_number};
use ringside_scheduler::Tag;
use smallvec::SmallVec;
use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

/// With no more cells that matter than this, a page is quicker to write out than to look up.
const FEW_CELLS: usize = 8;

#[derive(Clone, Default)]
pub struct Memory(Rc<Pages>);

/// Most steps only load, so the list of pages is shared too, and so is its part of a key.
#[derive(Clone, Default)]
struct Pages {
    all: SmallVec<[Rc<Page>; 12]>,
    /// The generation of [`Sharing`] and the numbering that `key` was written under.
    keyed_under: std::cell::Cell<Option<(u32, Numbering)>>,
    key: RefCell<SmallVec<[u8; 32]>>,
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
    /// The latest in between: how many items had gone, and the page's number and place then.
    partly: (u16, u32, u16),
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
        Rc::make_mut(&mut memory.0).all.resize(image.len().div_ceil(PAGE), Rc::default());
        memory
    }

    pub fn get(&self, cell: usize) -> Cell {
        self.0.all.get(cell / PAGE).map_or(Cell::default(), |page| page.cells[cell % PAGE])
    }

    pub fn set(&mut self, cell: usize, new: Cell) {
        if self.get(cell) == new {
            return;
        }
        let pages = Rc::make_mut(&mut self.0);
        pages.keyed_under.take();
        if pages.all.len() <= cell / PAGE {
            pages.all.resize(cell / PAGE + 1, Rc::default());
        }
        let page = Rc::make_mut(&mut pages.all[cell / PAGE]);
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
        self.0.all.iter().flat_map(|page| page.cells)
    }

    pub fn retag(&mut self, new: impl Fn(Tag) -> Tag) {
        for cell in 0..self.0.all.len() * PAGE {
            let old = self.get(cell);
            if old.tag() != Tag::NONE {
                self.set(cell, old.with_tag(new(old.tag())));
            }
        }
    }

    pub fn write_key(&self, sharing: &Sharing, numbering: Numbering, key: &mut Vec<u8>) {
        let under = Some((sharing.generation(), numbering));
        let mut kept = self.0.key.borrow_mut();
        if self.0.keyed_under.replace(under) == under {
            return key.extend_from_slice(&kept);
        }
        let start = key.len();
        for &PageUse { number, mask, slots } in sharing.pages() {
            match self.0.all.get(number) {
                Some(page) => Keying { page, sharing, mask, slots }.write(numbering, key),
                None => {
                    Keying { page: &Page::default(), sharing, mask, slots }.write(numbering, key)
                }
            }
        }
        *kept = SmallVec::from_slice(&key[start..]);
    }
}

/// One page on its way into a key.
struct Keying<'a> {
    page: &'a Page,
    sharing: &'a Sharing,
    mask: u32,
    slots: u32,
}

impl Keying<'_> {
    fn write(&self, numbering: Numbering, key: &mut Vec<u8>) {
        if self.mask.count_ones() as usize <= FEW_CELLS {
            let mut rest = self.mask;
            while rest != 0 {
                write_number(self.cell(rest.trailing_zeros() as usize, numbering, 0).into(), key);
                rest &= rest - 1;
            }
        } else {
            let (number, place) = self.number_and_place(numbering);
            write_number(number.into(), key);
            write_number(place.into(), key);
        }
    }

    /// With its item, if that is owed, moved `forward` in the line.
    fn cell(&self, at: usize, numbering: Numbering, forward: u16) -> u32 {
        let cell = self.page.cells[at];
        match numbering.of(cell.tag()) {
            _ if self.mask >> at & 1 == 0 => 0,
            Tag::NONE | GONE if numbering != Numbering::Ignored && self.slots >> at & 1 == 1 => 0,
            tag if is_item(tag) => cell.with_tag(Tag(tag.0 - forward)).0,
            tag => cell.with_tag(tag).0,
        }
    }

    /// A number for what the page holds, and the place in line of its first item that is owed.
    fn number_and_place(&self, numbering: Numbering) -> (u32, u16) {
        let mut summary = self.summary();
        let Summary { oldest, newest, .. } = summary;
        let number_from = |place: u16| {
            let forward = place.saturating_sub(1);
            self.sharing.page_number(std::array::from_fn(|at| self.cell(at, numbering, forward)))
        };
        let (which, place) = match numbering {
            Numbering::After(gone) if gone < oldest && gone < newest => (0, oldest - gone),
            Numbering::After(gone) if gone < newest => {
                if summary.partly.0 != gone {
                    let place =
                        self.items().filter(|&item| item > gone).min().unwrap_or(newest) - gone;
                    summary.partly = (gone, number_from(place), place);
                    self.page.summary.set(summary);
                }
                return (summary.partly.1, summary.partly.2);
            }
            _ => (1, 0),
        };
        if summary.numbers[which] == 0 {
            summary.numbers[which] = number_from(place);
            self.page.summary.set(summary);
        }
        (summary.numbers[which], place)
    }

    fn items(&self) -> impl Iterator<Item = u16> {
        let own =
            (0..PAGE).filter(|at| self.mask >> at & 1 == 1).map(|at| self.page.cells[at].tag());
        own.filter(|&tag| is_item(tag)).map(|tag| tag.0)
    }

    fn summary(&self) -> Summary {
        let generation = self.sharing.generation();
        if self.page.summary.get().generation != generation {
            let (oldest, newest) = self
                .items()
                .fold((u16::MAX, 0), |(low, high), item| (low.min(item), high.max(item)));
            self.page.summary.set(Summary { generation, oldest, newest, ..Summary::default() });
        }
        self.page.summary.get()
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
            if random.bool() {
                memory.set(cell, Cell::new(0, Tag(random.u16(..4))));
            }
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
