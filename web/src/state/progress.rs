//! What the browser remembers between visits.

use crate::browser::{property, storage};
use js_sys::{Array, JSON};
use ringside_stepper::Side;
use ringside_stepper::listing::Language;
use ringside_teaching::course::{Beat, Position};
use ringside_teaching::lessons::Lesson;
use std::rc::Rc;
use wasm_bindgen::{JsCast, JsValue};
use yew::prelude::*;

const KEY: &str = "ringside.progress";
/// What could not be read is moved here, not written over.
const SET_ASIDE_KEY: &str = "ringside.progress.unreadable";
const VERSION: u32 = 1;

pub type ProgressHandle = UseReducerHandle<Progress>;

/// Lessons are named as `id/producer`. It is read and written by hand, because serde would be a
/// fifteenth of the course's download.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Progress {
    reads_c: bool,
    answered: Vec<String>,
    broken: Vec<String>,
    /// By id alone. This and what follows may be missing from what was saved.
    repaired: Vec<String>,
    /// The course's beats that have been finished, and then the one that was open last.
    beats: Vec<String>,
    place: String,
    pub problem: Option<&'static str>,
}

pub enum Change {
    Language(Language),
    Answered(&'static Lesson, Side),
    Broke(&'static Lesson, Side),
    Repaired(&'static Lesson),
    /// The learner is at this beat, and perhaps has finished it.
    At(&'static Beat, bool),
    /// Another tab has saved.
    SavedElsewhere,
}

fn name(lesson: &Lesson, producer: Side) -> String {
    format!("{}/{}", lesson.id, producer.key())
}

const BLOCKED: &str =
    "This browser does not let the page save, so your progress lasts only until you close it.";

impl Progress {
    pub fn load() -> Self {
        let fresh = |problem| Self { reads_c: true, problem, ..Self::default() };
        let Some((storage, Ok(saved))) =
            storage().map(|storage| (storage.clone(), storage.get_item(KEY)))
        else {
            return fresh(Some(BLOCKED));
        };
        let Some(text) = saved else { return fresh(None) };
        Self::read(&text).unwrap_or_else(|| {
            let _ = storage.set_item(SET_ASIDE_KEY, &text);
            fresh(Some(
                "Your saved progress is damaged or from a newer release, so it has been set aside.",
            ))
        })
    }

    fn read(json: &str) -> Option<Self> {
        let saved = JSON::parse(json).ok().filter(|saved| property(saved, "version") == VERSION)?;
        let list = |key| -> Option<Vec<String>> {
            property(&saved, key)
                .dyn_into::<Array>()
                .ok()?
                .iter()
                .map(|name| name.as_string())
                .collect()
        };
        Some(Self {
            reads_c: property(&saved, "reads_c").as_bool()?,
            answered: list("answered")?,
            broken: list("broken")?,
            repaired: list("repaired").unwrap_or_default(),
            beats: list("beats").unwrap_or_default(),
            place: property(&saved, "place").as_string().unwrap_or_default(),
            problem: None,
        })
    }

    fn save(&self) -> Option<()> {
        let list = |names: &[String]| {
            JSON::stringify(&names.iter().map(JsValue::from).collect::<Array>()).ok()?.as_string()
        };
        let (answered, broken, repaired) =
            (list(&self.answered)?, list(&self.broken)?, list(&self.repaired)?);
        let (beats, place) =
            (list(&self.beats)?, JSON::stringify(&self.place.as_str().into()).ok()?.as_string()?);
        let json = format!(
            r#"{{"version":{VERSION},"reads_c":{},"answered":{answered},"broken":{broken},"repaired":{repaired},"beats":{beats},"place":{place}}}"#,
            self.reads_c
        );
        storage()?.set_item(KEY, &json).ok()
    }

    pub fn language(&self) -> Language {
        if self.reads_c { Language::C } else { Language::Rust }
    }

    pub fn place(&self) -> Option<Position> {
        Position::named(&self.place)
    }

    pub fn has_done(&self, beat: &Beat) -> bool {
        self.beats.iter().any(|id| id == beat.id || Some(id.as_str()) == beat.formerly)
    }

    pub fn has_answered(&self, lesson: &Lesson) -> bool {
        lesson.roles.iter().any(|&side| self.answered.contains(&name(lesson, side)))
    }

    pub fn has_finished(&self, lesson: &Lesson) -> bool {
        self.has_answered(lesson) || self.has_broken(lesson) || self.has_repaired(lesson)
    }

    pub fn has_repaired(&self, lesson: &Lesson) -> bool {
        self.repaired.iter().any(|id| id == lesson.id)
    }

    pub fn has_broken(&self, lesson: &Lesson) -> bool {
        lesson.roles.iter().any(|&side| self.broken.contains(&name(lesson, side)))
    }
}

impl Reducible for Progress {
    type Action = Change;

    fn reduce(self: Rc<Self>, change: Change) -> Rc<Self> {
        let mut next = Rc::unwrap_or_clone(self);
        // Another tab may have saved since this one loaded.
        let saved = Self::load();
        next.answered.extend(saved.answered);
        next.broken.extend(saved.broken);
        next.repaired.extend(saved.repaired);
        next.beats.extend(saved.beats);
        let is_news = !matches!(change, Change::SavedElsewhere);
        match change {
            Change::SavedElsewhere => (next.reads_c, next.place) = (saved.reads_c, saved.place),
            Change::At(beat, is_done) => {
                next.place = beat.id.into();
                next.beats.extend(is_done.then(|| beat.id.into()));
            }
            Change::Language(language) => next.reads_c = language == Language::C,
            Change::Answered(lesson, side) => next.answered.push(name(lesson, side)),
            Change::Broke(lesson, side) => next.broken.push(name(lesson, side)),
            Change::Repaired(lesson) => next.repaired.push(lesson.id.into()),
        }
        for list in [&mut next.answered, &mut next.broken, &mut next.repaired, &mut next.beats] {
            let all = std::mem::take(list);
            all.into_iter().for_each(|name| list.extend((!list.contains(&name)).then_some(name)));
        }
        if is_news {
            next.problem = next.save().is_none().then_some(BLOCKED);
        }
        next.into()
    }
}

#[hook]
pub fn use_progress() -> ProgressHandle {
    use_context().expect("the app provides it")
}
