//! One shared variable, byte by byte, above the copy that a context holds.

use super::memory::touched;
use super::placing::at;
use crate::figures::label;
use ringside_scene::{Byte, ByteRow};
use yew::prelude::*;

const FIRST_ROW: i32 = -70;
const ROW_PITCH: i32 = 135;
const WIDEST_ROW: i32 = 320;

/// How far down the drawing reaches.
pub fn bottom(rows: &[ByteRow]) -> i32 {
    FIRST_ROW + rows.len() as i32 * ROW_PITCH - ROW_PITCH / 2
}

/// The drawing, and the same in words.
pub fn rows(rows: &[ByteRow]) -> (Html, String) {
    let spoken = rows.iter().filter(|row| !row.value.is_empty());
    let spoken: Vec<_> = spoken.map(|row| format!("{} is {}.", row.name, row.value)).collect();
    let drawn = (0..)
        .zip(rows)
        .map(|(number, own)| at((0, FIRST_ROW + number * ROW_PITCH), "byte-row", row(own)));
    (drawn.collect(), spoken.join(" "))
}

fn row(row: &ByteRow) -> Html {
    let count = row.bytes.len() as i32;
    let width = (WIDEST_ROW / count.max(1)).min(96);
    let byte = |(number, byte): (i32, &Byte)| {
        let weight = match count - 1 - number {
            _ if count == 1 || count > 4 => "",
            0 => "low",
            place if place == count - 1 => "high",
            _ => "",
        };
        let cell = html! {
            <>
                <rect class={classes!(touched(byte.touched_by), byte.value.is_empty().then_some("unread"))}
                    x={(2 - width / 2).to_string()} y="-26" width={(width - 4).to_string()} height="52" rx="8" />
                {label(if count > 4 { "small" } else { "" }, 0, byte.value.clone())}{label("caption", 38, weight)}
            </>
        };
        at((width * (2 * number + 1 - count) / 2, 0), "", cell)
    };
    let heading = if row.value.is_empty() {
        row.name.clone()
    } else {
        format!("{} = {}", row.name, row.value)
    };
    html! {
        <g class={classes!(row.is_wrong.then_some("wrong"))} data-shows={row.name.clone()}>
            {label("variable-name", -44, heading)}{for (0..).zip(&row.bytes).map(byte)}
        </g>
    }
}
