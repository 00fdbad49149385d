//! A lesson's figures. They follow the schedule that its text describes.

use crate::figures::{Event, Story, figure};
use crate::texts::{EDITION, lesson_file, read};
use ringside_scene::{Figure, Scene};
use ringside_scheduler::{Actor, Choice, decode};
use ringside_stepper::listing::Language;
use ringside_stepper::{Run, Side};
use ringside_teaching::course::Reveal;
use ringside_teaching::lessons::Lesson;
use ringside_teaching::view::{Naming, Sheet, scene};
use ringside_web::still::{Still, lesson_href};
use yew::prelude::*;

pub fn scene_of(run: &Run) -> Scene {
    scene(run, &Sheet::new(run.setup(), Language::C, Naming::default()), Reveal::Timeline)
}

pub fn has_a_ring(lesson: &Lesson) -> bool {
    matches!(scene_of(&Run::new(lesson.setup(lesson.roles[0]))).picture.figure, Figure::Ring(_))
}

/// Before any step, with the key to the picture.
pub fn start(lesson: &'static Lesson) -> Html {
    let run = Run::new(lesson.setup(lesson.roles[0]));
    let picture = scene_of(&run).picture;
    let mut keys = match picture.figure {
        Figure::Ring(_) if picture.producer == Actor::Device => {
            vec!["key ring", "key dma", "key free"]
        }
        Figure::Ring(_) => vec!["key ring", "key markers", "key free"],
        _ => vec!["key bytes"],
    };
    keys.extend(picture.port.map(|_| "key port"));
    moment(lesson, &run, keys.into_iter().map(|key| EDITION.prose(key)).collect())
}

/// The moment at which it is about to matter, and the end.
pub fn figures(lesson: &'static Lesson, role: Side) -> Html {
    let mut whole = described_run(lesson, role);
    let described = whole.cursor();
    // A schedule that stops inside the ISR shows that main has to wait. A reader needs to see it end.
    let is_inside_the_isr =
        whole.fault().is_none() && whole.machine().chip().cpu.running() == Actor::ISR;
    if is_inside_the_isr {
        whole.choose(Choice::ISR).expect("an ISR can finish");
    }
    let at = |cursor: usize| {
        let mut run = whole.clone();
        run.seek(cursor);
        run
    };
    let mut story = Story::default();
    let mut stretch = |from: usize, to: usize| {
        let runs = (from + 1..=to).map(at);
        let events: Vec<_> = runs.map(|run| Event::new(&run, &scene_of(&run))).collect();
        moment(lesson, &at(to), story.tell(&events))
    };
    let end = whole.cursor();
    match turning_point(&whole) {
        _ if is_inside_the_isr => {
            let before = stretch(0, described);
            [before, EDITION.prose("inside the isr"), stretch(described, end)].into_iter().collect()
        }
        Some(middle) => [stretch(0, middle), stretch(middle, end)].into_iter().collect(),
        None => stretch(0, end),
    }
}

fn moment(lesson: &'static Lesson, run: &Run, caption: Html) -> Html {
    let scene = scene_of(run);
    // The ring shows main's copies of its indices, but not of any other variable.
    let has_copies = matches!(scene.picture.figure, Figure::Ring(_)) && !scene.copies.is_empty();
    let copy = |copy: &String| html! { <>{" "}<span class="variable main copy">{copy}</span></> };
    let caption = html! {
        <>
            {caption}
            if has_copies { <p class="muted">{"Main's own copies:"}{for scene.copies.iter().map(copy)}</p> }
        </>
    };
    let still =
        Still { scene, reveal: Reveal::Memory, shows_territories: false, shows_variables: true };
    figure("moment", still.html(), caption, &lesson_href(lesson, run))
}

/// How many steps come before the first that cuts into a call, or else before the last side's turn.
fn turning_point(run: &Run) -> Option<usize> {
    let steps = run.past();
    let handovers = || (1..steps.len()).filter(|&at| steps[at - 1].actor != steps[at].actor);
    handovers().find(|&at| steps[at - 1].outcome.is_none()).or(handovers().next_back())
}

/// A line of `expected.txt` is a role, a verdict, and then schedules such as `m3i:torn`.
fn described_run(lesson: &Lesson, role: Side) -> Run {
    let expected = read(&lesson_file(lesson, "expected.txt"));
    let schedule = expected
        .lines()
        .find_map(|line| {
            line.strip_prefix(role.key())?.split_whitespace().nth(1)?.split(':').next()
        })
        .unwrap_or_else(|| panic!("{} has no schedule for {}", lesson.id, role.key()));
    let mut run = Run::new(lesson.setup(role));
    decode(schedule)
        .and_then(|choices| run.extend(&choices))
        .unwrap_or_else(|error| panic!("{}, {schedule}: {error}", lesson.id));
    run
}
