//! Judges an attempt at "Repair it yourself".

use super::checker::Check;
use super::origin::Origin;
use crate::state::progress::{Change, use_progress};
use crate::state::route::Page;
use crate::widgets::{block, link, text};
use ringside_verify::Verdict;
use yew::prelude::*;

/// A repair is to the ring. Another CPU, role or glue may be safe, but it is another question.
#[hook]
pub fn use_repair(origin: Origin, check: &Check) -> Html {
    let progress = use_progress().dispatcher();
    let is_safe = check.report().is_some_and(|report| report.verdict == Verdict::Safe);
    let attempt = match origin {
        Origin::Lesson(lesson, _) if is_safe => {
            let (set, tried) = (origin.fresh().job(), &check.job);
            let is_fair = (set.cpu, set.role, &set.glue) == (tried.cpu, tried.role, &tried.glue);
            (lesson.repair.is_some() && set.files != tried.files || !is_fair)
                .then_some((lesson, is_fair))
        }
        _ => None,
    };
    use_effect_with(attempt, move |attempt| {
        if let Some((lesson, true)) = *attempt {
            progress.dispatch(Change::Repaired(lesson));
        }
    });
    match attempt {
        Some((_, true)) => block(
            "goal won",
            [
                text("strong", "", "★ You repaired it!"),
                link("button", Page::Lessons.href(), "All lessons →"),
            ],
        ),
        Some((_, false)) => text(
            "p",
            "small",
            "It counts as a repair only with the lesson's own CPU, producer and glue.",
        ),
        None => Html::default(),
    }
}
