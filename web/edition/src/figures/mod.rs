//! Still pictures. Each has a caption, and a link to the same moment in the app.

mod event;
mod pace;
mod story;
mod sweep;

pub use event::Event;
pub use pace::two_leds;
pub use story::Story;
pub use sweep::sweeps;

use crate::addresses::in_the_app;
use ringside_web::still::PATTERNS;
use yew::prelude::*;

/// `try-it.js` puts the live stage in the place of the figure's content.
pub fn figure(class: &'static str, picture: Html, caption: Html, hash: &str) -> Html {
    html! {
        <figure class={classes!("wide", class)}>
            {picture}
            <figcaption>{caption}{try_it(hash)}</figcaption>
        </figure>
    }
}

pub fn try_it(hash: &str) -> Html {
    html! { <a class="button try-it" href={in_the_app(hash)}>{"Try it"}</a> }
}

/// Once for the page, and outside anything that folds away, since a hidden pattern paints nothing.
pub fn patterns() -> Html {
    let svg = format!("<svg class='ring patterns' aria-hidden='true'>{PATTERNS}</svg>");
    Html::from_html_unchecked(svg.into())
}

/// The stage expects to be alone on its page.
pub fn with_unique_ids(article: &str) -> String {
    let article = article.replace(PATTERNS, "");
    let renamed = |(number, picture): (usize, &str)| {
        picture
            .replace("id='rim-", &format!("id='rim-{number}-"))
            .replace("href='#rim-", &format!("href='#rim-{number}-"))
    };
    article.split_inclusive("</svg>").enumerate().map(renamed).collect()
}
