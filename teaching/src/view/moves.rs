use super::phrases::place_name;
use ringside_scene::Move;
use ringside_scheduler::device::{Dma, Transmitter};
use ringside_scheduler::{Actor, Choice, Core};
use ringside_stepper::{BYTE_NAMES, Duty, Hardware, Machine, Part, Place};

pub fn moves(machine: &Machine) -> Vec<Move> {
    let cast = machine.setup.cast();
    let mut moves = Vec::new();
    moves.extend(cast.dma.map(|_| (Dma::WRITES, "A byte arrives".to_owned())));
    if !matches!(cast.parts[0].duty, Duty::Rest) {
        moves.push((Choice::Main, "Step main".into()));
    }
    moves.extend(cast.other_call.map(|call| (Choice::Flush, format!("Call {}()", call.entry))));
    for (handler, part) in (0..).zip(&cast.parts[1..]) {
        moves.extend(of_handler(handler, part, machine));
    }
    if machine.setup.hardware == Hardware::Transmitter {
        moves.push((Transmitter::FINISHES, "Finish a byte".into()));
    }
    moves.extend((0..).zip(machine.buffered()).map(|(position, store)| {
        let label = match store.place {
            Place::Slot { byte, .. } => format!("Send {}", BYTE_NAMES[usize::from(byte)]),
            place => format!("Send {} = {}", place_name(place, machine), store.value),
        };
        (Choice::Drain(position), label)
    }));
    let offer = |(choice, label)| {
        let actor =
            if choice == Choice::Flush { Actor::Main } else { machine.chip().actor_of(choice) };
        Move { actor, choice, label, is_allowed: machine.allows(choice) }
    };
    moves.into_iter().map(offer).collect()
}

fn of_handler(handler: u8, part: &Part, machine: &Machine) -> Vec<(Choice, String)> {
    let cast = machine.setup.cast();
    let is_under_way = !machine.thread(Actor::Handler(handler)).is_idle();
    let (whole, single) = match (machine.setup.hardware, part.name) {
        (Hardware::TwoCores, _) => ("Run consumer".into(), Some("Step consumer".into())),
        (Hardware::SecondProducer, _) if handler == 1 => ("Fire second producer".into(), None),
        (hardware, "ISR") => (
            if is_under_way { "Finish the ISR" } else { "Fire interrupt" }.into(),
            (hardware != Hardware::Transmitter).then(|| "Step ISR".into()),
        ),
        (_, name) => {
            let is_worth_stepping = cast.interruptible >> handler & 1 == 1
                || handler == 0 && cast.parts[2..].iter().any(|other| other.duty.produces());
            (
                format!("{} {name}", if is_under_way { "Finish" } else { "Fire" }),
                is_worth_stepping.then(|| format!("Step {name}")),
            )
        }
    };
    let again = (cast.core == Core::Avr && cast.interruptible >> handler & 1 == 1)
        .then(|| (Choice::Reenter(handler), "Fire it again".into()));
    [(Choice::Run(handler), whole)]
        .into_iter()
        .chain(single.map(|label| (Choice::Step(handler), label)))
        .chain(again)
        .collect()
}
