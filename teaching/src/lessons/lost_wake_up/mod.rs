mod repair;
mod ring;

use super::subject::{Programs, programs};
use super::{Group, Lesson, Level};
use ringside_scheduler::{Actor, Fault};
use ringside_stepper::{Machine, Place, Step, Subject};

const SUBJECT: Subject = Subject { bytes: &[(Place::EIMSK, 0)], harm, remark };

fn harm(machine: &Machine, _: &Step) -> Option<Fault> {
    (machine.memory.is_set(Place::SLEEP) && !machine.memory.is_set(Place::EIMSK)).then(|| {
        Fault::Stuck("The one interrupt that could wake it is off, so it sleeps for ever.".into())
    })
}

fn remark(machine: &Machine, step: &Step) -> &'static str {
    match step.accesses.last().map(|access| access.place) {
        Some(Place::SLEEP) => "Only an interrupt can wake it.",
        Some(Place::EIMSK) if step.actor == Actor::Main => "The button's interrupt is on.",
        Some(_) if step.actor == Actor::Main => "",
        Some(_) if machine.main.is_idle() => "That has woken main, as it should.",
        Some(_) => "The button's interrupt is off again.",
        None => "",
    }
}

const PROGRAMS: Programs = programs! {
    folder: "lost_wake_up",
    main: (Watch, nap, "sleeps"),
    isr: (Count, int0_vect, "runs on a press"),
    subject: SUBJECT,
};

pub const LESSON: Lesson = Lesson::new(
    "lost-wake-up",
    Group::Everyday,
    Level::Easy,
    "Sleep until the button is pressed",
    "Main switches a button's interrupt on, and sleeps until it comes.",
)
.with_subject(&PROGRAMS);
