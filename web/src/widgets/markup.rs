//! Plain elements. As functions they compile once, where each `html!` adds to the download.

use crate::state::route::Page;
use crate::widgets::hooks::use_kept_in_view;
use yew::prelude::*;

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

/// One of a row of links, of which one leads to what is on the screen.
pub fn tab(href: String, label: &str, is_current: bool) -> Html {
    html! { <a class="button" {href} aria-current={is_current.then_some("true")}>{label}</a> }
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

#[derive(Properties, PartialEq)]
pub struct ScrollerProps {
    pub label: &'static str,
    pub children: Html,
}

/// Text that may be longer than its room. Whatever has the class `newest` is brought into view.
#[component]
pub fn Scroller(ScrollerProps { label, children }: &ScrollerProps) -> Html {
    let node = use_kept_in_view(".newest");
    html! { <div class="scroller" ref={node} tabindex="0" role="region" aria-label={*label}>{children}</div> }
}
