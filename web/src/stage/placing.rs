use yew::prelude::*;

/// A part of a drawing, with its origin at this point.
pub fn at((x, y): (i32, i32), class: &'static str, content: Html) -> Html {
    html! { <g {class} transform={format!("translate({x} {y})")}>{content}</g> }
}
