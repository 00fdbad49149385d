mod repair;
mod ring;

use super::subject::{Programs, programs};
use super::{Group, Lesson, Level};
use ringside_scheduler::{Actor, Fault};
use ringside_stepper::{Machine, Outcome, Place, Step, Subject};

const SUBJECT: Subject =
    Subject { bytes: &[(Place::MINUTES, 0), (Place::SECONDS, 59)], harm, remark };

fn harm(machine: &Machine, step: &Step) -> Option<Fault> {
    let Some(Outcome::Read(read)) = step.outcome else { return None };
    let now = machine.memory.read(Place::MINUTES) * 60 + machine.memory.read(Place::SECONDS);
    let [read_as, really] = [read, now].map(|time| format!("{}:{:02}", time / 60, time % 60));
    (read != now).then(|| {
        Fault::TornValue(format!(
            "With its old minutes that makes {read_as}, but the time is {really}."
        ))
    })
}

fn remark(machine: &Machine, step: &Step) -> &'static str {
    let minutes = machine.main.done.iter().find(|load| load.place == Place::MINUTES);
    match step.outcome {
        Some(Outcome::Read(_)) => "Its two copies belong together, so it has the right time.",
        _ if step.actor != Actor::Main
            && minutes.is_some_and(|load| load.value != machine.memory.read(Place::MINUTES)) =>
        {
            "Main's copy of minutes is now out of date."
        }
        _ => "",
    }
}

const PROGRAMS: Programs = programs! {
    folder: "two_values",
    main: (Read, read_clock, "reads the clock"),
    isr: (Count, timer1_compa_vect, "adds a second"),
    subject: SUBJECT,
};

pub const LESSON: Lesson = Lesson::new(
    "two-values",
    Group::Everyday,
    Level::Easy,
    "Minutes and seconds",
    "The ISR keeps a clock in two variables, and main reads both.",
)
.with_subject(&PROGRAMS);
