//! Loads and stores: what they do to the known values, and the record of them.

use super::analysis::{Analysis, Gap, Hazard};
use super::expression::update_at;
use super::graph::NodeId;
use super::interrupts::register_byte;
use super::interval::Interval;
use super::points_to::{Abstract, Bytes, Extent, Place};
use super::state::{Guards, Remembered, State, common_guards};
use crate::program::{Binary, Cast, Manner};
use ringside_scheduler::Actor;

pub type AccessId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// One instruction moves it.
    Whole,
    /// One number, moved this many bytes at a time.
    Parts(u8),
    /// `memcpy` or `memset`, this many bytes at a time.
    Block(u8),
    /// A library reads or writes it as one message.
    Text,
    /// A known call keeps to it from its start to its end.
    Held,
    /// Absent code does something to it.
    Opaque,
}

#[derive(Clone, PartialEq)]
pub struct Access {
    pub node: NodeId,
    pub actor: Actor,
    pub bytes: Bytes,
    pub is_store: bool,
    pub form: Form,
    pub manner: Manner,
    /// What is loaded or stored.
    pub value: Interval,
    /// The bits that a store may change.
    pub changed_bits: u64,
    pub guards: Guards,
}

impl Access {
    pub fn place(&self) -> Place {
        self.bytes.place()
    }

    pub fn handler(&self) -> Option<usize> {
        self.actor.context()?.checked_sub(1)
    }

    pub fn conflicts_with(&self, other: &Self) -> bool {
        (self.is_store || other.is_store) && self.bytes.overlaps(other.bytes)
    }

    pub(super) fn join(&mut self, other: &Self) {
        self.bytes = Bytes {
            extent: self.bytes.extent.join(other.bytes.extent),
            size: self.bytes.size.max(other.bytes.size),
        };
        self.form = if other.form == Form::Text { other.form } else { self.form };
        self.value = self.value.join(other.value);
        self.changed_bits |= other.changed_bits;
        self.guards = common_guards(&self.guards, &other.guards);
    }
}

/// How an op gets at memory.
#[derive(Clone, Copy)]
pub struct Reach {
    pub size: i64,
    pub form: Form,
    pub manner: Manner,
}

impl Analysis {
    /// `None` if the pointer can only be null.
    pub(super) fn resolve(&mut self, pointer: &Abstract, size: i64) -> Option<Vec<Bytes>> {
        let width = self.facts.program.cpu.pointer_bits();
        if pointer.number.may_be_zero(width) {
            self.hazards.insert((self.node, Hazard::Null));
        }
        let made_of_a_number = match (pointer.number.exact(), pointer.number.bounds(width, false)) {
            _ if !pointer.targets.is_empty() => pointer.clone(),
            (Some(0), _) => {
                self.gap.get_or_insert((self.node, Gap::Null));
                return None;
            }
            (Some(address), _) => Abstract::of_address(&self.facts, address),
            (None, (low, high)) if self.facts.is_register(high as u64) && low > 0 => {
                let first = Extent::at(Place::Register(low as u64), 0);
                Abstract { targets: [first.moved((0, high - low), 1)].into(), ..pointer.clone() }
            }
            _ => Abstract::foreign(),
        };
        let mut all = Vec::new();
        for &target in &made_of_a_number.targets {
            match target.place {
                Place::Register(base) => all.extend(self.registers_at(base, target, size)),
                _ => all.push(self.memory.bytes(target, size)),
            }
        }
        if all.is_empty() {
            all.push(Bytes::at(Place::Foreign, 0, size));
        }
        Some(all)
    }

    /// Of a long stretch of registers, only those matter that decide who may interrupt.
    fn registers_at(&self, base: u64, extent: Extent, size: i64) -> Vec<Bytes> {
        const FEW: i64 = 16;
        let register = |address: u64| Bytes::at(Place::Register(address), 0, size);
        if extent.high - extent.low <= FEW * extent.stride {
            return extent
                .offsets()
                .map(|offset| register(base.wrapping_add_signed(offset)))
                .collect();
        }
        let is_inside = |address: &u64| {
            (extent.low..=extent.high).contains(&(address.wrapping_sub(base) as i64))
        };
        let deciding = self.handlers.deciding_addresses().into_iter().filter(is_inside);
        deciding.map(register).chain([Bytes::at(Place::Foreign, 0, size)]).collect()
    }

