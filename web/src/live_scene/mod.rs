//! The one moving scene. Main fills the ring, the timer empties it into an LED, and a chart keeps the history.
//!
//! It draws samples, and cannot tell who made them: the model, the emulated chip, a board or a pasted trace.

mod chart;
mod footage;
mod frames;
mod hold;
mod model;
mod picture;
mod playback;
mod playhead;
mod plot_image;
mod ring;
mod zoom;

pub use chart::{Chart, use_chart};
pub use footage::{Footage, Ghost, Palette};
pub use hold::HoldButton;
pub use model::{Act, ModelPlayer, SETTLED_TICK, use_model};
pub use playback::{Feed, use_playback};
pub use playhead::{Move, Playhead};
pub use plot_image::{PlotImage, with_style};
pub use zoom::Zoom;

use crate::state::moment::single_steps_href;
use crate::widgets::{block, button, select, status};
use crate::words::terms::with_terms;
use ringside_timing::history::{Program, Sample, Situation};
use yew::prelude::*;

const SPEEDS: [(f64, &str); 6] = [
    (0.01, "1/100"),
    (0.05, "1/20"),
    (0.1, "1/10"),
    (0.25, "1/4"),
    (1.0, "real time"),
    (10.0, "10×"),
];

pub struct LiveScene<'a> {
    pub footage: Footage<'a>,
    pub playhead: Playhead,
    /// The sample to show. A trace may have several for one tick.
    pub position: usize,
    /// Set where a trace does what the model cannot.
    pub difference: Option<Difference>,
    pub on_move: Callback<Move>,
    pub controls: Html,
}

pub struct Difference {
    pub words: String,
    /// The colour that the board took, if it took one.
    pub colour: Option<[u8; 3]>,
}

impl LiveScene<'_> {
    pub fn html(self, chart: &Chart) -> Html {
        let situation = Situation::of(self.sample(), self.footage.program);
        let (class, words) = match (&self.difference, situation) {
            (Some(difference), _) => ("live-sentence alarm", difference.words.clone()),
            (_, Situation::RanDry { .. }) => ("live-sentence alarm", situation.sentence()),
            _ => ("live-sentence", situation.sentence()),
        };
        block(
            "live-scene",
            [
                picture::picture(&self),
                chart.html(&self),
                status(class, html! { <Sentence {words} /> }),
                block("live-controls", [self.controls]),
            ],
        )
    }

    fn sample(&self) -> &Sample {
        &self.footage.samples[self.position]
    }
}

#[derive(Properties, PartialEq)]
struct SentenceProps {
    words: String,
}

/// A component, so that its terms are looked for once and not in every frame.
#[component]
fn Sentence(SentenceProps { words }: &SentenceProps) -> Html {
    with_terms(words)
}

pub fn play_button(is_playing: bool, send: &Callback<Move>) -> Html {
    button(if is_playing { "Pause" } else { "Play" }).class("play").sends(send, Move::TogglePlay)
}

pub fn speed_list(playhead: &Playhead, send: &Callback<Move>) -> Html {
    select("Speed", SPEEDS, &playhead.speed, send.reform(Move::Speed))
}

/// For finding one's way about a long run.
pub fn finders(footage: &Footage, playhead: &Playhead, send: &Callback<Move>) -> Html {
    let has_underrun = playhead.next_underrun(footage.samples).is_some();
    let buttons = [
        button("Next underrun").enabled(has_underrun).sends(send, Move::NextUnderrun),
        button("Zoom in").sends(send, Move::Zoom { is_closer: true }),
        button("Zoom out").sends(send, Move::Zoom { is_closer: false }),
    ];
    buttons.into_iter().collect()
}

/// A link to the playground, with the ring as it is at `position`. A page that can keep its own place in its
/// address gives `on_leave`. Any other would lose its trace, so its link opens a new tab.
pub fn single_steps(footage: &Footage, position: usize, on_leave: Option<Callback<()>>) -> Html {
    if footage.program == Program::Untimed {
        return Html::default();
    }
    let href = single_steps_href(&footage.samples[position], footage.program != Program::Unpaced);
    let target = on_leave.is_none().then_some("_blank");
    let onclick = on_leave.map(|on_leave| on_leave.reform(|_| ()));
    html! { <a class="button outside" {href} {target} {onclick}>{"Step from here"}</a> }
}

pub fn shortcut(key: &str) -> Option<Move> {
    Some(match key {
        "p" => Move::TogglePlay,
        "u" => Move::NextUnderrun,
        "+" | "=" | "-" => Move::Zoom { is_closer: key != "-" },
        "arrowleft" => Move::Step(-1),
        "arrowright" => Move::Step(1),
        _ => return None,
    })
}
