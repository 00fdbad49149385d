//! A ring's slots, kept so that copying and comparing them costs the same at any size.
//!
//! Items are written in order, so the array is nearly always a few stretches in which each slot
//! holds the item after its neighbour's. Only the first slot of each stretch is stored.

use ringside_scheduler::{Tag, Taken};
use smallvec::{SmallVec, smallvec};
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct Slots {
    count: u16,
    /// Where each stretch starts, and what that slot holds.
    starts: SmallVec<[(u16, Taken); 5]>,
}

/// What a stretch holds further on. A torn item is a stretch by itself.
fn further(first: Taken, by: u16) -> Option<Taken> {
    match first.whole() {
        Some(tag) => Some(Tag(tag.0.wrapping_add(by)).into()),
        None => (by == 0 || first == Tag::NONE.into()).then_some(first),
    }
}

impl Slots {
    pub(super) fn never_written(count: u16) -> Self {
        Self { count, starts: smallvec![(0, Tag::NONE.into())] }
    }

    pub fn count(&self) -> u16 {
        self.count
    }

    /// A slot beyond the array reads as never written.
    pub fn get(&self, index: u16) -> Taken {
        let stretch = self.starts.iter().rfind(|stretch| stretch.0 <= index && index < self.count);
        stretch
            .and_then(|&(start, first)| further(first, index - start))
            .unwrap_or(Tag::NONE.into())
    }

    pub fn iter(&self) -> impl Iterator<Item = Taken> {
        (0..self.count).map(|index| self.get(index))
    }

    /// Each stretch's slots, and what the first of them holds.
    pub(crate) fn stretches(&self) -> impl Iterator<Item = (Range<u16>, Taken)> {
        let ends = self.starts.iter().skip(1).map(|next| next.0).chain([self.count]);
        self.starts.iter().zip(ends).map(|(&(start, first), end)| (start..end, first))
    }

    pub(super) fn set(&mut self, index: u16, slot: Taken) {
        if index >= self.count {
            return;
        }
        let next = (index + 1 < self.count).then(|| (index + 1, self.get(index + 1)));
        self.starts.retain(|stretch| stretch.0 != index && stretch.0 != index + 1);
        let position = self.starts.partition_point(|stretch| stretch.0 < index);
        self.starts.insert_many(position, [(index, slot)].into_iter().chain(next));
        self.starts
            .dedup_by(|later, earlier| further(earlier.1, later.0 - earlier.0) == Some(later.1));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_holds_what_a_plain_array_would() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut slots, mut plain) = (Slots::never_written(6), [Taken::from(Tag::NONE); 6]);
        for _ in 0..20_000 {
            let index = random.u16(..6);
            let mut tag = || Tag(if random.u8(..4) == 0 { 0 } else { index + random.u16(..2) });
            let slot =
                if index.is_multiple_of(3) { Taken([tag(), tag(), tag()]) } else { tag().into() };
            slots.set(index, slot);
            plain[usize::from(index)] = slot;
            assert!(slots.iter().eq(plain));
        }
    }

    #[test]
    fn items_written_in_order_are_two_stretches() {
        let mut slots = Slots::never_written(256);
        (0..700).for_each(|item| slots.set(item % 256, Tag(item + 1).into()));
        assert_eq!(slots.stretches().count(), 2);
    }
}
