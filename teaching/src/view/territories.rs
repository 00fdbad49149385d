//! Chapter 4's scene: the ring as two territories, and only the lines that the step is about.

use super::code::Sheet;
use super::registers::ghosts;
use super::scene::scene;
use super::territory_words;
use super::touch::toucher;
use crate::course::{Focus, Position};
use ringside_scene::{
    Centre, Code, Figure, Line, LineMark, Pane, Ring, Scene, SlotState, Territories, Variable,
};
use ringside_scheduler::Actor;
use ringside_stepper::{Kind, Layout, Place, Run};

/// A wait for room, as it is written.
pub const WAIT_AS_WRITTEN: [&str; 1] = ["while (next == head) {} // wait for room"];
/// What a compiler makes of it, if `head` is not volatile.
pub const WAIT_AS_COMPILED: [&str; 2] =
    ["uint8_t copy = head;    // read only once", "while (next == copy) {} // wait for room"];

/// `run` is the position's own, perhaps a few steps behind it.
pub fn territory_scene(position: &Position, run: &Run, sheet: &Sheet, focus: Focus) -> Scene {
    let mut scene = scene(run, sheet, position.beat().reveal);
    let Figure::Ring(ring) = &mut scene.picture.figure else { return scene };
    keep_the_copy_that_matters(ring, run, focus);
    let Some(territories) = Territories::of(ring) else { return scene };
    ring.spoken = territory_words::of_picture(&territories);
    show_only_what_slots_hold(ring, &territories, run);
    if focus == Focus::Everything {
        return scene;
    }

    let has_begun = !position.presses().is_empty();
    let is_turned_away = run.machine().threads().all(|thread| thread.is_idle());
    if matches!(ring.centre, Centre::Test { .. }) && !(has_begun && is_turned_away) {
        ring.centre = Centre::Waiting(territories.consumers);
    }
    ring.pointers.iter_mut().for_each(|pointer| pointer.is_lit = false);
    scene.sentence = match focus {
        Focus::Summary => String::new(),
        _ if has_begun => territory_words::of_step(run, &territories),
        _ => ring.spoken.clone(),
    };
    scene.picture.travel = scene.picture.travel.filter(|_| has_begun);
    scene.actor = scene.actor.filter(|_| has_begun);
    scene.variables = bytes_of_a_wide_tail(run);
    scene.code = Code {
        shared: Vec::new(),
        panes: panes(scene.code.panes, run, focus),
        file: String::new(),
    };
    scene
}

/// Main's copy of `tail` is never old, and its copy of `head` is brought in when it is needed.
fn keep_the_copy_that_matters(ring: &mut Ring, run: &Run, focus: Focus) {
    let head = run.machine().memory.head;
    let has_moved_head_itself =
        |copy: u16| copy != head && !ghosts(run.machine()).iter().any(|ghost| ghost.is_stale);
    let is_wanted = !matches!(focus, Focus::Picture | Focus::Filling);
    ring.pointers.retain(|pointer| {
        !pointer.is_copy
            || is_wanted && !pointer.is_outside && !has_moved_head_itself(pointer.value)
    });
}

/// An item that has been taken leaves no paint behind, which could be mistaken for an owner's.
fn show_only_what_slots_hold(ring: &mut Ring, territories: &Territories, run: &Run) {
    let machine = run.machine();
    let is_written = |index: u16, byte: u8| {
        machine.main.done.iter().any(|access| access.place == Place::Slot { index, byte })
    };
    for (index, slot) in (0..).zip(&mut ring.slots) {
        if matches!(slot.state, SlotState::Free | SlotState::Spare) {
            let is_spare = index == machine.memory.tail && territories.known_to_producer() == 1;
            slot.state = if is_spare { SlotState::Spare } else { SlotState::Free };
            slot.label = slot.state.name().into();
            (slot.colour, slot.bytes) = (None, None);
        }
        if slot.state == SlotState::Writing {
            for (byte, colour) in (0..).zip(slot.bytes.iter_mut().flatten()) {
                *colour = colour.filter(|_| is_written(index, byte));
            }
        }
    }
}

fn bytes_of_a_wide_tail(run: &Run) -> Vec<Variable> {
    let byte = |(byte, name): (u8, &str)| Variable {
        name: name.into(),
        value: run.machine().memory.read(Place::Tail { byte }).to_string(),
        owner: Some(Actor::Main),
        touched_by: toucher(run, |place| place == Place::Tail { byte }),
    };
    let bytes = [(1, "tail's high byte:"), (0, "tail's low byte:")];
    bytes.into_iter().filter(|_| run.setup().program.layout == Layout::Wide).map(byte).collect()
}

fn panes(mut panes: Vec<Pane>, run: &Run, focus: Focus) -> Vec<Pane> {
    let mut pane = panes.swap_remove(usize::from(focus == Focus::Gaps));
    // Either function has a signature, a test that ends at a brace, its work, and a last `return`.
    let row_of = |text: &str| pane.lines.iter().position(|line| line.text == text).unwrap_or(0);
    let (work, last_return) = (row_of("    }") + 1, row_of("}").saturating_sub(1));
    let (rows, note) = match focus {
        Focus::Picture | Focus::Summary | Focus::Everything => return Vec::new(),
        Focus::Waiting => return waiting_panes(run),
        Focus::Filling => (work..last_return, "fills a slot"),
        Focus::Testing => (1..work, "looks for room"),
        Focus::Gaps => (1..last_return, "dequeue"),
    };
    pane.lines = pane.lines.drain(rows).collect();
    pane.note = note.into();
    vec![pane]
}

fn waiting_panes(run: &Run) -> Vec<Pane> {
    let latest = run.past().last().and_then(|step| step.accesses.last()).map(|access| access.kind);
    let line = |text: &str, is_latest: bool| Line {
        text: text.into(),
        number: None,
        mark: if is_latest { LineMark::Latest } else { LineMark::None },
        is_changed: false,
    };
    let pane = |title: &str, lines| Pane {
        actor: Actor::Main,
        title: title.into(),
        note: String::new(),
        lines,
    };
    let [load, wait] = WAIT_AS_COMPILED;
    let compiled =
        vec![line(load, latest == Some(Kind::LoadOnce)), line(wait, latest == Some(Kind::Reuse))];
    vec![
        pane("What you write", vec![line(WAIT_AS_WRITTEN[0], false)]),
        pane("What the compiler makes of it", compiled),
    ]
}
