//! The course's closing questions. Their answers are found by asking the checker about every choice.

use crate::listing;
use crate::texts::{COURSE, EDITION};
use itertools::Itertools;
use ringside_teaching::course::exercise::{
    Judgement, Line, PUZZLES, Puzzle, SHUFFLED, judge_order,
};
use ringside_teaching::course::{BEATS, Beat, Extra};
use yew::prelude::*;

pub fn questions() -> impl Iterator<Item = &'static Beat> {
    BEATS.iter().filter(|beat| matches!(beat.extra, Extra::Order | Extra::Spot))
}

/// `None` for the question about the order of the lines.
fn puzzle(beat: &Beat) -> Option<&'static Puzzle> {
    PUZZLES.iter().find(|puzzle| puzzle.id == beat.id)
}

fn letter(lines: &[Line], line: Line) -> char {
    let lettered = ('A'..).zip(lines).find(|(_, own)| **own == line);
    lettered.expect("the line is one of the question's").0
}

/// With a letter beside each line that the question is about.
pub fn listing(beat: &Beat) -> Html {
    let (header, lines) = match puzzle(beat) {
        Some(puzzle) => (puzzle.header(), puzzle.lines),
        None => ("bool enqueue(uint8_t item) {", &SHUFFLED[..]),
    };
    let row = |&line: &Line| {
        html! {
            <span class="lettered">
                <b>{letter(lines, line)}</b>{listing::line("span", &format!("    {}", line.text()))}
            </span>
        }
    };
    html! {
        <pre class="puzzle"><code>
            {listing::lines([header])}
            {for lines.iter().map(row)}
            {listing::lines(["    return true;", "}"])}
        </code></pre>
    }
}

pub fn answer(beat: &Beat) -> Html {
    match puzzle(beat) {
        Some(puzzle) => faulty_line(puzzle),
        None => safe_orders(),
    }
}

fn faulty_line(puzzle: &Puzzle) -> Html {
    let is_faulty = |line: &Line| matches!(puzzle.judge(*line), Judgement::Safe);
    let faulty = puzzle.lines.iter().copied().filter(is_faulty);
    let letters = faulty.map(|line| letter(puzzle.lines, line)).collect_vec();
    let verdict = match letters[..] {
        [only] => format!("Line {only} is wrong."),
        _ => format!("Lines {} are the wrong way round.", letters.iter().join(" and ")),
    };
    html! { <><p><strong>{verdict}</strong></p>{COURSE.prose(&format!("{} why", puzzle.id))}</> }
}

fn safe_orders() -> Html {
    let orders = SHUFFLED.into_iter().permutations(SHUFFLED.len());
    let safe = orders.filter(|order| matches!(judge_order(order), Judgement::Safe));
    let entry = |order: Vec<Line>| {
        html! { <li>{order.iter().map(|&line| letter(&SHUFFLED, line)).join(", ")}</li> }
    };
    html! {
        <>
            <p><strong>{"These orders are safe:"}</strong></p>
            <ul class="orders">{for safe.map(entry)}</ul>
            {EDITION.prose("order why")}
        </>
    }
}
