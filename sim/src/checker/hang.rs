//! A state hangs if no schedule from it ever moves an item again.

use super::key::Key;
use crate::stepper::Machine;
use rustc_hash::FxHashSet;

/// Asks it of one state, by searching forward until something moves.
pub(crate) fn is_stuck(machine: &Machine) -> bool {
    let mut key = Key::default();
    let mut seen = FxHashSet::<Box<[u8]>>::default();
    let mut unexplored = vec![machine.clone()];
    while let Some(state) = unexplored.pop() {
        for choice in state.choices() {
            let mut next = state.clone();
            if next.step(choice).is_some_and(|step| step.is_progress()) || next.fault.is_some() {
                return false;
            }
            if seen.insert(key.of(&next).into()) {
                unexplored.push(next);
            }
        }
    }
    true
}

/// Asks it of all states at once, by spreading life backward along the steps that move nothing.
#[derive(Default)]
pub(super) struct Graph {
    /// As (to, from).
    idle_steps: Vec<(u32, u32)>,
    alive: Vec<u32>,
}

impl Graph {
    pub fn add_idle_step(&mut self, from: u32, to: u32) {
        self.idle_steps.push((to, from));
    }

    pub fn mark_alive(&mut self, state: u32) {
        self.alive.push(state);
    }

    /// States are numbered breadth first, so the first is also the nearest.
    pub fn first_stuck(&mut self, states: usize) -> Option<u32> {
        const END: u32 = u32::MAX;
        // Chains the steps into each state: `first_into` starts a chain, and each step's `to`
        // field is reused as the link to the next.
        let mut first_into = vec![END; states];
        for (position, (to, _)) in (0..).zip(&mut self.idle_steps) {
            *to = std::mem::replace(&mut first_into[*to as usize], position);
        }
        let mut is_alive = vec![false; states];
        while let Some(state) = self.alive.pop() {
            if !std::mem::replace(&mut is_alive[state as usize], true) {
                let mut link = first_into[state as usize];
                while let Some(&(next, from)) = self.idle_steps.get(link as usize) {
                    self.alive.push(from);
                    link = next;
                }
            }
        }
        is_alive.iter().position(|alive| !alive).map(|state| state as u32)
    }
}
