//! Controls with no state of their own.

use crate::route::Page;
use std::rc::Rc;
use web_sys::{File, HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

pub struct Button {
    label: AttrValue,
    class: &'static str,
    is_enabled: bool,
    is_pressed: Option<bool>,
    key: Option<&'static str>,
}

pub fn button(label: impl Into<AttrValue>) -> Button {
    Button { label: label.into(), class: "", is_enabled: true, is_pressed: None, key: None }
}

impl Button {
    pub fn class(self, class: &'static str) -> Self {
        Self { class, ..self }
    }

    /// A button that is not enabled keeps the keyboard's focus.
    pub fn enabled(self, is_enabled: bool) -> Self {
        Self { is_enabled, ..self }
    }

    pub fn pressed(self, is_pressed: bool) -> Self {
        Self { is_pressed: Some(is_pressed), ..self }
    }

    pub fn shortcut(self, key: &'static str) -> Self {
        Self { key: Some(key), ..self }
    }

    pub fn on(self, action: impl Fn() + 'static) -> Html {
        self.render(Rc::new(action))
    }

    /// Sends a copy of `action` to a reducer or any other callback.
    pub fn sends<A: Clone + 'static>(self, send: &Callback<A>, action: A) -> Html {
        let send = send.clone();
        self.on(move || send.emit(action.clone()))
    }

    fn render(self, action: Rc<dyn Fn()>) -> Html {
        let Self { label, class, is_enabled, is_pressed, key } = self;
        let onclick = move |_| {
            if is_enabled {
                action();
            }
        };
        let pressed = is_pressed.map(|is_pressed| if is_pressed { "true" } else { "false" });
        html! {
            <button type="button" {class} {onclick} aria-disabled={(!is_enabled).then_some("true")} aria-pressed={pressed}>
                {label}
                if let Some(key) = key { <kbd aria-hidden="true">{key}</kbd> }
            </button>
        }
    }
}

/// A `div` of a class, which is most of any layout.
pub fn block(class: &'static str, children: impl IntoIterator<Item = Html>) -> Html {
    fn wrap(class: &'static str, children: Html) -> Html {
        html! { <div {class}>{children}</div> }
    }
    wrap(class, children.into_iter().collect())
}

/// An element that holds only text.
pub fn text(tag: &'static str, class: &'static str, content: impl Into<AttrValue>) -> Html {
    fn element(tag: &'static str, class: &'static str, content: AttrValue) -> Html {
        html! { <@{tag} {class}>{content}</@> }
    }
    element(tag, class, content.into())
}

pub fn when(condition: bool, content: impl FnOnce() -> Html) -> Html {
    if condition { content() } else { Html::default() }
}

pub fn link(class: &'static str, href: String, label: &str) -> Html {
    html! { <a {class} {href}>{label}</a> }
}

pub fn next_step(lead: &'static str, page: Page) -> Html {
    block(
        "next-step",
        [text("span", "", lead), link("button", page.href(), &format!("{} →", page.title()))],
    )
}

pub fn alert(message: Option<&str>) -> Html {
    message.map(|message| html! { <p class="alert" role="alert">{message}</p> }).unwrap_or_default()
}

/// Read out by a screen reader whenever it changes.
pub fn status(class: &'static str, content: Html) -> Html {
    html! { <div {class} role="status">{content}</div> }
}

