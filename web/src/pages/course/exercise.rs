//! The course's last questions: order the lines, and mark the faulty one.

use super::frame::{Frame, scrubber};
use crate::stage::{Stage, code_line, use_sheet};
use crate::widgets::{Scroller, block, button, status, text, when};
use crate::words::prose::{COURSE, section};
use ringside_stepper::{Run, Setup, Side};
use ringside_teaching::course::exercise::{
    Judgement, Line, PUZZLES, SHUFFLED, judge_order, line_at, of_bytes,
};
use ringside_teaching::course::{Beat, Reveal};
use ringside_teaching::view::{Naming, scene};
use yew::prelude::*;

/// What has come of the latest answer.
#[derive(Clone)]
struct Marking {
    /// The one that breaks a wrong answer, or else the ring at rest.
    run: Run,
    /// Whether the answer was right, and the words for it.
    feedback: Option<(bool, String)>,
}

/// Also gives a way to hand in the next answer.
#[hook]
fn use_marking(
    producer: Side,
    right: &'static str,
    wrong: &'static str,
) -> (UseStateHandle<Marking>, Callback<Option<Judgement>>) {
    let resting = move || Run::new(of_bytes(producer));
    let marking = use_state(|| Marking { run: resting(), feedback: None });
    let hand_in = Callback::from(marking.setter()).reform(move |judgement: Option<Judgement>| {
        let feedback = judgement.as_ref().map(|judgement| match judgement {
            Judgement::Safe => (true, right.into()),
            Judgement::Breaks(_) => (false, wrong.into()),
            Judgement::DoesNotCompile(name) => (
                false,
                format!("That does not compile: {name} is used before the line that declares it."),
            ),
        });
        let run = if let Some(Judgement::Breaks(run)) = judgement { *run } else { resting() };
        Marking { run, feedback }
    });
    (marking, hand_in)
}

/// `rows` stand inside the function, and `below` under it.
#[hook]
fn use_question(
    frame: &Frame,
    marking: &UseStateHandle<Marking>,
    header: &'static str,
    rows: Html,
    below: Html,
) -> Html {
    let Marking { run, feedback } = Marking::clone(marking);
    let on_seek = Callback::from(marking.setter()).reform({
        let marking = Marking::clone(marking);
        move |step| {
            let mut moved = marking.clone();
            moved.run.seek(step);
            moved
        }
    });
    let steps = run.choices().len();
    let stepping = when(steps > 0, || scrubber(run.cursor(), steps, on_seek));
    let listing =
        [code_line("", header), rows, code_line("", "        return true;"), code_line("", "}")];
    let feedback = feedback
        .map(|(is_right, words)| text("strong", if is_right { "holds" } else { "damage" }, words))
        .unwrap_or_default();
    let story = block(
        "story",
        [
            frame.words.clone(),
            block("card code puzzle", listing),
            block("stack newest answer", [status("", feedback), stepping, below]),
        ],
    );
    let top = [
        frame.chapters.clone(),
        block("story-room", [html! { <Scroller label="The question">{story}</Scroller> }]),
    ];
    let scene =
        scene(&run, &use_sheet(Setup::plain(4, Side::Main), Naming::default()), Reveal::Code);
    block(
        "exercise",
        [Stage::new(scene, Reveal::Spare, top.into_iter().collect(), frame.controls.clone())
            .html()],
    )
}

fn line_class(lines: &[Line], at: usize, run: &Run) -> &'static str {
    if line_at(lines, run) == Some(at) { "latest" } else { "" }
}

#[component]
pub fn Order(frame: &Frame) -> Html {
    let order = use_state(|| SHUFFLED);
    let (marking, hand_in) = use_marking(
        Side::Main,
        "✓ The checker tried every schedule, and none breaks it.",
        "Not yet: the picture shows it broken. Slide back to see how, and try another order.",
    );
    let swap = Callback::from({
        let (order, hand_in) = (order.clone(), hand_in.clone());
        move |at: usize| {
            let mut lines = *order;
            lines.swap(at, at + 1);
            order.set(lines);
            hand_in.emit(None);
        }
    });
    let row = |(at, line): (usize, &Line)| {
        let mover = |sign: &'static str, way: &str, pair: Option<usize>| {
            let swap = swap.clone();
            html! { <button type="button" aria-label={format!("Move {way}: {}", line.text())} aria-disabled={pair.is_none().then_some("true")} onclick={move |_| pair.into_iter().for_each(|at| swap.emit(at))}>{sign}</button> }
        };
        html! {
            <div key={line.text()} class="movable main">
                {mover("↑", "up", at.checked_sub(1))}{mover("↓", "down", Some(at).filter(|at| at + 1 < order.len()))}{code_line(line_class(&*order, at, &marking.run), line.text())}
            </div>
        }
    };
    let (rows, lines) = (order.iter().enumerate().map(row).collect(), *order);
    let check =
        button("Check my order").class("solid").on(move || hand_in.emit(Some(judge_order(&lines))));
    use_question(frame, &marking, "bool enqueue(uint8_t item) {", rows, block("group", [check]))
}

/// Each listing is a beat, and starts afresh.
pub fn spot(beat: &Beat, frame: Frame) -> Html {
    let number = PUZZLES.iter().position(|puzzle| puzzle.id == beat.id).unwrap_or(0);
    html! { <Spot key={number} {number} {frame} /> }
}

#[derive(Properties, PartialEq)]
struct SpotProps {
    number: usize,
    frame: Frame,
}

#[component]
fn Spot(SpotProps { number, frame }: &SpotProps) -> Html {
    let puzzle = &PUZZLES[*number];
    let (marking, hand_in) = use_marking(
        puzzle.producer,
        "✓ Yes. With that line put right, no schedule breaks it.",
        "That line is fine, so the ring still breaks. Slide back to see how, and try again.",
    );
    let row = |(at, &line): (usize, &Line)| {
        let hand_in = hand_in.clone();
        html! { <button type="button" class="markable main" onclick={move |_| hand_in.emit(Some(puzzle.judge(line)))}>{code_line(line_class(puzzle.lines, at, &marking.run), line.text())}</button> }
    };
    let rows = puzzle.lines.iter().enumerate().map(row).collect();
    let is_right = marking.feedback.as_ref().is_some_and(|said| said.0);
    let why = when(is_right, || section(COURSE, &format!("{} why", puzzle.id)).html());
    use_question(frame, &marking, puzzle.header(), rows, why)
}
