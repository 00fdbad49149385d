//! Your code: an editor, `verify` in a worker, and the stage.

mod check_button;
mod checker;
mod desk;
mod draft;
mod editor;
mod files;
mod findings;
mod heading;
mod offer;
mod origin;
mod playback;
mod repair;
mod script;
mod settings;
mod share;
mod shared_table;
mod verdict;

use super::LinkProps;
use crate::state::route::{Page, Query};
use crate::widgets::hooks::{use_address, use_dropped_files};
use crate::widgets::{alert, block, details, next_step, status, text};
use crate::words::prose::{YOUR_CODE, section};
use check_button::use_check_button;
use checker::use_checker;
use desk::{Desk, Edit};
use draft::{GLUE, name_of};
use editor::{Editor, Jump};
use origin::Origin;
use playback::{Moves, use_playback};
use ringside_verify::Job;
use script::{Loading, Script, use_script};
use share::Share;
use yew::prelude::*;

#[component]
pub(super) fn YourCode(LinkProps { query }: &LinkProps) -> Html {
    let body = match use_script() {
        Loading::Loaded(script) => return html! { <Workbench {script} query={query.clone()} /> },
        Loading::Waiting => text("p", "muted", "Loading the editor…"),
        Loading::Missing => block("alert", [section(YOUR_CODE, "missing").html()]),
    };
    block("stack", [text("h1", "", Page::YourCode.title()), body])
}

#[derive(Properties, PartialEq)]
struct WorkbenchProps {
    script: Script,
    query: Query,
}

