//! The latest items to have gone in and come out.

use crate::figures::css_colour;
use crate::widgets::{block, text};
use ringside_sim::stepper::{Outcome, Run, Taken};
use yew::prelude::*;

const SHOWN: usize = 7;

pub fn rows(run: &Run) -> Html {
    let went_in =
        latest(
            run,
            |outcome| if let Outcome::Accepted(tag) = outcome { Some(tag.into()) } else { None },
        );
    let came_out =
        latest(run, |outcome| if let Outcome::Took(taken) = outcome { Some(taken) } else { None });
    let took_last =
        run.past().last().is_some_and(|step| matches!(step.outcome, Some(Outcome::Took(_))));
    let ends_wrongly = took_last && run.machine().fault.is_some();
    block("flow", [row("In", &went_in, false), row("Out", &came_out, ends_wrongly)])
}

/// Newest first.
fn latest(run: &Run, item: fn(Outcome) -> Option<Taken>) -> Vec<Taken> {
    run.past().iter().rev().filter_map(|step| item(step.outcome?)).take(SHOWN).collect()
}

fn row(name: &'static str, items: &[Taken], ends_wrongly: bool) -> Html {
    let chip = |(age, item): (usize, &Taken)| {
        let is_wrong = ends_wrongly && age == 0;
        let label = item.whole().map_or("?".into(), |tag| tag.to_string())
            + if is_wrong { " ✗" } else { "" };
        html! { <span class={classes!("item", is_wrong.then_some("wrong"))} style={format!("--item:{}", css_colour(item.colour()))}>{label}</span> }
    };
    let chips = block("items", items.iter().enumerate().rev().map(chip));
    block("flow-row", [text("span", "muted", name), chips])
}
