//! The Markdown files, as the edition reads them.

use crate::addresses::relinked;
use ringside_prose::{Medium, Section, sections};
use ringside_teaching::lessons::Lesson;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use yew::prelude::*;

/// What stands round each piece of running text. Terms are looked for only inside it.
pub const PROSE: (&str, &str) = ("<div class=\"prose\">", "</div>");

pub static COURSE: LazyLock<Document> = LazyLock::new(|| {
    let folder = fs::read_dir(in_repository("web/content/course")).expect("the course's texts");
    Document::read(folder.flatten().map(|entry| entry.path()))
});
pub static TERMS: LazyLock<Document> = LazyLock::new(|| {
    Document::read(["web/content/terms.md", "web/edition/content/terms.md"].map(in_repository))
});
/// What only the edition says: headings, leads and the keys to its pictures.
pub static EDITION: LazyLock<Document> = LazyLock::new(|| {
    let files = ["web/edition/content/chapters.md", "web/edition/content/pages.md"];
    Document::read(files.map(in_repository))
});

pub struct Document {
    pub sections: Vec<Section>,
    files: Vec<PathBuf>,
}

impl Document {
    pub fn of_lesson(lesson: &Lesson) -> Self {
        Self::read([lesson_file(lesson, "lesson.md")])
    }

    fn read(files: impl IntoIterator<Item = PathBuf>) -> Self {
        let files: Vec<_> = files.into_iter().collect();
        let all = files.iter().flat_map(|file| sections(&read(file), Medium::Edition));
        let relink = |section: Section| Section {
            markup: with_names_unbroken(&relinked(&section.markup)),
            ..section
        };
        Self { sections: all.map(relink).collect(), files }
    }

    pub fn find(&self, key: &str) -> Option<&Section> {
        self.sections.iter().find(|section| section.key == key)
    }

    pub fn section(&self, key: &str) -> &Section {
        self.find(key).unwrap_or_else(|| panic!("there is no “## {key}” in {:?}", self.files))
    }

    pub fn title(&self, key: &str) -> String {
        self.section(key).title.clone()
    }

    pub fn prose(&self, key: &str) -> Html {
        prose(&self.section(key).markup)
    }

    /// Nothing, if there is no such section.
    pub fn any_prose(&self, key: &str) -> Html {
        self.find(key).map(|section| prose(&section.markup)).unwrap_or_default()
    }

    /// With no tags, for a description.
    pub fn plain(&self, key: &str) -> String {
        let pieces = self.section(key).markup.split('<');
        let words: String =
            pieces.map(|piece| piece.split_once('>').map_or(piece, |cut| cut.1)).collect();
        let words = words.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&");
        words.trim().replace('\n', " ")
    }
}

/// A browser may otherwise break a line inside `count--`.
fn with_names_unbroken(markup: &str) -> String {
    let piece = |piece: &str| match piece.rsplit_once("<code>") {
        Some((before, code)) if code.contains('-') && !code.contains(' ') => {
            format!("{before}<code class=\"unbroken\">{code}")
        }
        _ => piece.to_owned(),
    };
    markup.split_inclusive("</code>").map(piece).collect()
}

pub fn prose(markup: &str) -> Html {
    Html::from_html_unchecked([PROSE.0, markup, PROSE.1].concat().into())
}

pub fn lesson_file(lesson: &Lesson, name: &str) -> PathBuf {
    in_repository("teaching/src/lessons").join(lesson.id.replace('-', "_")).join(name)
}

pub fn read(file: &Path) -> String {
    fs::read_to_string(file).unwrap_or_else(|error| panic!("{}: {error}", file.display()))
}

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}
