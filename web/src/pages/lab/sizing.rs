//! How big a UART's receive ring must be.

use super::dial::dial;
use super::experiments;
use super::level_plot::LevelPlot;
use crate::pages::LinkProps;
use crate::state::links::{LinkReader, new_query};
use crate::state::route::{Page, href};
use crate::widgets::hooks::use_address;
use crate::widgets::{TextField, alert, block, button, next_step, status, switch, text, when};
use crate::words::prose::{SIZING, section};
use ringside_timing::sizing::{PRESETS, Receiver, Setting};
use yew::prelude::*;

#[component]
pub(in crate::pages) fn Sizing(LinkProps { query }: &LinkProps) -> Html {
    let opened = use_memo((), |()| {
        let mut link = LinkReader::new(query);
        let read = |receiver: Receiver, setting: Setting| {
            link.read(setting.key(), |text| receiver.with(setting, text).ok()).unwrap_or(receiver)
        };
        (Setting::ALL.into_iter().fold(Receiver::default(), read), link.problem)
    });
    let state = use_state(|| opened.0);
    let (receiver, send) = (*state, Callback::from(state.setter()));
    let mut query = new_query();
    for setting in
        Setting::ALL.into_iter().filter(|&own| receiver.get(own) != Receiver::default().get(own))
    {
        query.add(setting.key(), receiver.get(setting));
    }
    use_address(href(Page::Sizing, &query), 0);

    let presets = PRESETS.map(|(id, changes)| (section(SIZING, id), Receiver::preset(changes)));
    let current = presets.iter().find(|preset| {
        preset.1.with(Setting::Slots, &receiver.get(Setting::Slots)) == Ok(receiver)
    });
    let buttons = presets.map(|(words, preset)| {
        button(words.title).pressed(current.is_some_and(|own| own.1 == preset)).sends(&send, preset)
    });
    let words = [
        section(SIZING, "lead").html(),
        status("", current.map(|preset| preset.0.html()).unwrap_or_default()),
    ];
    let heading =
        block("title-row", [experiments(Page::Sizing), text("h1", "", Page::Sizing.title())]);
    let top = [
        block("story", [heading].into_iter().chain(words)),
        block("presets", [text("span", "muted", "Presets"), block("group", buttons)]),
    ];

    let fill = receiver.fill();
    let (dropped, fullest) =
        (fill.dropped(), fill.points.iter().map(|point| point.waiting).max().unwrap_or_default());
    let spoken = format!(
        "Bytes waiting in the ring over time. At most {fullest} wait, and {dropped} are dropped."
    );
    let (stalls, line) =
        (Vec::from_iter(std::iter::once(0..receiver.gap_us())), (fill.capacity, "full"));
    let plot = html! { <LevelPlot {fill} {stalls} {line} title="Bytes waiting in the ring" loss="dropped bytes" {spoken} /> };
    block(
        "lab sizing stack",
        [
            alert(opened.1.as_deref()),
            block("lab-top", top),
            block(
                "sizing-view",
                [block("stack", [answer(&receiver, dropped, &send), plot]), form(receiver, &send)],
            ),
            block("small muted", [section(SIZING, "scope").html()]),
            next_step("Now compare the model with a chip.", Page::Board),
        ],
    )
}

fn answer(receiver: &Receiver, dropped: u64, send: &Callback<Receiver>) -> Html {
    let (slots, size) = (receiver.slots, receiver.size());
    let is_enough = size.is_some_and(|size| size.backlog < slots.into());
    let headline = match dropped {
        _ if is_enough => format!("✓ A ring of {slots} slots drops nothing."),
        0 => format!("✗ A ring of {slots} slots drops bytes in the end."),
        1 => format!("✗ A ring of {slots} slots drops a byte here."),
        _ => format!("✗ A ring of {slots} slots drops {dropped} bytes here."),
    };
    let enough = size
        .and_then(|size| receiver.with(Setting::Slots, &size.slots.to_string()).ok())
        .filter(|_| !is_enough);
    let try_it =
        enough.map(|enough| button(format!("Try {} slots", enough.slots)).sends(send, enough));
    let tenths = (receiver.byte_us() * 10.0).round() as u64;
    let sentence = html! { <p><strong>{headline}</strong>{format!(" {} A byte takes {}.{} µs.", receiver.advice(), tenths / 10, tenths % 10)}</p> };
    block(
        if is_enough { "verdict good" } else { "verdict bad" },
        [status("", sentence), try_it.unwrap_or_default()],
    )
}

fn stops(setting: Setting) -> &'static str {
    match setting {
        Setting::Baud => {
            "1200 2400 4800 9600 19200 38400 57600 115200 230400 250000 500000 1000000"
        }
        Setting::Burst => "10 20 30 50 75 100 150 200 300 400 500 750 1000",
        Setting::BurstEvery => "10 20 50 100 200 250 500 750 1000 2000 5000",
        Setting::ReadEvery => "0.05 0.1 0.2 0.5 1 2 3 5 7 10 15 20 50 100",
        Setting::BytesPerRead => "1 2 4 8 12 16 24 32 48 64 all",
        Setting::Stall => {
            "0 1 2 3 4 5 6 7 8 9 10 12 14 16 18 20 25 30 35 40 50 60 70 80 100 150 200"
        }
        Setting::Slots => "8 16 32 64 128 256 512 1024 2048",
        Setting::Frame => "",
    }
}

fn form(receiver: Receiver, send: &Callback<Receiver>) -> Html {
    let commit = |setting| {
        let send = send.clone();
        Callback::from(move |text: String| {
            receiver.with(setting, &text).map(|changed| send.emit(changed))
        })
    };
    let entry =
        |label, setting| dial(label, receiver.get(setting), stops(setting), commit(setting));
    let frame = html! { <TextField label="Frame" value={receiver.get(Setting::Frame)} commit={commit(Setting::Frame)} /> };
    let is_bursty = receiver.get(Setting::Burst) != "0";
    let on_traffic = send.reform(move |is_bursty| {
        receiver.with(Setting::Burst, if is_bursty { "100" } else { "0" }).unwrap_or(receiver)
    });
    let bursts = [
        entry("Bytes in a burst", Setting::Burst),
        entry("A burst every (ms)", Setting::BurstEvery),
    ];
    block(
        "card stack settings",
        [
            block(
                "toolbar",
                [
                    text("h2", "", "The sender"),
                    switch(
                        "Traffic",
                        &[(false, "Steady"), (true, "Bursts")],
                        is_bursty,
                        &on_traffic,
                    ),
                ],
            ),
            block(
                "fields",
                [
                    entry("Baud rate", Setting::Baud),
                    frame,
                    when(is_bursty, || bursts.into_iter().collect()),
                ],
            ),
            text("h2", "", "Your program"),
            block(
                "fields",
                [
                    entry("Reads every (ms)", Setting::ReadEvery),
                    entry("Bytes in each read", Setting::BytesPerRead),
                    entry("Longest stall (ms)", Setting::Stall),
                    entry("Slots in its ring", Setting::Slots),
                ],
            ),
        ],
    )
}
