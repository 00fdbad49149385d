//! Where each page is. Every link is relative, so that the site works under any path.

use ringside_teaching::course::Beat;
use ringside_teaching::lessons::{ALL, Lesson};
use ringside_web::still::{Target, target_of};
use std::fmt;
use std::str::FromStr;

pub const FOLDER: &str = "read";
pub const CONTENTS: &str = "index.html";
pub const LESSONS: &str = "index.html#lessons";
pub const GLOSSARY: &str = "glossary.html";
pub const CLASS_SHEET: &str = "class-sheet.html";

pub fn of_chapter(chapter: u8) -> String {
    format!("chapter-{chapter}.html")
}

pub fn of_lesson(lesson: &Lesson) -> String {
    format!("{}.html", lesson.id)
}

/// Counted from 1.
pub fn number_of(lesson: &Lesson) -> usize {
    ALL.iter().take_while(|earlier| *earlier != lesson).count() + 1
}

fn of_beat(beat: &Beat) -> String {
    format!("{}#{}", of_chapter(beat.chapter), beat.id)
}

/// `hash` is an address within the app, such as `#/lab`.
pub fn in_the_app(hash: &str) -> String {
    format!("../{hash}")
}

/// Our texts link to the app. A reader stays in the edition wherever it has the same page.
pub fn relinked(markup: &str) -> String {
    let mut pieces = markup.split("href=\"#/");
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (path, rest) = piece.split_once('"').expect("an attribute ends");
        let hash = format!("#/{path}");
        let target = target_of(&hash.replace("&amp;", "&"));
        let (href, place) = match target
            .unwrap_or_else(|| panic!("a text links to {hash}, which leads nowhere"))
        {
            Target::Beat(beat) if !beat.is_aside => {
                (of_beat(beat), format!("chapter {}", beat.chapter))
            }
            Target::Lesson(lesson) => (of_lesson(lesson), format!("lesson {}", number_of(lesson))),
            Target::Lessons => (LESSONS.into(), "see the contents".into()),
            Target::Beat(_) | Target::Other => (in_the_app(&hash), "in the app".into()),
        };
        // Paper cannot be clicked, so print.css says where a link leads, unless its words do.
        let says_where = rest.to_lowercase().starts_with(&format!(">{place}<"));
        let place = if says_where { String::new() } else { format!(" data-place=\"{place}\"") };
        result += &format!("href=\"{href}\"{place}{rest}");
    }
    result
}

/// The address at which the site is published. It ends with a slash.
#[derive(Debug)]
pub struct SiteUrl(String);

impl SiteUrl {
    /// The whole address of one of the edition's files.
    pub fn of(&self, file: &str) -> String {
        format!("{self}{FOLDER}/{file}")
    }
}

impl fmt::Display for SiteUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl FromStr for SiteUrl {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim_end_matches('/');
        // No query or fragment, and nothing that would need escaping in XML.
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-._~:/%+@".contains(c);
        match text.strip_prefix("https://").or(text.strip_prefix("http://")) {
            Some(rest) if rest.chars().all(is_plain) => Ok(Self(format!("{text}/"))),
            _ => Err(format!(
                "RINGSIDE_SITE_URL must be a folder's address, such as https://example.org/ringside/, and is {text}"
            )),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_link_stays_in_the_edition_where_it_can() {
        for (app, edition) in [
            ("#/?v=1&amp;step=volatile", "chapter-4.html#volatile"),
            ("#/?v=1&amp;chapter=7", "chapter-7.html#wire"),
            ("#/lessons/two-cores", "two-cores.html"),
            ("#/lessons", "index.html#lessons"),
            ("#/virtual?v=1&amp;program=sketch", "../#/virtual?v=1&amp;program=sketch"),
        ] {
            let link = relinked(&format!("<a href=\"{app}\">there</a>"));
            assert_eq!(link.split('"').nth(1), Some(edition));
        }
    }

    #[test]
    fn a_link_says_where_it_leads_unless_its_words_do() {
        let link = |words| relinked(&format!("<a href=\"#/?v=1&amp;step=wire\">{words}</a>"));
        assert!(link("there").contains("data-place=\"chapter 7\""));
        assert!(!link("Chapter 7").contains("data-place"));
    }

    #[test]
    #[should_panic(expected = "leads nowhere")]
    fn a_link_to_no_step_stops_the_build() {
        relinked("<a href=\"#/?v=1&amp;step=fifth-rule\">there</a>");
    }

    #[test]
    fn the_sites_address_may_end_with_a_slash_or_not() {
        for text in ["https://example.org/ringside", "https://example.org/ringside/"] {
            let url: SiteUrl = text.parse().unwrap();
            assert_eq!(url.of("glossary.html"), "https://example.org/ringside/read/glossary.html");
        }
    }

    #[test]
    fn what_is_no_folders_address_is_refused() {
        for text in ["example.org", "https://", "https://example.org/?a&b", "https://a.org/#/"] {
            assert!(text.parse::<SiteUrl>().is_err(), "{text}");
        }
    }
}
