use super::store_buffer::StoreBuffer;
use super::thread::World;
use super::{Access, Duty, Hardware, Lapping, Memory, Outcome, Place, Setup, Subject, Thread};
use ringside_core::pacing::Pacer;
use ringside_scheduler::device::{Action, Dma};
use ringside_scheduler::{
    self as scheduler, Actor, Chip, Choice, Code, Fault, Ledger, Promise, Tag, Taken,
};
use std::convert::Infallible;

/// What one choice did.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub actor: Actor,
    /// The context that was running, if the step started a handler.
    pub interrupted: Option<Actor>,
    pub accesses: Vec<Access>,
    /// Present if the step ended an operation.
    pub outcome: Option<Outcome>,
}

/// The whole state between two steps.
#[derive(Clone, Debug)]
pub struct Machine {
    pub setup: Setup,
    pub memory: Memory,
    pub pacer: Pacer,
    pub main: Thread,
    /// One for each handler that has started and not returned, the running one last.
    pub handlers: Vec<Thread>,
    pub ledger: Ledger,
    pub fault: Option<Fault>,
    /// Main is inside the cast's other call.
    pub(crate) makes_other_call: bool,
    /// Since main began its call: the lengths that the ring has had, as bits, or else the first value of `ticks`.
    pub(crate) witnessed: u16,
    buffer: StoreBuffer,
}

impl Step {
    /// The item that it handed to the transmitter.
    pub fn transmitted(&self) -> Option<Tag> {
        self.accesses.iter().find(|access| access.place == Place::UDR).map(|store| Tag(store.value))
    }

    /// What came out of the ring in it. An item for a register has come out once it is written there.
    pub fn delivered(&self, hardware: Hardware) -> impl Iterator<Item = Taken> {
        let written = self.accesses.iter().filter(|access| access.place.is_an_outlet());
        let returned = match self.outcome {
            Some(Outcome::Took(taken)) if hardware != Hardware::Transmitter => Some(taken),
            _ => None,
        };
        written.map(|store| Tag(store.value).into()).chain(returned)
    }
}

impl Machine {
    pub fn new(setup: Setup) -> Self {
        let start = setup.start;
        let mut machine = Self {
            setup: Setup { paced: false, ..setup },
            memory: setup.memory_at_reset(),
            pacer: start.pacer,
            main: Thread::default(),
            handlers: Vec::new(),
            ledger: Ledger::default(),
            fault: None,
            makes_other_call: false,
            witnessed: 0,
            buffer: StoreBuffer::default(),
        };
        for item in 0..start.passed + start.waiting {
            let duties = [Duty::Produce, Duty::Consume];
            for duty in duties.into_iter().take(if item < start.passed { 2 } else { 1 }) {
                let step = machine.advance(Actor::Main, duty, usize::MAX, false);
                machine.judge(&step, duty, machine.pacer.consume_every);
            }
        }
        machine.memory.write(Place::ENABLED, start.enabled.into());
        machine.memory.write(Place::MODIFIER, start.modifier.into());
        machine.memory.write(Place::TICKS[0], start.ticks.into());
        for &(place, value) in setup.cast().subject.iter().flat_map(|subject| subject.bytes) {
            machine.memory.write(place, value.into());
        }
        Self { setup, ..machine }
    }

    pub fn chip(&self) -> &Chip {
        &self.memory.chip
    }

    /// A context's place in its operation. For a handler inside itself, the inner one's.
    pub fn thread(&self, actor: Actor) -> &Thread {
        static IDLE: Thread = Thread::IDLE;
        let depth = self.chip().cpu.active().iter().rposition(|&own| Actor::Handler(own) == actor);
        match depth {
            _ if actor == Actor::Main => &self.main,
            Some(depth) => &self.handlers[depth],
            None => &IDLE,
        }
    }

    pub fn threads(&self) -> impl Iterator<Item = &Thread> {
        [&self.main].into_iter().chain(&self.handlers)
    }

