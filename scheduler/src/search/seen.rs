use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

const MOST_BYTES: usize = 200_000_000;

/// Numbers the keys in the order that they are first seen. They lie end to end in one allocation.
#[derive(Default)]
pub struct Seen {
    bytes: Vec<u8>,
    ends: Vec<u32>,
    /// Each key's number, and enough of its hash to grow the table without reading the key again.
    table: HashTable<(u32, u32)>,
}

impl Seen {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_full(&self) -> bool {
        self.bytes.len() > MOST_BYTES
    }

    pub fn number(&mut self, key: &[u8]) -> u32 {
        let Self { bytes, ends, table } = self;
        let hash = FxBuildHasher.hash_one(key) as u32;
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let is_key = |&(number, own): &(u32, u32)| {
            let start = || number.checked_sub(1).map_or(0, |before| ends[before as usize]);
            own == hash && bytes[start() as usize..ends[number as usize] as usize] == *key
        };
        match table.entry(spread(hash), is_key, |entry| spread(entry.1)) {
            Entry::Occupied(found) => found.get().0,
            Entry::Vacant(place) => {
                let number = ends.len() as u32;
                place.insert((number, hash));
                bytes.extend_from_slice(key);
                ends.push(bytes.len() as u32);
                number
            }
        }
    }
}
