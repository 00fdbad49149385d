//! A chapter of the course: one section for each of its steps.

use super::{Neighbour, SKETCH, SKETCH_NAME, beat, exercise, heading, lesson, pager};
use crate::figures::{self, figure};
use crate::frame::Page;
use crate::listing::Listed;
use crate::texts::{COURSE, EDITION, prose};
use crate::verdict::verdict;
use crate::{addresses, listing};
use ringside_teaching::course::{BEATS, CHAPTERS, Extra, Focus, Position};
use ringside_web::still::step_href;
use yew::prelude::*;

pub fn page(chapter: u8) -> Page {
    let key = key(chapter);
    let numbers =
        (0..BEATS.len()).filter(|&at| BEATS[at].chapter == chapter && !BEATS[at].is_aside);
    let positions: Vec<_> = numbers.map(Position::at).collect();
    let mut listed = Listed::default();
    let sections: Html = positions.iter().map(|start| section(start, &mut listed)).collect();
    let place = format!("Chapter {chapter} of {}: {}", CHAPTERS.len(), name(chapter));
    let previous = (chapter > 1).then(|| neighbour(chapter - 1));
    let is_last = usize::from(chapter) == CHAPTERS.len();
    let next = if is_last { lesson::neighbour(0) } else { neighbour(chapter + 1) };
    Page {
        file: addresses::of_chapter(chapter),
        title: EDITION.title(&key),
        description: EDITION.plain(&key),
        hash: step_href(&positions[0]),
        article: html! {
            <article>
                {heading(place, EDITION.title(&key), html! { <p>{EDITION.plain(&key)}</p> })}
                {EDITION.any_prose(&format!("{key} so far"))}
                {sections}
                {pager(previous, Some(next))}
            </article>
        },
    }
}

/// Of its title and description.
pub fn key(chapter: u8) -> String {
    format!("chapter {chapter}")
}

pub fn name(chapter: u8) -> &'static str {
    CHAPTERS[usize::from(chapter) - 1]
}

pub fn neighbour(chapter: u8) -> Neighbour {
    Neighbour {
        href: addresses::of_chapter(chapter),
        place: format!("chapter {chapter}"),
        title: EDITION.title(&key(chapter)),
    }
}

fn section(start: &Position, listed: &mut Listed) -> Html {
    let beat = start.beat();
    let (id, hash) = (beat.id, step_href(start));
    let body = match beat.extra {
        Extra::Opening => {
            return html! { <section {id}>{COURSE.prose(id)}{EDITION.prose("figures")}</section> };
        }
        // Its text ends by leading on, so the picture comes first.
        Extra::Territories(Focus::Summary) => {
            return html! { <section {id}><h2>{COURSE.title(id)}</h2>{beat::figures(start)}{COURSE.prose(id)}</section> };
        }
        Extra::None | Extra::Territories(_) => html! {
            <>
                {listed.sides(&beat::code(start))}
                {EDITION.any_prose(&format!("key {id}"))}
                {beat::figures(start)}
                {COURSE.any_prose(&format!("{id} done"))}
            </>
        },
        Extra::Checker => {
            html! { <>{listed.sides(&beat::code(start))}{verdict(start.run().setup())}</> }
        }
        Extra::Sweep => {
            let swept = &COURSE.section(&format!("{id} swept")).markup;
            let (of_the_checker, onward) = swept.split_at(swept.rfind("<p>").unwrap_or(0));
            let gaps = figure("chart", figures::sweeps(), EDITION.prose("sweep"), &hash);
            html! { <>{gaps}{prose(of_the_checker)}{verdict(start.run().setup())}{prose(onward)}</> }
        }
        Extra::TwoLeds => figure("chart", figures::two_leds(), EDITION.prose("strips"), &hash),
        Extra::Sketch => html! {
            <>
                {COURSE.prose("sketch c")}
                <p class="on-screen"><a class="button" href={SKETCH_NAME} download="">{"Download the sketch"}</a></p>
                {listing::card("long wide", SKETCH_NAME, "", listing::lines(SKETCH.lines()))}
                {COURSE.prose("sketch onward")}
            </>
        },
        Extra::Order | Extra::Spot => html! {
            <>
                {figure("question", exercise::listing(beat), EDITION.prose("lettered"), &hash)}
                {super::folded("The answer", exercise::answer(beat))}
            </>
        },
    };
    html! { <section {id}><h2>{COURSE.title(id)}</h2>{COURSE.prose(id)}{body}</section> }
}
