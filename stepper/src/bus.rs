//! The memory that ring code runs on in the stepper.

use super::store_buffer::StoreBuffer;
use super::{Access, Kind, Memory, Place};
use ringside_core::pacing::PaceMemory;
use ringside_core::queue::RingMemory;
use ringside_scheduler::{Item, Tag, Taken};
use std::cell::RefCell;
use std::panic::Location;

/// More than any operation that does not loop can need.
const MAX_ACCESSES: usize = 64;

/// One pass through an operation.
pub(super) struct Pass {
    pub memory: Memory,
    /// Present where stores wait before another CPU sees them.
    pub buffer: Option<StoreBuffer>,
    /// What a loop loaded once, on an earlier turn.
    pub register: Option<u16>,
    /// The accesses that have taken effect, on earlier passes and this one.
    pub done: Vec<Access>,
    /// The accesses that would follow if memory stood still.
    pub ahead: Vec<Access>,
    /// How long `done` may grow.
    pub limit: usize,
    pub position: usize,
    /// Whether the operation ended by going round a waiting loop.
    pub spins: bool,
}

impl Pass {
    fn access(&mut self, mut access: Access) -> u16 {
        self.position += 1;
        assert!(self.position <= MAX_ACCESSES, "an operation must return instead of looping");
        if let Some(earlier) = self.done.get(self.position - 1) {
            return earlier.value;
        }
        let own_store = self.buffer.as_ref().and_then(|buffer| buffer.forward(access.place));
        access.previous = own_store.unwrap_or_else(|| self.memory.read(access.place));
        match (access.kind, self.register) {
            (Kind::LoadOnce, Some(held)) => (access.kind, access.value) = (Kind::Reuse, held),
            (Kind::Load | Kind::LoadOnce, _) => access.value = access.previous,
            _ => {}
        }
        if self.done.len() >= self.limit {
            self.ahead.push(access);
            return access.value;
        }
        match &mut self.buffer {
            _ if !access.kind.is_store() => {}
            Some(buffer) => buffer.0.push(access),
            None => self.memory.write(access.place, access.value),
        }
        self.done.push(access);
        access.value
    }
}

/// Records each access with the source line that made it. Besides core's two traits it has the
/// accesses that only lessons use. Each is named `load_…` or `store_…` after its variable, which is
/// how a line of Rust finds its line of C.
pub struct Bus(pub(super) RefCell<Pass>);

impl Bus {
    #[track_caller]
    pub(super) fn access(&self, kind: Kind, place: Place, value: u16) -> u16 {
        let location = Location::caller();
        self.0.borrow_mut().access(Access { kind, place, value, previous: 0, location })
    }

    #[track_caller]
    pub(super) fn load(&self, place: Place) -> u8 {
        self.access(Kind::Load, place, 0) as u8
    }

    #[track_caller]
    pub(super) fn store(&self, place: Place, value: u8) {
        self.access(Kind::Release, place, value.into());
    }

    /// The number of slots, for rings of at most 128.
    pub fn size(&self) -> u8 {
        self.slots() as u8
    }

    #[track_caller]
    pub fn load_count(&self) -> u8 {
        self.load(Place::COUNT)
    }

    #[track_caller]
    pub fn store_count(&self, count: u8) {
        self.store(Place::COUNT, count);
    }

    /// A load that is not repeated while main retries the operation.
    #[track_caller]
    pub fn load_head_once(&self) -> u8 {
        self.access(Kind::LoadOnce, Place::HEAD, 0) as u8
    }

    #[track_caller]
    pub fn load_tail_once(&self) -> u8 {
        self.access(Kind::LoadOnce, Place::TAIL, 0) as u8
    }

    /// A store that may reach another CPU ahead of earlier ones.
    #[track_caller]
    pub fn store_tail_relaxed(&self, index: u8) {
        self.access(Kind::Store, Place::TAIL, index.into());
    }

    /// Two accesses, low byte first.
    #[track_caller]
    pub fn load_head_16(&self) -> u16 {
        u16::from_le_bytes([self.load(Place::HEAD), self.load(Place::Head { byte: 1 })])
    }

    #[track_caller]
    pub fn load_tail_16(&self) -> u16 {
        u16::from_le_bytes([self.load(Place::TAIL), self.load(Place::Tail { byte: 1 })])
    }

    /// Two accesses, high byte first.
    #[track_caller]
    pub fn store_head_16(&self, index: u16) {
        self.store(Place::Head { byte: 1 }, (index >> 8) as u8);
        self.store(Place::HEAD, index as u8);
    }

    #[track_caller]
    pub fn store_tail_16(&self, index: u16) {
        self.store(Place::Tail { byte: 1 }, (index >> 8) as u8);
        self.store(Place::TAIL, index as u8);
    }

    pub fn after_16(&self, index: u16) -> u16 {
        (index + 1) % self.slots() as u16
    }

    #[track_caller]
    pub fn load_slot_16(&self, index: u16) -> Taken {
        if self.0.borrow().memory.holds_bytes {
            return Tag(self.access(Kind::Load, Place::Slot { index, byte: Place::WHOLE_ITEM }, 0))
                .into();
        }
        let mut bytes = [Tag::NONE; 3];
        for (byte, tag) in (0..).zip(&mut bytes) {
            *tag = Tag(self.access(Kind::Load, Place::Slot { index, byte }, 0));
        }
        Taken(bytes)
    }

