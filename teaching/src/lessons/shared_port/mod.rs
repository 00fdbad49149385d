mod repair;
mod ring;

use super::subject::{Programs, programs};
use super::{Group, Lesson, Level};
use ringside_scheduler::{Actor, Fault};
use ringside_stepper::{Machine, Place, Step, Subject};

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

const PROGRAMS: Programs = programs! {
    folder: "shared_port",
    main: (Watch, flip_led, "flips pin 13"),
    isr: (Count, timer2_ovf_vect, "flips pin 8"),
    subject: SUBJECT,
};

pub const LESSON: Lesson = Lesson::new(
    "shared-port",
    Group::Everyday,
    Level::Easy,
    "Two pins on one port",
    "Main flips one pin of PORTB, and the ISR flips another.",
)
.with_subject(&PROGRAMS);
