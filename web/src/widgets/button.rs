use crate::browser;
use std::rc::Rc;
use yew::prelude::*;

pub struct Button {
    label: AttrValue,
    class: Classes,
    is_enabled: bool,
    is_pressed: Option<bool>,
    key: Option<&'static str>,
}

pub fn button(label: impl Into<AttrValue>) -> Button {
    Button {
        label: label.into(),
        class: Classes::new(),
        is_enabled: true,
        is_pressed: None,
        key: None,
    }
}

impl Button {
    pub fn class(self, class: impl Into<Classes>) -> Self {
        Self { class: class.into(), ..self }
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

    pub fn without_shortcut(self) -> Self {
        Self { key: None, ..self }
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

#[derive(Properties, PartialEq)]
pub struct CopyButtonProps {
    pub text: AttrValue,
    #[prop_or("Copy")]
    pub label: &'static str,
}

#[component]
pub fn CopyButton(CopyButtonProps { text, label }: &CopyButtonProps) -> Html {
    let attempt = use_state(|| None::<(AttrValue, bool)>);
    let shown = match attempt.as_ref().filter(|attempt| attempt.0 == *text) {
        None => *label,
        Some((_, true)) => "Copied",
        Some((_, false)) => "The browser would not copy it",
    };
    let (text, report) = (text.clone(), attempt.setter());
    button(shown).on(move || {
        let (text, report) = (text.clone(), report.clone());
        browser::spawn(async move { report.set(Some((text.clone(), browser::copy(&text).await))) });
    })
}
