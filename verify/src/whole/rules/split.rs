//! One access that the CPU makes in parts, or one call that must not be entered twice.

use super::reviewer::Reviewer;
use super::{Kind, Proviso, Window};
use crate::whole::inventory::{Access, AccessId, Form, Place};
use crate::whole::known::Resource;

/// How many of the parts of a number have any of these bits.
fn parts_with(bits: u64, access: &Access, unit: u8) -> usize {
    let bytes = bits.to_le_bytes();
    bytes[..access.bytes.size.min(8) as usize]
        .chunks(unit.into())
        .filter(|part| part.iter().any(|&byte| byte != 0))
        .count()
}

impl Reviewer<'_> {
    pub fn split(&self, id: AccessId) -> Option<Window> {
        let (inventory, access) = (self.inventory, &self.inventory.accesses[id]);
        if access.form == Form::Whole
            || matches!(access.place(), Place::Register(_))
            || !self.is_used(id)
        {
            return None;
        }
        let mut intruders = self.intruders_at(access.node, id);
        match access.form {
            Form::Parts(unit) => intruders.retain(|&other| self.can_tear(id, other, unit)),
            Form::Block(unit) if !self.holds_wider_numbers(access, unit) => {
                let all = intruders.clone();
                let is_one_byte = |id: AccessId| inventory.accesses[id].bytes.extent.is_exact();
                let are_two = |first: AccessId, second: AccessId| {
                    !(is_one_byte(first)
                        && inventory.accesses[first].bytes == inventory.accesses[second].bytes)
                };
                intruders.retain(|&first| {
                    all.iter()
                        .any(|&second| are_two(first, second) && self.come_together(first, second))
                });
            }
            _ => {}
        }
        let kind = if access.form == Form::Held { Kind::Reentered } else { Kind::Split };
        let is_a_test = !access.is_store && self.is_only_tested(id);
        let intent =
            (access.place() == Place::Core(Resource::Adc)).then_some(Proviso::ConversionsMayMix);
        let window = Window {
            intent,
            fallback: is_a_test.then_some(Proviso::WrongTestIsHarmless),
            ..self.window(kind, [id; 2], &intruders)
        };
        (!intruders.is_empty()).then_some(window)
    }

    /// It takes two parts that both change, and are both used.
    fn can_tear(&self, id: AccessId, intruder: AccessId, unit: u8) -> bool {
        let (flow, access, other) = (
            &self.inventory.flow,
            &self.inventory.accesses[id],
            &self.inventory.accesses[intruder],
        );
        let by_other = match other.is_store {
            _ if !other.bytes.lines_up_with(access.bytes) => u64::MAX,
            true if access.is_store => u64::MAX,
            true => other.changed_bits,
            false => self.bits_read_with(intruder),
        };
        // Whichever part is stored last, it replaces a part of what the handler has stored.
        let by_own = if other.is_store { u64::MAX } else { access.changed_bits };
        parts_with(
            self.varying(access)
                & flow.demand(id).bits()
                & by_other
                & if access.is_store { by_own } else { u64::MAX },
            access,
            unit,
        ) > 1
    }

    /// A handler may load a number once for each of its bytes, so all its loads of that number count together.
    fn bits_read_with(&self, load: AccessId) -> u64 {
        let inventory = self.inventory;
        let bytes = inventory.accesses[load].bytes;
        let alike = inventory.accesses_to(bytes.place()).filter(|&(id, other)| {
            let is_alike =
                !other.is_store && other.bytes.overlaps(bytes) && other.bytes.lines_up_with(bytes);
            id == load || is_alike && self.come_together(load, id)
        });
        alike.fold(0, |bits, (id, _)| bits | inventory.flow.demand(id).bits())
    }

    fn holds_wider_numbers(&self, access: &Access, unit: u8) -> bool {
        let (facts, Place::Global(object)) = (&self.inventory.facts, access.place()) else {
            return true;
        };
        let (cells, extent) = (facts.program.layout.cells_of(object), access.bytes.extent);
        let touched = cells.start + extent.low as usize
            ..cells.end.min(cells.start + extent.high as usize + 1);
        facts.atlas.pieces_in(touched).iter().any(|piece| piece.cells.len() > unit.into())
    }
}
