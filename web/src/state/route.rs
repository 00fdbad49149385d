//! Addresses live after the `#`, so that any static host can serve them.

use ringside_teaching::lessons::{self, Lesson};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Page {
    Course,
    Playground,
    Lessons,
    Lesson(&'static Lesson),
    YourCode,
    Lab,
    Sizing,
    Sound,
    Board,
    VirtualBoard,
    Help,
}

/// In the order that a learner meets them.
pub const TOUR: [Page; 8] = [
    Page::Course,
    Page::Playground,
    Page::Lessons,
    Page::YourCode,
    Page::Lab,
    Page::Board,
    Page::VirtualBoard,
    Page::Help,
];

pub const LABS: [Page; 3] = [Page::Lab, Page::Sizing, Page::Sound];

pub fn lesson_pages() -> impl Iterator<Item = Page> {
    lessons::ALL.iter().map(Page::Lesson)
}

impl Page {
    fn path_and_title(self) -> (&'static str, &'static str) {
        match self {
            Self::Course => ("", "Course"),
            Self::Playground => ("playground", "Playground"),
            Self::Lessons => ("lessons", "Break it"),
            Self::Lesson(lesson) => (lesson.id, lesson.title),
            Self::YourCode => ("own", "Your code"),
            Self::Lab => ("lab", "Lab"),
            Self::Sizing => ("lab/receive", "Sizing a receive ring"),
            Self::Sound => ("lab/sound", "Playing sound"),
            Self::Board => ("board", "Board"),
            Self::VirtualBoard => ("virtual", "Virtual board"),
            Self::Help => ("help", "Help"),
        }
    }

    pub fn title(self) -> &'static str {
        self.path_and_title().1
    }

    pub fn href(self) -> String {
        let folder = if matches!(self, Self::Lesson(_)) { "lessons/" } else { "" };
        format!("#/{folder}{}", self.path_and_title().0)
    }

    /// The page of the tour that this one belongs to.
    pub fn section(self) -> Self {
        match self {
            Self::Lesson(_) => Self::Lessons,
            Self::Sizing | Self::Sound => Self::Lab,
            _ => self,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Query(Vec<(String, String)>);

impl Query {
    pub fn parse(text: &str) -> Self {
        Self(form_urlencoded::parse(text.as_bytes()).into_owned().collect())
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|pair| pair.0 == key).map(|pair| pair.1.as_str())
    }

    pub fn add(&mut self, key: &str, value: impl ToString) {
        self.0.push((key.to_owned(), value.to_string()));
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    /// `None` for an address that names no page.
    pub page: Option<Page>,
    pub query: Query,
}

impl Route {
    pub fn parse(hash: &str) -> Self {
        Self::among(hash, TOUR.into_iter().chain(LABS).chain(lesson_pages()))
    }

    pub fn among(hash: &str, pages: impl IntoIterator<Item = Page>) -> Self {
        let (path, query) = hash.split_once('?').unwrap_or((hash, ""));
        let href = format!("#/{}", path.trim_matches(['#', '/']));
        Self {
            page: pages.into_iter().find(|page| page.href() == href),
            query: Query::parse(query),
        }
    }

    pub fn title(&self) -> &'static str {
        self.page.map_or("No such page", Page::title)
    }
}

pub fn href(page: Page, query: &Query) -> String {
    let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(&query.0).finish();
    format!("{}?{query}", page.href())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn released_addresses_name_their_pages() {
        let hashes = [
            "",
            "#/playground",
            "#/lessons/",
            "#/own",
            "#/lab?v=1",
            "#/board",
            "#/virtual",
            "#/help",
        ];
        assert_eq!(hashes.map(|hash| Route::parse(hash).page), TOUR.map(Some));
        assert_eq!(Route::parse("#/lessons/two-cores").title(), "Move to two cores");
        assert_eq!(Route::parse("#/lessons/three-cores").page, None);
    }
}
