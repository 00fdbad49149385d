mod repair;
mod ring;

use super::subject::{Programs, programs};
use super::{Group, Lesson, Level};
use ringside_scheduler::{Actor, Fault};
use ringside_stepper::{Machine, Outcome, Place, Step, Subject};

const NOTES: [u16; 4] = [262, 294, 330, 349];
/// Stands for whatever lies after the array, which C would read without complaint.
const NOT_A_NOTE: u16 = u16::MAX;

fn note_at(position: u8) -> u16 {
    NOTES.get(usize::from(position)).copied().unwrap_or(NOT_A_NOTE)
}

const SUBJECT: Subject = Subject { bytes: &[(Place::POSITION, 3)], harm, remark };

fn harm(machine: &Machine, step: &Step) -> Option<Fault> {
    let position = machine.memory.read(Place::POSITION);
    (step.outcome == Some(Outcome::Read(NOT_A_NOTE))).then(|| {
        Fault::Stray(format!("So it reads notes[{position}], and the array ends at notes[3]."))
    })
}

fn remark(machine: &Machine, step: &Step) -> &'static str {
    match step.outcome {
        Some(Outcome::Read(0)) => "The test fails: the tune is over. Press Reset to try again.",
        Some(Outcome::Read(_)) => "That is inside the array, so it gets a real note.",
        None if step.actor == Actor::Main => "That is below 4, so the test passes.",
        Some(_) if !machine.main.is_idle() => "Main has already made its test.",
        _ => "",
    }
}

const PROGRAMS: Programs = programs! {
    folder: "test_then_use",
    main: (Read, current_note, "looks up the note"),
    isr: (Count, timer2_ovf_vect, "moves to the next note"),
    subject: SUBJECT,
};

pub const LESSON: Lesson = Lesson::new(
    "test-then-use",
    Group::Everyday,
    Level::Easy,
    "Test it, then use it",
    "Main tests an index before it uses it, and the ISR moves the index on.",
)
.with_subject(&PROGRAMS);
