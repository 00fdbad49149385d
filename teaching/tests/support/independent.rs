//! The ring as a state machine for stateright. It shares no code with core or the stepper.

use stateright::{Checker, Model, Property};

#[derive(Clone, Copy, PartialEq)]
pub enum Design {
    Good,
    PublishEarly,
    SharedCount,
}

#[derive(Clone, Copy, PartialEq)]
enum Instruction {
    Test,
    Byte(usize),
    Move,
    LoadCount,
    StoreCount,
}

pub struct Ring {
    pub design: Design,
    pub slots: usize,
    pub main_produces: bool,
}

/// A byte holds its item's place in line, from 1, or 0 once it is of no use.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct State {
    bytes: Vec<u8>,
    head: usize,
    tail: usize,
    count: u8,
    in_line: u8,
    main: Registers,
    broken: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Registers {
    pc: usize,
    slot: usize,
    count: u8,
}

impl Ring {
    fn code(&self, produces: bool) -> &'static [Instruction] {
        use Instruction::*;
        match self.design {
            Design::SharedCount => &[Test, Byte(0), Byte(1), Byte(2), Move, LoadCount, StoreCount],
            Design::PublishEarly if produces => &[Test, Move, Byte(0), Byte(1), Byte(2)],
            _ => &[Test, Byte(0), Byte(1), Byte(2), Move],
        }
    }

    fn execute(&self, state: &mut State, mut own: Registers, produces: bool) -> Registers {
        let code = self.code(produces);
        let counted = self.design == Design::SharedCount;
        let length = (state.tail + self.slots - state.head) % self.slots;
        let length = if counted { state.count.into() } else { length };
        match (code[own.pc], produces) {
            (Instruction::Test, true) if length == self.slots - usize::from(!counted) => {
                return own;
            }
            (Instruction::Test, false) if length == 0 => {
                state.broken |= state.in_line > 0 && state.main.pc == 0;
                return own;
            }
            (Instruction::Test, _) => own.slot = if produces { state.tail } else { state.head },
            (Instruction::Byte(n), true) => state.bytes[own.slot * 3 + n] = state.in_line + 1,
            (Instruction::Byte(n), false) => state.broken |= state.bytes[own.slot * 3 + n] != 1,
            (Instruction::Move, true) => state.tail = (own.slot + 1) % self.slots,
            (Instruction::Move, false) => state.head = (own.slot + 1) % self.slots,
            (Instruction::LoadCount, _) => own.count = state.count,
            (Instruction::StoreCount, true) => state.count = own.count.wrapping_add(1),
            (Instruction::StoreCount, false) => state.count = own.count.wrapping_sub(1),
        }
        if own.pc + 1 < code.len() {
            return Registers { pc: own.pc + 1, ..own };
        }
        if produces {
            state.in_line += 1;
        } else {
            state.in_line = state.in_line.saturating_sub(1);
            state.bytes.iter_mut().for_each(|byte| *byte = byte.saturating_sub(1));
        }
        Registers::default()
    }

    /// Whether it is safe, and how many states that took.
    pub fn check(self) -> (bool, usize) {
        let checker = self.checker().spawn_bfs().join();
        (checker.discoveries().is_empty(), checker.unique_state_count())
    }
}

impl Model for Ring {
    type State = State;
    /// Whether the interrupt fires.
    type Action = bool;

    fn init_states(&self) -> Vec<State> {
        vec![State { bytes: vec![0; self.slots * 3], ..State::default() }]
    }

    fn actions(&self, _: &State, actions: &mut Vec<bool>) {
        actions.extend([false, true]);
    }

    fn next_state(&self, state: &State, interrupt: bool) -> Option<State> {
        let mut next = state.clone();
        if !interrupt {
            next.main = self.execute(&mut next, state.main, self.main_produces);
            return Some(next);
        }
        let mut isr = Registers::default();
        loop {
            isr = self.execute(&mut next, isr, !self.main_produces);
            if isr.pc == 0 {
                return Some(next);
            }
        }
    }

    fn properties(&self) -> Vec<Property<Self>> {
        vec![Property::always("whole, once and in order", |_, state: &State| !state.broken)]
    }
}
