use std::fmt;

/// Which item a byte belongs to. Tags tell two items apart even where their values share a byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tag(pub u16);

const SECOND_STREAM: u16 = 0x8000;

/// Seven, so that a slot changes colour on each lap. Far apart, so that a mix looks like neither.
const COLOURS: [[u8; 3]; 7] = [
    [0xE6, 0x32, 0x3C],
    [0x1E, 0xC8, 0xDC],
    [0xFA, 0xC8, 0x14],
    [0x50, 0x46, 0xE6],
    [0x28, 0xB4, 0x46],
    [0xF0, 0x5A, 0xC8],
    [0x8C, 0xDC, 0x1E],
];

const COLOUR_NAMES: [&str; 7] = ["red", "cyan", "yellow", "violet", "green", "pink", "lime"];

/// The colour of the item with this number, counted from 1.
pub fn item_colour(number: usize) -> [u8; 3] {
    COLOURS[(number + COLOURS.len() - 1) % COLOURS.len()]
}

impl Tag {
    /// No item: memory that no item has been written to.
    pub const NONE: Self = Self(0);
    /// Made from several items.
    pub const MIXED: Self = Self(!SECOND_STREAM);

    /// Each producer has a stream, and numbers its items from 1.
    pub fn new(stream: usize, number: u16) -> Self {
        Self(if stream == 0 { number } else { number | SECOND_STREAM })
    }

    pub fn stream(self) -> usize {
        usize::from(self.0 & SECOND_STREAM != 0)
    }

    pub fn number(self) -> u16 {
        self.0 & !SECOND_STREAM
    }

    pub fn colour_name(self) -> &'static str {
        COLOURS
            .iter()
            .position(|&known| known == self.colour())
            .map_or("black", |at| COLOUR_NAMES[at])
    }

    /// Memory that was never written holds zeroes.
    pub fn colour(self) -> [u8; 3] {
        match usize::from(self.number()) {
            0 => [0; 3],
            number => item_colour(number + 3 * self.stream()),
        }
    }
}

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", ["", "B"][self.stream()], self.number())
    }
}

/// An item on its way in. Ring code cannot look inside it.
#[derive(Clone, Copy, Debug)]
pub struct Item(pub Tag);

/// The three bytes found in a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Taken(pub [Tag; 3]);

impl Taken {
    pub fn bytes(self) -> [Tag; 3] {
        self.0
    }

    /// The item, if all three bytes belong to the same one.
    pub fn whole(self) -> Option<Tag> {
        let [r, g, b] = self.0;
        (r == g && g == b && r != Tag::NONE && r != Tag::MIXED).then_some(r)
    }

    pub fn colour(self) -> [u8; 3] {
        [0, 1, 2].map(|byte| self.0[byte].colour()[byte])
    }
}

impl From<Tag> for Taken {
    fn from(tag: Tag) -> Self {
        Self([tag; 3])
    }
}

impl From<Item> for Taken {
    fn from(item: Item) -> Self {
        item.0.into()
    }
}
