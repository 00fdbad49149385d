//! How early main must refill a ring that plays sound.

use super::dial::dial;
use super::experiments;
use super::level_plot::LevelPlot;
use crate::browser::files;
use crate::pages::LinkProps;
use crate::state::links::{LinkReader, new_query};
use crate::state::route::{Page, href};
use crate::widgets::hooks::use_address;
use crate::widgets::{alert, block, button, next_step, status, text};
use crate::words::prose::{SOUND, section};
use ringside_timing::sizing::{Fill, Point};
use ringside_timing::sound::{Player, Setting};
use yew::prelude::*;

const REFILLS_SHOWN: u32 = 3;

#[component]
pub(in crate::pages) fn Sound(LinkProps { query }: &LinkProps) -> Html {
    let opened = use_memo((), |()| {
        let mut link = LinkReader::new(query);
        let read = |player: Player, setting: Setting| {
            link.read(setting.key(), |text| player.with(setting, text).ok()).unwrap_or(player)
        };
        (Setting::ALL.into_iter().fold(Player::default(), read), link.problem)
    });
    let state = use_state(|| opened.0);
    let (player, send) = (*state, Callback::from(state.setter()));
    let mut query = new_query();
    for setting in
        Setting::ALL.into_iter().filter(|&own| player.get(own) != Player::default().get(own))
    {
        query.add(setting.key(), player.get(setting));
    }
    use_address(href(Page::Sound, &query), 0);

    let sounding = use_mut_ref(|| None::<files::Sounding>);
    let play = button("▶ Play a tone")
        .class("solid")
        .on(move || *sounding.borrow_mut() = files::play_sound(&player.wav()));
    let heading =
        block("title-row", [experiments(Page::Sound), text("h1", "", Page::Sound.title())]);
    let listen = block(
        "group",
        [play, text("span", "muted small", "Two seconds, with the gaps that the plot shows.")],
    );
    let entry = |label, setting| {
        let send = send.clone();
        let commit =
            move |text: String| player.with(setting, &text).map(|changed| send.emit(changed));
        dial(label, player.get(setting), stops(setting), commit.into())
    };
    let fields = [
        entry("Low-water mark (%)", Setting::Mark),
        entry("Longest stall (ms)", Setting::Stall),
        entry("Sample rate (Hz)", Setting::Rate),
        entry("Slots in the ring", Setting::Slots),
    ];
    let form = block(
        "card stack settings",
        [text("h2", "", "Your program"), block("fields", fields), listen],
    );
    block(
        "lab sizing stack",
        [
            alert(opened.1.as_deref()),
            block("lab-top", [block("story", [heading, section(SOUND, "lead").html()])]),
            block("sizing-view", [block("stack", [answer(player, &send), plot(player)]), form]),
            block("small muted", [section(SOUND, "scope").html()]),
            next_step("Now compare the model with a chip.", Page::Board),
        ],
    )
}

fn stops(setting: Setting) -> &'static str {
    match setting {
        Setting::Mark => "5 10 15 20 25 30 35 40 45 50 55 60 65 70 75 80 85 90 95 100",
        Setting::Stall => "0 1 2 3 4 5 6 7 8 9 10 12 14 16 18 20 22 24 26 28 30 35 40 50",
        Setting::Rate => "4000 6000 8000 11025 16000 22050 32000 44100 48000",
        Setting::Slots => "8 16 32 64 128 256",
    }
}

fn answer(player: Player, send: &Callback<Player>) -> Html {
    let mark = player.get(Setting::Mark);
    let headline = match player.gap() {
        0 => format!("✓ With the mark at {mark}%, the sound has no gaps."),
        1 => format!("✗ With the mark at {mark}%, one sample is missing at each refill."),
        gap => format!("✗ With the mark at {mark}%, each refill leaves a gap of {gap} samples."),
    };
    let safe = player.with_lowest_safe_mark().filter(|_| player.gap() > 0);
    let try_it =
        safe.map(|safe| button(format!("Try {}%", safe.get(Setting::Mark))).sends(send, safe));
    let sentence = html! { <p><strong>{headline}</strong>{" "}{player.advice()}</p> };
    block(
        if player.gap() == 0 { "verdict good" } else { "verdict bad" },
        [status("", sentence), try_it.unwrap_or_default()],
    )
}

fn plot(player: Player) -> Html {
    let lap = player.capacity() + 1 - player.mark() + player.played_in_a_stall();
    let ticks: Vec<_> =
        player.ticks().take((REFILLS_SHOWN * lap + lap / 4 + 1) as usize).enumerate().collect();
    let runs = || {
        ticks.chunk_by(|a, b| {
            (a.1.is_stalled, a.1.sample.is_some()) == (b.1.is_stalled, b.1.sample.is_some())
                && a.1.level >= b.1.level
        })
    };
    let point = |&(at, tick): &(usize, ringside_timing::sound::Tick)| Point {
        us: player.microseconds(at),
        waiting: tick.level.into(),
        dropped: tick.sample.is_none().into(),
    };
    let fill = Fill {
        points: runs().flat_map(|run| [&run[0], &run[run.len() - 1]]).map(point).collect(),
        capacity: player.capacity().into(),
    };
    let stalls: Vec<_> = runs()
        .filter(|run| run[0].1.is_stalled)
        .map(|run| player.microseconds(run[0].0 - 1)..player.microseconds(run[run.len() - 1].0))
        .collect();
    let lowest = ticks.iter().map(|own| own.1.level).min().unwrap_or_default();
    let spoken = format!(
        "Samples in the ring over time. They fall to {lowest} before each refill, and {} are missed.",
        player.gap()
    );
    html! { <LevelPlot {fill} {stalls} line={(u64::from(player.mark()), "the mark")} title="Samples in the ring" loss="gaps" {spoken} /> }
}
