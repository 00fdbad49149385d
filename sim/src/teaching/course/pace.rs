//! One uneven producer, feeding one LED directly and another through the paced ring.

use crate::interleaving::scheduler::{Choice, item_colour};
use crate::interleaving::stepper::{Machine, Outcome, Setup, Side};
use crate::teaching::scene::Colour;

/// How many ticks main takes over each colour, over and over.
const WAITS: [usize; 10] = [1, 1, 6, 2, 1, 7, 1, 3, 1, 7];
/// By now the ISR has found its pace.
const SETTLING: usize = 300;
/// After this many ticks, both the waits and the colours come round again.
pub const TICKS: usize = 240;

/// For each tick, the new colour of the ragged LED and of the paced one, where there is one.
pub fn two_leds() -> Vec<[Option<Colour>; 2]> {
    let mut machine = Machine::new(Setup::plain(8, Side::Main).with_pacing());
    let mut arrivals =
        WAITS.into_iter().cycle().flat_map(|wait| (1..=wait).map(move |tick| tick == wait));
    let (mut made, mut unsent) = (0, 0);
    let mut tick = || {
        let is_made = arrivals.next() == Some(true);
        (made, unsent) = (made + usize::from(is_made), unsent + usize::from(is_made));
        while unsent > 0 && offers(&mut machine) {
            unsent -= 1;
        }
        let outcome = machine.step(Choice::ISR).and_then(|step| step.outcome);
        [
            is_made.then(|| item_colour(made)),
            if let Some(Outcome::Took(taken)) = outcome { Some(taken.colour()) } else { None },
        ]
    };
    std::iter::repeat_with(&mut tick).skip(SETTLING).take(TICKS).collect()
}

/// Runs one whole call of main's. `true` if its item went in.
fn offers(machine: &mut Machine) -> bool {
    let before = machine.ledger.accepted[0];
    while machine.step(Choice::Main).is_some() && !machine.main.is_idle() {}
    machine.ledger.accepted[0] > before
}
