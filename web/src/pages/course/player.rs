use ringside_scene::Scene;
use ringside_scheduler::Actor;
use ringside_stepper::Run;
use ringside_teaching::course::{Extra, Position, Prediction, Press, Reveal};
use std::rc::Rc;

/// The learner's place in the course. A press that makes several steps is shown one at a time.
#[derive(Clone)]
pub struct Player {
    pub position: Position,
    pub answer: Option<Prediction>,
    pub shows_more: bool,
    /// The interrupt has been fired in every gap, in the beat that offers that.
    pub has_swept: bool,
    /// How many of the run's last steps have not been shown yet.
    unshown: usize,
}

#[derive(Clone)]
pub enum Action {
    Press(Press),
    /// Whichever is allowed. Keys can come faster than the page is drawn, so it is decided here.
    PressOneOf(&'static [Press]),
    Forward,
    Back,
    Chapter(u8),
    Rewind(usize),
    /// Puts the interrupt after this many of main's steps.
    Gap(usize),
    Scrub(usize),
    Answer(Prediction),
    Sweep,
    Tick,
    ToggleMore,
}

impl Player {
    pub fn new(position: Position) -> Self {
        Self { position, answer: None, shows_more: false, has_swept: false, unshown: 0 }
    }

    pub fn shown_run(&self) -> Run {
        let mut run = self.position.run().clone();
        run.seek(run.cursor() - self.unshown);
        run
    }

    pub fn is_done(&self) -> bool {
        self.position.is_done() && self.unshown == 0 && !self.awaits_sweep()
    }

    fn awaits_sweep(&self) -> bool {
        matches!(self.position.beat().extra, Extra::Sweep) && !self.has_swept
    }

    fn swept(&self) -> Self {
        Self { has_swept: true, ..self.clone() }
    }

    /// While a question is open, the caption would give its answer away.
    pub fn keep_the_answer_back(&self, scene: &mut Scene) {
        if self.answer.is_none() && self.position.question().is_some_and(|question| question.1) {
            scene.sentence = "Look at the picture, and make your prediction.".into();
        }
    }

    /// An interrupt that has been waiting gets a longer pause, so that it is seen to come after.
    pub fn step_ms(&self) -> Option<u32> {
        let run = self.position.run();
        let next = run.steps().get(run.cursor() - self.unshown)?;
        Some(if next.actor != Actor::Main { 1_200 } else { 350 })
    }
}

impl yew::Reducible for Player {
    type Action = Action;

    fn reduce(self: Rc<Self>, action: Action) -> Rc<Self> {
        let Self { position, answer, unshown, .. } = &*self;
        let is_a_jump = matches!(action, Action::Gap(_) | Action::Scrub(_));
        let next = match action {
            // The conclusion has not been shown yet.
            Action::Forward if position.is_done() && *unshown > 0 => Some(position.clone()),
            Action::Forward if self.awaits_sweep() => return self.swept().into(),
            Action::Sweep => return self.swept().into(),
            Action::Tick => {
                return Self { unshown: unshown.saturating_sub(1), ..Self::clone(&self) }.into();
            }
            Action::Answer(own) => {
                return Self { answer: answer.or(Some(own)), unshown: 0, ..Self::clone(&self) }
                    .into();
            }
            Action::ToggleMore => {
                return Self { shows_more: !self.shows_more, ..Self::clone(&self) }.into();
            }
            Action::Press(press) => position.after(press),
            Action::PressOneOf(presses) => presses.iter().find_map(|&press| position.after(press)),
            Action::Forward => position.forward(),
            Action::Back => position.back(),
            Action::Chapter(chapter) => Position::of_chapter(chapter),
            Action::Rewind(cursor) => Some(position.rewound_to(cursor)),
            Action::Gap(gap) => position.with_gap(gap),
            Action::Scrub(presses) => Some(position.scrubbed_to(presses)),
        };
        let Some(next) = next else { return self };
        let is_same_beat = next.beat() == position.beat();
        let made = next.run().cursor().saturating_sub(position.run().cursor());
        let shows_steps = is_same_beat && !is_a_jump && next.beat().reveal >= Reveal::Code;
        let unshown = if shows_steps { made.saturating_sub(1) } else { 0 };
        Self {
            answer: answer.filter(|_| is_same_beat && next.question().is_some()),
            position: next,
            unshown,
            shows_more: self.shows_more,
            has_swept: self.has_swept && is_same_beat,
        }
        .into()
    }
}
