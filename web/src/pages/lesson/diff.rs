use crate::stage::{LanguageSwitch, code_line};
use crate::state::progress::use_progress;
use crate::widgets::{block, text, when};
use ringside_stepper::listing::{Change, Listing, changes};
use ringside_stepper::{Program, Setup};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct DiffProps {
    pub title: &'static str,
    pub from: &'static Program,
    pub to: Setup,
}

#[component]
pub fn Diff(&DiffProps { title, from, to }: &DiffProps) -> Html {
    let language = use_progress().language();
    let (from, to) = (Listing::new(&Setup { program: from, ..to }), Listing::new(&to));
    let lines = changes(&from, &to, language).concat();
    let line = |&(change, line): &(Change, &str)| match change {
        Change::Same => code_line("", line),
        Change::Removed => html! { <del>{code_line("removed", line)}</del> },
        Change::Added => html! { <ins>{code_line("added", line)}</ins> },
    };
    let unchanged = when(lines.is_empty(), || {
        text(
            "p",
            "muted",
            "No line changes. This is the good ring, as it stands in the panes above.",
        )
    });
    let code = html! { <div class="code" tabindex="0" role="region" aria-label={title}>{for lines.iter().map(line)}{unchanged}</div> };
    block(
        "pane diff card",
        [block("pane-title", [text("strong", "", title), html! { <LanguageSwitch /> }]), code],
    )
}
