//! A handout: the four rules and the closing questions. The answers print on a page of their own.

use super::{beat, exercise, folded};
use crate::addresses;
use crate::frame::Page;
use crate::texts::{COURSE, EDITION, prose};
use ringside_teaching::course::{Beat, Position};
use ringside_web::still::step_href;
use yew::prelude::*;

const RULES: &str = "four-rules";

pub fn page() -> Page {
    let title = EDITION.title("class sheet");
    let rules = Position::named(RULES).expect("a released step");
    let numbered = || (1..).zip(exercise::questions());
    let answers = html! {
        <>
            {for numbered().map(answer)}
            <h3>{COURSE.title("closing")}</h3>
            {first_list("closing")}
        </>
    };
    Page {
        file: addresses::CLASS_SHEET.into(),
        title: title.clone(),
        description: EDITION.plain("class sheet"),
        hash: step_href(&rules),
        article: html! {
            <article class="class-sheet">
                <header>
                    <h1>{title}</h1>
                    <p class="lead on-screen">{EDITION.plain("class sheet")}</p>
                    <p class="name-line on-paper">{"Name"}</p>
                </header>
                <section class="rules wide">
                    <div>
                        {EDITION.prose("class sheet ring")}
                        <h2>{COURSE.title(RULES)}</h2>
                        {first_list(RULES)}
                    </div>
                    <div>
                        {beat::picture(&beat::emblem())}
                        <p class="muted small">{EDITION.plain("class sheet picture")}</p>
                    </div>
                </section>
                <section class="questions wide">
                    <h2>{EDITION.title("class sheet questions")}</h2>
                    {EDITION.prose("class sheet questions")}
                    {for numbered().map(question)}
                </section>
                <section id="answers">
                    <h2>{"Answers"}</h2>
                    {folded("Show the answers", answers)}
                </section>
            </article>
        },
    }
}

fn question((number, beat): (u32, &Beat)) -> Html {
    html! {
        <div class="task">
            <h3>{format!("{number}. {}", COURSE.title(beat.id))}</h3>
            {COURSE.prose(beat.id)}
            {exercise::listing(beat)}
            <p class="answer-line on-paper">{"Answer"}</p>
        </div>
    }
}

fn answer((number, beat): (u32, &Beat)) -> Html {
    html! { <><h3>{format!("{number}. {}", COURSE.title(beat.id))}</h3>{exercise::answer(beat)}</> }
}

/// The numbered list in a step's text, without the words that lead on through the course.
fn first_list(key: &str) -> Html {
    let markup = &COURSE.section(key).markup;
    let list = markup.find("<ol>").zip(markup.find("</ol>"));
    let (start, end) = list.unwrap_or_else(|| panic!("“## {key}” has no numbered list"));
    prose(&markup[start..end + "</ol>".len()])
}
