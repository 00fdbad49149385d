//! A shared counter, and main's copy of it, byte by byte.

use super::touch::toucher;
use ringside_scene::{Byte, ByteRow};
use ringside_scheduler::Actor;
use ringside_stepper::{Duty, Outcome, Place, Run};

pub fn rows(run: &Run) -> Vec<ByteRow> {
    if let Some(subject) = run.setup().cast().subject {
        return super::subject::rows(run, subject);
    }
    let machine = run.machine();
    let places = match machine.duty(Actor::Main) {
        Duty::Read(_) => &Place::TICKS[..],
        _ => &[Place::PULSES],
    };
    let row = |name: &str, bytes: Vec<Option<u16>>, is_shared: bool| {
        let value = bytes.iter().rev().try_fold(0, |all, byte| Some(all << 8 | (*byte)?));
        let byte = |(byte, &place): (&Option<u16>, &Place)| Byte {
            value: byte.map_or(String::new(), |byte| byte.to_string()),
            colour: None,
            touched_by: toucher(run, |own| own == place)
                .filter(|&actor| is_shared || actor == Actor::Main),
        };
        ByteRow {
            name: name.into(),
            bytes: bytes.iter().zip(places).rev().map(byte).collect(),
            value: value.map_or(String::new(), |value| value.to_string()),
            is_wrong: !is_shared && machine.fault.is_some(),
        }
    };
    let loaded =
        |(at, &place): (usize, &Place)| match run.past().last().and_then(|step| step.outcome) {
            Some(Outcome::Read(value)) => Some(value >> (8 * at) & 0xFF),
            _ => machine.main.done.iter().find(|load| load.place == place).map(|load| load.value),
        };
    vec![
        row(
            places[0].variable(),
            places.iter().map(|&place| Some(machine.memory.read(place))).collect(),
            true,
        ),
        row("main's copy", places.iter().enumerate().map(loaded).collect(), false),
    ]
}
