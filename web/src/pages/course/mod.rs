mod player;
mod story;
mod take_away;

use super::LinkProps;
use crate::stage::{Stage, move_button, use_sheet};
use crate::state::links::{LinkReader, course_query};
use crate::state::route::{Page, href};
use crate::widgets::hooks::{use_address, use_keys, use_ticker};
use crate::widgets::{alert, block, button, link};
use player::{Action, Player};
use ringside_sim::interleaving::stepper::Machine;
use ringside_sim::teaching::course::{Beat, Extra, Press, Reveal};
use ringside_sim::teaching::view::{Naming, moves, scene};
use take_away::TakeAway;
use yew::prelude::*;

#[component]
pub(super) fn Course(LinkProps { query }: &LinkProps) -> Html {
    let opened = use_memo((), |()| {
        let mut link = LinkReader::new(query);
        (link.course(), link.problem)
    });
    let player = use_reducer(|| Player::new(opened.0.clone()));
    let send = Callback::from(player.dispatcher());
    let position = &player.position;
    let beat = position.beat();
    use_address(href(Page::Course, &course_query(position)), position.number() as u32);
    use_ticker(player.step_ms(), send.reform(|()| Action::Tick));
    use_keys(Callback::from({
        let send = send.clone();
        move |key: String| shortcut(&key).map(|action| send.emit(action)).is_some()
    }));
    let sheet = use_sheet(*position.run().setup(), Naming::default());

    let (top, controls) = (story::story(&player, &send), controls(&player, &send));
    let body = match beat.extra {
        Extra::Sketch => block("take-away", [top, html! { <TakeAway /> }, controls]),
        _ => {
            let scene = scene(&player.shown_run(), &sheet, beat.reveal);
            Stage {
                scene,
                reveal: beat.reveal,
                top,
                controls,
                has_languages: true,
                on_seek: send.reform(Action::Rewind),
            }
            .html()
        }
    };
    block("course", [alert(opened.1.as_deref()), body])
}

fn shortcut(key: &str) -> Option<Action> {
    let press = |presses| Some(Action::PressOneOf(presses));
    match key {
        "arrowleft" | "pageup" => Some(Action::Back),
        "arrowright" | "pagedown" => Some(Action::Forward),
        "m" => press(&[Press::StepMain, Press::Put]),
        "i" => press(&[Press::Fire]),
        "s" => press(&[Press::StepIsr]),
        "f" => press(&[Press::FinishByte]),
        "r" => press(&[Press::FireSecond]),
        "x" => press(&[Press::DmaWrites]),
        _ => None,
    }
}

fn label(press: Press, beat: &Beat, machine: &Machine) -> String {
    let is_plain_queue = beat.reveal < Reveal::Code && beat.buttons == [Press::Put, Press::Fire];
    match press {
        Press::Put if is_plain_queue => "Put".into(),
        Press::Fire if is_plain_queue => "Take".into(),
        Press::Put => "Run main".into(),
        _ => moves(machine)
            .into_iter()
            .find(|own| own.choice == press.choice())
            .map(|own| own.label)
            .unwrap_or_default(),
    }
}

fn controls(player: &Player, send: &Callback<Action>) -> Html {
    let position = &player.position;
    let beat = position.beat();
    let press = |&press: &Press| {
        let machine = position.run().machine();
        move_button(
            press.choice(),
            machine.chip().actor_of(press.choice()),
            label(press, beat, machine),
        )
        .enabled(position.allows(press))
        .sends(send, Action::Press(press))
    };
    let (label, class) = match position.scripted() {
        _ if position.is_done() => ("Next", "solid next"),
        Some(_) => ("Show me", "next"),
        None => ("Start again", "next"),
    };
    let onward = match position.is_done() && position.next_beat().is_none() {
        true => link("button solid outside", Page::Lessons.href(), "Now break it →"),
        false => button(label).class(class).shortcut("→").sends(send, Action::Forward),
    };
    let is_first = position.number() == 0 && position.letters().is_empty();
    let back = button("Back").shortcut("←").enabled(!is_first).sends(send, Action::Back);
    block(
        "toolbar",
        [
            block("group moves", beat.buttons.iter().map(press)),
            block("group history", [back, onward]),
        ],
    )
}
