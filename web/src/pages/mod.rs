mod board;
mod course;
mod firmware;
mod lab;
mod lesson;
mod lesson_index;
mod playground;
mod uno;
mod virtual_board;
#[cfg(feature = "your-code")]
mod your_code;

use crate::state::route::{LABS, Page, Query, Route, lesson_pages};
use crate::widgets::{block, next_step, text};
use crate::words::prose::{HELP, section};
use crate::words::{bundles, terms};
use yew::prelude::*;

/// For a page that starts from its link.
#[derive(Properties, PartialEq)]
struct LinkProps {
    query: Query,
}

/// The pages of one build. The linker leaves out whatever these functions do not reach.
pub struct Site {
    pub(crate) route: fn(&str) -> Route,
    pub(crate) show: fn(&Route) -> Html,
    /// The bundles of text that must be here before the page is shown.
    pub(crate) bundles: fn(&Route) -> Vec<String>,
    is_whole: bool,
}

#[cfg(feature = "your-code")]
pub static EVERY_PAGE: Site =
    Site { route: Route::parse, show, bundles: bundles_of_any, is_whole: true };

pub static COURSE_ALONE: Site = Site {
    route: |hash| Route::among(hash, [Page::Course]),
    show: show_course::<false>,
    bundles: |route| course::bundles(&route.query),
    is_whole: false,
};

pub static LESSONS_ALONE: Site = Site {
    route: |hash| Route::among(hash, lesson_pages().chain([Page::Playground, Page::Lessons])),
    show: show_lesson,
    bundles: bundles_beside_the_course,
    is_whole: false,
};

pub static LABS_ALONE: Site = Site {
    route: |hash| Route::among(hash, LABS),
    show: show_lab,
    bundles: |_| Vec::new(),
    is_whole: false,
};

impl Site {
    pub(crate) fn has(&self, route: &Route) -> bool {
        self.is_whole || route.page.is_some()
    }
}

impl PartialEq for Site {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

fn bundles_beside_the_course(route: &Route) -> Vec<String> {
    match route.page {
        Some(Page::Lesson(lesson)) => bundles::of_lesson(lesson),
        Some(Page::Playground) => bundles::of_the_ring(),
        Some(Page::YourCode) => bundles::of_every_listing(),
        _ => Vec::new(),
    }
}

#[cfg(feature = "your-code")]
fn bundles_of_any(route: &Route) -> Vec<String> {
    match route.page {
        Some(Page::Course) => course::bundles(&route.query),
        _ => bundles_beside_the_course(route),
    }
}

fn show_course<const IS_WHOLE: bool>(route: &Route) -> Html {
    html! { <course::Course<IS_WHOLE> query={route.query.clone()} /> }
}

fn show_lesson(route: &Route) -> Html {
    let query = route.query.clone();
    match route.page {
        Some(Page::Lesson(lesson)) => html! { <lesson::LessonPage {lesson} {query} /> },
        Some(Page::Playground) => html! { <playground::Playground {query} /> },
        _ => html! { <lesson_index::LessonIndex /> },
    }
}

fn show_lab(route: &Route) -> Html {
    let query = route.query.clone();
    match route.page {
        Some(Page::Sizing) => html! { <lab::Sizing {query} /> },
        Some(Page::Sound) => html! { <lab::Sound {query} /> },
        _ => html! { <lab::Lab {query} /> },
    }
}

#[cfg(feature = "your-code")]
fn show(route: &Route) -> Html {
    match route.page {
        Some(Page::Course) => show_course::<true>(route),
        Some(Page::Playground | Page::Lessons | Page::Lesson(_)) => show_lesson(route),
        Some(Page::Lab | Page::Sizing | Page::Sound) => show_lab(route),
        Some(Page::YourCode) => html! { <your_code::YourCode query={route.query.clone()} /> },
        Some(Page::Board) => html! { <board::Board query={route.query.clone()} /> },
        Some(Page::VirtualBoard) => {
            html! { <virtual_board::VirtualBoard query={route.query.clone()} /> }
        }
        Some(Page::Help) => {
            let part = |key| [text("h2", "", section(HELP, key).title), section(HELP, key).html()];
            article(
                "Help",
                [[text("h2", "", "Terms"), terms::glossary()], part("keys"), part("credit")]
                    .into_iter()
                    .flatten()
                    .collect(),
            )
        }
        None => article(
            "No such page",
            text("p", "", "The address may have been cut short or mistyped."),
        ),
    }
}

fn article(title: &'static str, content: Html) -> Html {
    block(
        "article",
        [text("h1", "", title), content, next_step("Start at the beginning.", Page::Course)],
    )
}
