//! A whole program's steps in words.

use super::{Machine, Played, Whole};
use crate::explain::Told;
use crate::model::{Event, What};
use crate::run::Value;
use ringside_sim::interleaving::scheduler::Actor;

impl Told for Whole {
    fn name(&self, actor: Actor) -> String {
        match actor {
            Actor::Main => "main".into(),
            Actor::Handler(handler) => {
                self.handlers.all.get(usize::from(handler)).map_or("ISR", |own| &own.name).into()
            }
            Actor::Device => "DMA".into(),
        }
    }

    fn title(&self, actor: Actor) -> String {
        match actor {
            Actor::Main => "Main".into(),
            Actor::Handler(_) => format!("The {} handler", self.name(actor)),
            Actor::Device => "The DMA".into(),
        }
    }

    fn register_name(&self, address: u64) -> Option<String> {
        self.facts.registers.get(&address).map(|register| register.0.into())
    }

    fn item(&self, _: Value) -> Option<String> {
        None
    }

    fn describe(machine: &Machine, event: &Event) -> Option<String> {
        let whole = &machine.harness;
        let source = |name: usize| match whole.names[name].as_str() {
            name if name.contains(' ') || !name.contains(char::is_lowercase) => name.to_owned(),
            name => format!("{}()", name.trim_start_matches('.')),
        };
        Some(match event.what {
            What::Enables(handler, is_on) => format!(
                "switches the {} interrupt {}",
                whole.name(Actor::Handler(handler)),
                if is_on { "on" } else { "off" }
            ),
            What::Input(name, value) => format!("gets {value} from {}", source(name)),
            What::Output(name, _) if whole.names[name] == "output" => "puts the value out".into(),
            What::Output(name, _) => format!("hands the value to {}", source(name)),
            What::StoppedClock(name) => {
                format!("reads {}, which stands still while interrupts are off", source(name))
            }
            _ => return None,
        })
    }

    fn results(_: &Machine, _: &Played) -> Vec<String> {
        Vec::new()
    }
}
