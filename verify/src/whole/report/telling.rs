//! A whole program's steps in words.

use crate::explain::Told;
use crate::model::{Event, What};
use crate::run::{Stop, Value};
use crate::whole::machine::{Machine, Played, State, Whole};
use ringside_scheduler::{Actor, Choice};

impl Whole {
    /// One of the names that events give by number, such as "digitalWrite()" or "OCR1A".
    pub fn recipient(&self, name: usize) -> String {
        match self.names[name].as_str() {
            "output" => "the output".into(),
            name if name.contains(' ') || !name.contains(char::is_lowercase) => name.to_owned(),
            name => format!("{}()", name.trim_start_matches('.')),
        }
    }
}

impl Told for Whole {
    fn make(machine: &mut Machine, state: &mut State, choice: Choice) -> Result<(), Stop> {
        machine.make(state, choice)
    }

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
        self.facts.registers.get(&address).map(|register| register.name.into())
    }

    fn item(&self, _: Value) -> Option<String> {
        None
    }

    fn describe(machine: &Machine, event: &Event) -> Option<String> {
        let whole = &machine.harness;
        let source = |name: usize| whole.recipient(name);
        Some(match event.what {
            What::Enables(handler, is_on) => format!(
                "switches the {} interrupt {}",
                whole.name(Actor::Handler(handler)),
                if is_on { "on" } else { "off" }
            ),
            What::Input(name, value) => format!("gets {value} from {}", source(name)),
            What::Call { name, is_finished: false } => format!("starts on {}", source(name)),
            What::Call { name, is_finished: true } => format!("finishes {}", source(name)),
            What::Register { address, is_store, value } => {
                let (name, value) = (whole.facts.register_name(address), value.byte());
                if is_store {
                    format!("stores {name} = {value:#04X}")
                } else {
                    format!("loads {name}, which is {value:#04X}")
                }
            }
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
