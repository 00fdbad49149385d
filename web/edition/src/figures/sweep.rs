//! The interrupt in every gap of main, for chapter 1's code and for the ring.

use crate::listing::coloured;
use ringside_stepper::listing::Language;
use ringside_teaching::course::Sweep;
use yew::prelude::*;

pub fn sweeps() -> Html {
    let columns = Sweep::both(Language::C).into_iter().zip(["Chapter 1: one colour", "The ring"]);
    html! { <div class="sweeps">{for columns.map(|(sweep, title)| column(&sweep, title))}</div> }
}

fn column(sweep: &Sweep, title: &str) -> Html {
    let gap = |(at, &harms): (usize, &bool)| {
        let (class, words) = if harms { ("gap torn", "✗ torn") } else { ("gap", "✓ no harm") };
        html! {
            <>
                <p {class}>{words}</p>
                if let Some(line) = sweep.lines.get(at) { <code>{coloured(line)}</code> }
            </>
        }
    };
    html! { <div><strong>{title}</strong>{for sweep.harms.iter().enumerate().map(gap)}</div> }
}
