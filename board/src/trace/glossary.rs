//! What each field of a line means, in words.

use super::native::{Config, Parsed, scan};
use super::tutorial;
use ringside_core::demo::Rgb;
use ringside_core::trace::{Event, Record};
use ringside_timing::Policy;

/// A piece of a line as it is written, and what it says.
#[derive(Debug, PartialEq, Eq)]
pub struct Gloss {
    pub field: String,
    pub meaning: String,
}

fn gloss(field: impl ToString, meaning: impl ToString) -> Gloss {
    Gloss { field: field.to_string(), meaning: meaning.to_string() }
}

/// Of the first record on the line. Empty if it has none that can be read.
pub fn explain(line: &str) -> Vec<Gloss> {
    let Some(signed) = scan(line).find_map(Result::ok) else { return of_tutorial(line) };
    let (body, checksum) = (signed.body, ringside_core::trace::checksum(signed.body.as_bytes()));
    let meanings = match signed.parsed {
        Parsed::Boot(config) => of_config("The board has just started.", &config),
        Parsed::Config(config) => {
            of_config("The settings again, for a reader who joined late.", &config)
        }
        Parsed::Lost(count) => vec![
            "The board had more to say than the serial line could carry.".into(),
            format!("It left out {count} of its records."),
        ],
        Parsed::Record(record) => of_record(&record),
    };
    let version = format!("A line of Ringside's trace, in version {} of its format.", &body[1..2]);
    let fields = body.split(' ').zip([version].into_iter().chain(meanings));
    let sum = gloss(
        format!("*{checksum:04X}"),
        "A checksum, which shows that the line arrived unharmed.",
    );
    fields.map(|(field, meaning)| gloss(field, meaning)).chain([sum]).collect()
}

/// The colour that the line says was taken, right or wrong.
pub fn colour_taken(line: &str) -> Option<Rgb> {
    scan(line).find_map(|signed| match signed.ok()?.parsed {
        Parsed::Record(Record { event: Event::Take(colour), .. }) => Some(colour),
        _ => None,
    })
}

fn in_words(Rgb { r, g, b }: Rgb) -> String {
    format!("red {r}, green {g} and blue {b}")
}

fn of_record(record: &Record) -> Vec<String> {
    let Record { sequence, tick, event, head, tail, consume_every, modifier } = *record;
    let what = match event {
        Event::Take(_) => "The timer took a colour out of the ring.",
        Event::Empty => "An underrun: a colour was due, and the ring was empty.",
        Event::Fill => "The timer is still waiting for main to fill the ring.",
        Event::Play => "Main has found the ring full, so the timer starts to take colours.",
        Event::Modifier => "The board was told to add another number of ticks between colours.",
        Event::Stall => "Pin D2 has been connected to ground, so main is stalled.",
        _ => "Pin D2 has been let go, so main goes on.",
    };
    let pace = match consume_every.saturating_add(modifier) {
        0 | 1 => "at every tick".to_owned(),
        ticks => format!("once in {ticks} ticks"),
    };
    let mut meanings = vec![
        format!("This is record {sequence}. A gap in these numbers shows that lines are missing."),
        format!("It happened at tick {tick} of the timer."),
        what.to_owned(),
        format!("head is {head}: the next slot that the timer will read."),
        format!("tail is {tail}: the next slot that main will write."),
        format!(
            "consume_every is {consume_every} and the modifier adds {modifier}, so a colour is due {pace}."
        ),
    ];
    if let Event::Take(colour) = event {
        meanings.push(format!("The colour, in hexadecimal: {}.", in_words(colour)));
    }
    meanings
}

fn of_config(opening: &str, config: &Config) -> Vec<String> {
    let backoff = match config.policy {
        Policy::AddOne => "grows by one",
        Policy::Double => "doubles",
        Policy::Table => "moves to the next value in this list",
    };
    vec![
        opening.to_owned(),
        format!("The chip's clock runs at {} MHz.", f64::from(config.clock_khz) / 1000.0),
        format!("The timer's prescaler, which makes a tick last {:.3} ms.", config.tick_ms()),
        format!("The ring has {} slots.", config.slots),
        format!("consume_every starts at {}.", config.start_every),
        format!("At each underrun, consume_every {backoff}."),
    ]
}

fn of_tutorial(line: &str) -> Vec<Gloss> {
    let colour = |item| {
        let colour @ Rgb { r, g, b } = Rgb::nth(item);
        gloss(format!("({r}, {g}, {b})"), format!("The colour: {}.", in_words(colour)))
    };
    match tutorial::scan(line).find_map(|(parsed, _)| parsed) {
        None => Vec::new(),
        Some(tutorial::Parsed::Banner) => {
            vec![gloss("Producer/Consumer Example", "The board has just started.")]
        }
        Some(tutorial::Parsed::Produced { item }) => {
            vec![gloss("Produced", "Main put a colour into the ring."), colour(item)]
        }
        Some(tutorial::Parsed::Consumed { item, interval }) => vec![
            gloss("Consumed", "The timer took a colour out of the ring."),
            colour(item),
            gloss(format!("every: {interval}"), "How many ticks the timer counts for each colour."),
        ],
        Some(tutorial::Parsed::Underrun { consume_every }) => vec![
            gloss("Queue is empty!", "An underrun: a colour was due, and the ring was empty."),
            gloss(
                format!("to: {consume_every}"),
                "The timer backs off, to this many ticks a colour.",
            ),
        ],
    }
}
