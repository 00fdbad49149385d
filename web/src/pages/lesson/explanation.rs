use super::diff::Diff;
use crate::browser;
use crate::stage::checking::{Check, use_check};
use crate::state::links::repair_href;
use crate::state::progress::use_progress;
use crate::widgets::{block, button, details, link, text, when};
use crate::words::prose::{of_lesson, section};
use ringside_stepper::Side;
use ringside_stepper::checker::Verdict;
use ringside_teaching::lessons::Lesson;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct ExplanationProps {
    pub lesson: &'static Lesson,
    pub role: Side,
    /// The one that the page has already found for this role.
    pub check: Check,
    pub on_role: Callback<Side>,
}

#[component]
pub fn Explanation(props: &ExplanationProps) -> Html {
    let ExplanationProps { lesson, role, .. } = *props;
    let has_repaired = use_progress().has_repaired(lesson);
    let repaired = lesson.repaired(role);
    let repair_check = use_check(repaired);
    let other = use_check(lesson.roles.contains(&role.other()).then(|| lesson.setup(role.other())))
        .and_then(|check| check.verdict);
    let roles_differ = other
        .is_some_and(|other| Some(other.key()) != props.check.verdict.as_ref().map(Verdict::key));

    let other_role = when(roles_differ, || {
        let on_role = props.on_role.clone();
        let swap = button("Swap the roles").on(move || {
            on_role.emit(role.other());
            browser::scroll_to(".lesson");
        });
        block(
            "group",
            [text("span", "", "With the other side producing, the verdict is different."), swap],
        )
    });
    let why = [
        text("h2", "", "Why"),
        props.check.html(),
        section(of_lesson(lesson), &format!("why {}", role.key())).html(),
        other_role,
        into_the_editor(lesson, role, props.check.verdict == Some(Verdict::Safe)),
        reports(lesson),
    ];
    let repair = repaired.map(|setup| {
        let diff = html! { <Diff title="The repair" from={lesson.program} to={setup} /> };
        let verdict = repair_check.map(|check| check.html()).unwrap_or_default();
        let parts = block("stack", [section(of_lesson(lesson), "repair").html(), diff, verdict]);
        let has_editor = lesson.setup(role).for_verifying().is_some();
        let lead = if has_editor && !has_repaired {
            "Try your own repair first. Ours is here when you want it."
        } else {
            "Think how you would repair it, and then compare."
        };
        block(
            "stack repair",
            [
                text("h2", "", "How to repair it"),
                text("p", "", lead),
                details("Show the repair".into(), parts),
            ],
        )
    });
    block("columns explanation", [block("stack", why), repair.unwrap_or_default()])
}

fn into_the_editor(lesson: &Lesson, role: Side, is_safe: bool) -> Html {
    let label = if is_safe { "Change it yourself →" } else { "Repair it yourself →" };
    when(lesson.setup(role).for_verifying().is_some(), || {
        block("group", [link("button solid outside", repair_href(lesson, role), label)])
    })
}

fn reports(lesson: &Lesson) -> Html {
    let links = lesson.reports.iter().map(|report| {
        link("", format!("https://github.com/{}", report.replace('#', "/issues/")), report)
    });
    when(!lesson.reports.is_empty(), || {
        block("group", [text("strong", "", "Seen in the wild:")].into_iter().chain(links))
    })
}
