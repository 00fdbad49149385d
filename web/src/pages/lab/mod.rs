mod dial;
mod exact;
mod form;
mod heading;
mod level_plot;
mod link;
mod meaning;
mod sizing;
mod sound;

pub(super) use sizing::Sizing;
pub(super) use sound::Sound;

use super::LinkProps;
use crate::browser::{self, address};
use crate::live_scene::{
    Act, ModelPlayer, finders, play_button, shortcut, single_steps, speed_list, use_chart,
    use_model,
};
use crate::state::route::Page;
use crate::widgets::hooks::{use_address, use_keys};
use crate::widgets::{alert, block, button, next_step, tab, when};
use exact::{Change, Exact, ghost_of, preset_of};
use link::Opened;
use ringside_timing::{Goal, Settings, simulate};
use std::rc::Rc;
use yew::prelude::*;

#[component]
pub(super) fn Lab(LinkProps { query }: &LinkProps) -> Html {
    let opened = use_memo((), |()| Opened::read(query));
    let (shared, send) = use_model(|| opened.player());
    let chart = use_chart();
    let pinned = use_state(|| opened.pinned.as_ref().map(|settings| Rc::new(simulate(settings))));
    let goal = use_state(|| Goal::SurviveAStall);
    let shows_controls = use_state(|| opened.has_exact_settings());
    // Counts changes of the exact settings. The browser's Back undoes each.
    let chapter = use_mut_ref(|| 0);
    let on_change = use_callback((), {
        let (shared, send, pin, chapter) =
            (shared.clone(), send.clone(), pinned.setter(), chapter.clone());
        move |change, ()| {
            if let Change::Pin(run) = change {
                return pin.set(run);
            }
            *chapter.borrow_mut() += 1;
            let act = act_for(change, &shared.borrow());
            act.into_iter().for_each(|act| send.emit(act));
        }
    });
    let on_move = send.reform(Act::Move);
    use_keys(Callback::from({
        let on_move = on_move.clone();
        move |key: String| shortcut(&key).map(|step| on_move.emit(step)).is_some()
    }));

    let player = shared.borrow();
    let settings = use_memo(player.revision, |_| player.run.settings().clone());
    let preset = *use_memo(player.revision, |_| preset_of(&settings));
    let address_at = {
        let (settings, pinned) = (settings.clone(), Option::clone(&pinned));
        move |at| link::address(&settings, pinned.as_ref().map(|run| &run.settings), at)
    };
    let moment = link::moment(&player);
    let href = use_memo((player.revision, pinned.is_some(), moment), |_| address_at(moment));
    use_address(String::clone(&href), *chapter.borrow());

    let footage = player.footage(pinned.as_deref().map(ghost_of));
    let tick = player.playhead.tick();
    let on_leave = Callback::from(move |()| address::keep(&address_at(Some(tick))));
    let more = button(if *shows_controls { "Hide the controls" } else { "Show the controls" });
    let controls = [
        player.hold_button(&send),
        play_button(player.playhead.is_playing, &on_move),
        button("Start again").sends(&send, Act::StartAgain),
        player.sliders(&send),
    ];
    let further = [
        speed_list(&player.playhead, &on_move),
        single_steps(&footage, player.position(), Some(on_leave)),
        when(*shows_controls, || finders(&footage, &player.playhead, &on_move)),
        more.class("lab-more").sends(&shows_controls.setter().into(), !*shows_controls),
    ];
    let on_goal = Callback::from({
        let (goal, on_change) = (goal.setter(), on_change.clone());
        move |chosen| {
            goal.set(chosen);
            if preset.is_some() {
                on_change.emit(Change::Goals);
            }
        }
    });
    let heading = match preset {
        Some(preset) => heading::of_preset(preset, &player.run, &on_goal),
        None => heading::of_goal(*goal, &player.run, &on_goal),
    };
    block(
        "lab stack",
        [
            alert(opened.problem.as_deref()),
            heading,
            player.scene(footage, &send, controls.into_iter().collect()).html(&chart),
            block("group", further),
            when(
                *shows_controls,
                || html! { <Exact {settings} pinned={Option::clone(&pinned)} send={on_change} /> },
            ),
            next_step("Now see a chip do the same.", Page::VirtualBoard),
        ],
    )
}

fn act_for(change: Change, player: &ModelPlayer) -> Option<Act> {
    let (settings, tick) = (player.run.settings(), player.playhead.tick());
    let is_at_end = u64::from(tick) == settings.ticks();
    Some(match change {
        Change::Pin(_) => return None,
        Change::Goals => Act::StartFrom(Settings::watchable().into()),
        Change::Preset(preset) if browser::prefers_reduced_motion() => {
            Act::Show(preset.settings().into(), preset.settings().ticks() as u32)
        }
        Change::Preset(preset) => {
            browser::scroll_to(".lab-top");
            Act::Watch(preset.settings().into())
        }
        Change::Settings(changed) => {
            let end = changed.ticks() as u32;
            Act::Show(Settings { hand: Vec::new(), ..Settings::clone(&changed) }.into(), end)
        }
        Change::Modifier(value) => {
            let mut changed = settings.clone();
            changed.set_modifier_from(if is_at_end { 0 } else { tick + 1 }, value);
            Act::Show(changed.into(), tick)
        }
    })
}

fn experiments(current: Page) -> Html {
    let to = |(page, label): (Page, &str)| tab(page.href(), label, page == current);
    block(
        "group experiments outside",
        [(Page::Lab, "Backoff"), (Page::Sizing, "Receive ring"), (Page::Sound, "Sound")].map(to),
    )
}
