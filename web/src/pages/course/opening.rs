//! The first screen: the thing that goes wrong, and the two ways in.

use crate::state::route::Page;
use crate::widgets::{block, link, text};
use crate::words::prose::{COURSE, section};
use yew::prelude::*;

/// The LEDs move by CSS alone, so that the still copy in index.html moves too.
pub fn opening(onward: Html) -> Html {
    let led = |class: &'static str, caption: &'static str| {
        block("lamp", [html! { <div {class} /> }, text("span", "muted", caption)])
    };
    let leds = html! {
        <div class="lamps" role="img" aria-label="Two LEDs fade from colour to colour. The second now and then flashes a wrong one.">
            {led("bulb fading", "What the sketch should do")}{led("bulb fading glitching", "What it does")}
        </div>
    };
    let words = section(COURSE, "opening");
    let ways = block(
        "group ways",
        [onward, link("button outside", Page::YourCode.href(), "My sketch misbehaves: check it")],
    );
    block(
        "opening",
        [
            leds,
            block(
                "stack story",
                [
                    text("h1", "", words.title),
                    words.plain_html(),
                    ways,
                    text(
                        "p",
                        "muted small promise",
                        "It takes about fifteen minutes, and needs no board.",
                    ),
                ],
            ),
        ],
    )
}
