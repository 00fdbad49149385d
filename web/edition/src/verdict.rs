//! What the checker says, asked afresh at every build.

use ringside_scheduler::Fault;
use ringside_stepper::Setup;
use ringside_stepper::checker::{DEFAULT_STATE_LIMIT, Search, Verdict, scope};
use yew::prelude::*;

pub fn verdict(setup: &Setup) -> Html {
    let (class, word, rest) = match Search::new(*setup, DEFAULT_STATE_LIMIT).finish() {
        Verdict::Safe => (
            "good",
            "✓ It is safe.",
            "The checker tried every schedule, or order of steps and interrupts, and none does harm.",
        ),
        Verdict::Broken { fault: Fault::Hang | Fault::Stuck(_), .. } => {
            ("bad", "✗ It can hang.", "The checker found a way to make the program wait for ever.")
        }
        Verdict::Broken { .. } => (
            "bad",
            "✗ It can go wrong.",
            "The checker found a schedule, or order of steps and interrupts, that does harm.",
        ),
        Verdict::CutOff => {
            ("", "There is no verdict.", "The checker met its limit, so it proves nothing.")
        }
    };
    html! {
        <div class={classes!("verdict", class)}>
            <div class="prose"><p><strong>{word}</strong>{" "}{rest}</p></div>
            <details><summary>{"For experts: what exactly was checked"}</summary><p>{scope(setup)}</p></details>
        </div>
    }
}