    pub(super) fn record(
        &mut self,
        state: &State,
        bytes: Bytes,
        reach: Reach,
        stored: Option<u64>,
        value: Interval,
    ) {
        if self.memory.is_constant(bytes.place()) {
            return;
        }
        let is_a_message = !self.graph.function(self.node).is_users && !bytes.extent.is_exact();
        let access = Access {
            node: self.node,
            actor: self.actor,
            bytes,
            is_store: stored.is_some(),
            form: if is_a_message && reach.form == Form::Whole && bytes.size == 1 {
                Form::Text
            } else {
                reach.form
            },
            manner: reach.manner,
            value,
            changed_bits: stored.unwrap_or(0),
            guards: state.guards.clone(),
        };
        let key = (self.node, bytes.place(), access.is_store);
        self.accesses.entry(key).and_modify(|known| known.join(&access)).or_insert(access);
    }

    pub(super) fn load(
        &mut self,
        state: &mut State,
        pointer: &Abstract,
        reach: Reach,
        is_pointer: bool,
    ) -> Option<Abstract> {
        let mut all = None::<Abstract>;
        for bytes in self.resolve(pointer, reach.size)? {
            let value = match (bytes.place(), state.remembered.get(&bytes)) {
                (Place::Register(address), _) => {
                    self.load_register(state, address, reach.size).into()
                }
                (place, Some(entry)) if self.memory.is_followed(place) => entry.value.clone(),
                _ => {
                    state.publish(|other| other.overlaps(bytes), &mut self.memory);
                    self.memory.read(bytes, is_pointer)
                }
            };
            let value =
                Abstract { number: value.number.cast(Cast::Resize, 64, bytes.width()), ..value };
            self.record(state, bytes, reach, None, value.number);
            self.record_latch(state, bytes, false);
            all = Some(all.map_or(value.clone(), |all| all.join(&value)));
        }
        all
    }

    fn load_register(&self, state: &State, address: u64, size: i64) -> Interval {
        if self.is_status_register(address) {
            return self.status(state);
        }
        let shifted = |at: u64| {
            Interval::binary(
                Binary::ShiftLeft,
                64,
                self.register_value(state, address + at)
                    .overlaid(Interval::ANY, self.handlers.deciding(address + at).fleeting.into()),
                (8 * at).into(),
            )
        };
        (0..size as u64)
            .map(shifted)
            .fold(0.into(), |all, byte| Interval::binary(Binary::Or, 64, all, byte))
    }

    fn record_latch(&mut self, state: &State, bytes: Bytes, is_store: bool) {
        let Place::Register(address) = bytes.place() else { return };
        if let Some(latch) = self.facts.latch(address, bytes.size as usize, is_store) {
            self.hold(state, Place::Core(latch), true);
        }
    }

    /// The running call or access has the place to itself until it ends.
    pub(super) fn hold(&mut self, state: &State, place: Place, changes: bool) {
        let reach = Reach { size: 1, form: Form::Held, manner: Manner::Volatile };
        let bytes = if let Place::Core(_) = place {
            Bytes::at(place, 0, 1)
        } else {
            self.memory.all_of(place)
        };
        self.record(state, bytes, reach, changes.then_some(u64::MAX), Interval::ANY);
    }

    pub(super) fn store(
        &mut self,
        state: &mut State,
        pointer: &Abstract,
        reach: Reach,
        value: &Abstract,
    ) -> Option<()> {
        let targets = self.resolve(pointer, reach.size)?;
        let is_certain = targets.len() == 1;
        let update = update_at(self.graph.function(self.node), self.graph.at(self.node));
        let changed_bits = update.map_or(u64::MAX, |update| update.changed_bits());
        for bytes in targets {
            match bytes.place() {
                Place::Register(address) => self.store_register(
                    state,
                    address,
                    reach,
                    changed_bits,
                    value.number,
                    is_certain,
                ),
                _ => {
                    self.record(state, bytes, reach, Some(changed_bits), value.number);
                    self.write(state, bytes, value, is_certain);
                }
            }
            self.record_latch(state, bytes, true);
        }
        Some(())
    }

