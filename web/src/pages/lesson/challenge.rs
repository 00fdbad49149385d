//! The game: break the ring by hand, or say that it cannot be done.

use super::position;
use crate::browser;
use crate::stage::Action;
use crate::state::route::Page;
use crate::widgets::{Scroller, block, button, link, status, switch, text, when};
use crate::words::prose::{of_lesson, section};
use ringside_scheduler::Choice;
use ringside_stepper::checker::Verdict;
use ringside_stepper::{Run, Setup, Side};
use ringside_teaching::lessons::{ALL, Lesson};
use std::rc::Rc;
use yew::prelude::*;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Attempt {
    hints: usize,
    said_safe: bool,
    pub asked_to_see: bool,
    broke_it: bool,
}

impl Attempt {
    pub fn is_over(self) -> bool {
        self.said_safe || self.broke_it || self.asked_to_see
    }
}

#[derive(Clone, Copy)]
pub enum Move {
    Hint,
    SaidSafe,
    AskedToSee,
    Broke,
}

/// One for each side that may produce.
#[derive(Default)]
pub struct Attempts(pub [Attempt; 2]);

impl Reducible for Attempts {
    type Action = (Side, Move);

    fn reduce(self: Rc<Self>, (role, made): (Side, Move)) -> Rc<Self> {
        let mut attempts = self.0;
        let attempt = &mut attempts[role as usize];
        match made {
            Move::Hint => attempt.hints += 1,
            Move::SaidSafe => attempt.said_safe = true,
            Move::AskedToSee => attempt.asked_to_see = true,
            Move::Broke => attempt.broke_it = true,
        }
        Self(attempts).into()
    }
}

pub struct Challenge {
    pub lesson: &'static Lesson,
    pub setup: Setup,
    pub attempt: Attempt,
    /// Whether the stage shows a fault now.
    pub is_broken: bool,
    /// The checker's, once the attempt is over.
    pub verdict: Option<Verdict>,
    pub on_move: Callback<Move>,
    pub on_role: Callback<Side>,
    pub send: Callback<Action>,
}

/// Plays a schedule from its start.
pub fn playing(setup: Setup, schedule: &[Choice]) -> Action {
    let mut run = Run::new(setup);
    let _ = run.extend(schedule);
    run.seek(0);
    Action::Play(run)
}

impl Challenge {
    pub fn html(&self) -> Html {
        let (lesson, role) = (self.lesson, self.setup.producer);
        let place = format!("Lesson {} of {}", position(lesson) + 1, ALL.len());
        let roles = when(lesson.roles.len() > 1, || {
            switch(
                "Who produces",
                &[(Side::Main, "Main produces"), (Side::Isr, "The ISR produces")],
                role,
                &self.on_role,
            )
        });
        let heading = [
            text("h1", "", lesson.title),
            link("outside muted", Page::Lessons.href(), &place),
            roles,
        ];
        let hints: Vec<_> =
            section(of_lesson(lesson), &format!("hints {}", role.key())).paragraphs().collect();
        let shown = hints.iter().take(self.attempt.hints).enumerate().map(|(number, hint)| {
            let is_newest = number + 1 == self.attempt.hints;
            block(if is_newest { "hint newest" } else { "hint" }, [hint.html()])
        });
        let is_settled = self.attempt.broke_it || self.verdict == Some(Verdict::Safe);
        let words = html! {
            <Scroller label="The lesson">
                {block("title-row", heading)}
                {section(of_lesson(lesson), "setup").html()}
                {status("hints", when(!is_settled, || shown.collect()))}
            </Scroller>
        };
        let hint = button(if self.attempt.hints == 0 { "Hint" } else { "Next hint" });
        let hint = hint.enabled(self.attempt.hints < hints.len()).sends(&self.on_move, Move::Hint);
        [block("story-room", [words]), status("", self.state_of_play(hint))].into_iter().collect()
    }

    fn state_of_play(&self, hint: Html) -> Html {
        let why = button("Read why ↓").on(|| browser::scroll_to(".explanation"));
        match &self.verdict {
            _ if self.attempt.broke_it => {
                let words = match self.is_broken {
                    true => "★ You broke it!",
                    false => "★ You broke it earlier. At this step, no harm is done yet.",
                };
                block("goal won", [text("strong", "", words), why])
            }
            Some(Verdict::Safe) => block(
                "goal won",
                [
                    text(
                        "strong",
                        "",
                        if self.attempt.said_safe {
                            "✓ You were right. No schedule breaks it."
                        } else {
                            "There is nothing to show: no schedule breaks it."
                        },
                    ),
                    why,
                ],
            ),
            Some(Verdict::Broken { schedule, .. }) => {
                let show = button("Show me").sends(&self.send, playing(self.setup, schedule));
                block(
                    "goal missed",
                    [
                        text(
                            "strong",
                            "",
                            if self.attempt.said_safe {
                                "Not this time: it can be broken."
                            } else {
                                "It can be broken."
                            },
                        ),
                        hint,
                        show,
                        why,
                    ],
                )
            }
            _ => {
                let goal = text("strong", "", "Goal: break it.");
                let how = text("span", "muted", "Lose, repeat or tear an item, or make it hang.");
                let claim =
                    button("I think it cannot be broken").sends(&self.on_move, Move::SaidSafe);
                block(
                    "goal",
                    [
                        goal,
                        when(!self.setup.paced && self.setup.program.cast.is_none(), || how),
                        hint,
                        claim,
                        button("Show me").sends(&self.on_move, Move::AskedToSee),
                    ],
                )
            }
        }
    }
}
