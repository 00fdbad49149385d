//! A UART's transmitter: its interrupt's switch, its two registers and the wire.

use crate::figures::css_colour;
use crate::widgets::{block, text};
use ringside_scene::{Port, Token};
use yew::prelude::*;

pub fn port(port: &Port, has_interrupt: bool) -> Html {
    let part = |shows: &'static str, content: Html, name: &'static str| {
        html! { <div class="part" data-shows={shows}>{content}{text("span", "muted", name)}</div> }
    };
    let (class, state) =
        if port.interrupt_enabled { ("enable on", "on") } else { ("enable", "off") };
    let switch = has_interrupt.then(|| part("UDRIE0", text("span", class, state), "UDRIE0"));
    let wire = html! {
        <svg class={classes!("signal", port.shifting.is_some().then_some("busy"))} viewBox="0 0 60 20" preserveAspectRatio="none" aria-hidden="true">
            <path d={if port.shifting.is_some() { BITS } else { "M0 4H60" }} />
        </svg>
    };
    let parts = [
        switch.unwrap_or_default(),
        part("UDR0", register(port.data.as_ref()), "UDR0"),
        text("span", "arrow", "→"),
        part("", register(port.shifting.as_ref()), "shift register"),
        part("", wire, if port.shifting.is_some() { "wire: sending" } else { "wire: quiet" }),
    ];
    block("port", parts)
}

/// Two of the same pattern, so that it can slide along for ever.
const BITS: &str = "M-60 4h6v12h6V4h12v12h6V4h6v12h12V4h18v12h6V4h12v12h6V4h6v12h12V4h12";

fn register(byte: Option<&Token>) -> Html {
    let content = byte.map_or_else(
        || html! { <span key="empty" class="muted">{"empty"}</span> },
        |byte| {
            let class = classes!("held", byte.is_wrong.then_some("wrong"));
            html! { <span key={byte.label.clone()} {class} style={format!("--item:{}", css_colour(byte.colour))}>{"item "}{&byte.label}</span> }
        },
    );
    block("register", [content])
}
