//! What stands under the picture: its key, the shared bytes, and the items that have passed.

use crate::figures::{actor_class, css_colour, role_colours};
use crate::widgets::{block, text};
use ringside_scene::{Byte, Figure, MemorySlot, Picture, SlotState, Token, Variable};
use ringside_scheduler::Actor;
use yew::prelude::*;

pub fn legend(picture: &Picture) -> Html {
    let Figure::Ring(ring) = &picture.figure else { return Html::default() };
    let has = |state: &SlotState| ring.slots.iter().any(|slot| slot.state == *state);
    let rare = [SlotState::Damaged, SlotState::Spare].into_iter().find(has).map(SlotState::name);
    let usual = [
        ("free", "free"),
        ("writing", "being written"),
        ("published", "published"),
        ("reading", "being read"),
    ];
    let keys = usual.into_iter().chain(rare.map(|name| (name, name)));
    let keys = keys.map(|(class, name)| text("span", class, name));
    html! { <div class="legend" style={role_colours(picture.producer, picture.consumer)}>{for keys}</div> }
}

pub fn touched(by: Option<Actor>) -> Option<String> {
    by.map(|actor| format!("touched by-{}", actor_class(actor)))
}

pub fn slots(slots: &[MemorySlot]) -> Html {
    let byte = |byte: &Byte| {
        let style = byte.colour.map(|colour| format!("--item:{}", css_colour(colour)));
        html! { <span class={classes!("byte", touched(byte.touched_by))} {style}>{&byte.value}</span> }
    };
    let slot = |slot: &MemorySlot| {
        block(
            "memory-slot",
            [block("bytes", slot.bytes.iter().map(byte)), text("span", "muted", slot.name.clone())],
        )
    };
    block("memory-slots", slots.iter().map(slot))
}

pub fn variables(variables: &[Variable]) -> Html {
    let chip = |variable: &Variable| {
        let class =
            classes!("variable", variable.owner.map(actor_class), touched(variable.touched_by));
        let shows = variable.name.rsplit('.').next().unwrap_or_default().to_owned();
        html! { <span {class} data-shows={shows}>{&variable.name}{" "}{text("b", "", variable.value.clone())}</span> }
    };
    block("variables", variables.iter().map(chip))
}

pub fn flow(went_in: &[Token], came_out: &[Token]) -> Html {
    let chip = |item: &Token| {
        let label = if item.is_wrong { format!("{} !", item.label) } else { item.label.clone() };
        html! { <span class={classes!("item", item.is_wrong.then_some("wrong"))} style={format!("--item:{}", css_colour(item.colour))}>{label}</span> }
    };
    let row = |name, items: &[Token]| {
        block("flow-row", [text("span", "muted", name), block("items", items.iter().map(chip))])
    };
    block("flow", [row("In", went_in), row("Out", came_out)])
}
