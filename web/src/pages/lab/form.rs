use super::exact::Change;
use crate::widgets::{TextField, alert, block, button, commit_modifier, select, text, when};
use ringside_timing::numbers::delay_readings;
use ringside_timing::{Field, Policy, ProducerKind, Settings, Simulation};
use std::rc::Rc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct FormProps {
    pub run: Rc<Simulation>,
    pub send: Callback<Change>,
}

#[component]
pub fn Form(FormProps { run, send }: &FormProps) -> Html {
    let settings = &run.settings;
    let refused = use_state(|| None::<(Field, String, Rc<Simulation>)>);
    let commit = |field: Field| {
        let (run, send) = (run.clone(), send.clone());
        Callback::from(move |text: String| {
            let changed = run.settings.with(&[(field, &text)]).map_err(|error| error.message)?;
            send.emit(Change::Settings(changed.into()));
            Ok(())
        })
    };
    let entry = |label, field| {
        let is_multiline = field == Field::Delays;
        let value =
            if is_multiline { settings.get(field).replace(',', "\n") } else { settings.get(field) };
        let readings = is_multiline.then(|| {
            Callback::from(|text: String| {
                let readings = delay_readings(&text).into_iter();
                readings.map(|reading| (reading.label, reading.text)).collect()
            })
        });
        html! { <TextField key={label} {label} {value} {is_multiline} {readings} commit={commit(field)} /> }
    };
    let choice = |label, field, options: &[(&'static str, &'static str)]| {
        let chosen = options
            .iter()
            .find(|option| option.0 == settings.get(field))
            .map_or("", |option| option.0);
        let (commit, refuse, shown) = (commit(field), refused.setter(), run.clone());
        let pick = move |key: &str| {
            refuse.set(commit.emit(key.into()).err().map(|message| (field, message, shown.clone())))
        };
        let message = refused
            .as_ref()
            .filter(|refused| (refused.0, &refused.2) == (field, run))
            .map(|refused| refused.1.as_str());
        block(
            "entry",
            [select(label, options.iter().copied(), &chosen, pick.into()), alert(message)],
        )
    };

    let consumer = [
        entry("Clock (Hz)", Field::Clock),
        choice(
            "Prescaler",
            Field::Prescaler,
            &["1", "8", "64", "256", "1024"].map(|key| (key, key)),
        ),
        choice(
            "Slots",
            Field::Slots,
            &["2", "4", "8", "16", "32", "64", "128", "256"].map(|key| (key, key)),
        ),
        entry("Run length (s)", Field::Seconds),
        entry("Starting consume_every", Field::Start),
        choice(
            "Backoff",
            Field::Backoff,
            &[("add-one", "add one"), ("double", "double"), ("table", "a table")],
        ),
        choice("The ISR prints", Field::Prints, &[("0", "nothing"), ("1", "a line for each item")]),
        modifier(settings, send),
        when(settings.policy == Policy::Table, || entry("Table", Field::Table)),
    ];
    let kinds = [
        ("random", "random waits"),
        ("steady", "steady"),
        ("bursts", "bursts"),
        ("stall", "a rare long stall"),
        ("list", "my own delays"),
    ];
    let details =
        producer_fields(settings.producer).iter().map(|&(label, field)| entry(label, field));
    let producer = [choice("Producer", Field::Producer, &kinds), details.collect()];
    block(
        "stack card settings",
        [
            text("h2", "", "Settings"),
            block("fields", consumer),
            modifier_changes(settings, send),
            block("fields", producer),
        ],
    )
}

fn producer_fields(kind: ProducerKind) -> &'static [(&'static str, Field)] {
    match kind {
        ProducerKind::Random => &[("Seed", Field::Seed)],
        ProducerKind::Steady => &[("Wait (ms)", Field::Wait)],
        ProducerKind::Bursts => &[("Items in a burst", Field::Burst), ("Pause (ms)", Field::Pause)],
        ProducerKind::Stall => &[
            ("Seed", Field::Seed),
            ("Items between stalls", Field::StallEvery),
            ("Stall (ms)", Field::Stall),
        ],
        ProducerKind::List => {
            &[("Delays in ms, used over and over. Type them, or paste a column", Field::Delays)]
        }
    }
}

fn modifier(settings: &Settings, send: &Callback<Change>) -> Html {
    let value = settings.modifiers.last().map_or(0, |last| last.1).to_string();
    let send = send.reform(Change::Modifier);
    html! { <TextField label="Modifier (extra ticks)" {value} commit={commit_modifier(send)} /> }
}

fn modifier_changes(settings: &Settings, send: &Callback<Change>) -> Html {
    let changes: Vec<_> = settings
        .modifiers
        .iter()
        .map(|(tick, value)| format!("{value} from tick {tick}"))
        .collect();
    let note = match changes.is_empty() {
        true => "A new modifier takes effect at the cursor, or from the start if the cursor is at the end.".into(),
        false => format!("Modifier: {}.", changes.join(", ")),
    };
    let cleared = Change::Settings(Settings { modifiers: Vec::new(), ..settings.clone() }.into());
    block(
        "group",
        [
            text("span", "muted small", note),
            when(!changes.is_empty(), || button("Clear the modifier").sends(send, cleared)),
        ],
    )
}
