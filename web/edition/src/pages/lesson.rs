//! A lesson: the change, the question, and then the answer and the repair, folded away.

use super::{Neighbour, chapter, folded, heading, lesson_run, pager};
use crate::frame::Page;
use crate::listing::{Diff, Listed};
use crate::texts::{Document, EDITION, prose};
use crate::verdict::verdict;
use crate::{addresses, listing};
use ringside_prose::Section;
use ringside_stepper::{GOOD, Hardware, Run, Side};
use ringside_teaching::course::CHAPTERS;
use ringside_teaching::lessons::{ALL, Lesson};
use ringside_web::still::{lesson_href, repair_href};
use yew::prelude::*;

/// In lines. A longer one is harder to read than the code itself.
const LONGEST_DIFF: usize = 20;

/// `number` is its place in [`ALL`].
pub fn page(number: usize) -> Page {
    let lesson = &ALL[number];
    let text = Document::of_lesson(lesson);
    let setup = lesson.setup(lesson.roles[0]);
    let place = format!("Lesson {} of {}: {}", number + 1, ALL.len(), lesson.title);
    let previous = match number.checked_sub(1) {
        Some(previous) => neighbour(previous),
        None => chapter::neighbour(CHAPTERS.len() as u8),
    };
    let next = (number + 1 < ALL.len()).then(|| neighbour(number + 1));
    Page {
        file: addresses::of_lesson(lesson),
        title: title(lesson),
        description: format!("{} {}", lesson.change, EDITION.plain("lesson description")),
        hash: lesson_href(lesson, &Run::new(setup)),
        article: html! {
            <article>
                {heading(place, format!("“{}”", symptom(lesson)), html! { <p>{lesson.change}</p> })}
                <div class="note">{for orientation(lesson).iter().map(|section| prose(&section.markup))}</div>
                {text.prose("setup")}
                {code(lesson)}
                {lesson_run::start(lesson)}
                {for lesson.roles.iter().map(|&role| question(lesson, &text, role))}
                {repair(lesson, &text)}
                {reports(lesson)}
                {pager(Some(previous), next)}
            </article>
        },
    }
}

pub fn symptom(lesson: &Lesson) -> String {
    Document::of_lesson(lesson).title("symptom")
}

pub fn neighbour(number: usize) -> Neighbour {
    Neighbour {
        href: addresses::of_lesson(&ALL[number]),
        place: format!("lesson {}", number + 1),
        title: format!("“{}”", symptom(&ALL[number])),
    }
}

/// A reader may come here first, from a search. These say what the lesson assumes, the most general first.
fn orientation(lesson: &Lesson) -> Vec<&'static Section> {
    let basics = if lesson_run::has_a_ring(lesson) { "new to rings" } else { "new to interrupts" };
    let of_its_group = EDITION.find(&format!("new to {}", lesson.group.heading().0));
    [EDITION.section(basics)].into_iter().chain(of_its_group).collect()
}

/// The symptom, and the words that somebody would search for with it.
fn title(lesson: &Lesson) -> String {
    let topics = orientation(lesson).into_iter().map(|section| &section.title);
    let topic = topics.rev().find(|title| !title.is_empty()).expect("the basics have a title");
    format!("{} ({topic})", symptom(lesson).trim_end_matches('.'))
}

/// A small change to the good ring is shown as a change. Any other program is shown side by side.
fn code(lesson: &Lesson) -> Html {
    let setup = lesson.setup(lesson.roles[0]);
    let mut scene = lesson_run::scene_of(&Run::new(setup));
    // The producer stands on the left, as it does in the picture.
    scene.code.panes.sort_by_key(|pane| pane.actor != scene.picture.producer);
    let diff = Diff::new(&GOOD, &setup);
    let is_a_small_change = setup.hardware != Hardware::Transmitter
        && setup.program.cast.is_none()
        && (1..=LONGEST_DIFF).contains(&diff.length());
    html! {
        <>
            if is_a_small_change {
                {diff.html("What changed from the good ring")}
            } else {
                {Listed::default().sides(&scene.code)}
            }
            if !lesson_run::has_a_ring(lesson) { {EDITION.prose("key plain code")} }
            {listing::whole_file("The whole file", &setup)}
        </>
    }
}

fn question(lesson: &'static Lesson, text: &Document, role: Side) -> Html {
    let key = if lesson.roles.len() > 1 { role.key() } else { "only" };
    let asked = format!("question {key}");
    // The last hint spells out the presses. Here the figures tell that run.
    let hints = &text.section(&format!("hints {}", role.key())).markup;
    let hints = hints.rfind("<p>").map_or("", |last| &hints[..last]);
    let answer = html! {
        <>
            {verdict(&lesson.setup(role))}
            {lesson_run::figures(lesson, role)}
            <h3>{"Why"}</h3>
            {text.prose(&format!("why {}", role.key()))}
        </>
    };
    html! {
        <section id={format!("{}-produces", role.key())}>
            <h2>{EDITION.title(&asked)}</h2>
            {EDITION.prose(&asked)}
            if !hints.is_empty() { {folded("A hint", prose(hints))} }
            {folded("The answer", answer)}
        </section>
    }
}

fn repair(lesson: &Lesson, text: &Document) -> Html {
    let role = lesson.roles[0];
    let Some(repaired) = lesson.repaired(role) else { return Html::default() };
    let ours = html! {
        <>
            {text.prose("repair")}
            {Diff::new(lesson.program, &repaired).html("The repair")}
            {listing::whole_file("The whole repaired file", &repaired)}
            {verdict(&repaired)}
        </>
    };
    html! {
        <section id="repair">
            <h2>{"How to repair it"}</h2>
            if lesson.setup(role).for_verifying().is_some() {
                <p class="on-screen">
                    {"You can "}
                    <a href={addresses::in_the_app(&repair_href(lesson, role))}>{"try a repair of your own"}</a>
                    {" in the app, which checks it for you."}
                </p>
            }
            {folded("Our repair", ours)}
        </section>
    }
}

fn reports(lesson: &Lesson) -> Html {
    let entry = |report: &&str| {
        let href = format!("https://github.com/{}", report.replace('#', "/issues/"));
        html! { <li><a {href}>{*report}</a></li> }
    };
    html! {
        if !lesson.reports.is_empty() {
            <section id="reports">
                <h2>{EDITION.title("reports")}</h2>
                {EDITION.prose("reports")}
                <ul>{for lesson.reports.iter().map(entry)}</ul>
            </section>
        }
    }
}
