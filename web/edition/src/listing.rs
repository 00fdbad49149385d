//! C on the page. Its indents are real spaces, so that what is copied is what is shown.

use itertools::Itertools;
use ringside_scene::{Code, Line, Pane};
use ringside_stepper::listing::{Change, Language, Listing, changes};
use ringside_stepper::{Program, Setup};
use ringside_web::still::{actor_class, tokens};
use std::collections::HashSet;
use yew::prelude::*;

pub fn coloured(code: &str) -> Html {
    let piece = |(class, piece): (&'static str, &str)| match class {
        // A narrow screen may break a long call here, and not inside a name.
        "" if piece == "(" => html! { <>{piece}<wbr /></> },
        "" | "word" => piece.into(),
        _ => html! { <span {class}>{piece}</span> },
    };
    tokens(code).into_iter().map(piece).collect()
}

/// The style sheet wraps a long line under its own indent.
pub fn line(tag: &'static str, code: &str) -> Html {
    let indent = code.len() - code.trim_start().len();
    let style = (indent > 0).then(|| format!("--indent:{indent}ch"));
    let class = classes!("line", (code == "}").then_some("closing"));
    html! { <@{tag} {class} {style}>{coloured(code)}{"\n"}</@> }
}

pub fn lines<'a>(code: impl IntoIterator<Item = &'a str>) -> Html {
    code.into_iter().map(|code| line("span", code)).collect()
}

pub fn card(class: &'static str, title: &str, note: &str, lines: Html) -> Html {
    html! {
        <div class={classes!("listing", class)}>
            <p><strong>{title}</strong>{" "}<span class="muted">{note}</span></p>
            <pre><code>{lines}</code></pre>
        </div>
    }
}

/// What a page has listed so far. The stage repeats a function in each side that calls it. A page does not.
#[derive(Default)]
pub struct Listed(HashSet<String>);

impl Listed {
    /// The shared variables and each side's code, without what has been listed before.
    pub fn sides(&mut self, code: &Code) -> Html {
        let mut panes = code.panes.clone();
        let had_listed = !self.0.is_empty();
        let length = |panes: &[Pane]| panes.iter().map(|pane| pane.lines.len()).sum::<usize>();
        for pane in &mut panes {
            let functions = pane.lines.split_inclusive(|line| line.text == "}");
            let new = functions
                .filter(|lines| self.0.insert(lines.iter().map(|line| &line.text).join("\n")));
            pane.lines = new.flatten().cloned().collect();
        }
        panes.retain(|pane| !pane.lines.is_empty());
        if panes.is_empty() {
            return Html::default();
        }
        let has_new_variables = !code.shared.is_empty() && self.0.insert(code.shared.join("\n"));
        let has_changes = panes.iter().flat_map(|pane| &pane.lines).any(|line| line.is_changed);
        let notes = [
            (had_listed && length(&panes) < length(&code.panes))
                .then_some("The other functions are as they were above."),
            has_changes.then_some("The lines with a bar beside them differ from the good ring."),
        ];
        let note = notes.into_iter().flatten().join(" ");
        html! {
            <div class={classes!("listings", (panes.len() > 1).then_some("wide"))}>
                if has_new_variables {
                    {card("shared", "The variables", "", lines(code.shared.iter().map(String::as_str)))}
                }
                {for panes.iter().map(side)}
                if !note.is_empty() { <p class="muted">{note}</p> }
            </div>
        }
    }
}

fn side(pane: &Pane) -> Html {
    let row = |own: &Line| line(if own.is_changed { "mark" } else { "span" }, &own.text);
    card(actor_class(pane.actor), &pane.title, &pane.note, pane.lines.iter().map(row).collect())
}

/// The lines that differ between two programs, each with a few of its neighbours.
pub struct Diff(Vec<(Change, String)>);

impl Diff {
    pub fn new(from: &'static Program, to: &Setup) -> Self {
        let (from, to) = (Listing::new(&Setup { program: from, ..*to }), Listing::new(to));
        let lines = changes(&from, &to, Language::C).join(&(Change::Same, ""));
        Self(lines.into_iter().map(|(change, line)| (change, line.to_owned())).collect())
    }

    pub fn length(&self) -> usize {
        self.0.len()
    }

    /// Nothing, if no line differs.
    pub fn html(&self, title: &str) -> Html {
        let row = |(change, code): &(Change, String)| match change {
            Change::Same => line("span", code),
            Change::Removed => line("del", code),
            Change::Added => line("ins", code),
        };
        let note = "− is taken out, and + is put in.";
        html! { if !self.0.is_empty() { {card("diff", title, note, self.0.iter().map(row).collect())} } }
    }
}

/// An excerpt does not compile by itself. This does.
pub fn whole_file(summary: &'static str, setup: &Setup) -> Html {
    let file = Listing::new(setup).file(Language::C);
    html! {
        <details class="whole-file">
            <summary>{summary}</summary>
            <pre><code>{lines(file.lines())}</code></pre>
        </details>
    }
}
