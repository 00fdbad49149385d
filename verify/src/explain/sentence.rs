use super::Told;
use crate::model::{Event, Machine, Played, State, What};
use crate::program::{Layout, Named, signed};
use crate::report::{Place, Step};
use crate::run::{Cell, Value};
use crate::source::Tree;
use ringside_scheduler::{Actor, Choice};
use std::fmt::{Display, LowerExp};

const MOST_LISTED: usize = 3;

/// Such as "a, b and c".
pub fn list(parts: &[String]) -> String {
    match parts.split_last() {
        None => String::new(),
        Some((last, [])) => last.clone(),
        Some((last, earlier)) => format!("{} and {last}", earlier.join(", ")),
    }
}

/// A whole variable's value in a state.
pub fn value_in<H: Told>(machine: &Machine<H>, named: &Named, state: &State<H::Notes>) -> Value {
    let cell = |address| {
        machine.layout().cell(address).map_or(Cell::default(), |cell| state.world.memory.get(cell))
    };
    Value::of_cells(named.addresses.clone().take(8).map(cell))
}

pub fn shown<H: Told>(machine: &Machine<H>, named: &Named, value: Value) -> String {
    machine.harness.item(value).unwrap_or_else(|| number_shown(machine.layout(), named, value))
}

pub fn number_shown(layout: &Layout, named: &Named, value: Value) -> String {
    let size = named.addresses.clone().take(8).count().max(1) as u8;
    match layout.name(value.bits).filter(|_| layout.cell(value.bits).is_some()) {
        _ if value.unknown != 0 => "anything".into(),
        Some(target) if named.is_pointer => format!("&{}", target.name),
        _ if named.is_pointer => format!("{:#06X}", value.bits),
        _ if named.is_float && size == 4 => float_shown(f32::from_bits(value.bits as u32)),
        _ if named.is_float => float_shown(f64::from_bits(value.bits)),
        _ if named.is_signed => signed(value.bits, 8 * size).to_string(),
        _ => value.bits.to_string(),
    }
}

/// A torn float may be tiny or huge, and would then run to dozens of digits.
fn float_shown(number: impl Display + LowerExp) -> String {
    const MOST_DIGITS: usize = 14;
    Some(number.to_string())
        .filter(|plain| plain.len() <= MOST_DIGITS)
        .unwrap_or_else(|| format!("{number:.3e}"))
}

/// Such as "stores used = 2".
pub fn describe<H: Told>(
    machine: &Machine<H>,
    event: &Event,
    after: &State<H::Notes>,
) -> Option<String> {
    let What::Access { address, size, is_store, value, is_part, .. } = event.what else {
        return match event.what {
            What::Masks(is_masked) => {
                Some(format!("turns interrupts {}", if is_masked { "off" } else { "on" }))
            }
            What::HoldsOff(0) => Some("clears BASEPRI".into()),
            What::HoldsOff(level) => Some(format!("sets BASEPRI to {level:#04X}")),
            What::ExchangeFails => Some(
                "finds that its weak compare-exchange has failed, as any interrupt can make it"
                    .into(),
            ),
            _ => H::describe(machine, event),
        };
    };
    // The compiler's own fields mean nothing to the user.
    let named = machine.layout().name(address).filter(|named| !named.name.contains("_vptr$"))?;
    let (name, words, whole) =
        (&named.name, shown(machine, &named, value), named.addresses.clone().count());
    let unit = if size == 1 { "byte" } else { "word" };
    let part = match (address - named.addresses.start) as usize {
        0 => format!("the low {unit}"),
        offset if offset + size == whole => format!("the high {unit}"),
        offset => format!("byte {offset}"),
    };
    let is_part = is_part || size < whole && whole <= 8;
    Some(match (is_store, machine.harness.item(value).is_some()) {
        (true, true) => format!("stores {words} in {name}"),
        (false, true) => format!("loads {words} from {name}"),
        (true, false) if is_part => {
            format!(
                "stores {part} of {name}, which now reads as {}",
                shown(machine, &named, value_in(machine, &named, after))
            )
        }
        (false, false) if is_part => format!("loads {part} of {name}, which is {}", value.bits),
        (true, false) => format!("stores {name} = {words}"),
        (false, false) => format!("loads {name}, which is {words}"),
    })
}