    #[track_caller]
    pub fn store_slot_16(&self, index: u16, item: Item) {
        let bytes: &[u8] =
            if self.0.borrow().memory.holds_bytes { &[Place::WHOLE_ITEM] } else { &[0, 1, 2] };
        for &byte in bytes {
            self.access(Kind::Store, Place::Slot { index, byte }, item.0.0);
        }
    }

    #[track_caller]
    pub fn load_colour(&self) -> Taken {
        self.load_slot_16(0)
    }

    #[track_caller]
    pub fn store_colour(&self, item: Item) {
        self.store_slot_16(0, item);
    }

    #[track_caller]
    pub fn load_locked(&self) -> bool {
        self.load(Place::LOCKED) != 0
    }

    #[track_caller]
    pub fn store_locked(&self, locked: bool) {
        self.store(Place::LOCKED, locked.into());
    }

    #[track_caller]
    pub fn load_ready(&self) -> bool {
        self.load(Place::READY) != 0
    }

    #[track_caller]
    pub fn store_ready(&self, ready: bool) {
        self.store(Place::READY, ready.into());
    }

    #[track_caller]
    pub fn load_udre0(&self) -> bool {
        self.load(Place::UDRE) != 0
    }

    #[track_caller]
    pub fn store_udr0(&self, item: impl Into<Taken>) {
        self.access(Kind::Store, Place::UDR, item.into().0[0].0);
    }

    #[track_caller]
    pub fn load_overrun(&self) -> bool {
        self.load(Place::OVERRUN) != 0
    }

    #[track_caller]
    pub fn store_overrun(&self, overrun: bool) {
        self.store(Place::OVERRUN, overrun.into());
    }

    #[track_caller]
    pub fn load_pulses(&self) -> u8 {
        self.load(Place::PULSES)
    }

    #[track_caller]
    pub fn store_pulses(&self, pulses: u8) {
        self.store(Place::PULSES, pulses);
    }

    /// Two accesses, low byte first.
    #[track_caller]
    pub fn load_ticks(&self) -> u16 {
        u16::from_le_bytes([self.load(Place::TICKS[0]), self.load(Place::TICKS[1])])
    }

    #[track_caller]
    pub fn store_ticks(&self, ticks: u16) {
        self.store(Place::TICKS[0], ticks as u8);
        self.store(Place::TICKS[1], (ticks >> 8) as u8);
    }

    #[track_caller]
    pub fn load_ndtr(&self) -> u8 {
        self.load(Place::NDTR)
    }

    #[track_caller]
    pub fn store_odr(&self, item: Taken) {
        self.access(Kind::Store, Place::ODR, item.0[0].0);
    }

    /// Two accesses: UCSR0B is loaded, and then stored with this one bit changed.
    #[track_caller]
    pub fn store_udrie0(&self, is_on: bool) {
        self.load(Place::UDRIE);
        self.store(Place::UDRIE, is_on.into());
    }

    /// The body of a waiting loop. Return its `None`, and the stepper makes the next turn.
    pub fn spin(&self) -> Option<()> {
        self.0.borrow_mut().spins = true;
        None
    }

    #[track_caller]
    pub fn disable_interrupts(&self) {
        self.access(Kind::Release, Place::INTERRUPTS_OFF, Access::MASKS);
    }

    #[track_caller]
    pub fn enable_interrupts(&self) {
        self.access(Kind::Release, Place::INTERRUPTS_OFF, Access::UNMASKS);
    }

    #[track_caller]
    pub fn restore_interrupts(&self) {
        self.access(Kind::Release, Place::INTERRUPTS_OFF, Access::RESTORES);
    }
}

impl RingMemory for Bus {
    type Item = Item;
    type Taken = Taken;

    fn slots(&self) -> usize {
        self.0.borrow().memory.slots.count().into()
    }

    #[track_caller]
    fn load_head(&self) -> u8 {
        self.load(Place::HEAD)
    }

    #[track_caller]
    fn store_head(&self, index: u8) {
        self.store(Place::HEAD, index);
    }

    #[track_caller]
    fn load_tail(&self) -> u8 {
        self.load(Place::TAIL)
    }

    #[track_caller]
    fn store_tail(&self, index: u8) {
        self.store(Place::TAIL, index);
    }

    #[track_caller]
    fn load_slot(&self, index: u8) -> Taken {
        self.load_slot_16(index.into())
    }

    #[track_caller]
    fn store_slot(&self, index: u8, item: Item) {
        self.store_slot_16(index.into(), item);
    }
}

impl PaceMemory for Bus {
    #[track_caller]
    fn load_enabled(&self) -> bool {
        self.load(Place::ENABLED) != 0
    }

    #[track_caller]
    fn store_enabled(&self, enabled: bool) {
        self.store(Place::ENABLED, enabled.into());
    }

    #[track_caller]
    fn load_modifier(&self) -> u8 {
        self.load(Place::MODIFIER)
    }
}
