mod repair;
mod ring;

use super::{Group, Lesson, Level};
use ringside_scheduler::{Actor, Fault};
use ringside_stepper::{
    Bound, Cast, Duty, GOOD, Layout, Machine, Part, Place, Program, Setup, Step, Subject, source,
};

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

const RING: Program = Program {
    source: Some(source!("lost_wake_up/ring")),
    cast: Some(&Cast {
        parts: &[
            Part::main("nap", Duty::Watch(ring::nap)).noted("sleeps"),
            Part::isr("int0_vect", Duty::Count(ring::int0_vect)).noted("runs on a press"),
        ],
        subject: Some(&SUBJECT),
        ..Cast::USUAL
    }),
    layout: Layout::Single,
    ..GOOD
};

const REPAIR: Program = Program {
    source: Some(source!("lost_wake_up/repair")),
    cast: Some(&Cast {
        parts: &[
            Part::main("nap", Duty::Watch(repair::nap)).noted("sleeps"),
            Part::isr("int0_vect", Duty::Count(repair::int0_vect)).noted("runs on a press"),
        ],
        subject: Some(&SUBJECT),
        ..Cast::USUAL
    }),
    layout: Layout::Single,
    ..GOOD
};

pub const LESSON: Lesson = Lesson {
    slots: 1,
    arrange: |setup| Setup { bound: Bound::Items(20), ..setup },
    ..Lesson::new(
        "lost-wake-up",
        Group::Everyday,
        Level::Easy,
        "Sleep until the button is pressed",
        "Main switches a button's interrupt on, and sleeps until it comes.",
    )
    .with_cast(&RING, Some(&REPAIR))
};
