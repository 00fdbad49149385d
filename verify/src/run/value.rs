//! A value is its bits, which of them are not known, and where each of its bytes came from.
//!
//! In a ring, a tag is the number of an item. In a whole program, it is the piece of the watched
//! variable that the byte was read from.

use ringside_scheduler::Tag;

/// In a state's key, any item that must not come out again.
pub const GONE: Tag = Tag(Tag::MIXED.0 - 1);
/// Set in the tag of whatever is worked out from a torn value.
pub const TAINT: u16 = 0x8000;
/// Among a pointer's unknown bits, says that it points somewhere in the array around its address.
const SMEAR: u64 = 1 << 63;

pub fn is_item(tag: Tag) -> bool {
    tag != Tag::NONE && tag < GONE
}

/// The tag of a byte that is made from two.
pub fn merged(a: Tag, b: Tag) -> Tag {
    let origin = match (a.0 & !TAINT, b.0 & !TAINT) {
        (0, one) | (one, 0) => one,
        (one, other) if one == other => one,
        _ => Tag::MIXED.0,
    };
    Tag(origin | (a.0 | b.0) & TAINT)
}

/// A byte of memory, in one word so that memory copies and compares quickly.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cell(pub u32);

impl Cell {
    pub const UNKNOWN: Self = Self(0xFF00);

    pub fn new(byte: u8, tag: Tag) -> Self {
        Self(u32::from(tag.0) << 16 | u32::from(byte))
    }

    pub fn byte(self) -> u8 {
        self.0 as u8
    }

    pub fn unknown(self) -> u8 {
        (self.0 >> 8) as u8
    }

    pub fn tag(self) -> Tag {
        Tag((self.0 >> 16) as u16)
    }

    pub fn with_tag(self, tag: Tag) -> Self {
        Self(u32::from(tag.0) << 16 | self.0 & 0xFFFF)
    }

    /// Whether storing it over `old` could change the byte or its tag.
    pub fn may_change(self, old: Self) -> bool {
        self != old || self.unknown() != 0
    }

    /// Whether storing `other` over it could change the byte.
    pub fn may_differ(self, other: Self) -> bool {
        self.byte() != other.byte() || self.unknown() | other.unknown() != 0
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Value {
    /// 0 wherever it is not known.
    pub bits: u64,
    pub unknown: u64,
    /// One for each byte, lowest first.
    pub tags: [Tag; 8],
}

impl From<u64> for Value {
    fn from(bits: u64) -> Self {
        Self { bits, ..Self::default() }
    }
}

impl From<Cell> for Value {
    fn from(cell: Cell) -> Self {
        Self::of_cells([cell])
    }
}

impl Value {
    /// Any value with no other bits set than these.
    pub fn any(bits: u64) -> Self {
        Self { unknown: bits, ..Self::default() }
    }

    pub fn of_cells(cells: impl IntoIterator<Item = Cell>) -> Self {
        let mut value = Self::default();
        for (at, cell) in cells.into_iter().enumerate() {
            value.bits |= u64::from(cell.byte()) << (8 * at);
            value.unknown |= u64::from(cell.unknown()) << (8 * at);
            value.tags[at] = cell.tag();
        }
        // In memory, a smeared pointer is a low byte that is both set and unknown.
        match value.bits & value.unknown & 0xFF {
            0 => value,
            _ => Self { bits: value.bits & !0xFF | !value.unknown & 0xFF, unknown: SMEAR, ..value },
        }
    }

    pub fn has_tags(&self) -> bool {
        self.tags != [Tag::NONE; 8]
    }

    pub fn is_plain(&self) -> bool {
        self.unknown == 0 && !self.has_tags()
    }

    pub fn smeared(self) -> Self {
        Self { unknown: SMEAR, ..self }
    }

    /// No pointer is 64 bits wide, so no number can be taken for one by its top bit alone.
    pub fn is_smeared(&self) -> bool {
        self.unknown == SMEAR && self.bits >> 32 == 0 && self.bits != 0
    }

    pub fn cell(&self, at: usize) -> Cell {
        let (byte, unknown) = match (self.bits >> (8 * at)) as u8 {
            // Clearing bit 0 keeps the two overlapping, and moves the address by a byte at most.
            low if at == 0 && self.is_smeared() => (0xFF, !(low & !u8::from(low == 0xFF))),
            byte => (byte, (self.unknown >> (8 * at)) as u8),
        };
        Cell(u32::from(self.tags[at].0) << 16 | u32::from(unknown) << 8 | u32::from(byte))
    }

    pub fn cells(self, size: usize) -> impl Iterator<Item = Cell> {
        (0..size).map(move |at| self.cell(at))
    }

    /// The one tag of all its bytes together.
    pub fn tag(&self) -> Tag {
        self.tags.into_iter().fold(Tag::NONE, merged)
    }

    pub fn is_tainted(&self) -> bool {
        self.tag().0 & TAINT != 0
    }

    /// The least that covers both.
    pub fn joined(self, other: Self) -> Self {
        let unknown = self.unknown | other.unknown | (self.bits ^ other.bits);
        Self { bits: self.bits & !unknown, unknown, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_smeared_pointer_survives_in_memory() {
        for address in [0x0200, 0x0234, 0x2000_02FE] {
            let pointer = Value::from(address).smeared();
            assert_eq!(Value::of_cells(pointer.cells(4)), pointer);
        }
    }
}
