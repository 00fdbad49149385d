//! Tries every schedule of any [`Model`], breadth first. The lessons and users' own code share it.

mod graph;
mod seen;

use crate::Choice;
use graph::Graph;
use seen::Seen;
use std::collections::VecDeque;

pub trait Model {
    type State: Clone;
    type Fault;

    /// Adds the choices that between them reach every state.
    fn choices(&self, state: &Self::State, choices: &mut Vec<Choice>);
    fn step(&mut self, state: &mut Self::State, choice: Choice) -> Result<Effect, Self::Fault>;
    /// Two states may get the same key only if every schedule does the same damage from both. Keys
    /// are compared whole, so no hash collision can hide a state.
    fn key(&self, state: &Self::State, key: &mut Vec<u8>);
    /// Whether the producer is at rest with an item still in the ring. A model that tells a
    /// stranded item by itself can leave this out.
    fn is_owing(&self, _: &Self::State) -> bool {
        false
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Effect {
    pub put_an_item: bool,
    pub took_an_item: bool,
    /// The step is the producer's, who is free never to make it.
    pub is_producers: bool,
    /// The search does not follow it. What lies there is unknown, so it is no hang either.
    pub is_past_bound: bool,
}

/// Each schedule is a shortest one to what it shows.
#[derive(Clone, Debug, PartialEq)]
pub enum Finding<F> {
    Safe,
    Fault(F, Vec<Choice>),
    /// If the producer stops here, an item never comes out.
    Stranded(Vec<Choice>),
    /// No schedule from here moves an item again.
    Hang(Vec<Choice>),
    /// The search met its limit, and proves nothing.
    CutOff,
}

/// It runs in slices, so that a page stays responsive and a terminal can show progress.
pub struct Search<M: Model> {
    pub model: M,
    limit: usize,
    seen: Seen,
    /// How each state was first reached. State 0 is the start.
    parents: Vec<(u32, Choice)>,
    /// Boxed, since a state is too large to move about.
    frontier: VecDeque<(u32, Box<M::State>)>,
    /// Leads to a step that moves an item.
    moving: Graph,
    /// Leads, with no help from the producer, to a step that takes an item.
    draining: Graph,
    owing: Vec<u32>,
    key: Vec<u8>,
}

impl<M: Model> Search<M> {
    pub fn new(model: M, start: M::State, limit: usize) -> Self {
        let mut search = Self {
            model,
            limit,
            seen: Seen::default(),
            parents: Vec::new(),
            frontier: VecDeque::new(),
            moving: Graph::default(),
            draining: Graph::default(),
            owing: Vec::new(),
            key: Vec::new(),
        };
        search.visit(Box::new(start), (0, Choice::Main));
        search
    }

    pub fn states(&self) -> usize {
        self.parents.len()
    }

    /// Expands up to `states` states. `None` means that there is more to do.
    pub fn advance(&mut self, states: usize) -> Option<Finding<M::Fault>> {
        let mut choices = Vec::new();
        for _ in 0..states {
            if self.states() > self.limit || self.seen.is_full() {
                return Some(self.stranded().map_or(Finding::CutOff, Finding::Stranded));
            }
            let Some((id, state)) = self.frontier.pop_front() else {
                let stranded = self.stranded().map(Finding::Stranded);
                return Some(
                    stranded.or_else(|| self.hang().map(Finding::Hang)).unwrap_or(Finding::Safe),
                );
            };
            choices.clear();
            self.model.choices(&state, &mut choices);
            for (next, &choice) in std::iter::repeat_n(state, choices.len()).zip(&choices) {
                if let Err(fault) = self.follow(id, next, choice) {
                    self.moving.mark(id);
                    self.draining.mark(id);
                    return Some(Finding::Fault(fault, [self.path_to(id), vec![choice]].concat()));
                }
            }
        }
        None
    }

    /// A state with no way on, among those explored so far.
    pub fn hang(&self) -> Option<Vec<Choice>> {
        let moves = self.moving.marked_or_leading_to_one(self.states(), self.unexplored());
        moves.iter().position(|moves| !moves).map(|id| self.path_to(id as u32))
    }

    pub fn stranded(&self) -> Option<Vec<Choice>> {
        self.owing.first()?;
        let drains = self.draining.marked_or_leading_to_one(self.states(), self.unexplored());
        self.owing.iter().find(|&&id| !drains[id as usize]).map(|&id| self.path_to(id))
    }

    fn unexplored(&self) -> impl Iterator<Item = u32> {
        self.frontier.iter().map(|entry| entry.0)
    }

    fn follow(
        &mut self,
        from: u32,
        mut state: Box<M::State>,
        choice: Choice,
    ) -> Result<(), M::Fault> {
        let effect = self.model.step(&mut state, choice)?;
        let to = (!effect.is_past_bound).then(|| self.visit(state, (from, choice)));
        self.moving.add(from, to.filter(|_| !effect.put_an_item && !effect.took_an_item));
        if !effect.is_producers && !self.owing.is_empty() {
            self.draining.add(from, to.filter(|_| !effect.took_an_item));
        }
        Ok(())
    }

    fn visit(&mut self, state: Box<M::State>, parent: (u32, Choice)) -> u32 {
        self.key.clear();
        self.model.key(&state, &mut self.key);
        let id = self.seen.number(&self.key);
        if id as usize == self.parents.len() {
            self.parents.push(parent);
            self.owing.extend(self.model.is_owing(&state).then_some(id));
            self.frontier.push_back((id, state));
        }
        id
    }

    fn path_to(&self, mut id: u32) -> Vec<Choice> {
        let mut schedule = Vec::new();
        while id != 0 {
            let (parent, choice) = self.parents[id as usize];
            schedule.push(choice);
            id = parent;
        }
        schedule.reverse();
        schedule
    }
}

/// Asks of one state whether it hangs, by searching forward until something moves.
pub fn is_stuck<M: Model>(model: &mut M, start: &M::State) -> bool {
    /// Code that counts for ever is given the benefit of the doubt.
    const MOST_STATES: usize = 20_000;
    let (mut seen, mut key, mut choices) = (Seen::default(), Vec::new(), Vec::new());
    let mut unexplored = VecDeque::from([start.clone()]);
    while let Some(state) = unexplored.pop_front() {
        choices.clear();
        model.choices(&state, &mut choices);
        for &choice in &choices {
            let mut next = state.clone();
            if !model
                .step(&mut next, choice)
                .is_ok_and(|effect| !effect.put_an_item && !effect.took_an_item)
            {
                return false;
            }
            key.clear();
            model.key(&next, &mut key);
            if seen.len() > MOST_STATES {
                return false;
            }
            if seen.len() == seen.number(&key) as usize {
                unexplored.push_back(next);
            }
        }
    }
    true
}
