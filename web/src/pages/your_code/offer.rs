//! The repair that is on offer, and what can be done once it has been applied.

use super::desk::{Desk, Edit};
use super::playback::{self, Playback};
use super::shared_table::with_code;
use crate::widgets::{block, button, text, when};
use ringside_verify::{Change, Repair, Report};
use yew::prelude::*;

/// `report` is of the code as it now stands. What `apply` is sent is checked at once.
pub fn cards(
    desk: &Desk,
    report: Option<&Report>,
    session: &Playback,
    apply: &Callback<Edit>,
) -> Html {
    let applied =
        desk.applied_repair().map(|repair| applied(repair, report.is_some(), session, apply));
    let offered =
        report.and_then(|report| report.repair.as_ref()).map(|repair| offered(repair, apply));
    [applied, offered].map(Option::unwrap_or_default).into_iter().collect()
}

fn offered(repair: &Repair, apply: &Callback<Edit>) -> Html {
    let has_several_files = !repair.further.is_empty();
    let patches = repair.changes().map(|change| patch(change, has_several_files));
    let apply =
        button("Apply the repair").class("solid").sends(apply, Edit::Repair(repair.clone().into()));
    let parts = [
        html! { <p><strong>{"A repair: "}</strong>{with_code(&repair.words)}</p> },
        patches.collect(),
        block(
            "group",
            [apply, html! { <span class="muted small">{with_code(&repair.outcome())}</span> }],
        ),
    ];
    block("card stack offer", parts)
}

fn patch(change: &Change, names_its_file: bool) -> Html {
    let line = |line: &str| match line.split_at_checked(1) {
        Some(("+", _)) => text("ins", "", format!("{line}\n")),
        Some(("-", _)) => text("del", "", format!("{line}\n")),
        Some(("@", _)) => "…\n".into(),
        Some(("\\", _)) => Html::default(),
        _ => format!("{line}\n").into(),
    };
    html! {
        <>
            {when(names_its_file, || text("code", "small", change.file.clone()))}
            <pre class="patch" tabindex="0">{for change.diff.lines().skip(1).map(line)}</pre>
        </>
    }
}

fn applied(repair: &Repair, is_checked: bool, session: &Playback, apply: &Callback<Edit>) -> Html {
    let watch = repair.run.clone().filter(|_| is_checked).map(|run| {
        let session = session.dispatcher();
        button("Watch the same interrupt come again ↓")
            .class("solid")
            .on(move || playback::watch(&session, &run))
    });
    let undo = button("Undo the repair").sends(apply, Edit::UndoRepair);
    let words = text("p", "", "The repair is now in your code.");
    block("card stack offer applied", [words, block("group", [watch.unwrap_or_default(), undo])])
}
