use super::wire::{Phase, Wire};
use crate::browser::serial;
use crate::comparison::Live;
use crate::pages::firmware::{BUILDS, Build};
use crate::widgets::{alert, block, button, details, progress_bar, select, status, text, when};
use crate::words::prose::{BOARD, section};
use ringside_board::flash::Stage;
use yew::prelude::*;

#[derive(Properties)]
pub struct WirePanelProps {
    pub wire: Wire,
    pub live: Live,
    /// Or else for connecting to a board that has the firmware.
    pub is_for_flashing: bool,
    pub on_live: Callback<()>,
}

/// It is redrawn whenever its page is.
impl PartialEq for WirePanelProps {
    fn eq(&self, _: &Self) -> bool {
        false
    }
}

#[component]
pub fn WirePanel(props: &WirePanelProps) -> Html {
    let WirePanelProps { wire, live, is_for_flashing, on_live } = props;
    let is_confirming = use_state(|| false);
    let build = use_state(|| BUILDS[0].0);
    let confirm = Callback::from(is_confirming.setter());
    let start = Callback::from({
        let (wire, on_live, confirm) = (wire.clone(), on_live.clone(), confirm.clone());
        move |build: Option<Build>| {
            confirm.emit(false);
            wire.connect(build, on_live.clone());
        }
    });
    let body = match &*wire.phase {
        _ if !serial::is_supported() => section(BOARD, "no-serial").html(),
        Phase::Idle | Phase::Failed(_) if *is_confirming && *is_for_flashing => {
            let choices = [
                select("Clock", BUILDS, &build, build.setter().into()),
                button("Choose a port and flash").class("solid").sends(&start, Some(*build)),
                button("Cancel").sends(&confirm, false),
            ];
            block("stack", [status("", section(BOARD, "replace").html()), block("group", choices)])
        }
        Phase::Idle | Phase::Failed(_) if *is_for_flashing => {
            let how = text("p", "", "Plug in an Uno R3 or a classic Nano with a USB cable.");
            block(
                "stack",
                [
                    how,
                    block(
                        "group",
                        [button("Flash the firmware").class("solid").sends(&confirm, true)],
                    ),
                ],
            )
        }
        Phase::Idle | Phase::Failed(_) => {
            let how = text("p", "", "Plug in a board that has the firmware, and connect to it.");
            let buttons = [
                button("Connect").class("solid").sends(&start, None),
                when(!live.is_empty(), || live.save_button()),
            ];
            block("toolbar", [how, block("group", buttons)])
        }
        Phase::Choosing => status("", "Choose the board's port in the browser's list.".into()),
        Phase::Flashing(stage) => flashing(*stage),
        &Phase::Listening { was_flashed, is_silent } => {
            listening(wire, live, was_flashed, is_silent)
        }
    };
    let problem =
        if let Phase::Failed(message) = &*wire.phase { Some(message.as_str()) } else { None };
    let by_hand = when(*is_for_flashing, || {
        details("HEX files and avrdude".into(), section(BOARD, "by-hand").html())
    });
    let tested =
        when(!wire.is_listening(), || block("muted small", [section(BOARD, "tested").html()]));
    block("stack card", [body, alert(problem), by_hand, tested])
}

fn flashing(stage: Stage) -> Html {
    let (words, done, total) = match stage {
        Stage::Calling { baud } => (format!("Calling the bootloader at {baud} baud…"), 0, 1),
        Stage::Writing { page, pages } => ("Writing…".into(), page, 2 * pages),
        Stage::Verifying { page, pages } => {
            ("Reading it back to verify…".into(), pages + page, 2 * pages)
        }
    };
    block("stack", [status("", words.into()), progress_bar("Flashing", done, total)])
}

fn listening(wire: &Wire, live: &Live, was_flashed: bool, is_silent: bool) -> Html {
    let words = match (is_silent, was_flashed) {
        (true, _) => {
            "Connected, but the board is silent. Press its reset button, or disconnect and flash the firmware."
        }
        (_, true) => "Flashed and verified. Listening.",
        _ => "Connected. Listening.",
    };
    let (sender, closer) = (wire.clone(), wire.clone());
    let modifier = live.modifier_field((move |value| sender.send_modifier(value)).into());
    let buttons =
        [modifier, live.save_button(), button("Disconnect").on(move || closer.disconnect())];
    block("toolbar", [status("", words.into()), block("group", buttons)])
}
