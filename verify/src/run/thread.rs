use super::{Cause, Cell, Value};
use crate::program::{Function, Location, Program};
use ringside_scheduler::Tag;
use smallvec::{SmallVec, smallvec};

/// One context's place in its code, between two steps. It holds only the registers that are still live.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Thread {
    pub(super) frames: SmallVec<[Frame; 4]>,
    pub(super) live: Vec<Value>,
    /// The local variables whose address is taken.
    pub(super) stack: Vec<Cell>,
    /// Where each of those starts.
    pub(super) locals: SmallVec<[u16; 8]>,
    /// 0 for main, and one more for each handler that is under way.
    pub(super) depth: u8,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Frame {
    pub function: u16,
    pub at: u16,
    /// How high the stack stood when it was called.
    pub stack: u16,
}

/// A thread's local variables, for a function with no body that is handed one's address.
pub struct Locals<'a> {
    pub(super) start: u64,
    pub(super) cells: &'a mut [Cell],
    pub(super) starts: &'a [u16],
}

impl Locals<'_> {
    /// From the address to the end of the variable that it is in.
    pub fn rest_of(&mut self, address: u64) -> Option<&mut [Cell]> {
        let offset = usize::try_from(address.checked_sub(self.start)?).ok()?;
        let end = self.starts.iter().map(|&start| usize::from(start)).find(|&start| start > offset);
        let end = end.unwrap_or(self.cells.len());
        self.cells.get_mut(offset..end)
    }
}

impl Thread {
    /// At the start of a function. Arguments that are not given are 0.
    pub fn calling(program: &Program, function: usize, depth: usize, arguments: &[Value]) -> Self {
        let live = program.functions[function].live[0].iter();
        Self {
            frames: smallvec![Frame { function: function as u16, at: 0, stack: 0 }],
            live: live
                .map(|&register| arguments.get(register as usize).copied().unwrap_or_default())
                .collect(),
            depth: depth as u8,
            ..Self::default()
        }
    }

    pub fn has_returned(&self) -> bool {
        self.frames.is_empty()
    }

    pub fn site<'a>(&'a self, program: &'a Program) -> Site<'a> {
        Site { program, frames: &self.frames }
    }

    pub fn location(&self, program: &Program) -> Option<Location> {
        self.site(program).location()
    }

    pub(super) fn drop_locals_from(&mut self, height: usize) {
        self.stack.truncate(height);
        self.locals.retain(|start| usize::from(*start) < height);
    }

    pub fn retag(&mut self, new: impl Fn(Tag) -> Tag) {
        for value in self.live.iter_mut().filter(|value| value.has_tags()) {
            value.tags = value.tags.map(&new);
        }
        self.stack.iter_mut().for_each(|cell| *cell = cell.with_tag(new(cell.tag())));
    }

    /// `as_keyed` says how much of a tag matters.
    pub fn write_key(&self, as_keyed: impl Fn(Tag) -> Tag, key: &mut Vec<u8>) {
        let mut number = |value: u64| write_number(value, key);
        number(self.frames.len() as u64);
        for frame in &self.frames {
            number(u64::from(frame.function) << 16 | u64::from(frame.at));
        }
        for value in &self.live {
            let tags = if value.has_tags() { value.tags.map(&as_keyed) } else { value.tags };
            let tagged = tags.iter().rposition(|&tag| tag != Tag::NONE).map_or(0, |last| last + 1);
            number(value.bits);
            number((tagged as u64) << 1 | u64::from(value.unknown != 0));
            tags[..tagged].iter().for_each(|tag| number(tag.0.into()));
            if value.unknown != 0 {
                number(value.unknown);
            }
        }
        number(self.stack.len() as u64);
        for run in self.stack.chunk_by(|a, b| a == b) {
            number(
                u64::from(run[0].with_tag(as_keyed(run[0].tag())).0) << 12 | (run.len() as u64 - 1),
            );
        }
    }
}

