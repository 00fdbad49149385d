//! Chapter 5's two LEDs, as strips of colour against time. They come from the timing model.

use crate::texts::EDITION;
use itertools::Itertools;
use ringside_timing::history::Sample;
use ringside_timing::{LiveRun, Settings};
use ringside_web::still::{Palette, SETTLED_TICK, css_colour};
use yew::prelude::*;

const TICKS_SHOWN: u32 = 48;

pub fn two_leds() -> Html {
    let ticks = SETTLED_TICK..SETTLED_TICK + TICKS_SHOWN;
    let run = LiveRun::new(Settings::watchable(), ticks.end);
    let samples = ticks.map(|tick| *run.sample_at(tick)).collect_vec();
    html! {
        <div class="strips">
            {strip("strip direct", &samples, |sample| sample.made)}
            {strip("strip paced", &samples, |sample| sample.next_item)}
            <p class="muted">{"time →"}</p>
        </div>
    }
}

/// `count` says how many colours the LED has been given by then.
fn strip(key: &str, samples: &[Sample], count: fn(&Sample) -> u32) -> Html {
    let band = |held: &[Sample]| {
        let first = &held[0];
        let colour = Palette::Rainbow.colour(count(first).saturating_sub(1), first.slots());
        let (x, width) = (first.tick - SETTLED_TICK, held.len());
        html! { <rect x={x.to_string()} width={width.to_string()} height="1" fill={css_colour(colour)} /> }
    };
    html! {
        <>
            <strong>{EDITION.title(key)}</strong>
            <svg viewBox={format!("0 0 {TICKS_SHOWN} 1")} preserveAspectRatio="none" role="img" aria-label={EDITION.plain(key)}>
                {for samples.chunk_by(|a, b| count(a) == count(b)).map(band)}
            </svg>
        </>
    }
}
