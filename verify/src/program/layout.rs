//! Where everything lies. On an AVR all of it fits in 64 kB of addresses.
//!
//! A gap surrounds each object, so that an access past its end hits nothing. Its largest array is
//! laid across a multiple of 256, as a linker may lay it, since only there does a pointer tear.

use super::Shape;
use crate::board::Cpu;
use ringside_scheduler as scheduler;
use std::ops::Range;

const FIRST_OBJECT: u64 = 0x0200;
const FUNCTION_ROOM: u64 = 0x1000;
/// Functions lie this far apart, modulo their room, so that both bytes of their addresses differ as a linker's may.
const FUNCTION_STRIDE: u64 = 0x0101;
const INVERSE_FUNCTION_STRIDE: u64 = 0x0F01;
const MAINS_STACK: u64 = 0x1000;
const HANDLERS_STACK: u64 = 0x0400;
const STACK_ROOM: u64 = MAINS_STACK + HANDLERS_STACK * scheduler::Cpu::MOST_DEPTH as u64;

/// The byte of an object that is to land on a multiple of 256, in place of the middle of its largest array.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Straddle {
    pub object: String,
    pub offset: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Variable,
    Constant,
    /// It is declared, and defined in no file that we were given.
    Elsewhere,
}

#[derive(Clone, Debug)]
pub struct Object {
    pub name: String,
    pub symbol: String,
    /// Where the user declares it.
    pub location: Option<super::Location>,
    pub is_volatile: bool,
    pub shape: Shape,
    /// The name of its class or struct, or of the one that it points to.
    pub class: Option<String>,
    /// How the thing that it points to is built, if it is a pointer.
    pub pointee: Option<Shape>,
    /// Where in the user's variable this object starts.
    pub offset: u32,
    pub size: u32,
    pub storage: Storage,
    pub address: u64,
}

