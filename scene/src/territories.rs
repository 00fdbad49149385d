//! Whose each slot of a ring is. `head` and `tail` are the borders.

use super::Ring;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ground {
    Consumers,
    Producers,
    /// The producer's again, though its old copy of `head` does not show that.
    Unseen,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Territories {
    pub slots: u16,
    pub head: u16,
    /// How many slots are the consumer's, from `head` on.
    pub consumers: u16,
    /// How many slots are [`Ground::Unseen`], just before `head`.
    pub unseen: u16,
}

impl Territories {
    /// For a ring that keeps a slot spare. `None` if it is drawn without its indices.
    pub fn of(ring: &Ring) -> Option<Self> {
        let index = |is_tail: bool, is_copy: bool| {
            let mut pointers = ring.pointers.iter();
            Some(pointers.find(|own| own.is_outside == is_tail && own.is_copy == is_copy)?.value)
        };
        let slots = ring.slots.len() as u16;
        let (head, tail) = (index(false, false)?, index(true, false)?);
        let copy_of_head = index(false, true).unwrap_or(head);
        Some(Self {
            slots,
            head,
            consumers: (tail + slots - head) % slots,
            unseen: (head + slots - copy_of_head) % slots,
        })
    }

    pub fn ground(&self, slot: u16) -> Ground {
        match (slot + self.slots - self.head) % self.slots {
            past_head if past_head < self.consumers => Ground::Consumers,
            past_head if past_head >= self.slots - self.unseen => Ground::Unseen,
            _ => Ground::Producers,
        }
    }

    /// How many slots the producer knows to be its own.
    pub fn known_to_producer(&self) -> u16 {
        self.slots.saturating_sub(self.consumers + self.unseen)
    }
}
