//! The words above the plots: the guided story, or the point that a preset makes.

use super::state::{Action, LabState, STORY_PARTS};
use crate::state::route::Page;
use crate::widgets::{block, button, status, text, when};
use crate::words::prose::{LAB, section};
use ringside_sim::timing::PRESETS;
use yew::prelude::*;

pub fn story(state: &LabState, shows_presets: bool, send: &Callback<Action>) -> Html {
    let preset = PRESETS
        .iter()
        .find(|preset| state.story.is_none() && preset.settings() == state.run.settings);
    let key = state.story.map_or_else(
        || preset.map_or("custom", |preset| preset.id).to_owned(),
        |part| format!("story {part}"),
    );
    let words = section(LAB, &key);
    let paging = match state.story {
        Some(part) => vec![
            text("span", "muted", format!("{} of {STORY_PARTS}", part + 1)),
            button("Back").enabled(part > 0).sends(send, Action::Story(part.saturating_sub(1))),
            button("Next")
                .class("solid")
                .enabled(part + 1 < STORY_PARTS)
                .sends(send, Action::Story(part + 1)),
        ],
        None => vec![button("Start the story").sends(send, Action::Story(0))],
    };
    let presets = PRESETS.iter().map(|other| {
        button(other.title)
            .pressed(preset == Some(other))
            .sends(send, Action::Load(other.settings().into()))
    });
    block(
        "lab-top",
        [
            block(
                "story",
                [
                    block(
                        "title-row",
                        [
                            super::experiments(Page::Lab),
                            text("h1", "", words.title),
                            block("group", paging),
                        ],
                    ),
                    status("", words.html()),
                ],
            ),
            when(shows_presets, || {
                block("presets", [text("span", "muted", "Presets"), block("group", presets)])
            }),
        ],
    )
}
