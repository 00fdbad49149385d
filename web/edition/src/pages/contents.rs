//! The first page: the chapters in order, and the lessons by their symptoms.

use super::{beat, chapter, chapter_numbers, heading, lesson};
use crate::addresses;
use crate::figures::figure;
use crate::frame::Page;
use crate::texts::EDITION;
use ringside_teaching::lessons::{ALL, Lesson};
use ringside_web::still::step_href;
use yew::prelude::*;

pub fn page() -> Page {
    let title = EDITION.title("contents");
    let shown = beat::emblem();
    let caption = html! {
        <>
            {EDITION.prose("contents picture")}
            <a class="button solid" href={addresses::of_chapter(1)}>{"Start with chapter 1"}</a>
        </>
    };
    let groups = || ALL.chunk_by(|a, b| a.group == b.group);
    let lessons = html! {
        <>
            <nav class="groups" aria-label="Groups of lessons">{for groups().map(shortcut)}</nav>
            {for groups().map(group)}
        </>
    };
    Page {
        file: addresses::CONTENTS.into(),
        title: title.clone(),
        description: EDITION.plain("contents"),
        hash: "#/".into(),
        article: html! {
            <article>
                {heading("A short course, to read or print".into(), title, EDITION.prose("contents"))}
                {figure("moment", beat::picture(&shown), caption, &step_href(&shown))}
                {part("course", html! { <ol class="entries">{for chapter_numbers().map(chapter_entry)}</ol> })}
                {part("lessons", lessons)}
                {part("more", Html::default())}
            </article>
        },
    }
}

fn part(id: &'static str, content: Html) -> Html {
    html! { <section {id}><h2>{EDITION.title(id)}</h2>{EDITION.prose(id)}{content}</section> }
}

fn entry(number: usize, href: String, title: String, note: String) -> Html {
    html! { <li value={number.to_string()}><a {href}>{title}</a><p class="muted">{note}</p></li> }
}

fn chapter_entry(number: u8) -> Html {
    let key = chapter::key(number);
    entry(number.into(), addresses::of_chapter(number), EDITION.title(&key), EDITION.plain(&key))
}

fn anchor(group: &str) -> String {
    group.to_lowercase().replace(' ', "-")
}

fn shortcut(lessons: &[Lesson]) -> Html {
    let (name, _) = lessons[0].group.heading();
    html! { <a class="button" href={format!("#{}", anchor(name))}>{name}</a> }
}

fn group(lessons: &[Lesson]) -> Html {
    let (name, question) = lessons[0].group.heading();
    let lesson_entry = |lesson: &Lesson| {
        let number = addresses::number_of(lesson);
        let symptom = format!("“{}”", lesson::symptom(lesson));
        entry(number, addresses::of_lesson(lesson), symptom, lesson.change.into())
    };
    html! {
        <>
            <h3 id={anchor(name)}>{name}{" "}<span class="muted">{question}</span></h3>
            <ol class="entries">{for lessons.iter().map(lesson_entry)}</ol>
        </>
    }
}
