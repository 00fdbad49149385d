//! Where the learner is, and what they have done.

use super::player::Action;
use crate::browser;
use crate::state::progress::Progress;
use crate::widgets::{block, button, link, text, when};
use ringside_teaching::course::{BEATS, Beat, CHAPTERS};
use yew::prelude::*;

pub fn chapters(current: &Beat, progress: &Progress, send: &Callback<Action>) -> Html {
    let beats =
        |chapter: u8| BEATS.iter().filter(move |beat| beat.chapter == chapter && !beat.is_aside);
    let is_done = |chapter: u8| beats(chapter).all(|beat| progress.has_done(beat));
    let entry = |(number, title): (u8, &'static str)| {
        html! {
            <button type="button" onclick={send.reform(move |_| Action::Chapter(number))} popovertarget="chapter-list" popovertargetaction="hide"
                aria-current={(number == current.chapter).then_some("step")}>
                {format!("{number} {title}")}{text("span", "holds", if is_done(number) { " ✓ done" } else { "" })}
            </button>
        }
    };
    let dot = |beat: &Beat| html! { <span class={classes!(progress.has_done(beat).then_some("passed"), (beat == current).then_some("here"))} /> };
    let place =
        beats(current.chapter).position(|beat| beat == current).map_or("An aside".into(), |at| {
            format!("Step {} of {}", at + 1, beats(current.chapter).count())
        });
    let (number, title) = (current.chapter, CHAPTERS[usize::from(current.chapter) - 1]);
    let article = link(
        "button outside",
        format!("read/chapter-{number}.html"),
        "Read this chapter as an article",
    );
    block(
        "chapters",
        [
            html! { <button type="button" class="current" popovertarget="chapter-list" onclick={place_the_list}>{format!("Chapter {number}: {title}")}</button> },
            html! { <div class="dots" role="img" aria-label={place}>{for beats(current.chapter).map(dot)}</div> },
            html! { <div id="chapter-list" class="card" popover="auto" role="group" aria-label="Chapters">{for (1..).zip(CHAPTERS).map(entry)}{article}</div> },
            when(current.is_aside, || {
                button("Start the chapter").sends(send, Action::Chapter(number))
            }),
        ],
    )
}

/// A popover opens in the middle of the window unless it is told where its button is.
fn place_the_list(event: MouseEvent) {
    let button = event.target_unchecked_into::<web_sys::Element>().get_bounding_client_rect();
    let place = format!("--left:{}px;--top:{}px", button.left() as i32, button.bottom() as i32);
    if let Some(list) = browser::document().get_element_by_id("chapter-list") {
        let _ = list.set_attribute("style", &place);
    }
}
