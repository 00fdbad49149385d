use super::bus::Pass;
use super::store_buffer::StoreBuffer;
use super::{Access, Bus, Duty, Kind, Memory, Setup};
use ringside_core::pacing::{Pacer, Tick};
use ringside_scheduler::{Item, Tag, Taken};
use std::cell::RefCell;
use std::mem::take;

/// How an operation ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Accepted(Tag),
    Full,
    Took(Taken),
    Empty,
    Rebuffering,
    Counting,
    Underrun,
    /// There was no room, and the item has been thrown away.
    Dropped(Tag),
    /// It is in a waiting loop, and starts again from the top.
    Spinning,
    /// The interrupt fired while interrupts were off, and waits.
    Deferred,
    /// The transmitter has finished this item.
    Sent(Tag),
    /// It worked out this length.
    Measured(u8),
    /// It read this value from a counter.
    Read(u16),
    /// A function with no result has returned.
    Done,
}

fn call(duty: Duty, item: Tag, setup: &Setup, bus: &Bus, pacer: &mut Pacer) -> Outcome {
    let program = setup.program;
    let enqueue = || (program.enqueue)(bus, Item(item));
    let dequeue = || (program.dequeue)(bus);
    let offered = |is_in: bool| if is_in { Outcome::Accepted(item) } else { Outcome::Full };
    match duty {
        Duty::Produce if setup.paced => offered((program.offer)(bus, &enqueue)),
        Duty::Produce => offered(enqueue().is_ok()),
        Duty::Put(put) => offered(put(bus, Item(item)).is_ok()),
        Duty::Consume if setup.paced => match (program.tick)(pacer, bus, &dequeue) {
            Tick::Rebuffering => Outcome::Rebuffering,
            Tick::Counting => Outcome::Counting,
            Tick::Took(taken) => Outcome::Took(taken),
            Tick::Underrun => Outcome::Underrun,
        },
        Duty::Consume => dequeue().map_or(Outcome::Empty, Outcome::Took),
        Duty::Get(get) => get(bus).map_or(Outcome::Empty, Outcome::Took),
        Duty::Measure(measure) => Outcome::Measured(measure(bus)),
        Duty::Drain(work) | Duty::Clear(work) | Duty::Watch(work) => {
            work(bus);
            let pass = bus.0.borrow();
            let has_used =
                pass.done.iter().chain(&pass.ahead).any(|access| access.place.is_an_outlet());
            if duty.consumes() && !has_used { Outcome::Empty } else { Outcome::Done }
        }
        Duty::Count(count) => {
            count(bus);
            Outcome::Accepted(item)
        }
        Duty::Read(read) => Outcome::Read(read(bus)),
        Duty::Collect(collect) => Outcome::Read(collect(bus).into()),
        Duty::Rest => Outcome::Done,
    }
}

/// One context's place in its present operation.
#[derive(Clone, Debug, Default)]
pub struct Thread {
    /// Its accesses so far. Empty between operations.
    pub done: Vec<Access>,
    /// The accesses still to come, if no load brings a surprise.
    pub ahead: Vec<Access>,
    /// How it would then end, and the pacer that it would leave.
    pub ending: Option<(Outcome, Pacer)>,
    /// An index that main loaded once and keeps while it retries.
    pub kept: Option<Access>,
}

/// What a thread acts on.
pub(super) struct World<'a> {
    pub setup: &'a Setup,
    pub memory: &'a mut Memory,
    pub buffer: Option<&'a mut StoreBuffer>,
    pub pacer: &'a mut Pacer,
}

impl Thread {
    pub(super) const IDLE: Self =
        Self { done: Vec::new(), ahead: Vec::new(), ending: None, kept: None };

    pub fn is_idle(&self) -> bool {
        self.done.is_empty()
    }

    /// Makes up to `budget` accesses, and gives the outcome too if that ends the operation.
    pub(super) fn advance(
        &mut self,
        duty: Duty,
        item: Tag,
        world: World<'_>,
        budget: usize,
    ) -> (Vec<Access>, Option<Outcome>) {
        let World { setup, memory, mut buffer, pacer } = world;
        let before = self.done.len();
        self.ahead.clear();
        let bus = Bus(RefCell::new(Pass {
            memory: take(memory),
            buffer: buffer.as_deref_mut().map(take),
            register: self.kept.map(|load| load.value),
            done: take(&mut self.done),
            ahead: take(&mut self.ahead),
            limit: before.saturating_add(budget),
            position: 0,
            spins: false,
        }));
        let mut pacer_after = *pacer;
        let outcome = call(duty, item, setup, &bus, &mut pacer_after);
        let mut pass = bus.0.into_inner();
        let outcome = if pass.spins { Outcome::Spinning } else { outcome };
        *memory = pass.memory;
        if let Some((buffer, stores)) = buffer.zip(pass.buffer) {
            *buffer = stores;
        }
        if !pass.ahead.is_empty() {
            let made = pass.done[before..].to_vec();
            (self.done, self.ahead) = (pass.done, pass.ahead);
            self.ending = Some((outcome, pacer_after));
            return (made, None);
        }
        *pacer = pacer_after;
        let retries = matches!(outcome, Outcome::Full | Outcome::Empty);
        let loaded_once = pass.done.iter().find(|access| access.kind == Kind::LoadOnce);
        *self = Self {
            kept: self.kept.or(loaded_once.copied()).filter(|_| retries),
            ..Self::default()
        };
        pass.done.drain(..before);
        (pass.done, Some(outcome))
    }
}
