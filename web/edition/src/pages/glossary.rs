use super::heading;
use crate::frame::Page;
use crate::texts::EDITION;
use crate::{addresses, terms};
use ringside_prose::Section;
use yew::prelude::*;

pub fn page() -> Page {
    let (title, description) = (EDITION.title("glossary"), EDITION.plain("glossary"));
    let entry = |term: &Section| {
        html! { <div id={term.key.clone()}><dt>{terms::name(term)}</dt><dd>{terms::definition(term)}</dd></div> }
    };
    let article = html! {
        <article>
            {heading("Glossary".into(), title.clone(), html! { <p>{description.clone()}</p> })}
            <dl class="glossary">{for terms::in_alphabetical_order().into_iter().map(entry)}</dl>
        </article>
    };
    Page { file: addresses::GLOSSARY.into(), title, description, hash: "#/help".into(), article }
}