    /// Without `is_certain`, the store may be to somewhere else.
    pub(super) fn write(
        &mut self,
        state: &mut State,
        bytes: Bytes,
        value: &Abstract,
        is_certain: bool,
    ) {
        let place = bytes.place();
        let is_remembered = is_certain && bytes.is_one_location() && self.memory.is_followed(place);
        state.forget(
            |other| other.overlaps(bytes) && !(is_remembered && other == bytes),
            &mut self.memory,
        );
        // Whoever follows pointers through memory does not look at what is remembered.
        let is_private = is_remembered && value.targets.is_empty();
        if !is_private && !self.memory.is_constant(place) {
            self.memory.publish(bytes, value);
        }
        if is_remembered {
            state.remember(
                bytes,
                Remembered { value: value.clone(), is_private, is_own_store: true },
                &mut self.memory,
            );
        }
        if self.memory.escaped.contains(&place) {
            self.escape(state, value.places(), &Abstract::foreign());
        }
        self.is_unstable |= self.users.contains_key(&place);
    }

    fn store_register(
        &mut self,
        state: &mut State,
        address: u64,
        reach: Reach,
        changed_bits: u64,
        value: Interval,
        is_certain: bool,
    ) {
        if self.is_status_register(address) {
            return self.write_status(state, value);
        }
        self.record(
            state,
            Bytes::at(Place::Register(address), 0, reach.size),
            reach,
            Some(changed_bits),
            value,
        );
        self.on_board(state, is_certain, |board| {
            crate::whole::chip::Switchboard::register_is_written(board, address)
        });
        for at in 0..reach.size as u64 {
            let byte = Interval::binary(
                Binary::ShiftRight { is_signed: false },
                64,
                value,
                (8 * at).into(),
            );
            let known = byte.known(8);
            match crate::whole::chip::stm32::switched_by(address + at) {
                Some((enables, is_on)) => {
                    let new = Interval::from(if is_on { 0xFF } else { 0 });
                    self.set_register(state, enables, known.bits as u8, new, is_certain);
                    self.set_register(state, enables, known.unknown as u8, new, false);
                }
                None => self.set_register(
                    state,
                    address + at,
                    (changed_bits >> (8 * at)) as u8,
                    byte,
                    is_certain,
                ),
            }
        }
    }

    /// Only the bits of the mask that decide who may interrupt are changed.
    pub(super) fn set_register(
        &mut self,
        state: &mut State,
        address: u64,
        mask: u8,
        bits: Interval,
        is_certain: bool,
    ) {
        let (bytes, mask) =
            (register_byte(address), u64::from(mask & self.handlers.deciding(address).bits));
        if mask == 0 {
            return;
        }
        let before = self.register_value(state, address);
        let after = before.overlaid(bits, mask);
        let value = Abstract::from(if is_certain { after } else { after.join(before) });
        self.memory.publish(bytes, &value);
        self.note_switching(state, bytes, mask, bits);
        state.remember(
            bytes,
            Remembered { value, is_private: false, is_own_store: true },
            &mut self.memory,
        );
        self.is_unstable = true;
    }

    /// A handler's change to a gate is kept apart from its accesses, since a call may make it with no store to be seen.
    fn note_switching(&mut self, state: &State, bytes: Bytes, mask: u64, bits: Interval) {
        if self.actor != Actor::Main {
            self.switchings.push(Access {
                node: self.node,
                actor: self.actor,
                bytes,
                is_store: true,
                form: Form::Whole,
                manner: Manner::Volatile,
                value: Interval::from(0).overlaid(bits, mask),
                changed_bits: mask,
                guards: state.guards.clone(),
            });
        }
    }

    /// `memcpy`, or `memset` if there is no source.
    pub(super) fn copy(
        &mut self,
        state: &mut State,
        to: &Abstract,
        from: Result<&Abstract, Interval>,
        length: Interval,
        unit: u8,
    ) -> Option<()> {
        let (_, longest) = length.bounds(self.facts.program.cpu.pointer_bits(), false);
        let reach = Reach { size: 1, form: Form::Block(unit), manner: Manner::Plain };
        let stretched = |pointer: &Abstract| {
            let targets =
                pointer.targets.iter().map(|target| target.moved((0, (longest - 1).max(0)), 1));
            Abstract { targets: targets.collect(), ..pointer.clone() }
        };
        let value = match from {
            Ok(source) => {
                let mut copied = Abstract::any();
                for bytes in self.resolve(&stretched(source), 1)? {
                    self.record(state, bytes, reach, None, Interval::ANY);
                    copied = copied.join(&self.memory.pointers_in(bytes));
                }
                copied
            }
            Err(byte) => byte.into(),
        };
        self.store(state, &stretched(to), reach, &value)
    }
}