/// One step in a sentence or two, without the harm that it may have done.
pub fn tell<H: Told>(machine: &Machine<H>, step: &Played<H::Notes>) -> String {
    let is_in_an_array = |event: &Event| matches!(event.what, What::Access { address, .. } if machine.layout().name(address).is_some_and(|named| named.array.is_some()));
    // A handler that harms an item stops there, but is told as if it had run whole.
    let harms_an_item = step.stop.is_some() && step.events.iter().any(is_in_an_array);
    let is_whole =
        step.interrupted.is_some() && (step.after.running() != step.actor || harms_an_item);
    let is_told = |event: &&Event| match event.what {
        _ if !is_whole => event.is_visible,
        What::Access { is_store, .. } => is_store || is_in_an_array(event),
        What::Register { is_store, value, .. } => is_store || value.tag().0 != 0,
        What::Input(..) | What::Output(..) => true,
        _ => false,
    };
    let words = |event: &Event| describe(machine, event, &step.after);
    let mut deeds: Vec<_> = step.events.iter().filter(is_told).filter_map(words).collect();
    deeds.dedup();
    if deeds.is_empty() {
        deeds.extend(step.chief_event().and_then(words));
    }
    if deeds.len() > MOST_LISTED + 1 {
        deeds.splice(1..deeds.len() + 1 - MOST_LISTED, ["goes on".into()]);
    }
    let who = machine.harness.title(step.actor);
    let who = match (step.choice, step.interrupted) {
        (Choice::Burst { times, .. }, _) => format!("{who} runs {times} times. The last time, it"),
        (_, Some(other)) if other == step.actor => format!("{who} interrupts itself. It"),
        (_, Some(other @ Actor::Handler(_))) => format!(
            "{who} interrupts {}. It",
            machine.harness.title(other).replacen("The ", "the ", 1)
        ),
        _ => who,
    };
    let deed = match &deeds[..] {
        [] if step.actor == Actor::Device => None,
        [] if step.stop.is_some() || !step.is_mains() => Some(format!("{who} runs.")),
        [] => Some(format!("{who} goes on, and touches nothing shared.")),
        [first, second] => Some(format!("{who} {first}, and {second}.")),
        _ => Some(format!("{who} {}.", list(&deeds))),
    };
    let flush = step
        .events
        .iter()
        .any(|event| event.what == What::Flushes)
        .then(|| "Main calls the flush.".to_owned());
    flush.into_iter().chain(deed).chain(H::results(machine, step)).collect::<Vec<_>>().join(" ")
}

/// A run as a report lists it.
pub fn steps<H: Told>(
    machine: &Machine<H>,
    played: &[Played<H::Notes>],
    culprit: usize,
    tree: &Tree,
) -> Vec<Step> {
    let step = |(number, step): (usize, &Played<H::Notes>)| Step {
        actor: match step.actor {
            Actor::Main => "main".into(),
            Actor::Handler(_) => "isr".into(),
            Actor::Device => machine.harness.name(Actor::Device).to_ascii_lowercase(),
        },
        context: machine.harness.name(step.actor),
        text: tell(machine, step),
        place: Place::of(tree, step.location(&machine.program)),
        culprit: number == culprit,
    };
    played.iter().enumerate().map(step).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::Cpu;
    use crate::tests::program_of;

    #[test]
    fn a_list_reads_as_it_is_spoken() {
        let parts = ["a", "b", "c"].map(String::from);
        assert_eq!(
            [0, 1, 2, 3].map(|count| list(&parts[..count])),
            ["", "a", "a and b", "a, b and c"]
        );
    }

    #[test]
    fn a_number_is_shown_as_its_own_type_reads_it() {
        let source = "signed char a; unsigned char b; float c; unsigned char *d; int run(void) { return a + b + c + *d; }";
        let layout = &program_of(source, Cpu::Avr).layout;
        let address =
            |name: &str| layout.objects.iter().find(|own| *own.name == *name).unwrap().address;
        let shown = |name, bits| {
            number_shown(
                layout,
                &layout.name(address(name)).unwrap(),
                Value { bits, ..Value::default() },
            )
        };
        assert_eq!([shown("a", 0xFF), shown("b", 0xFF)], ["-1", "255"]);
        assert_eq!(shown("c", 1.5f32.to_bits().into()), "1.5");
        assert_eq!(shown("c", 1.5e-30f32.to_bits().into()), "1.500e-30");
        assert_eq!([shown("d", address("b")), shown("d", 0)], ["&b", "0x0000"]);
    }
}
