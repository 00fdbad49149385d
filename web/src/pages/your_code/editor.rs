use super::script::{CodeMirror, Script};
use super::shared_table::tone;
use crate::widgets::hooks::use_latest;
use ringside_verify::{Diagnostic, Finding, Report};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::Element;
use yew::prelude::*;

/// A request to show a line. The count tells two requests for one line apart.
#[derive(Clone, PartialEq)]
pub struct Jump {
    pub file: String,
    pub line: u32,
    pub count: u32,
    pub moves_the_cursor: bool,
}

#[derive(Properties, PartialEq)]
pub struct EditorProps {
    pub script: Script,
    pub label: &'static str,
    /// Shown while there is no text.
    pub hint: &'static str,
    pub name: String,
    pub document: u32,
    pub text: String,
    /// Of every file. Those in this one are marked.
    pub errors: Vec<Diagnostic>,
    /// Its shared variables and harmed lines are marked.
    pub report: Option<Rc<Report>>,
    /// While the text is still this, a pasted program replaces it.
    pub example: &'static str,
    pub jump: Option<Jump>,
    pub on_edit: Callback<String>,
    pub on_check: Callback<()>,
}

/// As `findings.js` takes them.
fn findings(report: Option<&Report>, file: &str) -> String {
    #[derive(Default, serde::Serialize)]
    struct Findings<'a> {
        variables: Vec<Variable<'a>>,
        lines: Vec<u32>,
    }
    #[derive(serde::Serialize)]
    struct Variable<'a> {
        name: &'a str,
        verdict: &'static str,
    }
    let findings = report.map(|report| {
        let rows = report.shared.iter();
        let marks = report.findings.iter().flat_map(Finding::marks);
        Findings {
            variables: rows
                .map(|row| Variable { name: &row.name, verdict: tone(report, row) })
                .collect(),
            lines: marks.filter(|mark| mark.file == file).map(|mark| mark.line).collect(),
        }
    });
    serde_json::to_string(&findings.unwrap_or_default()).unwrap_or_default()
}

#[component]
pub fn Editor(props: &EditorProps) -> Html {
    let node = use_node_ref();
    let editor = use_mut_ref(|| None::<CodeMirror>);
    // A check waits for the next render, so that it takes in an edit made just before it.
    let wants_check = use_state(|| false);
    use_effect_with(*wants_check, {
        let (wants_check, on_check) = (wants_check.clone(), props.on_check.clone());
        move |&is_wanted| {
            if is_wanted {
                wants_check.set(false);
                on_check.emit(());
            }
        }
    });
    let on_edit = use_latest(props.on_edit.clone());
    use_effect_with((), {
        let (node, editor, script, label, hint) =
            (node.clone(), editor.clone(), props.script.clone(), props.label, props.hint);
        move |()| {
            let newest = move || on_edit.borrow().clone();
            let on_edit = Closure::new(move |text| newest().emit(text));
            let on_check = Closure::new(move || wants_check.set(true));
            *editor.borrow_mut() = node
                .cast::<Element>()
                .map(|parent| script.create_editor(&parent, label, hint, &on_edit, &on_check));
            move || {
                editor.take().inspect(CodeMirror::destroy);
                drop((on_edit, on_check));
            }
        }
    });
    let with_editor = move |action: &dyn Fn(&CodeMirror)| editor.borrow().iter().for_each(action);
    use_effect_with((props.document, props.text.clone()), {
        let with_editor = with_editor.clone();
        move |(document, text)| with_editor(&|editor| editor.show(*document, text))
    });
    use_effect_with(props.example, {
        let with_editor = with_editor.clone();
        move |example| with_editor(&|editor| editor.set_example(example))
    });
    let errors: Vec<_> = props.errors.iter().filter(|error| error.file == props.name).collect();
    use_effect_with((props.document, serde_json::to_string(&errors).unwrap_or_default()), {
        let with_editor = with_editor.clone();
        move |(_, errors)| with_editor(&|editor| editor.mark(errors))
    });
    use_effect_with((props.document, findings(props.report.as_deref(), &props.name)), {
        let with_editor = with_editor.clone();
        move |(_, findings)| with_editor(&|editor| editor.mark_findings(findings))
    });
    let name = props.name.clone();
    use_effect_with(props.jump.clone(), move |jump| {
        if let Some(jump) = jump.as_ref().filter(|jump| jump.file == name) {
            let show = if jump.moves_the_cursor { CodeMirror::go_to } else { CodeMirror::reveal };
            with_editor(&|editor| show(editor, jump.line));
        }
    });
    html! { <div class="editor" ref={node} /> }
}
