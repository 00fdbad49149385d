use crate::browser::files;
use crate::stage::{LanguageSwitch, code_line};
use crate::state::progress::use_progress;
use crate::widgets::{CopyButton, block, button, text};
use crate::words::prose::{COURSE, section};
use ringside_stepper::listing::Language;
use ringside_stepper::text_file;
use yew::prelude::*;

#[component]
pub fn TakeAway() -> Html {
    let (name, how, source) = match use_progress().language() {
        Language::C => (
            "Colours.ino",
            "sketch c",
            text_file!("../../../../firmware/sketch/Colours/Colours.ino"),
        ),
        Language::Rust => {
            ("colours.rs", "sketch rust", text_file!("../../../../firmware/examples/colours.rs"))
        }
    };
    let source = source.text();
    let download = button("Download")
        .class("solid")
        .on(move || files::download(name, "text/plain", source.as_bytes()));
    let title = [
        text("strong", "", name),
        html! { <CopyButton text={source} /> },
        download,
        html! { <LanguageSwitch /> },
    ];
    let code = html! { <div class="code" tabindex="0" role="region" aria-label={name}>{for source.lines().map(|line| code_line("", line))}</div> };
    [
        section(COURSE, how).html(),
        block("pane card", [block("pane-title", title), code]),
        section(COURSE, "sketch onward").html(),
    ]
    .into_iter()
    .collect()
}