    /// Main's stores that the other CPU cannot see yet, oldest first.
    pub fn buffered(&self) -> &[Access] {
        &self.buffer.0
    }

    /// How many items the shared variables claim that there are.
    pub fn length(&self) -> u16 {
        self.setup.program.layout.length(&self.memory)
    }

    /// Whether main is running with interrupts off.
    pub fn is_masked(&self) -> bool {
        self.chip().cpu.is_masked && self.handlers.is_empty()
    }

    /// Whether an ISR has started and not returned, or has fired and is about to start.
    pub fn holds_main_up(&self) -> bool {
        !self.handlers.is_empty() || self.chip().cpu.is_pending(0) && !self.is_masked()
    }

    /// Whether an interrupt is the next thing that the CPU does.
    pub fn interrupt_is_due(&self) -> bool {
        !self.chip().may_go_on(self.setup.cast().wiring())
    }

    pub fn allows(&self, choice: Choice) -> bool {
        self.fault.is_none()
            && self.chip().allows(self.setup.cast().wiring(), choice)
            && self.code_allows(choice)
    }

    fn code_allows(&self, choice: Choice) -> bool {
        let cast = self.setup.cast();
        let is_switched_off = |subject: &Subject| {
            subject.bytes.iter().any(|byte| byte.0 == Place::EIMSK)
                && !self.memory.is_set(Place::EIMSK)
        };
        match choice {
            Choice::Main if self.memory.is_set(Place::SLEEP) => false,
            Choice::Run(_) | Choice::Step(_) if cast.subject.is_some_and(is_switched_off) => false,
            Choice::Main => !self.buffer.is_full() && !matches!(cast.parts[0].duty, Duty::Rest),
            Choice::Drain(position) => self.buffer.can_drain(position.into()),
            Choice::Flush => {
                cast.other_call.is_some() && self.main.is_idle() && self.handlers.is_empty()
            }
            Choice::OtherWay | Choice::Input(_) | Choice::Burst { .. } => false,
            _ => true,
        }
    }

    /// Adds the choices that between them reach every state.
    pub fn add_choices(&self, choices: &mut Vec<Choice>) {
        if self.fault.is_none() {
            self.chip().choices(self.setup.cast().wiring(), choices);
            choices.extend((0..self.buffer.0.len() as u8).map(Choice::Drain));
            choices.extend(
                self.setup.cast().other_call.map(|_| Choice::Flush).filter(|&own| self.allows(own)),
            );
            choices.retain(|&choice| self.code_allows(choice));
        }
    }

    pub fn choices(&self) -> impl Iterator<Item = Choice> + use<> {
        let mut choices = Vec::new();
        self.add_choices(&mut choices);
        choices.into_iter()
    }

    /// `None`, and no change, if the choice is not allowed now.
    pub fn step(&mut self, choice: Choice) -> Option<Step> {
        self.allows(choice).then(|| self.make(choice))
    }

    /// Makes a choice that is allowed.
    pub(crate) fn make(&mut self, choice: Choice) -> Step {
        let (actor, interval) = (self.chip().actor_of(choice), self.pacer.consume_every);
        let mut step = Step {
            actor,
            interrupted: None,
            accesses: Vec::new(),
            outcome: Some(Outcome::Deferred),
        };
        if let Choice::Drain(position) = choice {
            let store = self.buffer.0.remove(position.into());
            self.memory.write(store.place, store.value);
            return Step { accesses: vec![store], outcome: None, ..step };
        }
        self.makes_other_call |= choice == Choice::Flush;
        let (wiring, duty) = (self.setup.cast().wiring(), self.duty(actor));
        let Ok(()) =
            scheduler::make(&mut Stepping { machine: self, step: &mut step }, wiring, choice);
        self.makes_other_call &= !self.main.is_idle();
        self.judge(&step, duty, interval);
        if self.setup.cast().dma == Some(Lapping::AssumedNever) {
            self.memory.chip.devices.dma.is_held =
                self.ledger.owed_count() >= self.setup.capacity().into();
        }
        step
    }

