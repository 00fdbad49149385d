//! The interrupt in every gap of main, for chapter 1's code and for the ring.

use super::frame::Frame;
use super::player::Action;
use crate::stage::checking::CheckButton;
use crate::stage::code_line;
use crate::state::progress::use_progress;
use crate::widgets::{block, button, status, text, when};
use crate::words::prose::{COURSE, section};
use ringside_stepper::{Setup, Side};
use ringside_teaching::course::Sweep;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct SweepsProps {
    pub frame: Frame,
    pub is_swept: bool,
    pub send: Callback<Action>,
}

#[component]
pub fn Sweeps(SweepsProps { frame, is_swept, send }: &SweepsProps) -> Html {
    let Frame { chapters, words, controls } = frame;
    let language = use_progress().language();
    let sweeps = use_memo(language, |&language| Sweep::both(language));
    let column = |(sweep, title): (&Sweep, &'static str)| {
        let gap = |(at, &harms): (usize, &bool)| {
            let (class, words) = match harms {
                _ if !*is_swept => ("", "a gap"),
                true => ("torn", "✗ torn"),
                false => ("whole", "✓ no harm"),
            };
            let line = sweep.lines.get(at).map(|line| code_line("", line)).unwrap_or_default();
            html! { <><div class={classes!("gap", class)} style={format!("--turn:{at}")}>{words}</div>{line}</> }
        };
        block(
            "card sweep",
            [text("h2", "", title), block("code", sweep.harms.iter().enumerate().map(gap))],
        )
    };
    let columns =
        block("sweeps", sweeps.iter().zip(["Chapter 1: one colour", "The ring"]).map(column));
    let sweep = button("Fire in every gap").class("solid isr").sends(send, Action::Sweep);
    let after = || {
        [
            block("done", [section(COURSE, "checker swept").html()]),
            html! { <CheckButton setup={Setup::plain(4, Side::Main)} /> },
        ]
        .into_iter()
        .collect()
    };
    let story = block(
        "story",
        [
            words.clone(),
            when(!*is_swept, || block("group", [sweep])),
            status("", when(*is_swept, after)),
        ],
    );
    block("spread", [chapters.clone(), story, columns, block("stage-controls", [controls.clone()])])
}
