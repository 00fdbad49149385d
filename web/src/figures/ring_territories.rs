//! Two regions round the slots, in the colours of the two sides. They sweep as their borders move.

use super::geometry::{arc, use_short_way};
use ringside_scene::{Ground, Territories};
use std::fmt::Write;
use yew::prelude::*;

/// The radius of the middle of the rim, on which each slot's owner is written.
const RIM: f64 = 188.0;
const MOST_NAMED_SLOTS: u16 = 4;

#[derive(PartialEq, Properties)]
pub struct TerritoriesProps {
    pub territories: Territories,
}

#[component]
pub fn TerritoriesView(TerritoriesProps { territories }: &TerritoriesProps) -> Html {
    let share = |count: u16| f64::from(count) / f64::from(territories.slots);
    let head = use_short_way(share(territories.head));
    let region = |class: &'static str, start: f64, length: f64| {
        let [start, length] = [start, length].map(|turn| (turn * 360.0).round() as i32);
        html! {
            <g {class} style={format!("rotate:{}deg;stroke-dasharray:{length} 360", start - 90)}>
                <circle class="land" r="90" pathLength="360" /><circle class="rim" r="188" pathLength="360" />
            </g>
        }
    };
    let unseen = share(territories.unseen);
    [
        region("territory main", 0.0, 1.0),
        region("territory main unseen", head - unseen, unseen),
        region("territory isr", head, share(territories.consumers)),
        Html::from_html_unchecked(names(territories).into()),
    ]
    .into_iter()
    .collect()
}

/// Over each slot of a small ring, or else over each territory that has room.
fn names(territories: &Territories) -> String {
    let Territories { slots, head, consumers, .. } = *territories;
    let is_small = slots <= MOST_NAMED_SLOTS;
    let stretches = match is_small {
        true => (0..slots).map(|slot| (slot, 1)).collect(),
        false => vec![(head, consumers), (head + consumers, slots - consumers)],
    };
    let mut svg = String::from("<g class='owners' transform='scale(.1)'>");
    for (first, count) in stretches.into_iter().filter(|stretch| stretch.1 * 4 >= slots) {
        let what = if is_small { format!("slot {first}") } else { format!("{count} slots") };
        let (class, name) = match territories.ground(first % slots) {
            Ground::Consumers => ("", format!("the ISR's {what}")),
            Ground::Producers => ("", format!("main's {what}")),
            Ground::Unseen => {
                ("unseen", format!("main's {what}<tspan class='minor'>, not yet seen</tspan>"))
            }
        };
        let path = arc(RIM, (f64::from(first) + f64::from(count) / 2.0) / f64::from(slots));
        let _ = write!(
            svg,
            "<path id='rim-{first}' d='{path}'/><text class='{class}'><textPath href='#rim-{first}' startOffset='50%'>{name}</textPath></text>"
        );
    }
    svg + "</g>"
}
