//! A lesson's own shared bytes, and what main has loaded from them.

use super::phrases::value_words;
use super::touch::toucher;
use ringside_scene::{Byte, ByteRow};
use ringside_scheduler::Actor;
use ringside_stepper::{Place, Run, Subject};

pub fn rows(run: &Run, subject: &Subject) -> Vec<ByteRow> {
    let shared = subject.bytes.iter().map(|&(place, _)| {
        let value = value_words(place, run.machine().memory.read(place));
        row(place.variable(), place, &[value], toucher(run, |own| own == place))
    });
    shared.chain(copies(run, subject.bytes[0].0)).collect()
}

/// Of main's latest call. A main that only sleeps loads nothing.
fn copies(run: &Run, place: Place) -> Option<ByteRow> {
    let mut values = Vec::new();
    let mut has_returned = false;
    for step in run.past().iter().filter(|step| step.actor == Actor::Main) {
        if has_returned {
            values.clear();
        }
        let loads = step.accesses.iter().filter(|access| !access.kind.is_store());
        values.extend(loads.map(|load| value_words(load.place, load.value)));
        has_returned = step.outcome.is_some();
    }
    let name = if values.len() > 1 { "main's copies" } else { "main's copy" };
    let is_wrong = run.machine().fault.is_some();
    (place != Place::EIMSK).then(|| ByteRow { is_wrong, ..row(name, place, &values, None) })
}

/// A port gets a box for each pin.
fn row(name: &str, place: Place, values: &[String], touched_by: Option<Actor>) -> ByteRow {
    let together = values.join(", ");
    let cell = |value: &str| Byte { value: value.into(), colour: None, touched_by };
    let bytes = match place {
        Place::PORTB => (0..8).map(|bit| cell(together.get(bit..=bit).unwrap_or(""))).collect(),
        _ => vec![cell(&together)],
    };
    ByteRow { name: name.into(), bytes, value: values.join(" and "), is_wrong: false }
}
