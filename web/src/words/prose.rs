//! Our own text, rendered from Markdown at build time. Nothing from a user passes through here.

use ringside_stepper::texts;
use ringside_teaching::lessons::Lesson;
use yew::prelude::*;

#[derive(Clone, Copy, Default)]
pub struct Section {
    pub title: &'static str,
    pub(super) markup: &'static str,
}

/// Each section, with its key.
pub type BuiltIn = &'static [(&'static str, Section)];

/// One that comes in [`bundles`](super::bundles), by its name.
#[derive(Clone, Copy)]
pub struct Fetched(&'static str);

pub trait Document {
    fn find(self, key: &str) -> Option<Section>;
}

impl Document for BuiltIn {
    fn find(self, key: &str) -> Option<Section> {
        self.iter().find(|entry| entry.0 == key).map(|entry| entry.1)
    }
}

impl Document for Fetched {
    fn find(self, key: &str) -> Option<Section> {
        let (title, markup) = texts::stocked(&format!("/{}/{key}", self.0)).split_once('\n')?;
        Some(Section { title, markup })
    }
}

include!(concat!(env!("OUT_DIR"), "/prose.rs"));

pub const COURSE: Fetched = Fetched("course");

pub fn of_lesson(lesson: &Lesson) -> Fetched {
    Fetched(lesson.id)
}

/// An empty section, if the document has none by that key.
pub fn section(document: impl Document, key: &str) -> Section {
    document.find(key).unwrap_or_default()
}

impl Section {
    /// With no term marked.
    pub fn plain_html(self) -> Html {
        html! { <div class="prose">{Html::from_html_unchecked(self.markup.into())}</div> }
    }

    pub fn is_empty(self) -> bool {
        self.markup.is_empty()
    }

    pub fn paragraphs(self) -> impl Iterator<Item = Self> {
        self.markup.split_inclusive("</p>\n").map(|markup| Self { title: "", markup })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::state::route::Route;
    use crate::words::bundles::{
        self,
        tests::{ALL, stock},
    };
    use ringside_teaching::{course, lessons};
    use ringside_timing as timing;

    fn has(document: impl Document, key: &str) -> bool {
        !section(document, key).markup.is_empty()
    }

    #[test]
    fn each_lesson_has_hints_and_an_explanation_for_each_role() {
        for lesson in lessons::ALL {
            stock(&bundles::of_lesson(lesson));
            assert!(
                has(of_lesson(lesson), "setup") && !section(SYMPTOMS, lesson.id).title.is_empty(),
                "{}",
                lesson.id
            );
            assert_eq!(has(of_lesson(lesson), "repair"), lesson.repair.is_some(), "{}", lesson.id);
            for &side in lesson.roles {
                for part in ["hints", "why"] {
                    assert!(
                        has(of_lesson(lesson), &format!("{part} {}", side.key())),
                        "{}",
                        lesson.id
                    );
                }
            }
        }
    }

    #[test]
    fn each_beat_question_and_preset_has_its_text() {
        for beat in course::BEATS {
            stock(&bundles::of_chapter(beat.chapter));
            let part = |name| has(COURSE, &format!("{} {name}", beat.id));
            assert!(has(COURSE, beat.id), "{}", beat.id);
            assert_eq!(
                (part("done"), part("answer")),
                (!beat.script().is_empty(), beat.question_at().is_some()),
                "{}",
                beat.id
            );
        }
        assert!(timing::PRESETS.iter().all(|preset| has(LAB, preset.id)));
        assert!(timing::sizing::PRESETS.iter().all(|preset| has(SIZING, preset.0)));
    }

    #[test]
    fn links_between_pages_lead_somewhere() {
        let built_in = PAGES.iter().copied().flatten().map(|entry| entry.1.markup);
        let links: Vec<_> = built_in
            .chain(ALL.iter().map(|bundle| bundle.1))
            .flat_map(|markup| markup.split("href=\"#").skip(1))
            .collect();
        assert!(!links.is_empty());
        for link in links {
            assert!(Route::parse(link.split('"').next().unwrap()).page.is_some(), "{link}");
        }
    }
}
