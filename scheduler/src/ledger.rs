use super::{Fault, Tag, Taken};

/// What a program sets out to do with its items. Anything less is a fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Promise {
    /// Every item comes out whole, once and in order.
    EveryItem,
    /// The same, but old items give way to new ones.
    NewestItems,
    /// The same, but an item that finds no room is thrown away.
    ItemsThatFit,
    /// Whatever comes out is whole.
    WholeItems,
}

impl Promise {
    pub fn allows_gaps(self) -> bool {
        self != Self::EveryItem
    }
}

/// What has gone in and what has come out, for each producer. The ring's code cannot see it.
#[derive(Clone, Debug, Default)]
pub struct Ledger {
    pub accepted: [u16; 2],
    /// The number of the newest item that is no longer owed.
    pub delivered: [u16; 2],
    /// Later items that are not owed either, since the ring was designed to let them go.
    pub dropped: Vec<Tag>,
    /// What came out last, whole or not.
    pub latest: Option<Taken>,
}

impl Ledger {
    /// The item that a producer offers next.
    pub fn offered(&self, stream: usize) -> Tag {
        Tag::new(stream, self.accepted[stream] + 1)
    }

    /// The item of a producer's that must come out next.
    pub fn due(&self, stream: usize) -> Tag {
        Tag::new(stream, self.delivered[stream] + 1)
    }

    pub fn accept(&mut self, stream: usize) -> Tag {
        self.accepted[stream] += 1;
        Tag::new(stream, self.accepted[stream])
    }

    /// The items that have gone in and not come out, oldest first.
    pub fn owed(&self) -> impl Iterator<Item = Tag> {
        let of = |stream: usize| {
            (self.delivered[stream] + 1..=self.accepted[stream])
                .map(move |number| Tag::new(stream, number))
        };
        (0..2).flat_map(of).filter(|tag| !self.dropped.contains(tag))
    }

    pub fn owed_count(&self) -> usize {
        let of = |stream: usize| self.accepted[stream].saturating_sub(self.delivered[stream]);
        usize::from(of(0) + of(1)).saturating_sub(self.dropped.len())
    }

    /// 1 for the item that is due, 2 for the next, and 0 for a byte that must not come out again.
    pub fn place_in_line(&self, tag: Tag) -> u16 {
        tag.number().saturating_sub(self.delivered[tag.stream()])
    }

    /// The item is no longer owed.
    pub fn strike(&mut self, tag: Tag) {
        let stream = tag.stream();
        match tag == self.due(stream) {
            true => self.delivered[stream] += 1,
            false => self.dropped.push(tag),
        }
        while let Some(at) = self.dropped.iter().position(|&own| own == self.due(stream)) {
            self.dropped.swap_remove(at);
            self.delivered[stream] += 1;
        }
    }

    /// `is_in_memory` tells an item that was overtaken from one that is gone.
    pub fn deliver(
        &mut self,
        taken: Taken,
        promise: Promise,
        is_in_memory: impl FnOnce(Tag) -> bool,
    ) -> Result<(), Fault> {
        self.latest = Some(taken);
        if taken == Tag::NONE.into() {
            return Err(Fault::NeverWritten);
        }
        let got = taken.whole().ok_or(Fault::Torn(taken))?;
        let (newest, due) = (self.delivered[got.stream()], self.due(got.stream()));
        if got.number() < newest && promise.allows_gaps() {
            return Err(Fault::Reordered(got));
        }
        if got.number() <= newest && promise != Promise::WholeItems || self.dropped.contains(&got) {
            return Err(Fault::Repeated(got));
        }
        match promise.allows_gaps() {
            true => self.delivered[got.stream()] = got.number(),
            false if got == due => self.strike(got),
            false if is_in_memory(due) => return Err(Fault::Overtaken { due, got }),
            false => return Err(Fault::Overwritten { due, got }),
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dropped_item_is_passed_over_and_must_not_come_out() {
        let mut ledger = Ledger::default();
        let [first, second, third] = [(); 3].map(|()| ledger.accept(0));
        ledger.strike(second);
        let deliver = |ledger: &mut Ledger, tag: Tag| {
            ledger.deliver(tag.into(), Promise::EveryItem, |_| true)
        };
        assert_eq!(deliver(&mut ledger.clone(), second), Err(Fault::Repeated(second)));
        assert_eq!(
            deliver(&mut ledger.clone(), third),
            Err(Fault::Overtaken { due: first, got: third })
        );
        assert_eq!([first, third].map(|tag| deliver(&mut ledger, tag)), [Ok(()), Ok(())]);
        assert_eq!(ledger.owed_count(), 0);
    }
}
