//! A step of the course, played by its script, and stopped at the moments that matter.

use crate::figures::{Event, Story, figure};
use crate::texts::COURSE;
use ringside_scene::{Code, Figure, Scene};
use ringside_stepper::listing::Language;
use ringside_stepper::{Outcome, Run};
use ringside_teaching::course::{Extra, Focus, Position, Prediction, Press, Reveal};
use ringside_teaching::view::{Naming, Sheet, scene, territory_scene};
use ringside_web::still::{Still, step_href};
use yew::prelude::*;

/// One for the end, and perhaps one for a turning point on the way.
pub fn figures(start: &Position) -> Html {
    let beat = start.beat();
    let end = start.scrubbed_to(usize::MAX);
    let mut story = Story::brief();
    match turning_point(start, &end) {
        Some(presses) => {
            let middle = start.scrubbed_to(presses);
            let answer = COURSE.any_prose(&format!("{} answer", beat.id));
            let before = moment(start, &middle, &mut story);
            [before, answer, moment(&middle, &end, &mut story)].into_iter().collect()
        }
        None => moment(start, &end, &mut story),
    }
}

/// How many presses lead up to it.
fn turning_point(start: &Position, end: &Position) -> Option<usize> {
    let beat = start.beat();
    let script = beat.script();
    let makes_an_interrupt_wait = |&presses: &usize| {
        let step = start.scrubbed_to(presses).run().past().last().cloned();
        step.is_some_and(|step| step.outcome == Some(Outcome::Deferred))
    };
    let waiting = (1..script.len()).find(makes_an_interrupt_wait);
    match beat.extra {
        // If the answer is that nothing happens, two pictures would be alike.
        _ if beat.question_at().is_some() => {
            let (answer, _) = end.question()?;
            beat.question_at().filter(|_| answer != Prediction::TakesNothing)
        }
        Extra::None if waiting.is_some() => waiting,
        // A queue that has been emptied again does not show where its items stood.
        Extra::None if beat.reveal < Reveal::Ring => {
            script.iter().position(|&press| press == Press::Fire)
        }
        // The ISR has taken its item, and main has yet to go on.
        Extra::Territories(Focus::Gaps) => {
            Some(script.iter().rposition(|&p| p == Press::StepIsr)? + 1)
        }
        // The rule is broken, and the ISR is about to find out.
        Extra::Territories(Focus::Filling | Focus::Testing) if end.run().fault().is_some() => {
            Some(script.iter().rposition(|&press| press == Press::StepMain)? + 1)
        }
        _ => None,
    }
}

/// The picture at `to`, with what has happened since `from`.
fn moment(from: &Position, to: &Position, story: &mut Story) -> Html {
    let caption = match events(from, to) {
        events if events.is_empty() => html! { <p>{spoken(to)}</p> },
        events => story.tell(&events),
    };
    // Each step of chapters 1 and 2 starts afresh, and its first scene says from which colour.
    let first = scene_of(from, from.run());
    let starts_afresh =
        from.run().cursor() == 0 && matches!(first.picture.figure, Figure::Colour(_));
    let caption = html! {
        <>if starts_afresh { <p class="muted">{format!("At the start: {}", first.sentence)}</p> }{caption}</>
    };
    figure("moment", picture(to), caption, &step_href(to))
}

/// The whole idea in one moment: a slot half written in main's territory, and a whole one in the ISR's.
pub fn emblem() -> Position {
    Position::named("half-written").expect("a released step").scrubbed_to(1)
}

pub fn picture(position: &Position) -> Html {
    let beat = position.beat();
    let is_brief = beat.brief < beat.reveal;
    let shows_territories = matches!(beat.extra, Extra::Territories(_));
    let mut scene = scene_of(position, position.run());
    scene.variables.retain(|own| !is_brief || beat.variables.contains(&own.name.as_str()));
    let shows_variables = is_brief || shows_territories;
    Still { scene, reveal: beat.brief, shows_territories, shows_variables }.html()
}

fn spoken(position: &Position) -> String {
    match scene_of(position, position.run()).picture.figure {
        Figure::Ring(ring) => ring.spoken,
        _ => String::new(),
    }
}

/// Until loads and stores have been taught, a press that runs a whole call is told by its last step.
fn events(from: &Position, to: &Position) -> Vec<Event> {
    let has_a_ring = matches!(scene_of(to, to.run()).picture.figure, Figure::Ring(_));
    let tells_each_step =
        has_a_ring && to.beat().reveal >= Reveal::Code && to.beat().extra == Extra::None;
    let mut events = Vec::new();
    let mut told = from.run().cursor();
    for presses in from.presses().len() + 1..=to.presses().len() {
        let position = to.scrubbed_to(presses);
        let steps = position.run().past();
        for at in told..steps.len() {
            let ends_a_turn = steps.get(at + 1).is_none_or(|next| next.actor != steps[at].actor);
            if tells_each_step || ends_a_turn {
                let mut run = position.run().clone();
                run.seek(at + 1);
                let event = Event::new(&run, &scene_of(&position, &run));
                let stands_for_more = !tells_each_step && at > told;
                events.push(if stands_for_more { event.of_a_whole_call() } else { event });
            }
        }
        told = steps.len();
    }
    events
}

fn scene_of(position: &Position, run: &Run) -> Scene {
    let beat = position.beat();
    let sheet = Sheet::new(run.setup(), Language::C, Naming::default());
    let mut scene = match beat.extra {
        Extra::Territories(focus) => territory_scene(position, run, &sheet, focus),
        _ => scene(run, &sheet, beat.reveal),
    };
    if beat.brief < Reveal::Code {
        scene.code.panes.clear();
    }
    scene
}

/// What the stage lists at this step.
pub fn code(start: &Position) -> Code {
    match start.beat().extra {
        // The stage draws main's half of this itself, as a row of gaps.
        Extra::Territories(Focus::Gaps) => {
            let sheet = Sheet::new(start.run().setup(), Language::C, Naming::default());
            scene(start.run(), &sheet, Reveal::Code).code
        }
        _ => scene_of(start, start.run()).code,
    }
}
