use super::Read;
use crate::board::Cpu;
use std::rc::Rc;

/// Far more than fits, but small enough that no sum of sizes overflows.
pub const LARGEST: u64 = 1 << 30;
/// A struct or array that travels in registers has at most this many scalars.
const MOST_LEAVES: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub struct Type {
    pub kind: Kind,
    pub size: u32,
    pub align: u32,
    pub class: Class,
}

/// What a scalar holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Other,
    Float,
    Pointer,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Void,
    /// An integer, a pointer or a float, by its width in bits.
    Scalar(u8),
    Array(u32, Rc<Type>),
    /// Each field with its offset.
    Struct(Rc<[(u32, Type)]>),
}

impl Type {
    pub fn scalar(bits: u8, cpu: Cpu) -> Self {
        let size = u32::from(bits).div_ceil(8).next_power_of_two();
        Self {
            kind: Kind::Scalar(bits),
            size,
            align: if cpu == Cpu::Avr { 1 } else { size },
            class: Class::Other,
        }
    }

    pub fn pointer(cpu: Cpu) -> Self {
        Self { class: Class::Pointer, ..Self::scalar(cpu.pointer_bits(), cpu) }
    }

    pub fn sized(kind: Kind, size: u64, align: u32) -> Read<Self> {
        let fits = size <= LARGEST;
        fits.then_some(Self { kind, size: size as u32, align, class: Class::Other })
            .ok_or("an array is far too large".into())
    }

    pub fn of_fields(fields: Vec<Self>, is_packed: bool) -> Read<Self> {
        let (mut end, mut align, mut placed) = (0u64, 1, Vec::new());
        for field in fields {
            let own_align = if is_packed { 1 } else { field.align };
            let offset = end.next_multiple_of(own_align.into());
            (end, align) = (offset + u64::from(field.size), align.max(own_align));
            placed.push((offset as u32, field));
        }
        Self::sized(Kind::Struct(placed.into()), end.next_multiple_of(align.into()), align)
    }

    pub fn bits(&self) -> Read<u8> {
        if let Kind::Scalar(bits) = self.kind {
            Ok(bits)
        } else {
            Err("a number was expected".into())
        }
    }

    /// A field or an element, with its offset.
    pub fn part(&self, index: u64) -> Read<(u64, Self)> {
        match &self.kind {
            Kind::Array(_, element) => {
                Some((index.wrapping_mul(element.size.into()), Type::clone(element)))
            }
            Kind::Struct(fields) => fields
                .get(index as usize)
                .map(|(offset, field)| (u64::from(*offset), field.clone())),
            _ => None,
        }
        .ok_or("it has no such part".into())
    }

    /// The offset and width of each scalar in it.
    pub fn leaves(&self) -> Read<Vec<(u32, u8)>> {
        let parts = match &self.kind {
            Kind::Scalar(bits) => return Ok(vec![(0, *bits)]),
            _ if self.size == 0 => 0,
            Kind::Void => 0,
            Kind::Array(count, _) => *count as usize,
            Kind::Struct(fields) => fields.len(),
        };
        let mut leaves = Vec::new();
        for index in 0..parts {
            let (offset, part) = self.part(index as u64)?;
            leaves
                .extend(part.leaves()?.into_iter().map(|(own, bits)| (offset as u32 + own, bits)));
            if leaves.len() > MOST_LEAVES {
                return Err("a value is too large for registers".into());
            }
        }
        Ok(leaves)
    }

    /// The offset of the middle of its largest array, and that array's size.
    pub fn largest_array(&self) -> (u32, u32) {
        match &self.kind {
            Kind::Array(..) => (self.size / 2, self.size),
            Kind::Struct(fields) => {
                let inner = fields.iter().map(|(offset, field)| (*offset, field.largest_array()));
                inner
                    .map(|(offset, (middle, size))| (offset + middle, size))
                    .max_by_key(|found| found.1)
                    .unwrap_or_default()
            }
            _ => (0, 0),
        }
    }
}
