//! A ring's steps in words.

use super::uart::{RXC, RXCIE, TXC, UDRE, UDRIE};
use super::{Machine, Played, Ring, State};
use crate::explain::Told;
use crate::job::Role;
use crate::model::{Event, What};
use crate::run::{Stop, Value, is_item};
use ringside_scheduler::{Actor, Choice, Tag};

fn item(tag: Tag) -> String {
    match tag {
        Tag::MIXED => "a mix of items".into(),
        Tag::NONE => "a byte that is no item".into(),
        _ if is_item(tag) => format!("item {tag}"),
        _ => "a dropped item".into(),
    }
}

impl Told for Ring {
    fn make(machine: &mut Machine, state: &mut State, choice: Choice) -> Result<(), Stop> {
        machine.judged(state, choice).map(drop)
    }

    fn name(&self, actor: Actor) -> String {
        ["UART", "main", "ISR"][actor.context().map_or(0, |context| context.min(1) + 1)].into()
    }

    fn title(&self, actor: Actor) -> String {
        if actor == Actor::Main { "Main".into() } else { format!("The {}", self.name(actor)) }
    }

    fn register_name(&self, address: u64) -> Option<String> {
        self.avr?
            .registers()
            .find(|register| register.0 == address)
            .map(|register| register.2.into())
    }

    fn item(&self, value: Value) -> Option<String> {
        value.has_tags().then(|| item(value.tag()))
    }

    fn describe(machine: &Machine, event: &Event) -> Option<String> {
        let What::Register { address, is_store, value } = event.what else { return None };
        let (usart, name) = (machine.harness.usart?, machine.harness.register_name(address)?);
        let unit: String = name.chars().filter(char::is_ascii_digit).collect();
        let (is_set, sends) =
            (|bit: u8| usize::from(value.byte() & bit != 0), machine.role() == Role::Tx);
        Some(match is_store {
            true if address == usart.data => format!("writes {} to {name}", item(value.tag())),
            false if address == usart.data => format!("reads {} from {name}", item(value.tag())),
            _ if address == usart.control => {
                let (enable, bit) = if sends { ("UDRIE", UDRIE) } else { ("RXCIE", RXCIE) };
                format!(
                    "{} {name}, with {enable}{unit} {}",
                    if is_store { "writes" } else { "reads" },
                    ["off", "on"][is_set(bit)]
                )
            }
            true => format!("writes {name}"),
            false if sends => format!(
                "reads {name}: UDRE{unit} is {} and TXC{unit} is {}",
                is_set(UDRE),
                is_set(TXC)
            ),
            false => format!("reads {name}: RXC{unit} is {}", is_set(RXC)),
        })
    }

    fn results(machine: &Machine, step: &Played) -> Vec<String> {
        let produces = step.is_mains() == machine.role().main_produces();
        let result = |event: &Event| {
            Some(match event.what {
                What::Accepted(tag)
                    if !step.events.iter().any(|other| other.what == What::Dropped(tag)) =>
                {
                    format!("Now {} is in.", item(tag))
                }
                What::Dropped(tag) => format!("The ring was full, so {} is dropped.", item(tag)),
                What::Delivered(cell) if step.stop.is_none() && machine.role() != Role::Tx => {
                    format!("Out comes {}.", item(cell.tag()))
                }
                What::Refused => {
                    format!("The ring looks {}.", if produces { "full" } else { "empty" })
                }
                What::Flushed => "The flush returns.".into(),
                What::Sent(Tag::NONE) => "The UART finishes sending an earlier byte.".into(),
                What::Sent(tag) => format!("The UART finishes sending {}.", item(tag)),
                _ => return None,
            })
        };
        let mut results: Vec<_> = step.events.iter().filter_map(result).collect();
        results.dedup();
        results
    }
}
