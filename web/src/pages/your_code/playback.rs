//! The user's own code on the stage. The worker draws each scene.

use super::checker::{Checker, Moment};
use crate::browser;
use crate::stage::{Action, Command, Schedule, Scheduler, Session};
use crate::widgets::{Scroller, alert, block, button, text, when};
use ringside_scheduler::{Choice, MAX_STEPS, decode, encode};
use ringside_verify::{Report, Verdict};
use yew::prelude::*;

/// Only the worker knows which moves can be made. It cuts a schedule short at one that cannot.
#[derive(Clone, Default, PartialEq)]
pub struct Moves {
    choices: Vec<Choice>,
    cursor: usize,
}

impl Moves {
    pub fn new(run: &str, cursor: usize) -> Self {
        let choices = decode(run).unwrap_or_default();
        Self { cursor: cursor.min(choices.len()), choices }
    }

    pub fn moment(&self) -> Moment {
        Moment { run: encode(&self.choices), cursor: self.cursor }
    }
}

impl Schedule for Moves {
    fn choose(&mut self, choice: Choice) -> bool {
        self.choices.truncate(self.cursor);
        self.choices.push(choice);
        self.cursor += 1;
        self.cursor <= MAX_STEPS
    }

    fn seek(&mut self, position: usize) {
        self.cursor = position.min(self.choices.len());
    }

    fn place(&self) -> (usize, usize) {
        (self.cursor, self.choices.len())
    }

    fn cleared(&self) -> Self {
        Self::default()
    }
}

pub type Playback = UseReducerHandle<Session<Moves>>;

/// Starts each new report's schedule, or the one that its link holds, and keeps the scene in step.
/// The worker first fits a link's run to today's steps, if that `has_earlier_steps`.
#[hook]
pub fn use_playback(
    checker: &Checker,
    from_link: Option<Moves>,
    has_earlier_steps: bool,
) -> Playback {
    let session = use_reducer(|| Session::new(Moves::default()));
    let report = checker.check.report().cloned();
    use_effect_with(report.clone(), {
        let (session, checker) = (session.dispatcher(), checker.clone());
        move |report| {
            let moves = match (report, from_link) {
                (None, _) => Moves::default(),
                (Some(report), None) => Moves::new(&report.run, 0),
                (Some(_), Some(earlier)) if has_earlier_steps => {
                    checker.refit(&earlier.moment());
                    Moves::default()
                }
                (Some(_), Some(moves)) => moves,
            };
            session.dispatch(Action::Replace(moves));
        }
    });
    use_effect_with(checker.check.refitted.clone(), {
        let session = session.dispatcher();
        move |refitted| {
            if let Some(Moment { run, cursor }) = refitted {
                session.dispatch(Action::Replace(Moves::new(run, *cursor)));
            }
        }
    });
    let moment = session.run.moment();
    use_effect_with((moment.clone(), session.chapter), {
        let checker = checker.clone();
        move |(moment, _)| report.iter().for_each(|_| checker.draw(moment))
    });
    let drawn = checker.check.scene.as_ref().filter(|drawn| drawn.0 == moment);
    let possible = drawn
        .map(|drawn| drawn.1.timeline.total)
        .filter(|&total| total < session.run.choices.len());
    use_effect_with(possible, {
        let session = session.clone();
        move |possible| {
            if let Some(total) = *possible {
                session.dispatch(Action::Replace(Moves::new(
                    &encode(&session.run.choices[..total]),
                    session.run.cursor,
                )));
            }
        }
    });
    session
}

/// Plays a schedule from its start.
pub fn watch(session: &UseReducerDispatcher<Session<Moves>>, run: &str) {
    session.dispatch(Action::Play(Moves::new(run, 0)));
    browser::scroll_to(".playback");
    browser::focus(".playback .play");
}

pub fn watch_button(report: &Report, session: &Playback) -> Html {
    let (session, run) = (session.dispatcher(), report.run.clone());
    let label = if run.is_empty() { "Step through it ↓" } else { "Watch it break ↓" };
    when(
        report.role.is_some()
            || report.board.is_some()
                && report.verdict != Verdict::Refused
                && !report.handlers.is_empty(),
        || {
            button(label)
                .class(if report.run.is_empty() { "" } else { "solid" })
                .on(move || watch(&session, &run))
        },
    )
}

pub fn stage(checker: &Checker, session: &Playback, is_outdated: bool) -> Html {
    let (Some(report), Some((_, scene))) = (checker.check.report(), &checker.check.scene) else {
        return Html::default();
    };
    let send = Callback::from(session.dispatcher());
    let culprit = report.schedule.iter().position(|step| step.culprit);
    let is_on_culprit = culprit.is_some_and(|culprit| {
        let up_to_it = Moves::new(&report.run, culprit + 1);
        session.run.choices[..session.run.cursor] == up_to_it.choices[..up_to_it.cursor]
    });
    let build =
        if report.build.as_deref() == Some("optimised") { "optimised" } else { "as written" };
    let role = report.role.map_or(String::new(), |role| format!(", with {}", role.words()));
    let cause = report.cause.clone().or(report
        .fault
        .as_ref()
        .filter(|_| report.board.is_some())
        .map(|fault| fault.message.replace('`', "")));
    let remark = match cause.filter(|_| is_on_culprit) {
        _ if is_outdated => {
            alert(Some("This is your code as it was last checked. You have changed it since."))
        }
        Some(cause) => text("p", "verdict bad", format!("This is where it goes wrong. {cause}")),
        None => text(
            "p",
            "muted",
            format!(
                "Your code, {build}{role}. Step main or fire an interrupt at any point to take over."
            ),
        ),
    };
    let to_culprit = culprit.map(|culprit| {
        let (send, moves) = (send.clone(), Moves::new(&report.run, culprit + 1));
        button("Go to where it goes wrong").on(move || {
            send.emit(Action::Replace(moves.clone()));
            browser::scroll_to(".playback");
        })
    });
    let back = button("↑ Back to the code").on(|| browser::focus(".source .cm-content"));
    let heading = block(
        "toolbar",
        [text("h2", "", "Step by step"), block("group", [to_culprit.unwrap_or_default(), back])],
    );
    let top = block(
        "story-room",
        [html! { <Scroller label="About this run">{block("stack", [heading, remark])}</Scroller> }],
    );
    let send = send.reform(|command: Command| Action::Do(command));
    block(
        "playback",
        [
            html! { <Scheduler scene={(**scene).clone()} step_ms={session.step_ms} {send} {top} has_languages=false /> },
        ],
    )
}
