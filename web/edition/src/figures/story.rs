//! Tells how a run reached a picture, as numbered steps in the stage's own sentences.

use super::event::Event;
use crate::listing::coloured;
use itertools::Itertools;
use ringside_scheduler::Actor;
use ringside_web::still::actor_class;
use yew::prelude::*;

/// It may go on from one figure to the next.
#[derive(Default)]
pub struct Story {
    told: usize,
    /// Even the last call is summed up, if nothing interrupts it.
    is_brief: bool,
}

#[derive(PartialEq)]
struct Entry {
    class: &'static str,
    words: String,
    /// The line at which it stops.
    code: Option<String>,
}

impl Story {
    pub fn brief() -> Self {
        Self { told: 0, is_brief: true }
    }

    /// One entry for each turn: the steps that one side makes within one call, with nobody in between.
    pub fn tell(&mut self, events: &[Event]) -> Html {
        let mut turns =
            events.chunk_by(|a, b| a.actor == b.actor && !b.starts_a_call).collect_vec();
        let last = turns.pop_if(|turn| !self.is_brief || summary(turn).is_none());
        let mut entries = turns.into_iter().map(Entry::of).collect_vec();
        // The step in the picture stands alone. What leads up to it is told with no remark.
        if let Some([before @ .., shown]) = last {
            let deeds = before.iter().map(Event::without_remark).collect_vec();
            entries.extend((!deeds.is_empty()).then(|| Entry::of(&deeds)));
            entries.push(Entry::of(std::slice::from_ref(shown)));
        }
        let entries = without_repeats(entries.into_iter());
        let variables = events.last().map_or(&[][..], |event| &event.variables);
        let start = self.told + 1;
        self.told += entries.len();
        html! { <ol class="story" start={start.to_string()}>{for entries.iter().map(|entry| entry.html(variables))}</ol> }
    }
}

impl Entry {
    fn of(turn: &[Event]) -> Self {
        let last = &turn[turn.len() - 1];
        let class = if last.has_fault { "fault" } else { actor_class(last.actor) };
        match summary(turn) {
            Some(words) => Self { class, words, code: None },
            None => Self { class, words: in_full(turn), code: last.code.clone() },
        }
    }

    fn html(&self, variables: &[String]) -> Html {
        html! {
            <li class={self.class}>
                <div class="prose">{with_names_as_code(&self.words, variables)}</div>
                if let Some(code) = &self.code { <code>{coloured(code)}</code> }
            </li>
        }
    }
}

/// So that "finds ready still true" is not read as English.
fn with_names_as_code(sentence: &str, variables: &[String]) -> Html {
    let pieces = sentence.chars().chunk_by(|&c| c.is_ascii_alphanumeric() || c == '_');
    let shown = |piece: String| match variables.contains(&piece) {
        true => html! { <code>{piece}</code> },
        false => piece.into(),
    };
    pieces.into_iter().map(|(_, piece)| shown(piece.collect())).collect()
}

/// A whole call that nothing interrupts only sets the scene.
fn summary(turn: &[Event]) -> Option<String> {
    let [first, .., last] = turn else { return None };
    last.summary.clone().filter(|_| first.starts_a_call && !last.has_fault)
}

/// On the stage each sentence stands alone. In a list, the same remark need not follow each deed.
fn without_repeats(entries: impl Iterator<Item = Entry>) -> Vec<Entry> {
    let mut last_remark = String::new();
    let shorten = |(times, mut entry): (usize, Entry)| {
        let (deed, remark) = entry.words.rsplit_once(". ").unwrap_or((&entry.words, ""));
        let is_repeated = !remark.is_empty() && remark == last_remark;
        last_remark = remark.to_owned();
        if is_repeated {
            entry.words = format!("{deed}.");
        }
        if times > 1 {
            entry.words += &format!(" This happens {times} times.");
        }
        entry
    };
    entries.dedup_with_count().map(shorten).collect()
}

/// What each step did, and what follows from the last.
fn in_full(mut turn: &[Event]) -> String {
    let mut sentences = Vec::new();
    while let [event, rest @ ..] = turn {
        let is_mains_first_byte = event.actor == Actor::Main && matches!(event.byte, Some((0, _)));
        let sentence;
        (sentence, turn) = match rest {
            [_, Event { byte: Some((2, all_three)), .. }, rest @ ..] if is_mains_first_byte => {
                (all_three.as_str(), rest)
            }
            [] => (event.sentence.as_str(), rest),
            _ => (event.deed(), rest),
        };
        let deed = sentence.strip_prefix("Main ");
        sentences.push(match deed {
            Some(deed) if !sentences.is_empty() => format!("It {deed}"),
            _ => sentence.to_owned(),
        });
    }
    sentences.join(" ")
}
