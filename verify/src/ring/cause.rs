//! Names the cause of a failure, where the schedule itself shows one.

use super::interruption::{Finding, Interruption, SHAPES};
use super::plan::Trouble;
use super::uart::TXC;
use super::{Design, Machine, Played, Quirk, State};
use crate::explain::Told;
use crate::job::Role;
use crate::model::{Event, What};
use ringside_scheduler::{Actor, Choice, Fault};

/// The values at which a signed or an unsigned counter of 8, 16 or 32 bits overflows.
const OVERFLOWS: [u64; 6] = [1 << 7, 1 << 8, 1 << 15, 1 << 16, 1 << 31, 1 << 32];

pub struct Diagnosis {
    /// The step at which it went wrong, counted from 0.
    pub step: usize,
    pub finding: Option<Finding>,
}

fn finding(lesson: &'static str, text: &str) -> Finding {
    Finding { lesson: Some(lesson).filter(|lesson| !lesson.is_empty()), text: text.into() }
}

fn events(played: &[Played]) -> impl DoubleEndedIterator<Item = (usize, &Played, &Event)> {
    played
        .iter()
        .enumerate()
        .flat_map(|(at, step)| step.events.iter().map(move |event| (at, step, event)))
}

pub fn diagnose(
    machine: &mut Machine,
    reset: &State,
    trouble: &Trouble,
    played: &[Played],
    fault: &Fault,
    is_optimised: bool,
) -> Diagnosis {
    let last = played.len().saturating_sub(1);
    if let Some(quirk) = trouble.quirk {
        return Diagnosis { step: last, finding: of_quirk(quirk, fault, machine.harness.capacity) };
    }
    if let Some((step, finding)) =
        of_ending(machine, played, fault, is_optimised).or_else(|| of_oddity(played))
    {
        return Diagnosis { step, finding: Some(finding) };
    }
    let interruptions = Interruption::all(machine, reset, played);
    let found =
        SHAPES.iter().find_map(|shape| interruptions.iter().find_map(|cut| shape(machine, cut)));
    match found.or_else(|| of_design(machine, played, fault)) {
        Some((step, finding)) => Diagnosis { step, finding: Some(finding) },
        // An ISR runs whole, so it is main that was caught halfway.
        None => Diagnosis {
            step: interruptions.first().map_or(last, |cut| cut.mains_last_step),
            finding: None,
        },
    }
}

fn of_quirk(quirk: Quirk, fault: &Fault, capacity: usize) -> Option<Finding> {
    let is_at_an_overflow = |passed: u64| {
        passed > 2 * capacity as u64
            && OVERFLOWS.iter().any(|own| own.abs_diff(passed) <= capacity as u64 + 1)
    };
    Some(match quirk {
        _ if matches!(fault, Fault::Misread(words) if words.contains("malloc")) => finding(
            "",
            "malloc does not clear the memory that it gives. Set every index and flag, or use calloc.",
        ),
        _ if fault.kind() == "out-of-range" => {
            finding("", "No interrupt is needed for this. Look at how the indices wrap.")
        }
        Quirk::FirstItem => finding(
            "",
            "The very first item does not come out as it went in. No interrupt is needed, so check the ring's logic, that a slot is as wide as an item, and the glue.",
        ),
        Quirk::Overfilling => finding(
            "no-full-check",
            "It goes wrong when more is offered than fits, with no interrupt needed. Look at the test for a full ring.",
        ),
        Quirk::ManyItems(passed) if is_at_an_overflow(passed) => finding(
            "counter-compare",
            &format!(
                "It goes wrong after {passed} items, with no interrupt needed. That is where a counter overflows."
            ),
        ),
        Quirk::ManyItems(passed) => finding(
            "",
            &format!(
                "It goes wrong after {passed} items, with no interrupt needed. Look at how the indices wrap."
            ),
        ),
        Quirk::NegativeValues => finding(
            "",
            "No byte from 0x80 up gets through. A char is signed here, so such a byte comes back as a negative number, which is taken to mean “empty”. \
             Keep the items as uint8_t, or cast each to that before you return it.",
        ),
        Quirk::Value(0xFF) => finding(
            "",
            "The byte 0xFF does not get through. As a char it equals −1, which often means “empty”. Return an int, made from an unsigned byte.",
        ),
        Quirk::Value(value) => finding(
            "",
            &format!(
                "The byte {value:#04X} does not get through. That value may also be used to mean “empty”."
            ),
        ),
    })
}

fn of_ending(
    machine: &mut Machine,
    played: &[Played],
    fault: &Fault,
    is_optimised: bool,
) -> Option<(usize, Finding)> {
    const LOOK_AHEAD: usize = 40;
    let (last, end) = (played.len().checked_sub(1)?, &played.last()?.after);
    if *fault == Fault::EarlyFlush {
        return Some((last, of_early_flush(machine, played)?));
    }
    (fault.kind() == "hang").then_some(())?;
    if end.is_stuck {
        return Some((
            last,
            finding(
                "",
                "An ISR must never wait. When it finds the ring full or empty, it has to return.",
            ),
        ));
    }
    let ahead = machine.play(end, &[Choice::Main; LOOK_AHEAD]);
    let waiting = || events(ahead.get(LOOK_AHEAD / 2..).unwrap_or_default()).map(|own| own.2);
    let status = machine.harness.usart.map(|usart| usart.status);
    if is_optimised
        && !waiting()
            .any(|event| event.is_visible && event.access().is_some_and(|access| !access.1))
    {
        // An optimiser's hang begins at the load that is never made again.
        let load = events(played).rfind(|(_, step, event)| {
            step.is_mains() && event.access().is_some_and(|access| !access.1)
        });
        let words = "Main waits on a variable that is not volatile. The optimiser loads it once, so main never sees the ISR change it. Declare the indices volatile.";
        return Some((load.map_or(last, |own| own.0), finding("cached-index", words)));
    }
    if ahead.len() == LOOK_AHEAD && ahead.iter().all(|step| step.after.world.chip.cpu.is_masked) {
        let lesson = if machine.role() == Role::Tx { "tx-waits-masked" } else { "" };
        return Some((
            last,
            finding(
                lesson,
                "Main waits with interrupts off, so the ISR can never do what main is waiting for.",
            ),
        ));
    }
    let polls = waiting().any(
        |event| matches!(event.what, What::Register { address, .. } if Some(address) == status),
    );
    let cleared = clearings(machine, played).last()?;
    (polls && end.world.chip.devices.transmitter.shifting.is_none())
        .then(|| (cleared, finding("", TWO_STEPS)))
}

