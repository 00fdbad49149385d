mod beat;
mod chapter;
mod class_sheet;
mod contents;
mod exercise;
mod glossary;
mod lesson;
mod lesson_run;

use crate::frame::Page;
use ringside_teaching::course::CHAPTERS;
use ringside_teaching::lessons;
use yew::prelude::*;

pub const SKETCH_NAME: &str = "Colours.ino";
pub const SKETCH: &str = include_str!("../../../../firmware/sketch/Colours/Colours.ino");

pub fn all() -> Vec<Page> {
    let mut pages = vec![contents::page(), glossary::page(), class_sheet::page()];
    pages.extend(chapter_numbers().map(chapter::page));
    pages.extend((0..lessons::ALL.len()).map(lesson::page));
    pages
}

fn chapter_numbers() -> impl Iterator<Item = u8> {
    1..=CHAPTERS.len() as u8
}

/// `place` says where the page stands in the edition.
fn heading(place: String, title: String, lead: Html) -> Html {
    html! { <header><p class="place">{place}</p><h1>{title}</h1><div class="lead">{lead}</div></header> }
}

/// It is open on paper.
fn folded(summary: &'static str, content: Html) -> Html {
    html! { <details class="folded"><summary>{summary}</summary>{content}</details> }
}

struct Neighbour {
    href: String,
    place: String,
    title: String,
}

fn pager(previous: Option<Neighbour>, next: Option<Neighbour>) -> Html {
    let link = |rel: &'static str, way: &str, neighbour: Option<Neighbour>| {
        let Some(Neighbour { href, place, title }) = neighbour else { return Html::default() };
        html! { <a {rel} {href}><span class="muted">{format!("{way}: {place}")}</span>{" "}{title}</a> }
    };
    html! {
        <nav class="pager" aria-label="Previous and next">
            {link("prev", "Previous", previous)}{link("next", "Next", next)}
        </nav>
    }
}
