//! Pictures that several pages share.

mod geometry;
mod ring;
mod ring_image;
mod ring_territories;

pub use geometry::{Bend, round_step};
pub use ring::{drawing, label, ring_alone, ring_in_territories, ring_shapes};
#[cfg(not(target_arch = "wasm32"))]
pub use ring_image::PATTERNS;
pub use ring_image::{ink_for, spot};

use ringside_scheduler::Actor;

/// The class that gives an actor its colour.
pub fn actor_class(actor: Actor) -> &'static str {
    const HANDLERS: [&str; 4] = ["isr", "isr-2", "isr-3", "isr-4"];
    match actor {
        Actor::Main => "main",
        Actor::Handler(handler) => HANDLERS[usize::from(handler) % HANDLERS.len()],
        Actor::Device => "device",
    }
}

/// Gives the ring's parts the colours of whoever fills it and whoever empties it.
pub fn role_colours(producer: Actor, consumer: Actor) -> String {
    format!(
        "--producer:var(--{});--consumer:var(--{})",
        actor_class(producer),
        actor_class(consumer)
    )
}

pub fn css_colour([r, g, b]: [u8; 3]) -> String {
    format!("#{r:02X}{g:02X}{b:02X}")
}

/// A duration, in the unit that suits it.
pub fn duration(ms: f64) -> String {
    match ms {
        ..10.0 => format!("{ms:.2} ms"),
        ..1000.0 => format!("{ms:.0} ms"),
        _ => format!("{:.2} s", ms / 1000.0),
    }
}