    pub fn duty(&self, actor: Actor) -> Duty {
        let cast = self.setup.cast();
        let other =
            cast.other_call.as_ref().filter(|_| actor == Actor::Main && self.makes_other_call);
        other.or(cast.part(actor)).map_or(Duty::Rest, |part| part.duty)
    }

    pub fn produces(&self, actor: Actor) -> bool {
        self.duty(actor).produces()
    }

    /// A second producer has a stream of its own, and so has a handler that is inside itself.
    pub fn stream(&self, actor: Actor) -> usize {
        let copies = self.chip().cpu.active().iter().filter(|&&own| Actor::Handler(own) == actor);
        usize::from(
            actor != self.setup.cast().producer() && actor != Actor::Main || copies.count() > 1,
        )
    }

    fn advance(&mut self, actor: Actor, duty: Duty, budget: usize, buffers: bool) -> Step {
        let item = self.ledger.offered(self.stream(actor));
        let world = World {
            setup: &self.setup,
            memory: &mut self.memory,
            buffer: buffers.then_some(&mut self.buffer),
            pacer: &mut self.pacer,
        };
        let thread =
            self.handlers.last_mut().filter(|_| actor != Actor::Main).unwrap_or(&mut self.main);
        let (accesses, mut outcome) = thread.advance(duty, item, world, budget);
        if outcome == Some(Outcome::Full) && self.setup.program.promise == Promise::ItemsThatFit {
            outcome = Some(Outcome::Dropped(item));
        }
        Step { actor, interrupted: None, accesses, outcome }
    }
}

/// A machine as the scheduler sees it, while it makes one step.
struct Stepping<'a> {
    machine: &'a mut Machine,
    step: &'a mut Step,
}

impl Code for Stepping<'_> {
    type Error = Infallible;

    fn chip(&mut self) -> &mut Chip {
        &mut self.machine.memory.chip
    }

    fn begin(&mut self, _: u8) -> Result<(), Infallible> {
        self.step.interrupted = self.machine.chip().cpu.stack().into_iter().rev().nth(1);
        self.machine.handlers.push(Thread::default());
        self.machine.memory.write(Place::SLEEP, 0);
        // Every lesson's receive ISR reads its byte first.
        self.chip().devices.receiver.has_byte = false;
        Ok(())
    }

    fn step(&mut self, context: Actor, choice: Choice) -> Result<bool, Infallible> {
        let machine = &mut *self.machine;
        let budget =
            if matches!(choice, Choice::Run(_) | Choice::Reenter(_)) { usize::MAX } else { 1 };
        let buffers = context == Actor::Main && machine.setup.hardware == Hardware::TwoCores;
        let step = machine.advance(context, machine.duty(context), budget, buffers);
        *self.step = Step { interrupted: self.step.interrupted, ..step };
        // The load and the store of `|=` count as the one instruction that main is owed after an ISR.
        if self.step.accesses.last().is_some_and(Access::begins_an_update) {
            machine.memory.chip.prolong_step(machine.setup.cast().wiring());
        }
        let returns = context != Actor::Main
            && self.step.outcome.is_some_and(|outcome| outcome != Outcome::Spinning);
        if returns {
            machine.handlers.pop();
        }
        Ok(returns)
    }

    fn observe(&mut self, action: Action) -> Result<(), Infallible> {
        let Machine { memory, ledger, .. } = &mut *self.machine;
        self.step.outcome = Some(match action {
            Action::Sent(item) => Outcome::Sent(item),
            Action::Writes(slot) => {
                let Dma { position, .. } = memory.chip.devices.dma;
                memory.slots.set(slot, ledger.offered(0).into());
                // The picture draws the hardware's place as it draws any producer's.
                memory.tail = position;
                Outcome::Accepted(ledger.offered(0))
            }
        });
        Ok(())
    }
}
