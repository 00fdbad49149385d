//! Two states get the same key only if every schedule does the same damage from both.
//!
//! Three things are left out, which is what makes an endless stream of items a finite search:
//! - An item's number. Only its place in line matters.
//! - What a dead byte once was. Old or never written, it is a fault if it comes out.
//! - What a side has loaded, once no further load can change what it will do.

use crate::{Access, Bound, Kind, Machine, Outcome, Place, Thread};
use ringside_scheduler::Tag;

pub(super) struct Key<'a>(pub &'a mut Vec<u8>);

impl Key<'_> {
    pub fn write(&mut self, machine: &Machine) {
        let Machine { memory, pacer, ledger, .. } = machine;
        self.word(memory.head);
        self.word(memory.tail);
        self.0.extend(memory.bytes);
        memory.chip.write_key(machine.setup.cast().wiring(), self.0);
        self.0.extend([pacer.cycle, pacer.consume_every]);
        if machine.setup.program.cast.is_some() {
            self.0.push(machine.makes_other_call.into());
            self.word(machine.witnessed);
        }
        for stream in 0..2 {
            let owed = ledger.accepted[stream].wrapping_sub(ledger.delivered[stream]);
            self.word(if machine.setup.program.promise.allows_gaps() { owed.min(1) } else { owed });
        }
        if let Bound::Items(_) = machine.setup.bound {
            self.word(ledger.accepted[0]);
        }
        machine.threads().for_each(|thread| self.thread(thread, machine));
        self.accesses(machine.buffered().iter(), machine);
        self.slots(machine);
    }

    fn thread(&mut self, thread: &Thread, machine: &Machine) {
        self.accesses(thread.kept.iter(), machine);
        let can_branch = |access: &Access| !access.kind.is_store() && !access.place.is_slot();
        let Some((outcome, pacer)) = thread.ending.filter(|_| !thread.ahead.iter().any(can_branch))
        else {
            self.0.push(0);
            return self.accesses(thread.done.iter(), machine);
        };
        let ending = match outcome {
            Outcome::Accepted(_) => 1,
            Outcome::Full => 2,
            Outcome::Took(_) => 3,
            Outcome::Empty => 4,
            Outcome::Rebuffering => 5,
            Outcome::Counting => 6,
            Outcome::Underrun => 7,
            Outcome::Spinning => 8,
            Outcome::Done => 9,
            Outcome::Measured(_) | Outcome::Read(_) => 10,
            Outcome::Dropped(_) | Outcome::Deferred | Outcome::Sent(_) => {
                unreachable!("the machine decides these")
            }
        };
        self.0.push(ending);
        match outcome {
            Outcome::Measured(length) => self.0.push(length),
            Outcome::Read(value) => self.word(value),
            _ => {}
        }
        if ending > 2 {
            self.0.extend([pacer.cycle, pacer.consume_every]);
        }
        // An index that will be kept in a register still matters after the operation.
        let matters = |access: &&Access| {
            access.kind == Kind::LoadOnce || access.place.is_slot() && !access.kind.is_store()
        };
        self.accesses(thread.done.iter().filter(matters), machine);
        for planned in &thread.ahead {
            let value = if planned.kind.is_store() { planned.value } else { 0 };
            self.access(&Access { value, ..*planned }, machine);
        }
        self.0.push(0);
    }

    fn accesses<'a>(&mut self, accesses: impl Iterator<Item = &'a Access>, machine: &Machine) {
        accesses.for_each(|access| self.access(access, machine));
        self.0.push(0);
    }

    fn access(&mut self, access: &Access, machine: &Machine) {
        let place = match access.place {
            Place::Head { byte } => 1 + byte,
            Place::Tail { byte } => 3 + byte,
            Place::Slot { byte, .. } => 5 + byte,
            Place::Byte(variable) => 9 + variable as u8,
        };
        self.0.push(place | (access.kind as u8) << 5);
        if let Place::Slot { index, .. } = access.place {
            self.word(index);
        }
        if access.place.holds_an_item() {
            self.word(relative(Tag(access.value), machine));
        } else {
            self.0.push(access.value as u8);
        }
    }

    /// Writes only the slots that do not follow from the one before: dead after dead, or the next
    /// item after a whole one. Within a stretch, that can only be its first or its first live slot.
    fn slots(&mut self, machine: &Machine) {
        let Machine { memory, ledger, setup, .. } = machine;
        let places = |index| memory.slots.get(index).bytes().map(|tag| relative(tag, machine));
        let step = if setup.program.promise.allows_gaps() { -1 } else { 1 };
        let follows = |index: u16, own: [u16; 3]| {
            let before = index.checked_sub(1).map_or(0, |before| places(before)[0]);
            own == [if before == 0 { 0 } else { before.wrapping_add_signed(step) }; 3]
        };
        for (stretch, first) in memory.slots.stretches() {
            let dead = first
                .whole()
                .map_or(0, |tag| (ledger.delivered[tag.stream()] + 1).saturating_sub(tag.number()));
            let first_live =
                Some(stretch.start + dead).filter(|index| dead > 0 && stretch.contains(index));
            for index in [stretch.start].into_iter().chain(first_live) {
                let own = places(index);
                if !follows(index, own) {
                    self.word(index);
                    own.into_iter().for_each(|place| self.word(place));
                }
            }
        }
    }

    fn word(&mut self, value: u16) {
        self.0.extend(value.to_le_bytes());
    }
}

/// Where items may be dropped, any number can be owed, so places are counted back from the newest.
fn relative(tag: Tag, machine: &Machine) -> u16 {
    let place = match machine.ledger.place_in_line(tag) {
        0 => return 0,
        _ if machine.setup.program.promise.allows_gaps() => {
            let age = machine.ledger.accepted[tag.stream()] + 2 - tag.number();
            // A byte that has been overwritten lives on in one register at most, so its age is all one.
            if machine.memory.holds_bytes { age.min(2 * machine.setup.slots + 2) } else { age }
        }
        place => place,
    };
    Tag::new(tag.stream(), place).0
}
