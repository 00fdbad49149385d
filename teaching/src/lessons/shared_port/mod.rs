mod repair;
mod ring;

use super::{Group, Lesson, Level};
use ringside_scheduler::{Actor, Fault};
use ringside_stepper::{
    Bound, Cast, Duty, GOOD, Layout, Machine, Part, Place, Program, Setup, Step, Subject, source,
};

const PIN_8: u16 = 1 << 0;

const SUBJECT: Subject = Subject { bytes: &[(Place::PORTB, 0)], harm, remark };

fn harm(_: &Machine, step: &Step) -> Option<Fault> {
    let store =
        step.accesses.iter().find(|own| own.place == Place::PORTB && own.kind.is_store())?;
    (step.actor == Actor::Main && (store.previous ^ store.value) & PIN_8 != 0).then(|| {
        Fault::LostUpdate(
            "That puts pin 8 back as it was in main's copy, so the ISR's flip is lost.".into(),
        )
    })
}

fn remark(machine: &Machine, _: &Step) -> &'static str {
    match machine.main.done.last().filter(|own| own.place == Place::PORTB && !own.kind.is_store()) {
        Some(load) if load.value != machine.memory.read(Place::PORTB) => {
            "Main's copy of the port is now out of date."
        }
        Some(_) => "Main has a copy of all eight bits, and will store all eight.",
        None => "",
    }
}

const RING: Program = Program {
    source: Some(source!("shared_port/ring")),
    cast: Some(&Cast {
        parts: &[
            Part::main("flip_led", Duty::Watch(ring::flip_led)).noted("flips pin 13"),
            Part::isr("timer2_ovf_vect", Duty::Count(ring::timer2_ovf_vect)).noted("flips pin 8"),
        ],
        subject: Some(&SUBJECT),
        ..Cast::USUAL
    }),
    layout: Layout::Single,
    ..GOOD
};

const REPAIR: Program = Program {
    source: Some(source!("shared_port/repair")),
    cast: Some(&Cast {
        parts: &[
            Part::main("flip_led", Duty::Watch(repair::flip_led)).noted("flips pin 13"),
            Part::isr("timer2_ovf_vect", Duty::Count(repair::timer2_ovf_vect)).noted("flips pin 8"),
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
        "shared-port",
        Group::Everyday,
        Level::Easy,
        "Two pins on one port",
        "Main flips one pin of PORTB, and the ISR flips another.",
    )
    .with_cast(&RING, Some(&REPAIR))
};
