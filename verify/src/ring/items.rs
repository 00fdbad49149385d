//! The values that items have, and what a full ring does with one more.

use crate::run::Cell;
use ringside_scheduler::Tag;
use std::rc::Rc;

/// It is not 0, 0xFF or a control character, which code may treat apart.
pub const USUAL_VALUE: u8 = 0x5A;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Items {
    /// A shortcut: every item has the usual value, and only its tag tells it from the others. Where
    /// the code mixes two items, this cannot say what comes of it.
    Tagged,
    /// Items have these values in turn.
    Real(Rc<[u8]>),
}

impl Items {
    /// `count` of the values, taken far apart so that neighbours differ in many bits.
    pub fn cycle(values: &[u8], count: usize) -> Self {
        let mut values = values.to_vec();
        values.sort_by_key(|&value| (value ^ USUAL_VALUE).wrapping_mul(0x4D));
        values.truncate(count);
        Self::Real(values.into())
    }

    pub fn cell(&self, item: Tag) -> Cell {
        match self {
            Self::Tagged => Cell::new(USUAL_VALUE, item),
            Self::Real(values) => {
                Cell::new(values[usize::from(item.number().saturating_sub(1)) % values.len()], item)
            }
        }
    }

    /// A real value speaks for itself, unless its tag shows that it is another item's.
    pub fn is(&self, cell: Cell, item: Tag) -> bool {
        let has_no_tag_of_its_own = [Tag::NONE, Tag::MIXED].contains(&cell.tag());
        cell == self.cell(item)
            || *self != Self::Tagged
                && has_no_tag_of_its_own
                && cell.with_tag(item) == self.cell(item)
    }
}

/// What the ring does with an item when it is full.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Design {
    #[default]
    Refuses,
    Waits,
    DropsNewest,
    OverwritesOldest,
}

impl Design {
    pub fn words(self) -> &'static str {
        ["refuses", "waits", "drops the newest", "overwrites the oldest"][self as usize]
    }

    pub fn loses_items(self) -> bool {
        matches!(self, Self::DropsNewest | Self::OverwritesOldest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_real_values_can_vouch_for_a_byte_that_was_mixed() {
        let real = Items::cycle(&[1, 2, 3], 3);
        let mixed = |items: &Items| items.cell(Tag(2)).with_tag(Tag::MIXED);
        assert!(real.is(mixed(&real), Tag(2)) && !real.is(mixed(&real), Tag(1)));
        assert!(!real.is(real.cell(Tag(5)), Tag(2)));
        assert!(!Items::Tagged.is(mixed(&Items::Tagged), Tag(2)));
    }
}
