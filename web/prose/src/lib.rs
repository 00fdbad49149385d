//! Turns Markdown into HTML at build time, so that the page ships no parser.
//!
//! One text serves the app and the readable edition. Words between `<app>` and `</app>` are for the
//! app alone, and words between `<read>` and `</read>` for the edition alone.

#![forbid(unsafe_code)]

use pulldown_cmark::{Options, Parser, html};

/// Where a text is to be shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    App,
    Edition,
}

/// It is opened by `## key` or `## key | Title`.
#[derive(Debug)]
pub struct Section {
    pub key: String,
    pub title: String,
    pub markup: String,
}

/// # Panics
/// If a mark is not closed within its section.
pub fn sections(text: &str, medium: Medium) -> Vec<Section> {
    let section = |text: &str| {
        let text = for_medium(text, medium);
        let (heading, body) = text.split_once('\n').unwrap_or((&text, ""));
        let (key, title) = heading.trim().split_once(" | ").unwrap_or((heading.trim(), ""));
        let mut markup = String::new();
        let options = Options::ENABLE_TABLES | Options::ENABLE_SMART_PUNCTUATION;
        html::push_html(&mut markup, Parser::new_ext(body, options));
        Section { key: key.into(), title: title.into(), markup }
    };
    format!("\n{text}").split("\n## ").skip(1).map(section).collect()
}

fn for_medium(text: &str, medium: Medium) -> String {
    let (kept, dropped) = match medium {
        Medium::App => ("app", "read"),
        Medium::Edition => ("read", "app"),
    };
    let (opening, closing) = (format!("<{dropped}>"), format!("</{dropped}>"));
    let mut pieces = text.split(&opening);
    let mut shown = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let Some((_, after)) = piece.split_once(&closing) else {
            panic!("{opening} is not closed, before: {piece}");
        };
        shown += after;
    }
    shown.replace(&format!("<{kept}>"), "").replace(&format!("</{kept}>"), "")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn markup(body: &str, medium: Medium) -> String {
        sections(&format!("## key | Title\n{body}"), medium).remove(0).markup
    }

    #[test]
    fn each_medium_gets_the_shared_words_and_its_own() {
        let text = "It is full. <app>Press **Take**.</app><read>The ISR takes one.</read>";
        assert_eq!(markup(text, Medium::App), "<p>It is full. Press <strong>Take</strong>.</p>\n");
        assert_eq!(markup(text, Medium::Edition), "<p>It is full. The ISR takes one.</p>\n");
    }

    #[test]
    fn a_paragraph_for_the_other_medium_leaves_nothing_behind() {
        assert_eq!(markup("<app>Press it.</app>\n\nSo.", Medium::Edition), "<p>So.</p>\n");
    }

    #[test]
    #[should_panic(expected = "<app> is not closed")]
    fn a_mark_must_be_closed() {
        markup("<app>Press it.\n\n## next\nSo.</app>", Medium::Edition);
    }
}
