//! "Share" gives a link to what is on the screen, and "Embed this" the HTML that shows it in another page.

use super::{CopyButton, block, button, text};
use crate::browser;
use yew::prelude::*;

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Link,
    Frame,
}

#[derive(Properties, PartialEq)]
pub struct SharingProps {
    /// Gives the part of the address from its `#`, or why there is none. It is called only while a way is open.
    pub hash: Callback<(), Result<String, &'static str>>,
    /// What the link holds.
    pub note: &'static str,
    /// Other ways to share.
    #[prop_or_default]
    pub children: Html,
}

#[component]
pub fn Sharing(props: &SharingProps) -> Html {
    let open = use_state(|| None);
    let toggle = |label: &'static str, way: Way| {
        let (is_open, open) = (*open == Some(way), open.setter());
        button(label).pressed(is_open).on(move || open.set((!is_open).then_some(way)))
    };
    let toggles = [toggle("Share", Way::Link), toggle("Embed this", Way::Frame)];
    let opened = open.map(|way| opened(way, props)).unwrap_or_default();
    block("group share outside", toggles.into_iter().chain(opened))
}

/// For a page whose address holds its run.
pub fn share_the_run(hash: String) -> Html {
    let hash = Callback::from(move |()| Ok(hash.clone()));
    html! { <Sharing {hash} note="The link opens this page at this very step." /> }
}

fn opened(way: Way, props: &SharingProps) -> Vec<Html> {
    let others = props.children.clone();
    let hash = match props.hash.emit(()) {
        Ok(hash) => hash,
        Err(why) => return vec![others, text("p", "small muted", why)],
    };
    let location = browser::window().location();
    let site = [location.origin(), location.pathname()].map(Result::unwrap_or_default).concat();
    let (label, name, value, note) = match way {
        Way::Link => ("Copy the link", "The link", site + &hash, props.note),
        Way::Frame => (
            "Copy the HTML",
            "The HTML to embed",
            format!(
                r#"<iframe src="{site}?embed{}" title="{}" width="900" height="760"></iframe>"#,
                hash.replace('&', "&amp;"),
                browser::document().title()
            ),
            "Paste this into a page of your own. It shows this very moment, without Ringside's menu.",
        ),
    };
    vec![
        html! { <CopyButton {label} text={value.clone()} /> },
        others,
        html! { <input type="text" readonly=true aria-label={name} {value} /> },
        text("p", "small muted", note),
    ]
}