#[component]
fn Workbench(WorkbenchProps { script, query }: &WorkbenchProps) -> Html {
    let desk = use_reducer(|| Desk::new(query));
    let send = Callback::from(desk.dispatcher());
    use_dropped_files(files::opener(&send));
    files::use_dropped_folders(script, &send);
    let checker = use_checker();
    let job = use_memo(desk.draft.clone(), |draft| draft.job());
    let is_a_program = *use_memo(job.clone(), |job| job.is_a_program());
    let is_outdated = *checker.check.job != *job;
    let report = checker.check.report().filter(|_| !is_outdated);

    // A link's schedule belongs to the code that came with it.
    let as_shared = use_memo(desk.draft.run.clone(), |_| job.clone());
    let from_link = desk
        .draft
        .run
        .as_ref()
        .filter(|_| *as_shared == job)
        .map(|(run, cursor)| Moves::new(run, *cursor));
    let session = use_playback(&checker, from_link.clone(), desk.draft.has_earlier_steps);
    let mut shared = (*desk.draft).clone();
    let on_stage = report.map(|_| session.run.moment()).or(from_link.as_ref().map(Moves::moment));
    shared.run = on_stage.map(|moment| (moment.run, moment.cursor));
    shared.has_earlier_steps &= report.is_none() && from_link.is_some();
    use_own_address(desk.origin, &shared);

    let check = Callback::from({
        let (checker, job, send) = (checker.clone(), job.clone(), send.clone());
        move |()| {
            // Glue that has been emptied makes way for the guess.
            if job.glue.is_none() {
                send.emit(Edit::Glue(None));
            }
            checker.start(Job::clone(&job));
        }
    });
    let jump = use_state(|| None::<Jump>);
    let show_line = Callback::from({
        let (jump, desk) = (jump.clone(), desk.clone());
        move |(file, line, moves_the_cursor): (String, u32, bool)| {
            desk.position_of(&file)
                .into_iter()
                .for_each(|position| desk.dispatch(Edit::Show(position)));
            jump.set(Some(Jump {
                file,
                line,
                count: jump.as_ref().map_or(0, |last| last.count + 1),
                moves_the_cursor,
            }));
        }
    });
    let go_to = show_line.reform(|(file, line)| (file, line, true));
    use_effect_with(checker.check.report().cloned(), move |report| {
        if let Some(report) = report.as_ref().filter(|_| !is_outdated) {
            verdict::bring_into_view();
            if let Some((file, line)) = verdict::main_place(report) {
                show_line.emit((file.clone(), line, false));
            }
        }
    });
    // Marks stay through an edit, which moves them along with the text.
    let errors = checker.check.report().map(|report| report.errors.clone()).unwrap_or_default();
    let editor = |label, hint, name: &str, document, text: &str, on_edit: Callback<String>| {
        html! {
            <Editor script={script.clone()} {label} {hint} name={name.to_owned()} {document} text={text.to_owned()}
                errors={errors.clone()} report={report.cloned()} example={desk.origin.example()} jump={(*jump).clone()} {on_edit} on_check={check.clone()} />
        }
    };
    let file = desk.file();
    let hint = "Paste your sketch or your ring buffer here, or drop its files on this page.";
    let code = editor(
        "Your code",
        hint,
        name_of(file),
        desk.document(),
        &file.text,
        send.reform(Edit::Text),
    );
    let source = block(
        "source card",
        [files::tabs(script, &desk, &send), code, files::name_row(&desk, &send)],
    );

    let guess =
        checker.check.report().filter(|report| report.glue_was_guessed && !report.glue.is_empty());
    let guessed = guess.map(|report| &report.glue);
    let glue_text = desk.draft.glue.as_ref().or(guessed).map_or("", String::as_str);
    let glue_code = editor(
        "Glue",
        "Leave this empty, and it is guessed.",
        GLUE,
        0,
        glue_text,
        send.reform(|text| Edit::Glue(Some(text))),
    );
    let repair = repair::use_repair(desk.origin, &checker.check);
    let finding = match report {
        Some(report) => {
            [repair, verdict::finding(report, &go_to, playback::watch_button(report, &session))]
                .into_iter()
                .collect()
        }
        None if checker.check.report().is_some() => text(
            "p",
            "verdict",
            "You have changed something since the last check. Check again to get a verdict.",
        ),
        None => verdict::activity(&checker.check.status),
    };
    let glue = settings::glue(&desk, guess.map(|report| report.verdict), glue_code, &send);
    // A repair is checked at once, so that its verdict shows.
    let is_repairing = use_mut_ref(|| false);
    let apply = send.reform({
        let is_repairing = is_repairing.clone();
        move |edit| {
            is_repairing.replace(true);
            edit
        }
    });
    use_effect_with(job.clone(), {
        let check = check.clone();
        move |_| {
            if is_repairing.take() {
                check.emit(())
            }
        }
    });
    let side = [
        settings::settings(&desk.draft, is_a_program, &send),
        use_check_button(script, &checker, check.clone()),
        status("stack finding", finding),
        offer::cards(&desk, report.map(|report| &**report), &session, &apply),
        report.map(|report| findings::usual_causes(report)).unwrap_or_default(),
        report.map(|report| shared_table::table(report, &go_to)).unwrap_or_default(),
        if is_a_program && guess.is_none() {
            details(
                "Check only a ring in it".into(),
                block("stack", [block("fields", [settings::roles(&desk.draft, &send)]), glue]),
            )
        } else {
            glue
        },
        html! { <Share draft={shared} /> },
    ];
    block(
        "your-code stack",
        [
            heading::heading(&desk, &send),
            alert(desk.problem.as_deref()),
            block("workbench", [source, block("stack", side)]),
            playback::stage(&checker, &session, is_outdated),
            details(section(YOUR_CODE, "limits").title.into(), section(YOUR_CODE, "limits").html()),
            next_step("Then see how a consumer finds its pace.", Page::Lab),
        ],
    )
}

/// Shared code is not saved, so its address follows its changes.
#[hook]
fn use_own_address(origin: Origin, draft: &draft::Draft) {
    let href = match origin {
        Origin::Shared => share::link_to(draft).unwrap_or_else(|| Page::YourCode.href()),
        Origin::Own => Page::YourCode.href(),
        Origin::Example(_) | Origin::Lesson(..) | Origin::Folder => String::new(),
    };
    use_address(href, 0);
}
