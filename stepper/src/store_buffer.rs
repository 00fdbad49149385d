use super::{Access, Kind, Place};

/// Room for the stores of one enqueue.
const CAPACITY: usize = 4;

/// Stores that one CPU has made and the other cannot see yet, oldest first.
#[derive(Clone, Debug, Default)]
pub struct StoreBuffer(pub(super) Vec<Access>);

impl StoreBuffer {
    pub fn is_full(&self) -> bool {
        self.0.len() >= CAPACITY
    }

    /// A CPU always sees its own newest store.
    pub fn forward(&self, place: Place) -> Option<u16> {
        self.0.iter().rev().find(|store| store.place == place).map(|store| store.value)
    }

    /// A store may pass older ones, unless it releases or one of them is to the same byte.
    pub fn can_drain(&self, position: usize) -> bool {
        self.0.get(position).is_some_and(|store| {
            let mut older = self.0[..position].iter();
            older.all(|other| store.kind != Kind::Release && other.place != store.place)
        })
    }
}