/// Seven bits to a byte, so that a small number is short.
pub fn write_number(mut value: u64, key: &mut Vec<u8>) {
    while value >= 0x80 {
        key.push(value as u8 | 0x80);
        value >>= 7;
    }
    key.push(value as u8);
}

/// Where a thread is. Finding its line takes time, so it is found only when wanted.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub program: &'a Program,
    pub(super) frames: &'a [Frame],
}

impl<'a> Site<'a> {
    /// The function that is running, and the number of its op.
    pub fn innermost(self) -> (&'a Function, usize) {
        let frame = self.frames[self.frames.len() - 1];
        (&self.program.functions[usize::from(frame.function)], frame.at.into())
    }

    /// The innermost line of the user's own.
    pub fn location(self) -> Option<Location> {
        let (function, at) = self.users_op()?;
        self.program.functions[function].locations[at].clone()
    }

    /// The same as one number.
    pub fn number(self) -> u32 {
        self.users_op().map_or(0, |(function, at)| (function << 16 | at) as u32)
    }

    fn users_op(self) -> Option<(usize, usize)> {
        let depth = self.frames.len();
        self.frames.iter().enumerate().rev().find_map(|(level, frame)| {
            // A caller has already moved past its call.
            let at = usize::from(frame.at).saturating_sub(usize::from(level + 1 < depth));
            let function = usize::from(frame.function);
            self.program.functions[function].locations.get(at)?.as_ref().map(|_| (function, at))
        })
    }

    /// Whether the function is under way, at one of these ops or in a call that one of them made.
    pub fn is_among(self, function: usize, ops: &std::ops::Range<usize>) -> bool {
        let depth = self.frames.len();
        self.frames.iter().enumerate().any(|(level, frame)| {
            let at = usize::from(frame.at).saturating_sub(usize::from(level + 1 < depth));
            usize::from(frame.function) == function && ops.contains(&at)
        })
    }

    /// Whether a call of this function is under way.
    pub fn is_within(self, name: &str) -> bool {
        self.frames
            .iter()
            .any(|frame| self.program.functions[usize::from(frame.function)].name == name)
    }

    /// Whether the op itself is one of the user's, and not part of a function of Ringside's.
    pub fn is_in_users_code(self) -> bool {
        self.frames
            .last()
            .is_some_and(|frame| self.program.functions[usize::from(frame.function)].is_users)
    }
}

pub(super) fn allocate(
    program: &Program,
    thread: &mut Thread,
    size: u64,
    fresh: Cell,
) -> Result<u64, Cause> {
    let stack = program.layout.stack(thread.depth.into());
    let start =
        (thread.stack.len() as u64).next_multiple_of(if size >= 4 { 4 } else { size.clamp(1, 2) });
    let room = stack.end - stack.start;
    if start.saturating_add(size) > room {
        return Err(Cause::Refused(format!(
            "Its local variables take more than the limit of {room} bytes."
        )));
    }
    thread.stack.resize((start + size) as usize, fresh);
    thread.locals.push(start as u16);
    Ok(stack.start + start)
}

pub(super) fn release(program: &Program, thread: &mut Thread, top: Value) {
    let height = top.bits.checked_sub(program.layout.stack(thread.depth.into()).start);
    if let Some(height) = height.filter(|_| top.unknown == 0) {
        thread.drop_locals_from(height as usize);
    }
}

/// Each one's place among the registers of all the frames.
pub(super) fn live_registers<'a>(
    program: &'a Program,
    frames: &'a [Frame],
) -> impl Iterator<Item = usize> + 'a {
    let mut next_base = 0;
    frames.iter().flat_map(move |frame| {
        let (function, base) = (&program.functions[usize::from(frame.function)], next_base);
        next_base += function.registers;
        function.live[usize::from(frame.at)].iter().map(move |&register| base + register as usize)
    })
}
