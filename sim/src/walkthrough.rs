//! The walkthrough's schedule. What happens in it is left to the stepper.

use crate::stepper::{Choice, Outcome, Run, Setup, Side, Start, decode};

pub const BEATS: u8 = 9;
const FIRST_PACED_BEAT: u8 = 7;

/// One press of Next.
#[derive(Debug, PartialEq)]
pub struct Frame {
    /// From 1 to [`BEATS`]. 0 is the opening, and the one after the last is the close.
    pub beat: u8,
    /// The steps that this frame adds.
    steps: &'static str,
    /// Whether the learner is asked what the interrupt would do now.
    pub asks: bool,
}

const fn show(beat: u8, steps: &'static str) -> Frame {
    Frame { beat, steps, asks: false }
}

const fn ask(beat: u8, steps: &'static str) -> Frame {
    Frame { beat, steps, asks: true }
}

#[rustfmt::skip]
pub static FRAMES: &[Frame] = &[
    show(0, ""),
    show(1, "i"),
    show(2, "m"), show(2, "i"), show(2, "m"), show(2, "i"),
    show(3, "m"), show(3, "i"),
    show(4, "m"), show(4, "i"),
    ask(5, "m"), show(5, "i"),
    ask(6, "m"), show(6, "s"), show(6, "s"), show(6, "s"), show(6, "s"), show(6, "s"), show(6, "s"),
    show(7, "m6"), show(7, "i"), show(7, "m6"), show(7, "i"), ask(7, "m6"), show(7, "i"),
    show(8, "m2"), show(8, "m"), show(8, "m3"), show(8, "i"), show(8, "m6"),
    show(9, "i"), show(9, "i"), ask(9, "i"), show(9, "i"), show(9, "i"),
    show(9, "m21"), show(9, "i"), show(9, "i"),
    show(BEATS + 1, ""),
];

fn is_paced(frame: &Frame) -> bool {
    frame.beat >= FIRST_PACED_BEAT
}

/// The frames that share a run with this one, each with the run's cursor at its end.
fn chapter(frame: usize) -> impl Iterator<Item = (usize, usize)> {
    let frames =
        FRAMES.iter().enumerate().filter(move |(_, f)| is_paced(f) == is_paced(&FRAMES[frame]));
    frames.scan(0, |cursor, (number, frame)| {
        *cursor += decode(frame.steps).map_or(0, |steps| steps.len());
        Some((number, *cursor))
    })
}

/// The run as it stands at the end of a frame. A ring that has been edited may fault on the way,
/// and the run then stops there.
pub fn run_at(frame: usize) -> Run {
    let plain = Setup::plain(4, Side::Main);
    let mut run = Run::new(match is_paced(&FRAMES[frame]) {
        true => Setup { start: Start { passed: 1, ..Start::RESET }, ..plain.with_pacing() },
        false => plain,
    });
    let steps: String = chapter(frame).map(|(number, _)| FRAMES[number].steps).collect();
    let _ = run.extend(&decode(&steps).unwrap_or_default());
    run.seek(chapter(frame).find(|&(number, _)| number == frame).map_or(0, |(_, cursor)| cursor));
    run
}

/// The frame to show when the timeline is moved from `frame` to `cursor`. It rounds away from
/// `frame`, so that a move of one step always gets somewhere.
pub fn frame_towards(frame: usize, cursor: usize) -> usize {
    let before = chapter(frame).filter(|&(number, end)| number < frame && end <= cursor).last();
    match chapter(frame).find(|&(_, end)| end >= cursor) {
        Some((number, end)) if number == frame && end > cursor => {
            before.map_or(frame, |found| found.0)
        }
        found => found.map_or(frame, |found| found.0),
    }
}

/// An answer to "the interrupt fires now: what does it do?"
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prediction {
    TakesNothing,
    TakesAnItem,
    BacksOff,
}

impl Prediction {
    /// The right answer, found by firing the interrupt.
    pub fn actual(run: &Run) -> Self {
        let step = run.machine().clone().step(Choice::Isr);
        match step.and_then(|step| step.outcome) {
            Some(Outcome::Took(_)) => Self::TakesAnItem,
            Some(Outcome::Underrun) => Self::BacksOff,
            _ => Self::TakesNothing,
        }
    }
}
