mod challenge;
mod diff;
mod explanation;

use crate::stage::checking::use_check;
use crate::stage::{Action, Command, Scheduler, Session, use_sheet};
use crate::state::links::{LinkReader, lesson_query};
use crate::state::progress::{Change, use_progress};
use crate::state::route::{Page, Query, href};
use crate::widgets::hooks::use_address;
use crate::widgets::{alert, block, button, link, next_step, share_the_run, text, when};
use challenge::{Attempts, Challenge, Move};
use diff::Diff;
use explanation::Explanation;
use ringside_scheduler::Choice;
use ringside_stepper::checker::{Verdict, prepared_start};
use ringside_stepper::{Bound, GOOD, Hardware, Run, Setup};
use ringside_teaching::course::{Press, Reveal};
use ringside_teaching::lessons::{ALL, Lesson};
use ringside_teaching::view::{Naming, scene};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct LessonProps {
    pub lesson: &'static Lesson,
    pub query: Query,
}

#[component]
pub fn LessonPage(props: &LessonProps) -> Html {
    let lesson = props.lesson;
    let opened = use_memo((), |()| {
        let mut link = LinkReader::new(&props.query);
        (link.lesson(lesson), link.problem)
    });
    let session = use_reducer(|| Session::new(opened.0.clone()));
    let send = Callback::from(session.dispatcher());
    let setup = *session.run.setup();
    let role = setup.producer;
    let address = href(Page::Lesson(lesson), &lesson_query(&session.run));
    use_address(address.clone(), session.chapter);
    let sheet = use_sheet(setup, Naming::default());
    let scene = scene(&session.run, &sheet, Reveal::Timeline);

    let attempts = use_reducer(Attempts::default);
    let attempt = attempts.0[role as usize];
    let progress = use_progress().dispatcher();
    let on_move = Callback::from(move |made: Move| {
        attempts.dispatch((role, made));
        match made {
            Move::Broke => progress.dispatch(Change::Broke(lesson, role)),
            Move::SaidSafe => progress.dispatch(Change::Answered(lesson, role)),
            Move::Hint | Move::AskedToSee => {}
        }
    });
    use_effect_with(session.is_by_hand && scene.has_fault, {
        let on_move = on_move.clone();
        move |&broke_it| {
            if broke_it {
                on_move.emit(Move::Broke);
            }
        }
    });
    let check = use_check(attempt.is_over().then_some(setup));

    let on_role = send.reform(move |role| Action::Replace(Run::new(lesson.setup(role))));
    let verdict = check.as_ref().and_then(|check| check.verdict.clone());
    use_effect_with(verdict.clone().filter(|_| attempt.asked_to_see), {
        let send = send.clone();
        move |verdict| {
            if let Some(Verdict::Broken { schedule, .. }) = verdict {
                send.emit(challenge::playing(setup, schedule));
            }
        }
    });
    let more_moves =
        when(setup.program.cast.is_none() && setup.hardware == Hardware::OneCore, || {
            run_main(&session.run, &send)
        });
    let top = Challenge {
        lesson,
        setup,
        attempt,
        is_broken: scene.has_fault,
        verdict,
        on_move,
        on_role: on_role.clone(),
        send: send.clone(),
    }
    .html();
    let explanation = check.filter(|check| check.verdict.is_some());
    let explanation =
        explanation.map(|check| html! { <Explanation {lesson} {role} {check} {on_role} /> });
    let article =
        link("outside", format!("read/{}.html", lesson.id), "Read this lesson as an article");
    block(
        "lesson stack",
        [
            alert(opened.1.as_deref()),
            html! { <Scheduler {scene} step_ms={session.step_ms} send={send.reform(Action::Do)} {top} {more_moves} /> },
            explanation.unwrap_or_default(),
            when(
                setup.program.cast.is_none(),
                || html! { <Diff title="What changed from the good ring" from={&GOOD} to={setup} /> },
            ),
            limits(&setup),
            share_the_run(address),
            block("", [article]),
            onward(lesson),
        ],
    )
}

/// Steps main to the end of its call.
fn run_main(run: &Run, send: &Callback<Action>) -> Html {
    let (run, send) = (run.clone(), send.clone());
    button("Run main").class("tinted main").enabled(run.machine().allows(Choice::Main)).on(
        move || {
            let mut ahead = run.clone();
            Press::Put.make(&mut ahead);
            ahead.choices()[run.cursor()..ahead.cursor()]
                .iter()
                .for_each(|&choice| send.emit(Action::Do(Command::Choose(choice))));
        },
    )
}

fn position(lesson: &Lesson) -> usize {
    ALL.iter().position(|other| other == lesson).unwrap_or(0)
}

fn onward(lesson: &Lesson) -> Html {
    match ALL.get(position(lesson) + 1) {
        Some(next) => next_step("Next lesson:", Page::Lesson(next)),
        None => next_step("That was the last lesson. Now check your own.", Page::YourCode),
    }
}

fn limits(setup: &Setup) -> Html {
    let bound = match setup.bound {
        Bound::None => None,
        Bound::Items(most) => Some(format!(
            "The checker follows the next {most} {}.",
            if setup.slots == 1 { "interrupts" } else { "items" }
        )),
        Bound::Interval(most) => Some(format!("The checker follows consume_every up to {most}.")),
    };
    let limits: Vec<_> = prepared_start(setup).into_iter().chain(bound).collect();
    when(!limits.is_empty(), || text("p", "muted small", limits.join(" ")))
}
