//! A schedule that the learner makes by hand, undoes, and plays.

use ringside_scheduler::Choice;
use ringside_stepper::Run;
use std::rc::Rc;
use yew::prelude::*;

/// A list of choices and a place in it.
pub trait Schedule: Clone + 'static {
    /// Makes a choice at the cursor, in place of any later ones. `false` if it cannot be made.
    fn choose(&mut self, choice: Choice) -> bool;
    fn seek(&mut self, position: usize);
    /// The cursor, and the number of choices.
    fn place(&self) -> (usize, usize);
    fn cleared(&self) -> Self;
}

impl Schedule for Run {
    fn choose(&mut self, choice: Choice) -> bool {
        Run::choose(self, choice).is_ok()
    }

    fn seek(&mut self, position: usize) {
        Run::seek(self, position);
    }

    fn place(&self) -> (usize, usize) {
        (self.cursor(), self.choices().len())
    }

    fn cleared(&self) -> Self {
        Run::new(*self.setup())
    }
}

#[derive(Clone)]
pub struct Session<S = Run> {
    pub run: Rc<S>,
    /// Counts the times that the run was replaced. The browser's Back undoes each.
    pub chapter: u32,
    /// Whether the latest step was the learner's own.
    pub is_by_hand: bool,
    /// The time between steps, while playing.
    pub step_ms: Option<u32>,
}

/// What the stage's own controls ask for.
#[derive(Clone, Copy)]
pub enum Command {
    Choose(Choice),
    Seek(usize),
    Move(isize),
    TogglePlay,
    Tick,
    Reset,
}

#[derive(Clone)]
pub enum Action<S = Run> {
    Do(Command),
    Replace(S),
    /// Replaces the run, and plays it from its cursor.
    Play(S),
}

impl<S: Schedule> Session<S> {
    pub fn new(run: S) -> Self {
        Self { run: run.into(), chapter: 0, is_by_hand: false, step_ms: None }
    }
}

impl<S: Schedule> Reducible for Session<S> {
    type Action = Action<S>;

    fn reduce(self: Rc<Self>, action: Action<S>) -> Rc<Self> {
        let mut run = S::clone(&self.run);
        let ((cursor, total), mut step_ms) = (run.place(), None);
        let is_by_hand = matches!(action, Action::Do(Command::Choose(_)));
        let is_replaced =
            matches!(action, Action::Do(Command::Reset) | Action::Replace(_) | Action::Play(_));
        match action {
            Action::Do(Command::Choose(choice)) if !run.choose(choice) => return self,
            Action::Do(Command::Choose(_)) => {}
            Action::Do(Command::Seek(position)) => run.seek(position),
            Action::Do(Command::Move(by)) => run.seek(cursor.saturating_add_signed(by)),
            Action::Do(Command::TogglePlay) if self.step_ms.is_some() => {}
            Action::Do(Command::TogglePlay) => {
                run.seek(if cursor == total { 0 } else { cursor });
                step_ms = Some(900);
            }
            Action::Do(Command::Tick) => {
                run.seek(cursor + 1);
                step_ms = self.step_ms;
            }
            Action::Do(Command::Reset) => run = run.cleared(),
            Action::Replace(other) => run = other,
            Action::Play(other) => {
                run = other;
                // A long schedule is mostly preparation, so it plays faster.
                let (cursor, total) = run.place();
                step_ms = Some((12_000 / (total - cursor).max(1) as u32).clamp(400, 1_800));
            }
        }
        let step_ms = step_ms.filter(|_| run.place().0 < run.place().1);
        Self {
            run: run.into(),
            chapter: self.chapter + u32::from(is_replaced),
            is_by_hand,
            step_ms,
        }
        .into()
    }
}
