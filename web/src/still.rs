//! What the readable edition borrows from the app, so that both draw and link alike. It is in no wasm build.

pub use crate::figures::{PATTERNS, actor_class, css_colour};
pub use crate::live_scene::{Palette, SETTLED_TICK};
pub use crate::stage::syntax::tokens;
pub use crate::state::links::repair_href;
pub use crate::words::marker::Marker;

use crate::stage::Stage;
use crate::state::links::{LinkReader, course_query, lesson_query};
use crate::state::route::{Page, Route, href};
use ringside_scene::Scene;
use ringside_stepper::Run;
use ringside_teaching::course::{Beat, Position, Reveal};
use ringside_teaching::lessons::Lesson;
use yew::prelude::*;

/// The stage's picture alone, with no code and no controls.
pub struct Still {
    pub scene: Scene,
    pub reveal: Reveal,
    pub shows_territories: bool,
    pub shows_variables: bool,
}

impl Still {
    pub fn html(self) -> Html {
        let Self { mut scene, reveal, shows_territories, shows_variables } = self;
        // The bytes' values matter only to somebody who is stepping through them.
        scene.memory.clear();
        let bare = Stage::new(scene, reveal, Html::default(), Html::default());
        let stage = Stage { shows_territories, shows_variables, ..bare };
        let class = classes!("still", (!stage.has_isr()).then_some("no-isr"));
        html! { <div {class}>{for stage.picture()}</div> }
    }
}

pub fn step_href(position: &Position) -> String {
    href(Page::Course, &course_query(position))
}

pub fn lesson_href(lesson: &'static Lesson, run: &Run) -> String {
    href(Page::Lesson(lesson), &lesson_query(run))
}

/// What an address within the app leads to.
pub enum Target {
    Beat(&'static Beat),
    Lesson(&'static Lesson),
    Lessons,
    Other,
}

/// `None` if it names no page, or no step of the course.
pub fn target_of(hash: &str) -> Option<Target> {
    let route = Route::parse(hash);
    match route.page? {
        Page::Course => {
            let mut link = LinkReader::new(&route.query);
            let beat = link.course(None).beat();
            link.problem.is_none().then_some(Target::Beat(beat))
        }
        Page::Lesson(lesson) => Some(Target::Lesson(lesson)),
        Page::Lessons => Some(Target::Lessons),
        _ => Some(Target::Other),
    }
}
