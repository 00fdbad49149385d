//! A program and its harness, as code that the scheduler can step.

use super::bus::wiring;
use super::{Bus, Event, Fork, Harness, Memory, Pace, Setting, Sharing, State, What, Widening};
use crate::program::{Layout, Program};
use crate::run::{Ended, Interpreter, Stop, Thread};
use ringside_scheduler::device::Action;
use ringside_scheduler::{self as scheduler, Actor, Chip, Choice, Code, Wiring};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// A call may be handed back this often while it loops, which is about a million turns.
pub const MOST_ROUNDS: usize = 3_000;

pub struct Machine<H> {
    pub program: Rc<Program>,
    pub setting: Setting,
    pub harness: H,
    pub interpreter: Interpreter,
    /// While it is `Some`, every event is added to it.
    pub log: Option<Vec<Event>>,
}

impl<H: Harness> Machine<H> {
    /// With the state at reset. Without `reduces`, every byte counts as shared.
    pub fn new(program: Rc<Program>, harness: H, reduces: bool) -> (Self, State<H::Notes>) {
        let setting = Setting {
            cpu: program.cpu,
            layout: program.layout.clone(),
            sharing: Sharing::new(program.image.len(), reduces),
            widening: Widening::default(),
            is_abstract: false,
            heap: Vec::new(),
            has_run: vec![false; program.functions.len()],
        };
        let mut state = State::default();
        state.world.memory = Memory::of_image(&program.image);
        (Self { program, setting, harness, interpreter: Interpreter::default(), log: None }, state)
    }

    pub fn layout(&self) -> &Layout {
        &self.setting.layout
    }

    pub fn wiring(&self) -> Wiring<'_> {
        wiring(&self.harness)
    }

    /// Adds an event that no line of code made.
    pub fn note(&mut self, what: What) {
        self.log
            .iter_mut()
            .for_each(|log| log.push(Event { what, location: None, is_visible: true }));
    }

    pub fn allows(&self, state: &State<H::Notes>, choice: Choice) -> bool {
        !state.is_stuck
            && state.world.chip.allows(self.wiring(), choice)
            && self.code_allows(state, choice)
    }

    fn code_allows(&self, state: &State<H::Notes>, choice: Choice) -> bool {
        let chip = &state.world.chip;
        let carries_on = chip.actor_of(choice) == state.running() && chip.starts(choice).is_none();
        match (choice, state.fork()) {
            (Choice::Main, _) if state.main.has_returned() => false,
            (Choice::Step(_) | Choice::Drain(_), _) => false,
            (Choice::OtherWay, fork) => {
                matches!(fork, Fork::HighFirst | Fork::Exchange | Fork::Arrival | Fork::Branch)
            }
            (Choice::Flush, fork) => fork == Fork::Flush,
            (Choice::Input(value), fork) => matches!(fork, Fork::Input(bits) if value & !bits == 0),
            (_, Fork::Input(_)) if carries_on => false,
            (_, fork) => carries_on || !fork.is_private() || !chip.may_go_on(self.wiring()),
        }
    }

    /// Adds the choices that between them reach every state, but for the values of an input.
    pub fn choices(&self, state: &State<H::Notes>, choices: &mut Vec<Choice>) {
        if !state.is_stuck {
            state.world.chip.choices(self.wiring(), choices);
            if state.fork() != Fork::None && state.world.chip.may_go_on(self.wiring()) {
                choices.extend([Choice::OtherWay, Choice::Flush]);
            }
            choices.retain(|&choice| self.code_allows(state, choice));
        }
    }

    /// Makes a choice that is allowed.
    pub fn make(&mut self, state: &mut State<H::Notes>, choice: Choice) -> Result<(), Stop> {
        self.make_at(state, choice, !matches!(choice, Choice::Burst { .. }))
    }

    /// Without `pauses`, a handler that the choice starts runs to its end.
    pub fn make_at(
        &mut self,
        state: &mut State<H::Notes>,
        choice: Choice,
        pauses: bool,
    ) -> Result<(), Stop> {
        let lines = self.harness.lines().clone();
        let wiring = Wiring { lines: &lines, ..self.wiring() };
        scheduler::make(&mut Stepping { machine: self, state, pauses }, wiring, choice)
    }

    pub fn key(&self, state: &State<H::Notes>, key: &mut Vec<u8>) {
        let numbering = self.harness.numbering(&state.world.notes);
        state.world.chip.write_key(self.wiring(), key);
        self.harness.write_key(&state.world.notes, key);
        state.write_places(|tag| numbering.of(tag), key);
        state.world.memory.write_key(&self.setting.sharing, numbering, key);
    }

    pub fn run_once(
        &mut self,
        thread: &mut Thread,
        state: &mut State<H::Notes>,
        pace: &mut Pace,
    ) -> Result<Ended, Stop> {
        let (harness, setting, log) = (&mut self.harness, &mut self.setting, self.log.as_mut());
        let mut bus = Bus { harness, setting, world: &mut state.world, pace: *pace, log };
        let ended = self.interpreter.run(&self.program, thread, &mut bus);
        *pace = bus.pace;
        ended
    }

    /// Runs a thread until it returns, pauses, or is seen to be in a loop that it never leaves.
    pub fn run_on(
        &mut self,
        thread: &mut Thread,
        state: &mut State<H::Notes>,
        mut pace: Pace,
    ) -> Result<Ended, Stop> {
        let mut seen = FxHashSet::default();
        for _ in 0..MOST_ROUNDS {
            let ended = self.run_once(thread, state, &mut pace)?;
            if ended != Ended::Looping {
                return Ok(ended);
            }
            let mut key = Vec::new();
            state.world.chip.write_key(self.wiring(), &mut key);
            thread.write_key(|tag| tag, &mut key);
            let cells =
                (0..self.layout().cells()).filter(|&cell| self.setting.sharing.is_in_state(cell));
            key.extend(cells.flat_map(|cell| state.world.memory.get(cell).0.to_le_bytes()));
            if !seen.insert(key) {
                return Ok(ended);
            }
        }
        let message = "A call is still running after the limit of about a million turns of a loop.";
        Err(Stop { location: thread.location(&self.program), ..Stop::refusal(message) })
    }

    /// Starts main at a function, and runs it up to its first visible access.
    pub fn start_main(&mut self, state: &mut State<H::Notes>, function: usize) -> Result<(), Stop> {
        self.setting.has_run[function] = true;
        state.main = Thread::calling(&self.program, function, 0, &[]);
        self.run_main(state, Pace { pauses: true, has_made: true, ..Pace::WHOLE })
    }

    fn run_main(&mut self, state: &mut State<H::Notes>, mut pace: Pace) -> Result<(), Stop> {
        let mut main = std::mem::take(&mut state.main);
        let ended = self.run_once(&mut main, state, &mut pace);
        state.main = main;
        ended.map(drop)
    }
}

