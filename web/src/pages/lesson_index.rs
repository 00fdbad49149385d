use crate::progress::{Progress, use_progress};
use crate::route::Page;
use crate::widgets::{alert, block, next_step, text};
use ringside_sim::lessons::{ALL, Lesson};
use yew::prelude::*;

#[component]
pub fn LessonIndex() -> Html {
    let progress = use_progress();
    let answered = ALL.iter().filter(|lesson| progress.has_answered(lesson)).count();
    let groups = ALL.chunk_by(|a, b| a.group == b.group).map(|lessons| {
        let (name, question) = lessons[0].group.heading();
        let heading = block("title-row", [text("h2", "", name), text("span", "muted", question)]);
        block(
            "lesson-group card",
            [heading].into_iter().chain(lessons.iter().map(|lesson| entry(lesson, &progress))),
        )
    });
    block(
        "stack",
        [
            block(
                "title-row",
                [
                    text("h1", "", "Break it"),
                    text("span", "muted", format!("{answered} of {} answered", ALL.len())),
                ],
            ),
            text(
                "p",
                "lead",
                "Each lesson changes one thing about the ring. Say whether it is still safe, try to break it by hand, then let the checker try every schedule. Some that look fatal are fine.",
            ),
            alert(progress.problem),
            block("lesson-groups", groups),
            next_step("Then see how the consumer finds its pace.", Page::Lab),
        ],
    )
}

fn entry(lesson: &'static Lesson, progress: &Progress) -> Html {
    let mark = match (progress.has_broken(lesson), progress.has_answered(lesson)) {
        (true, _) => "★ broken by hand",
        (_, true) => "✓ answered",
        _ => "",
    };
    html! {
        <a class="lesson-link" href={Page::Lesson(lesson).href()}>
            {text("strong", "", lesson.title)}{text("span", "holds", mark)}{text("span", "muted", lesson.change)}
        </a>
    }
}
