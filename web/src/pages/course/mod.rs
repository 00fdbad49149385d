mod chapters;
mod exercise;
mod frame;
mod opening;
mod player;
mod story;
mod sweep;
mod take_away;
mod territories;
mod two_leds;
mod waiting;

use super::LinkProps;
use crate::browser;
use crate::shell::ask_for_every_page;
use crate::stage::{Stage, move_button, use_sheet};
use crate::state::links::{LinkReader, course_query};
use crate::state::progress::{Change, Progress, use_progress};
use crate::state::route::{Page, Query, href};
use crate::widgets::hooks::{use_address, use_keys, use_ticker};
use crate::widgets::{alert, block, button, link, text, when};
use crate::words::bundles;
use player::{Action, Player};
use ringside_stepper::Machine;
use ringside_teaching::course::{Beat, Extra, Focus, Press, Reveal};
use ringside_teaching::view::{Naming, moves, scene};
use take_away::TakeAway;
use yew::prelude::*;

pub(super) fn bundles(query: &Query) -> Vec<String> {
    bundles::of_chapter(LinkReader::new(query).course(Progress::load().place()).beat().chapter)
}

/// The course's own build leaves out the live scene and what only chapters 5 and 6 draw, and asks for the whole one there.
#[component]
pub(super) fn Course<const IS_WHOLE: bool>(LinkProps { query }: &LinkProps) -> Html {
    let progress = use_progress();
    let opened = use_memo((), |()| {
        let mut link = LinkReader::new(query);
        (link.course(progress.place()), link.problem)
    });
    let player = use_reducer(|| Player::new(opened.0.clone()));
    let send = Callback::from(player.dispatcher());
    use_address(
        href(Page::Course, &course_query(&player.position)),
        player.position.number() as u32,
    );
    let (player, trouble) = waiting::use_shown(Player::clone(&player));
    let position = &player.position;
    let beat = position.beat();
    use_ticker(player.step_ms(), send.reform(|()| Action::Tick));
    use_keys(Callback::from({
        let send = send.clone();
        move |key: String| shortcut(&key).map(|action| send.emit(action)).is_some()
    }));
    use_effect_with((beat, position.is_done()), {
        let progress = progress.dispatcher();
        move |&(beat, is_done)| progress.dispatch(Change::At(beat, is_done))
    });
    use_focus_kept(position.number());
    let sheet = use_sheet(*position.run().setup(), Naming::default());

    let (chapters, words, controls) =
        (chapters::chapters(beat, &progress, &send), story::words(beat), controls(&player, &send));
    let body = match beat.extra {
        Extra::Opening => opening::opening(
            button("Find out why").class("solid next").shortcut("→").sends(&send, Action::Forward),
        ),
        Extra::Territories(focus) => {
            let top = [chapters, story::story(&player, &send)].into_iter().collect();
            territories::stage(&player, &sheet, focus, &send, [top, controls])
        }
        Extra::Sweep => {
            let frame = frame::Frame { chapters, words, controls };
            html! { <sweep::Sweeps {frame} is_swept={player.has_swept} send={send.clone()} /> }
        }
        Extra::TwoLeds | Extra::Order | Extra::Spot | Extra::Sketch if !IS_WHOLE => {
            ask_for_every_page();
            block("take-away", [chapters, words, text("p", "muted", "Loading…"), controls])
        }
        Extra::TwoLeds => html! { <two_leds::TwoLeds {chapters} {words} {controls} /> },
        Extra::Order => html! { <exercise::Order {chapters} {words} {controls} /> },
        Extra::Spot => exercise::spot(beat, frame::Frame { chapters, words, controls }),
        Extra::Sketch => block(
            "take-away",
            [chapters, story::story(&player, &send), html! { <TakeAway /> }, controls],
        ),
        Extra::None | Extra::Checker => {
            let mut scene = scene(&player.shown_run(), &sheet, beat.reveal);
            let is_brief = beat.brief < beat.reveal && !player.shows_more;
            scene
                .variables
                .retain(|variable| !is_brief || beat.variables.contains(&variable.name.as_str()));
            player.keep_the_answer_back(&mut scene);
            let top = [chapters, story::story(&player, &send)].into_iter().collect();
            let stage =
                Stage::new(scene, if is_brief { beat.brief } else { beat.reveal }, top, controls);
            Stage { on_seek: send.reform(Action::Rewind), shows_variables: is_brief, ..stage }
                .html()
        }
    };
    block("course", [alert(trouble.or(opened.1.as_deref())), body])
}

/// A beat with another layout has new buttons, and the keyboard's focus goes with the old ones.
#[hook]
fn use_focus_kept(beat: usize) {
    let is_first = use_mut_ref(|| true);
    use_effect_with(beat, move |_| {
        let is_lost = matches!(browser::document().query_selector("#app :focus"), Ok(None));
        if !is_first.replace(false) && is_lost {
            browser::focus(".next");
        }
    });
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
        let button = move_button(
            press.choice(),
            machine.chip().actor_of(press.choice()),
            label(press, beat, machine),
        );
        let is_key_taken = press == Press::Put && beat.buttons.contains(&Press::StepMain);
        let button = if is_key_taken { button.without_shortcut() } else { button };
        button.enabled(position.allows(press)).sends(send, Action::Press(press))
    };
    let (label, class) = match position.scripted() {
        _ if player.is_done() => ("Next", "solid next"),
        None if !position.is_done() => ("Start again", "next"),
        _ => ("Show me", "next"),
    };
    let onward = match player.is_done() && position.next_beat().is_none() {
        true => link("button solid outside", Page::Lessons.href(), "Now break it →"),
        false => button(label).class(class).shortcut("→").sends(send, Action::Forward),
    };
    let has_more = beat.brief < beat.reveal;
    let more = when(has_more, || {
        button(if player.shows_more { "Show less" } else { "Show more" })
            .class("more")
            .sends(send, Action::ToggleMore)
    });
    let is_first = position.number() == 0 && position.letters().is_empty();
    let back = button("Back").shortcut("←").enabled(!is_first).sends(send, Action::Back);
    let moves = match beat.extra {
        Extra::Territories(Focus::Gaps) => territories::scrubber_of(position, send),
        _ => block("group moves", beat.buttons.iter().map(press)),
    };
    block("toolbar", [moves, block("group history", [more, back, onward])])
}
