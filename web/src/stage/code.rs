use super::syntax::coloured;
use crate::figures::actor_class;
use crate::state::progress::{Change, use_progress};
use crate::widgets::hooks::use_kept_in_view;
use crate::widgets::{CopyButton, block, switch, text, when};
use ringside_scene::{Activity, Figure, Line, LineMark, Pane, Scene};
use ringside_stepper::Setup;
use ringside_stepper::listing::Language;
use ringside_teaching::view::{Naming, Sheet};
use std::rc::Rc;
use yew::prelude::*;

/// A set-up's code, in the learner's language.
#[hook]
pub fn use_sheet(setup: Setup, naming: Naming) -> Rc<Sheet> {
    let language = use_progress().language();
    use_memo((setup, language, naming), |(setup, language, naming)| {
        Sheet::new(setup, *language, *naming)
    })
}

#[component]
pub fn LanguageSwitch() -> Html {
    let progress = use_progress();
    let language = progress.language();
    let choose = Callback::from(move |language| progress.dispatch(Change::Language(language)));
    let note = match language {
        Language::C => "Rust shows the very code that runs here.",
        Language::Rust => "This very code runs here, and its ring on the chip.",
    };
    let options = [(Language::C, "C"), (Language::Rust, "Rust")];
    block(
        "languages",
        [text("span", "muted", note), switch("Language of the code", &options, language, &choose)],
    )
}

pub fn code_line(class: &'static str, line: &str) -> Html {
    indented(class.into(), None, line, &[])
}

/// The indent is a margin, so that a line too long for its pane wraps under itself.
fn indented(class: Classes, number: Option<u32>, line: &str, variables: &[String]) -> Html {
    let code = line.trim_start();
    let indent: usize =
        line[..line.len() - code.len()].chars().map(|c| if c == '\t' { 4 } else { 1 }).sum();
    let content = coloured(code, variables, class.contains("latest"));
    let class = classes!("line", class, (line == "}").then_some("closing"));
    html! { <div {class} style={format!("--indent:{}ch", indent / 2)} data-number={number.map(|number| number.to_string())}>{content}</div> }
}

pub fn panes(scene: &Scene, first: Html, has_languages: bool) -> Html {
    let (array, pointers) = match &scene.picture.figure {
        Figure::Ring(ring) => (ring.name.as_str(), &ring.pointers[..]),
        _ => ("colour", &[][..]),
    };
    let indices = pointers.iter().map(|pointer| pointer.name.as_str());
    let names = scene.variables.iter().map(|variable| variable.name.as_str());
    let names = names.chain(indices).chain([array]);
    let variables: Rc<[String]> =
        names.filter_map(|name| name.rsplit('.').next()).map(str::to_owned).collect();
    let active = scene.code.panes.iter().position(|pane| Some(pane.actor) == scene.actor);
    // With room for one pane, a context that has no code is never the one.
    let active = active.or(scene.code.panes.iter().position(|pane| !pane.lines.is_empty()));
    let pane = |(at, pane): (usize, &Pane)| {
        let is_stopped = scene
            .picture
            .badges
            .iter()
            .any(|badge| badge.actor == pane.actor && badge.activity == Activity::Stopped);
        html! { <PaneView pane={pane.clone()} is_active={Some(at) == active} {is_stopped} variables={variables.clone()} /> }
    };
    let panes = scene.code.panes.iter().enumerate().filter(|(_, pane)| !pane.lines.is_empty());
    let bar = html! { <CodeBar shared={scene.code.shared.clone()} file={scene.code.file.clone()} {has_languages} variables={variables.clone()} /> };
    block("stage-code", [bar, block("panes", [first].into_iter().chain(panes.map(pane)))])
}

#[derive(Properties, PartialEq)]
struct CodeBarProps {
    shared: Vec<String>,
    file: String,
    has_languages: bool,
    variables: Rc<[String]>,
}

#[component]
fn CodeBar(CodeBarProps { shared, file, has_languages, variables }: &CodeBarProps) -> Html {
    let declarations =
        shared.iter().map(|line| html! { <code>{coloured(line, variables, false)}</code> });
    let is_open = use_state_eq(|| false);
    let lines = when(*is_open, || file.lines().map(|line| code_line("", line)).collect());
    let onclick = move |_| is_open.set(true);
    let whole = html! {
        <>
            <button type="button" popovertarget="whole-file" {onclick}>{"Whole file"}</button>
            <div id="whole-file" class="sheet card" popover="auto">
                {block("pane-title", [
                    text("strong", "", "The whole file"),
                    html! { <CopyButton text={file.clone()} /> },
                    html! { <button type="button" popovertarget="whole-file" popovertargetaction="hide">{"Close"}</button> },
                ])}
                <div class="code" tabindex="0" role="region" aria-label="The whole file">{lines}</div>
            </div>
        </>
    };
    let tools =
        [when(*has_languages, || html! { <LanguageSwitch /> }), when(!file.is_empty(), || whole)];
    block("code-bar", [block("shared", declarations), block("code-tools", tools)])
}

#[derive(Properties, PartialEq)]
struct PaneProps {
    pane: Pane,
    /// A narrow screen shows only this one.
    is_active: bool,
    is_stopped: bool,
    variables: Rc<[String]>,
}

#[component]
fn PaneView(PaneProps { pane, is_active, is_stopped, variables }: &PaneProps) -> Html {
    let node = use_kept_in_view(".latest, .paused");
    let note = if *is_stopped { "‖ stopped by the interrupt".into() } else { pane.note.clone() };
    let lines = pane
        .lines
        .iter()
        .map(|line| html! { <LineView line={line.clone()} variables={variables.clone()} /> });
    html! {
        <div class={classes!("pane", "card", actor_class(pane.actor), is_active.then_some("active"), is_stopped.then_some("stopped"))}>
            {block("pane-title", [text("strong", "", pane.title.clone()), text("span", "muted", note)])}
            <div class="code" ref={node} tabindex="0" role="region" aria-label={format!("Code of {}", pane.title)}>{for lines}</div>
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct LineProps {
    line: Line,
    variables: Rc<[String]>,
}

#[component]
fn LineView(LineProps { line, variables }: &LineProps) -> Html {
    let mark = match line.mark {
        LineMark::None => None,
        LineMark::Paused => Some("paused"),
        LineMark::Ran => Some("ran"),
        LineMark::Latest => Some("latest"),
    };
    indented(
        classes!(mark, line.is_changed.then_some("changed")),
        line.number,
        &line.text,
        variables,
    )
}
