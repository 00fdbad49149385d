//! A link that holds the ring, or a file if a link would be too long.

use super::draft::Draft;
use crate::browser::files;
use crate::state::links::new_query;
use crate::state::route::{Page, href};
use crate::widgets::{Sharing, button};
use yew::prelude::*;

/// Chat programs and issue trackers cut longer ones.
const LONGEST_LINK: usize = 8_000;
/// No source compresses well enough to fit from above this.
const MOST_SOURCE_IN_A_LINK: usize = 200_000;
const TOO_LONG: &str =
    "This is too long for a link. Whoever gets the file opens it here with Open files.";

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
    let (linked, saved) = (draft.clone(), draft.clone());
    let hash = Callback::from(move |()| link_to(&linked).ok_or(TOO_LONG));
    let save = button("Save as a file").on(move || {
        files::download("ringside-ring.json", "application/json", saved.to_json().as_bytes());
    });
    let note = "The link itself holds your code, your settings and the schedule on the stage.";
    html! { <Sharing {hash} {note}>{save}</Sharing> }
}