/// A machine and a state as the scheduler sees them, while it makes one step.
struct Stepping<'a, H: Harness> {
    machine: &'a mut Machine<H>,
    state: &'a mut State<H::Notes>,
    pauses: bool,
}

impl<H: Harness> Code for Stepping<'_, H> {
    type Error = Stop;

    fn chip(&mut self) -> &mut Chip {
        &mut self.state.world.chip
    }

    fn begin(&mut self, handler: u8) -> Result<(), Stop> {
        // Of a burst, only the last firing is told.
        if !self.pauses && self.state.handlers.is_empty() {
            self.machine.log.iter_mut().for_each(Vec::clear);
        }
        let (function, arguments) = H::begins(self.machine, self.state, handler)?;
        self.machine.setting.has_run[function] = true;
        let depth = self.state.handlers.len() + 1;
        self.state.handlers.push(Thread::calling(
            &self.machine.program,
            function,
            depth,
            &arguments,
        ));
        Ok(())
    }

    fn step(&mut self, context: Actor, choice: Choice) -> Result<bool, Stop> {
        let Self { machine, state, pauses } = self;
        let depth = state.handlers.len();
        let answer = Some((std::mem::take(&mut state.world.forks[depth]), choice));
        let pace = Pace { depth, pauses: *pauses, answer, ..Pace::WHOLE };
        let Some(mut thread) = state.handlers.pop_if(|_| context != Actor::Main) else {
            return machine.run_main(state, pace).map(|()| false);
        };
        let ended = machine.run_on(&mut thread, state, pace);
        if ended == Ok(Ended::Returned) {
            return H::ends(machine, state).map(|()| true);
        }
        state.handlers.push(thread);
        state.is_stuck = ended? == Ended::Looping;
        Ok(false)
    }

    fn observe(&mut self, action: Action) -> Result<(), Stop> {
        H::observes(self.machine, self.state, action)
    }
}
