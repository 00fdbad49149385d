//! What is in the editor, and what else could be.

use super::desk::{Desk, Edit};
use super::origin::{EXAMPLES, Origin};
use crate::state::route::Page;
use crate::widgets::{block, button, link, tab, text, when};
use crate::words::prose::{YOUR_CODE, section};
use yew::prelude::*;

pub fn heading(desk: &Desk, send: &Callback<Edit>) -> Html {
    let (title, lead) = match desk.origin {
        Origin::Lesson(lesson, _) => (format!("Repair it yourself: {}", lesson.title), "lesson"),
        Origin::Shared => ("Shared code".into(), "shared"),
        Origin::Folder => (Page::YourCode.title().into(), "folder"),
        Origin::Own | Origin::Example(_) => (Page::YourCode.title().into(), "lead"),
    };
    let choice =
        |origin: Origin, href: String, label: &str| tab(href, label, origin == desk.origin);
    let examples = EXAMPLES
        .iter()
        .map(|example| choice(Origin::Example(example), example.href(), example.title));
    let others: Html = match desk.origin {
        Origin::Lesson(lesson, _) => {
            link("button", Page::Lesson(lesson).href(), "← Back to the lesson")
        }
        Origin::Shared => button("Replace my draft with this").sends(send, Edit::KeepAsOwn),
        _ => [text("span", "muted small", "or an example:")].into_iter().chain(examples).collect(),
    };
    let is_ours = matches!(desk.origin, Origin::Lesson(..) | Origin::Example(_));
    let again = when(is_ours && *desk.draft != desk.origin.fresh(), || {
        button("Undo all my changes").sends(send, Edit::StartAgain)
    });
    // A folder has no address of its own to leave.
    let own = match desk.origin {
        Origin::Folder => button("My draft").sends(send, Edit::CloseFolder),
        _ => choice(Origin::Own, Page::YourCode.href(), "My draft"),
    };
    let origins = block("group origins", [own, others, again]);
    block(
        "stack",
        [block("title-row", [text("h1", "", title), section(YOUR_CODE, lead).html()]), origins],
    )
}
