//! The words of a beat: what to do, perhaps a question, and then what it showed.

use super::player::{Action, Player};
use crate::stage::checking::CheckButton;
use crate::widgets::{Scroller, block, button, status, text, when};
use crate::words::prose::{COURSE, section};
use ringside_teaching::course::{Beat, Extra, Prediction};
use yew::prelude::*;

const ANSWERS: [(Prediction, &str); 3] = [
    (Prediction::TakesNothing, "It takes nothing"),
    (Prediction::TakesAnItem, "It takes an item"),
    (Prediction::BacksOff, "It slows itself down"),
];

pub fn words(beat: &Beat) -> Html {
    let words = section(COURSE, beat.id);
    [block("title-row", [text("h1", "", words.title)]), words.html()].into_iter().collect()
}

pub fn story(player: &Player, send: &Callback<Action>) -> Html {
    let beat = player.position.beat();
    let done = section(COURSE, &format!("{} done", beat.id));
    let is_done = player.is_done() && !done.is_empty();
    let miss = player
        .position
        .miss()
        .map(|miss| section(COURSE, &format!("{} {}", beat.id, miss.key())))
        .filter(|words| !words.is_empty());
    let parts = [
        words(beat),
        when(!is_done, || question(player, send)),
        miss.map(|words| block("hint newest", [words.html()])).unwrap_or_default(),
        when(is_done, || block("done newest", [done.html()])),
        when(
            beat.extra == Extra::Checker,
            || html! { <CheckButton setup={*player.position.run().setup()} /> },
        ),
    ];
    block(
        "story-room",
        [
            html! { <Scroller key={beat.id} label="The text">{status("story", parts.into_iter().collect())}</Scroller> },
        ],
    )
}

fn question(player: &Player, send: &Callback<Action>) -> Html {
    let Some((actual, true)) = player.position.question() else { return Html::default() };
    let beat = player.position.beat();
    // Slowing down is not an answer until the text has said that the ISR can.
    let offered =
        ANSWERS.into_iter().filter(|answer| answer.0 != Prediction::BacksOff || actual == answer.0);
    let body = match player.answer {
        None => block(
            "group",
            offered.map(|(answer, label)| button(label).sends(send, Action::Answer(answer))),
        ),
        Some(answer) => {
            let right = ANSWERS[actual as usize].1;
            let verdict = match answer == actual {
                true => text("strong", "holds", format!("✓ Yes. {right}.")),
                false => text("strong", "damage", format!("Not quite. {right}.")),
            };
            block("feedback", [verdict, section(COURSE, &format!("{} answer", beat.id)).html()])
        }
    };
    block(
        "question newest",
        [text("strong", "", "Suppose that the interrupt fires now. What does the ISR do?"), body],
    )
}
