//! Turns Markdown into HTML, so that the page ships no parser.

use pulldown_cmark::{Options, Parser, html};

/// It is opened by `## key` or `## key | Title`.
pub struct Section {
    pub key: String,
    pub title: String,
    pub markup: String,
}

pub fn sections(text: &str) -> Vec<Section> {
    let section = |text: &str| {
        let (heading, body) = text.split_once('\n').unwrap_or((text, ""));
        let (key, title) = heading.trim().split_once(" | ").unwrap_or((heading.trim(), ""));
        let mut markup = String::new();
        let options = Options::ENABLE_TABLES | Options::ENABLE_SMART_PUNCTUATION;
        html::push_html(&mut markup, Parser::new_ext(body, options));
        Section { key: key.into(), title: title.into(), markup }
    };
    format!("\n{text}").split("\n## ").skip(1).map(section).collect()
}
