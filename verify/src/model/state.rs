use super::Memory;
use crate::run::{Thread, Value};
use ringside_scheduler::{Actor, Chip, Cpu, Tag};

/// Everything that can differ between two moments. `N` is what the harness keeps.
#[derive(Clone, Default)]
pub struct State<N> {
    pub world: World<N>,
    pub main: Thread,
    /// One for each handler that has started and not returned, the running one last.
    pub handlers: Vec<Thread>,
    /// The running handler is in a loop that it never leaves.
    pub is_stuck: bool,
}

/// What a running thread acts on.
#[derive(Clone, Default)]
pub struct World<N> {
    pub memory: Memory,
    pub chip: Chip,
    /// For each context that is under way, by its depth.
    pub forks: [Fork; Cpu::MOST_DEPTH + 1],
    pub splits: Vec<Split>,
    /// How many blocks `malloc` has given out.
    pub allocations: u8,
    pub notes: N,
}

/// The ways in which a context's next step can go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Fork {
    #[default]
    None,
    /// The parts of a wide access, in either order.
    HighFirst,
    /// A weak compare-exchange may fail.
    Exchange,
    /// A byte may just have reached the receiver.
    Arrival,
    Flush,
    /// On a value that is not known.
    Branch,
    /// It reads a value from outside, which may be any with only these bits.
    Input(u32),
}

impl Fork {
    /// Whether it comes between two accesses, so that no interrupt needs trying there.
    pub fn is_private(self) -> bool {
        matches!(self, Self::Branch | Self::Input(_))
    }
}

/// A wide access of which a context has made only some parts.
#[derive(Clone, Copy, Default)]
pub struct Split {
    pub depth: u8,
    /// Where in the code it is, as `Site::number` gives it.
    pub site: u32,
    pub first: usize,
    pub size: usize,
    /// The bytes that have been moved, as bits.
    pub made: u8,
    pub is_store: bool,
    pub is_high_first: bool,
    /// What has been loaded so far, or what is being stored.
    pub value: Value,
    /// What a store is replacing.
    pub previous: Value,
}

impl<N> State<N> {
    /// The running context's.
    pub fn fork(&self) -> Fork {
        self.world.forks[self.handlers.len()]
    }

    pub fn running(&self) -> Actor {
        self.world.chip.cpu.running()
    }

    pub fn running_thread(&self) -> &Thread {
        self.handlers.last().unwrap_or(&self.main)
    }

    pub fn retag(&mut self, new: impl Fn(Tag) -> Tag) {
        self.world.memory.retag(&new);
        for split in &mut self.world.splits {
            (split.value.tags, split.previous.tags) =
                (split.value.tags.map(&new), split.previous.tags.map(&new));
        }
        self.handlers.iter_mut().chain([&mut self.main]).for_each(|thread| thread.retag(&new));
    }

    /// Where each context is in its code.
    pub(super) fn write_places(&self, as_keyed: impl Fn(Tag) -> Tag, key: &mut Vec<u8>) {
        let World { forks, splits, allocations, .. } = &self.world;
        key.extend([(splits.len() as u8) << 1 | u8::from(self.is_stuck), *allocations]);
        for split in splits {
            key.extend([split.depth << 1 | u8::from(split.is_high_first), split.made]);
            let cells = split.value.cells(split.size).chain(split.previous.cells(split.size));
            key.extend(cells.flat_map(|cell| cell.with_tag(as_keyed(cell.tag())).0.to_le_bytes()));
        }
        for (thread, fork) in [&self.main].into_iter().chain(&self.handlers).zip(forks) {
            key.push((*fork != Fork::None).into());
            thread.write_key(&as_keyed, key);
        }
    }
}
