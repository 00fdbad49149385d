//! Starts or cancels a check, and says first what it will download.

use super::checker::{Checker, Status};
use super::script::Script;
use super::verdict;
use crate::browser;
use crate::widgets::{block, button, text};
use wasm_bindgen_futures::JsFuture;
use yew::prelude::*;

/// Enough for the worker and `verify`, which come with the compiler.
const CHECKER_BYTES: usize = 400_000;

#[hook]
pub fn use_check_button(script: &Script, checker: &Checker, check: Callback<()>) -> Html {
    let is_stored = use_state(|| None);
    use_effect_with(checker.check.has_compiler, {
        let (script, is_stored) = (script.clone(), is_stored.setter());
        move |&is_loaded| {
            if is_loaded {
                script.keep_offline();
            }
            browser::spawn(async move {
                is_stored.set(
                    JsFuture::from(script.has_compiler()).await.ok().and_then(|has| has.as_bool()),
                )
            });
        }
    });
    let needs_download = !checker.check.has_compiler && *is_stored != Some(true);
    let verb =
        if matches!(checker.check.status, Status::Failed(..)) { "Try again" } else { "Check" };
    let size =
        format!(" (downloads {} MB)", verdict::megabytes(script.compiler_bytes() + CHECKER_BYTES));
    let checker = checker.clone();
    let action = match checker.check.is_busy() {
        true => button("Cancel").class("check").on(move || checker.cancel()),
        false => button(format!("{verb}{}", if needs_download { &size } else { "" }))
            .class("solid check")
            .sends(&check, ()),
    };
    let note = if needs_download {
        "That is a C compiler, and it is downloaded only once."
    } else {
        "Ctrl+Enter in the editor checks too."
    };
    block(
        "group",
        [
            action,
            text(
                "span",
                if needs_download { "muted small" } else { "muted small about-keys" },
                note,
            ),
        ],
    )
}