impl Object {
    /// A variable that has no place yet, and no declaration.
    pub fn blank(name: String, shape: Shape, size: u32) -> Self {
        let symbol = name.clone();
        Self {
            name,
            symbol,
            location: None,
            is_volatile: false,
            shape,
            class: None,
            pointee: None,
            offset: 0,
            size,
            storage: Storage::Variable,
            address: 0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Region {
    Nothing,
    /// A byte of a variable, by its number among them.
    Cell(u32),
    Constant(u8),
    /// By its object's number.
    Elsewhere(u16),
}

#[derive(Clone)]
pub struct Layout {
    pub objects: Vec<Object>,
    regions: Vec<Region>,
    /// The address of each cell.
    addresses: Vec<u64>,
    base: u64,
    /// Where the functions start, counted from `base`. The stacks follow them.
    end: u64,
    most_ram: usize,
    straddle: Option<Straddle>,
}

impl Layout {
    pub fn new(cpu: Cpu, straddle: Option<Straddle>) -> Self {
        let (base, room, most_ram) = if cpu == Cpu::Avr {
            (0, 0x1_0000, 16 << 10)
        } else {
            (0x2000_0000, 0x40_0000, 512 << 10)
        };
        Self {
            objects: Vec::new(),
            regions: vec![Region::Nothing; FIRST_OBJECT as usize],
            addresses: Vec::new(),
            base,
            end: room - FUNCTION_ROOM - STACK_ROOM,
            most_ram,
            straddle,
        }
    }

    pub fn cells(&self) -> usize {
        self.addresses.len()
    }

    pub fn address_of(&self, cell: usize) -> u64 {
        self.addresses[cell]
    }

    pub fn region(&self, address: u64) -> Region {
        let at = usize::try_from(address.wrapping_sub(self.base)).ok();
        at.and_then(|at| self.regions.get(at).copied()).unwrap_or(Region::Nothing)
    }

    /// `middle` is the offset that is to land on a multiple of 256, if it is not 0.
    pub fn place(&mut self, mut object: Object, align: u32, middle: u32) -> Result<u64, String> {
        let (align, size) = (u64::from(align.max(1)), u64::from(object.size));
        let is_small = size <= 8 || object.storage != Storage::Variable;
        let free =
            (self.regions.len() as u64 + if is_small { 8 } else { 64 }).next_multiple_of(align);
        let asked =
            self.straddle.as_ref().filter(|own| own.object == object.name).map(|own| own.offset);
        // Once the addresses run short, a tight fit matters more.
        let is_roomy = free < self.end / 2 && object.storage == Storage::Variable;
        let middle = u64::from(asked.unwrap_or(if is_roomy { middle } else { 0 })) / align * align;
        let mut start =
            if middle == 0 { free } else { (free + middle).next_multiple_of(256) - middle };
        // A linker does not line arrays up, so a pointer that moves from one to its twin changes in both bytes.
        let is_its_twin =
            |other: &&Object| other.size == object.size && other.storage == Storage::Variable;
        if middle > align && asked.is_none() {
            start += align * self.objects.iter().filter(is_its_twin).count() as u64 % middle;
        }
        let ram = self.cells() as u64 + if object.storage == Storage::Variable { size } else { 0 };
        if ram > self.most_ram as u64 || start + size > self.end {
            return Err(format!(
                "With {} ({size} bytes), the data is past the limit of {} kB. A race shows at a small size too, so make it smaller",
                object.name,
                self.most_ram / 1024
            ));
        }
        self.regions.resize(start as usize, Region::Nothing);
        for address in start..start + size.max(u64::from(object.storage == Storage::Elsewhere)) {
            self.regions.push(match object.storage {
                Storage::Variable => Region::Cell(self.cells() as u32),
                Storage::Constant => Region::Constant(0),
                Storage::Elsewhere => Region::Elsewhere(self.objects.len() as u16),
            });
            self.addresses
                .extend((object.storage == Storage::Variable).then_some(self.base + address));
        }
        object.address = self.base + start;
        self.objects.push(object);
        Ok(self.base + start)
    }

    pub fn initialise(&mut self, address: u64, bytes: &[u8], image: &mut [u8]) {
        for (region, &byte) in self.regions[(address - self.base) as usize..].iter_mut().zip(bytes)
        {
            match region {
                Region::Cell(cell) => image[*cell as usize] = byte,
                _ => *region = Region::Constant(byte),
            }
        }
    }

    pub fn function_address(&self, number: usize) -> Result<u64, String> {
        ((number as u64) < FUNCTION_ROOM)
            .then_some(self.base + self.end + number as u64 * FUNCTION_STRIDE % FUNCTION_ROOM)
            .ok_or("It reaches too many functions".into())
    }

    pub fn function_at(&self, address: u64) -> usize {
        match address.wrapping_sub(self.base + self.end) {
            offset @ 0..FUNCTION_ROOM => {
                (offset * INVERSE_FUNCTION_STRIDE % FUNCTION_ROOM) as usize
            }
            _ => usize::MAX,
        }
    }

    /// Main's at depth 0, and then that of each handler that is under way.
    pub fn stack(&self, depth: usize) -> Range<u64> {
        let first = self.base + self.end + FUNCTION_ROOM;
        match depth.checked_sub(1) {
            None => first..first + MAINS_STACK,
            Some(earlier) => {
                let start = first + MAINS_STACK + earlier as u64 * HANDLERS_STACK;
                start..start + HANDLERS_STACK
            }
        }
    }

    pub fn is_in_a_stack(&self, address: u64) -> bool {
        address.wrapping_sub(self.stack(0).start) < STACK_ROOM
    }

    pub fn cell(&self, address: u64) -> Option<usize> {
        if let Region::Cell(cell) = self.region(address) { Some(cell as usize) } else { None }
    }

    /// The number of the object that holds an address.
    pub fn object_at(&self, address: u64) -> Option<usize> {
        let number =
            self.objects.partition_point(|object| object.address <= address).checked_sub(1)?;
        (address - self.objects[number].address < self.objects[number].size.max(1).into())
            .then_some(number)
    }

    /// Empty if it is no variable.
    pub fn cells_of(&self, object: usize) -> Range<usize> {
        let Object { address, size, .. } = self.objects[object];
        self.cell(address).map_or(0..0, |first| first..first + size as usize)
    }
}