/// Names and values.
pub fn facts(class: &'static str, pairs: impl IntoIterator<Item = (&'static str, String)>) -> Html {
    fn pair((name, value): (&'static str, String)) -> Html {
        block("", [text("dt", "", name), text("dd", "", value)])
    }
    html! { <dl {class}>{for pairs.into_iter().map(pair)}</dl> }
}

pub fn details(summary: String, content: Html) -> Html {
    html! { <details><summary>{summary}</summary>{content}</details> }
}

pub fn progress_bar(label: &'static str, done: usize, total: usize) -> Html {
    html! { <progress aria-label={label} value={done.to_string()} max={total.to_string()} /> }
}

/// One of a few, all on show.
pub fn switch<T: Copy + PartialEq + 'static>(
    name: &'static str,
    options: &[(T, &'static str)],
    chosen: T,
    send: &Callback<T>,
) -> Html {
    fn group(name: &'static str, buttons: Html) -> Html {
        html! { <div class="switch" role="group" aria-label={name}>{buttons}</div> }
    }
    group(
        name,
        options
            .iter()
            .map(|&(value, label)| button(label).pressed(value == chosen).sends(send, value))
            .collect(),
    )
}

pub fn select<T: Clone + PartialEq + 'static>(
    label: &'static str,
    options: impl IntoIterator<Item = (T, impl ToString)>,
    chosen: &T,
    send: Callback<T>,
) -> Html {
    fn by_position(
        label: &'static str,
        names: Vec<String>,
        chosen: Option<usize>,
        send: Callback<usize>,
    ) -> Html {
        let onchange = move |event: Event| {
            send.emit(event.target_unchecked_into::<HtmlSelectElement>().selected_index() as usize)
        };
        // Once a user has picked an option, only a new element follows `selected` again.
        let option = |(position, name): (usize, String)| {
            let selected = Some(position) == chosen;
            html! { <option key={2 * position + usize::from(selected)} {selected}>{name}</option> }
        };
        html! {
            <label class="field"><span>{label}</span><select {onchange}>{for names.into_iter().enumerate().map(option)}</select></label>
        }
    }
    let (values, names): (Vec<T>, Vec<String>) =
        options.into_iter().map(|(value, name)| (value, name.to_string())).unzip();
    let chosen = values.iter().position(|value| value == chosen);
    by_position(label, names, chosen, send.reform(move |position: usize| values[position].clone()))
}

pub fn slider(
    label: &'static str,
    value: usize,
    most: usize,
    spoken: String,
    send: Callback<usize>,
) -> Html {
    let oninput = move |event: InputEvent| {
        send.emit(event.target_unchecked_into::<HtmlInputElement>().value_as_number() as usize)
    };
    // The value is set last, since a browser clamps it to the old maximum otherwise.
    let node = NodeRef::default();
    let input = html! { <input type="range" ref={node.clone()} min="0" max={most.to_string()} aria-label={label} aria-valuetext={spoken} {oninput} /> };
    html! { <SetValue {node} {value}>{input}</SetValue> }
}

#[derive(Properties, PartialEq)]
struct SetValueProps {
    node: NodeRef,
    value: usize,
    children: Html,
}

#[component]
fn SetValue(props: &SetValueProps) -> Html {
    let (node, value) = (props.node.clone(), props.value);
    use_effect(move || {
        node.cast::<HtmlInputElement>()
            .into_iter()
            .for_each(|input| input.set_value_as_number(value as f64))
    });
    props.children.clone()
}

pub fn file_picker(label: &'static str, send: Callback<File>) -> Html {
    let onchange = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        input.files().and_then(|files| files.get(0)).into_iter().for_each(|file| send.emit(file));
        // So that the same file can be chosen again after it has changed.
        input.set_value("");
    };
    html! { <label class="button">{label}<input class="visually-hidden" type="file" {onchange} /></label> }
}

#[derive(Properties, PartialEq)]
pub struct TextFieldProps {
    pub label: &'static str,
    pub value: AttrValue,
    #[prop_or_default]
    pub is_multiline: bool,
    /// Takes the text, or says what is wrong with it.
    pub commit: Callback<String, Result<(), String>>,
}

/// Keeps what was typed, with a message beside it, until it is good.
#[component]
pub fn TextField(props: &TextFieldProps) -> Html {
    let node = use_node_ref();
    let error = use_state_eq(|| None::<String>);
    use_effect_with(props.value.clone(), {
        let (node, error) = (node.clone(), error.clone());
        move |value| {
            node.cast::<HtmlInputElement>().into_iter().for_each(|input| input.set_value(value));
            error.set(None);
        }
    });
    let onchange = {
        let (commit, error) = (props.commit.clone(), error.clone());
        move |event: Event| {
            error.set(commit.emit(event.target_unchecked_into::<HtmlInputElement>().value()).err())
        }
    };
    let (tag, kind) = if props.is_multiline { ("textarea", None) } else { ("input", Some("text")) };
    html! {
        <div class={classes!("entry", props.is_multiline.then_some("wide"))}>
            <label class="field">
                <span>{props.label}</span>
                <@{tag} ref={node} type={kind} {onchange} spellcheck="false" aria-invalid={error.is_some().then_some("true")} />
            </label>
            {alert(error.as_deref())}
        </div>
    }
}