const TWO_STEPS: &str = "TXC0 does not match what is on the wire. Writing UDR0 and clearing TXC0 are two steps, and a byte can end between them. Do both with interrupts off, UDR0 first.";

/// The steps that clear TXC0.
fn clearings<'a>(machine: &Machine, played: &'a [Played]) -> impl Iterator<Item = usize> + use<'a> {
    let status = machine.harness.usart.map(|usart| usart.status);
    let clears = move |event: &Event| matches!(event.what, What::Register { address, is_store: true, value } if Some(address) == status && value.byte() & TXC != 0);
    events(played).filter(move |own| clears(own.2)).map(|own| own.0)
}

fn of_early_flush(machine: &Machine, played: &[Played]) -> Option<Finding> {
    let status = machine.harness.usart?.status;
    let flush = played.iter().rposition(|step| step.choice == Choice::Flush)?;
    let seen = events(&played[flush..]).rev().find_map(|(_, step, event)| match event.what {
        What::Register { address, is_store: false, value }
            if address == status && step.is_mains() =>
        {
            Some(value.byte())
        }
        _ => None,
    });
    Some(finding(
        "",
        match seen {
            None => {
                "An empty ring does not mean that all is sent: the UART itself holds two bytes. The flush must also wait for TXC0."
            }
            Some(flags) if flags & TXC == 0 => {
                "UDRE0 says only that UDR0 can take another byte. The last one is still on the wire, so the flush must wait for TXC0."
            }
            Some(_) if clearings(machine, played).next().is_none() => {
                "TXC0 is still set from an earlier byte. Clear it, by writing a one to it, whenever you write UDR0."
            }
            Some(_) => TWO_STEPS,
        },
    ))
}

/// What happens in few schedules, and is the cause when it does.
fn of_oddity(played: &[Played]) -> Option<(usize, Finding)> {
    if let Some(again) = played.iter().position(|step| matches!(step.choice, Choice::Reenter(_))) {
        let opens = events(&played[..again]).rfind(|(_, step, event)| {
            step.actor != Actor::Main && event.what == What::Masks(false)
        });
        let words = "The ISR turns interrupts on before it has finished, so it can interrupt itself. Leave them off in an ISR. In a function that both sides call, save and restore SREG.";
        return Some((opens.map_or(again, |own| own.0), finding("isr-reenters", words)));
    }
    let (step, ..) = events(played).find(|own| own.2.what == What::ExchangeFails)?;
    Some((
        step,
        finding(
            "",
            "A weak compare-exchange may fail even when the value matches. Try it again in a loop, or use the strong one.",
        ),
    ))
}

fn of_design(machine: &Machine, played: &[Played], fault: &Fault) -> Option<(usize, Finding)> {
    let last_of_main = played.iter().rposition(Played::is_mains)?;
    let data = machine.harness.usart.map(|usart| usart.data);
    let direct = events(played).rfind(|(_, step, event)| {
        step.is_mains()
            && matches!(event.what, What::Register { address, .. } if Some(address) == data)
    });
    let register = data.and_then(|data| machine.harness.register_name(data)).unwrap_or_default();
    let is_overfull =
        |step: &Played| step.after.world.notes.ledger.owed_count() >= machine.harness.capacity;
    Some(match (machine.role(), direct) {
        _ if machine.harness.design == Design::OverwritesOldest
            && played.iter().any(is_overfull) =>
        {
            (
                last_of_main,
                finding(
                    "drop-oldest",
                    "A ring that overwrites lets the producer into the consumer's slot. Main must turn interrupts off around its whole call.",
                ),
            )
        }
        (Role::Tx, Some((step, ..))) => {
            let words = format!(
                "Main writes {register} itself, on the strength of a test that the ISR has since made untrue. Test and write with interrupts off, or leave {register} to the ISR."
            );
            (step, finding("tx-primed-by-main", &words))
        }
        (Role::Rx, Some((step, ..))) => (
            step,
            finding(
                "",
                &format!(
                    "Main reads {register} itself, so that byte does not wait its turn in the ring. Leave {register} to the ISR."
                ),
            ),
        ),
        (Role::Tx, None)
            if fault.kind() == "stranded"
                && !played.last()?.after.world.chip.devices.transmitter.interrupt_enabled =>
        {
            (
                last_of_main,
                finding(
                    "tx-lost-wakeup",
                    "A byte is in the ring and the transmit interrupt is off. Switch it on after every byte.",
                ),
            )
        }
        _ => return None,
    })
}
