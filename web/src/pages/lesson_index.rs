use crate::state::progress::{Progress, use_progress};
use crate::state::route::Page;
use crate::widgets::{alert, block, link, next_step, progress_bar, text};
use crate::words::prose::{SYMPTOMS, section};
use ringside_teaching::lessons::{ALL, Lesson, Level};
use yew::prelude::*;

#[component]
pub fn LessonIndex() -> Html {
    let progress = use_progress();
    let finished = ALL.iter().filter(|lesson| progress.has_finished(lesson)).count();
    let next = ALL.iter().find(|lesson| !progress.has_finished(lesson));
    let groups = ALL.chunk_by(|a, b| a.group == b.group).map(|lessons| {
        let (name, question) = lessons[0].group.heading();
        let heading = block("title-row", [text("h2", "", name), text("span", "muted", question)]);
        let entries = lessons.iter().map(|lesson| entry(lesson, &progress, next == Some(lesson)));
        block("lesson-group card", [heading].into_iter().chain(entries))
    });
    let onward = next.map(|lesson| {
        let verb = if finished == 0 { "Start with" } else { "Carry on with" };
        link("button solid", Page::Lesson(lesson).href(), &format!("{verb} “{}” →", lesson.title))
    });
    let count = text("span", "muted", format!("{finished} of {} answered", ALL.len()));
    let lead = "Go in order, or pick the one that sounds like your trouble. Each lesson changes one thing. You decide when the interrupt fires, and try to make something go wrong. Some rings that look broken are fine.";
    block(
        "stack",
        [
            block("title-row", [text("h1", "", "Break it"), count]),
            text("p", "lead", lead),
            block(
                "group standing",
                [onward.unwrap_or_default(), progress_bar("Lessons answered", finished, ALL.len())],
            ),
            alert(progress.problem),
            block("lesson-groups", groups),
            next_step("Then check your own code.", Page::YourCode),
        ],
    )
}

fn entry(lesson: &'static Lesson, progress: &Progress, is_next: bool) -> Html {
    let mark = match (progress.has_broken(lesson), progress.has_answered(lesson)) {
        (true, _) if progress.has_repaired(lesson) => "★ broken and repaired",
        _ if progress.has_repaired(lesson) => "✓ repaired",
        (true, _) => "★ broken by hand",
        (_, true) => "✓ answered",
        _ if is_next => "next",
        _ => "",
    };
    let level = match lesson.level {
        Level::Easy => "●○○ easy",
        Level::Medium => "●●○ medium",
        Level::Hard => "●●● hard",
    };
    html! {
        <a class={classes!("lesson-link", is_next.then_some("up-next"))} href={Page::Lesson(lesson).href()}>
            {text("strong", "", lesson.title)}{text("span", "holds", mark)}{text("span", "muted", format!("“{}”", section(SYMPTOMS, lesson.id).title))}{text("span", "muted", level)}
        </a>
    }
}
