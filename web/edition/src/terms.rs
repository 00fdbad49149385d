//! Each term opens its definition where a page first uses it. A popover needs no script.

use crate::texts::{PROSE, TERMS};
use ringside_prose::Section;
use ringside_web::still::Marker;
use yew::prelude::*;

/// A title lists the term's spellings.
pub fn name(term: &Section) -> &str {
    term.title.split(", ").next().unwrap_or_default()
}

pub fn in_alphabetical_order() -> Vec<&'static Section> {
    let mut terms: Vec<_> = TERMS.sections.iter().collect();
    terms.sort_by_key(|term| name(term).to_lowercase());
    terms
}

pub fn definition(term: &Section) -> Html {
    Html::from_html_unchecked(term.markup.clone().into())
}

/// The article with its terms marked, and their definitions. On paper those are a list at the end.
pub fn explained(article: &str) -> (String, Html) {
    let terms = TERMS.sections.iter().map(|term| (term.key.as_str(), term.title.as_str()));
    let mut marker = Marker::new(terms.collect());
    let mut pieces = article.split(PROSE.0);
    let mut marked = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (prose, rest) = piece.split_once(PROSE.1).expect("prose ends");
        marked += &[PROSE.0, &marker.mark(prose), PROSE.1, rest].concat();
    }

    let mut used = in_alphabetical_order();
    used.retain(|term| marked.contains(&format!("popovertarget=\"term-{}\"", term.key)));
    let definitions = html! {
        if !used.is_empty() {
            <div class="definitions">
                <h2>{"Words on this page"}</h2>
                {for used.into_iter().map(popover)}
            </div>
        }
    };
    (marked, definitions)
}

fn popover(term: &Section) -> Html {
    let id = format!("term-{}", term.key);
    html! {
        <div id={id.clone()} class="definition" popover="auto" role="note">
            <strong>{name(term)}</strong>
            <button type="button" class="button" popovertarget={id} popovertargetaction="hide">{"Close"}</button>
            {definition(term)}
        </div>
    }
}
