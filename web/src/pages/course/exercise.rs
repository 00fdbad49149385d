//! The course's last questions: order the lines, and mark the faulty one.

use super::frame::{Frame, use_replay};
use crate::stage::{Stage, code_line, use_sheet};
use crate::widgets::{Scroller, block, button, status, text, when};
use crate::words::prose::{COURSE, section};
use ringside_sim::interleaving::stepper::{Run, Setup, Side};
use ringside_sim::teaching::course::Reveal;
use ringside_sim::teaching::course::exercise::{
    Judgement, Line, OF_BYTES, PUZZLES, SHUFFLED, judge_order, line_at,
};
use ringside_sim::teaching::view::{Naming, scene};
use yew::prelude::*;

/// Whether the answer was right, and the words for it.
type Feedback = Option<(bool, String)>;

/// Gives the run on the stage, what was said of the latest answer, and a way to hand in the next.
#[hook]
fn use_judge(
    right: &'static str,
    wrong: &'static str,
) -> (Run, Feedback, Callback<Option<Judgement>>) {
    let (run, play) =
        use_replay(&Run::new(Setup { program: &OF_BYTES, ..Setup::plain(4, Side::Main) }));
    let feedback = use_state(|| None);
    let said = (*feedback).clone();
    let hand_in = move |judgement: Option<Judgement>| {
        feedback.set(judgement.as_ref().map(|judgement| match judgement {
            Judgement::Safe => (true, right.into()),
            Judgement::Breaks(_) => (false, wrong.into()),
            Judgement::DoesNotCompile(name) => (
                false,
                format!("That does not compile: {name} is used before the line that declares it."),
            ),
        }));
        play.emit(if let Some(Judgement::Breaks(run)) = judgement { Some(*run) } else { None });
    };
    (run, said, hand_in.into())
}

/// `rows` stand inside the function, and `below` under it.
#[hook]
fn use_question(
    frame: &Frame,
    run: &Run,
    header: &'static str,
    rows: Html,
    feedback: Feedback,
    below: Html,
) -> Html {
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
            block("stack newest answer", [status("", feedback), below]),
        ],
    );
    let top = [
        frame.chapters.clone(),
        block("story-room", [html! { <Scroller label="The question">{story}</Scroller> }]),
    ];
    let scene =
        scene(run, &use_sheet(Setup::plain(4, Side::Main), Naming::default()), Reveal::Code);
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
    let (run, feedback, hand_in) = use_judge(
        "✓ The checker tried every schedule, and none breaks it.",
        "Not yet. Watch it break, and then try another order.",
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
                {mover("↑", "up", at.checked_sub(1))}{mover("↓", "down", Some(at).filter(|at| at + 1 < order.len()))}{code_line(line_class(&*order, at, &run), line.text())}
            </div>
        }
    };
    let (rows, lines) = (order.iter().enumerate().map(row).collect(), *order);
    let check =
        button("Check my order").class("solid").on(move || hand_in.emit(Some(judge_order(&lines))));
    use_question(
        frame,
        &run,
        "bool enqueue(uint8_t item) {",
        rows,
        feedback,
        block("group", [check]),
    )
}

#[component]
pub fn Spot(frame: &Frame) -> Html {
    let number = use_state(|| 0);
    let (run, feedback, hand_in) = use_judge(
        "✓ Yes. With that line put right, no schedule breaks it.",
        "That line is fine, so the ring still breaks. Watch it, and try again.",
    );
    let puzzle = &PUZZLES[*number];
    let row = |(at, &line): (usize, &Line)| {
        let hand_in = hand_in.clone();
        html! { <button type="button" class="markable main" onclick={move |_| hand_in.emit(Some(puzzle.judge(line)))}>{code_line(line_class(puzzle.lines, at, &run), line.text())}</button> }
    };
    let rows = puzzle.lines.iter().enumerate().map(row).collect();
    let is_right = feedback.as_ref().is_some_and(|said| said.0);
    let next = (*number + 1) % PUZZLES.len();
    let onward = button(if next == 0 { "Start these again" } else { "Next listing" })
        .class(if is_right && next > 0 { "solid" } else { "" })
        .on(move || {
            number.set(next);
            hand_in.emit(None);
        });
    let place = text(
        "span",
        "muted",
        format!("Listing {} of {}", (next + PUZZLES.len() - 1) % PUZZLES.len() + 1, PUZZLES.len()),
    );
    let below =
        [when(is_right, || section(COURSE, puzzle.id).html()), block("group", [onward, place])];
    use_question(frame, &run, puzzle.header(), rows, feedback, below.into_iter().collect())
}
