//! A link that holds the ring, or a file if a link would be too long.

use super::draft::Draft;
use crate::browser::{self, files};
use crate::state::links::new_query;
use crate::state::route::{Page, href};
use crate::widgets::{CopyButton, block, button, text};
use yew::prelude::*;

/// Chat programs and issue trackers cut longer ones.
const LONGEST_LINK: usize = 8_000;
/// No source compresses well enough to fit from above this.
const MOST_SOURCE_IN_A_LINK: usize = 200_000;

pub fn link_to(draft: &Draft) -> Option<String> {
    let bytes: usize = draft.files.iter().map(|file| file.text.len()).sum();
    let mut query = new_query();
    query.add("ring", (bytes < MOST_SOURCE_IN_A_LINK).then(|| draft.packed())?);
    Some(href(Page::YourCode, &query)).filter(|link| link.len() <= LONGEST_LINK)
}

#[derive(Properties, PartialEq)]
pub struct ShareProps {
    pub draft: Draft,
}

#[component]
pub fn Share(ShareProps { draft }: &ShareProps) -> Html {
    let is_open = use_state(|| false);
    let toggle = {
        let is_open = is_open.clone();
        button("Share").pressed(*is_open).on(move || is_open.set(!*is_open))
    };
    if !*is_open {
        return block("group share", [toggle]);
    }
    let json = draft.to_json();
    let save = button("Save as a file")
        .on(move || files::download("ringside-ring.json", "application/json", json.as_bytes()));
    let Some(link) = link_to(draft) else {
        let why =
            "This is too long for a link. Whoever gets the file opens it here with Open files.";
        return block("group share", [toggle, save, text("p", "small muted", why)]);
    };
    let location = browser::window().location();
    let link =
        [location.origin(), location.pathname(), Ok(link)].map(Result::unwrap_or_default).concat();
    block(
        "group share",
        [
            toggle,
            html! { <CopyButton label="Copy the link" text={link.clone()} /> },
            save,
            html! { <input type="text" readonly=true aria-label="Link to this code" value={link} /> },
            text(
                "p",
                "small muted",
                "The link itself holds your code, your settings and the schedule on the stage.",
            ),
        ],
    )
}
