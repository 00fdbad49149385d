//! Runs the checker in slices between frames.

use crate::browser::{self, now_ms};
use crate::widgets::{block, button, details, status, text};
use ringside_scheduler::Fault;
use ringside_stepper::Setup;
use ringside_stepper::checker::{DEFAULT_STATE_LIMIT, Search, Verdict, scope};
use std::cell::Cell;
use std::rc::Rc;
use yew::prelude::*;

const SLICE_MS: f64 = 25.0;

#[derive(Clone, PartialEq)]
pub struct Check {
    pub setup: Setup,
    pub states: usize,
    pub elapsed_ms: f64,
    /// `None` while the search runs.
    pub verdict: Option<Verdict>,
}

/// Searches while `setup` is `Some`. Changing it cancels the search.
#[hook]
pub fn use_check(setup: Option<Setup>) -> Option<Check> {
    let check = use_state(|| None::<Check>);
    let setter = check.setter();
    use_effect_with(setup, move |&setup| {
        let is_wanted = Rc::new(Cell::new(true));
        setter.set(None);
        if let Some(setup) = setup {
            browser::spawn(search(setup, is_wanted.clone(), setter));
        }
        move || is_wanted.set(false)
    });
    Option::clone(&check).filter(|check| Some(check.setup) == setup)
}

async fn search(setup: Setup, is_wanted: Rc<Cell<bool>>, report: UseStateSetter<Option<Check>>) {
    let started = now_ms();
    let mut search = Search::new(setup, DEFAULT_STATE_LIMIT);
    let mut verdict = None;
    while verdict.is_none() && is_wanted.get() {
        let slice_ends = now_ms() + SLICE_MS;
        while verdict.is_none() && now_ms() < slice_ends {
            verdict = search.advance(64);
        }
        report.set(Some(Check {
            setup,
            states: search.states(),
            elapsed_ms: now_ms() - started,
            verdict: verdict.clone(),
        }));
        browser::let_page_breathe().await;
    }
}

impl Check {
    pub fn html(&self) -> Html {
        let states = self.states;
        let (class, word, rest) = match &self.verdict {
            None => return text("p", "verdict", format!("Searching: {states} states so far…")),
            Some(Verdict::Safe) => (
                "verdict good",
                "✓ Safe.",
                format!("No schedule breaks it: all {states} states were tried."),
            ),
            Some(Verdict::CutOff) => (
                "verdict",
                "Cut off.",
                format!(
                    "The search stopped at its limit, after {states} states, so it proves nothing. Try fewer slots."
                ),
            ),
            Some(Verdict::Broken { fault, schedule }) => {
                let word = if matches!(fault, Fault::Hang | Fault::Stuck(_)) {
                    "It can be made to hang."
                } else {
                    "It can be broken."
                };
                (
                    "verdict warn",
                    word,
                    format!("The shortest schedule that shows it has {} steps.", schedule.len()),
                )
            }
        };
        let sentence = html! { <p data-ms={format!("{}", self.elapsed_ms as u32)}><strong>{word}</strong>{" "}{rest}</p> };
        block(
            class,
            [
                status("", sentence),
                details("What exactly was checked".into(), text("p", "", scope(&self.setup))),
            ],
        )
    }
}

#[derive(Properties, PartialEq)]
pub struct CheckButtonProps {
    pub setup: Setup,
}

#[component]
pub fn CheckButton(&CheckButtonProps { setup }: &CheckButtonProps) -> Html {
    let asked = use_state(|| None);
    let check = use_check(asked.filter(|asked| *asked == setup));
    let is_running = check.as_ref().is_some_and(|check| check.verdict.is_none());
    let label = if is_running { "Cancel" } else { "Try every schedule" };
    let start = button(label).class("check").on(move || asked.set((!is_running).then_some(setup)));
    block("checking", [start, check.map(|check| check.html()).unwrap_or_default()])
}
