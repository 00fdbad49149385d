//! A light build stays on the screen while the whole one loads, and then gives way to it in one frame.

use crate::browser;
use gloo_events::EventListener;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event};

/// `index.html` listens for this.
const NEEDS_WHOLE: &str = "ringside-needs-whole";
const TAKES_OVER: &str = "ringside-takes-over";

fn announce(name: &str) {
    let _ = Event::new(name).and_then(|event| browser::window().dispatch_event(&event));
}

pub fn ask_for_every_page() {
    announce(NEEDS_WHOLE);
}

/// Whether a link, and not the loading of the page, brought this build.
pub fn has_taken_over() -> bool {
    browser::document().query_selector("#app[data-follows]").is_ok_and(|root| root.is_some())
}

/// Gives a root of its own, so that the build before can take down what it drew.
pub fn take_over() -> Option<Element> {
    announce(TAKES_OVER);
    let before = browser::document().get_element_by_id("app")?;
    let root = before.clone_node().ok()?;
    before.replace_with_with_node_1(&root).ok()?;
    Some(root.unchecked_into())
}

pub fn when_taken_over(stop: impl FnOnce() + 'static) {
    EventListener::once(&browser::window(), TAKES_OVER, |_| stop()).forget();
}
