//! How the ring is used: the CPU, the roles, the macros and the glue.

use super::desk::{Desk, Edit};
use super::draft::Draft;
use crate::widgets::{TextField, block, button, select, text, when};
use crate::words::prose::{YOUR_CODE, section};
use ringside_verify::{Board, Cpu, Role, Verdict};
use yew::prelude::*;

const CPUS: [(Cpu, &str); 2] =
    [(Cpu::Avr, "8-bit AVR (Uno, Nano)"), (Cpu::CortexM, "32-bit Cortex-M")];
const ROLES: [(Option<Role>, &str); 5] = [
    (None, "Not sure: check both"),
    (Some(Role::Main), "Main"),
    (Some(Role::Isr), "The ISR"),
    (Some(Role::Tx), "Main, to a UART"),
    (Some(Role::Rx), "A UART, to main"),
];

pub fn settings(draft: &Draft, is_a_program: bool, send: &Callback<Edit>) -> Html {
    let on_defines = send.reform(Edit::Defines);
    let commit = move |text| {
        on_defines.emit(text);
        Ok(())
    };
    let defines = html! { <TextField label="Defines, such as SIZE=4" value={draft.defines.clone()} {commit} /> };
    let name = |board: Board| board.words().split_once(' ').map_or("", |parts| parts.1);
    let boards = [(None, "Tell it from the code")]
        .into_iter()
        .chain(Board::ALL.map(|board| (Some(board), name(board))));
    match is_a_program {
        true => block(
            "fields",
            [select("Board", boards, &draft.board, send.reform(Edit::Board)), defines],
        ),
        false => block(
            "fields",
            [
                select(
                    "CPU",
                    CPUS,
                    &draft.board.map_or(draft.cpu, Board::cpu),
                    send.reform(Edit::Cpu),
                ),
                roles(draft, send),
                defines,
            ],
        ),
    }
}

pub fn roles(draft: &Draft, send: &Callback<Edit>) -> Html {
    select("Who puts items in", ROLES, &draft.role, send.reform(Edit::Role))
}

pub fn glue(desk: &Desk, guess: Option<Verdict>, editor: Html, send: &Callback<Edit>) -> Html {
    let is_given = desk.draft.glue.is_some();
    let title = match guess.filter(|_| !is_given) {
        Some(Verdict::Refused) => "Glue (a first try, for you to correct)",
        Some(_) => "Glue (guessed)",
        None => "Glue",
    };
    let again = when(is_given, || button("Guess it instead").sends(send, Edit::Glue(None)));
    let about = block("small muted", [section(YOUR_CODE, "glue").plain_html()]);
    block("glue card", [block("pane-title", [text("strong", "", title), again]), about, editor])
}
