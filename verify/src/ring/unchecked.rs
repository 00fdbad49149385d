//! The user's functions that touch the ring, and that no check has run.

use super::Machine;
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Coverage {
    ran: BTreeSet<String>,
    touching: BTreeSet<String>,
}

impl Coverage {
    /// The machine must be of the unoptimised build, in which every function is still itself.
    pub fn add(&mut self, machine: &Machine) {
        let (program, layout) = (&machine.program, machine.layout());
        let functions =
            || program.functions.iter().zip(&machine.setting.has_run).filter(|own| own.0.is_users);
        let changes = |symbol: &str| {
            let object = layout.objects.iter().position(|object| object.symbol == symbol);
            object.is_some_and(|object| {
                layout.cells_of(object).any(|cell| machine.setting.sharing.is_in_state(cell))
            })
        };
        let ring: BTreeSet<_> = functions()
            .filter(|own| *own.1)
            .flat_map(|own| &own.0.mentions)
            .filter(|name| name.starts_with('%') || changes(name))
            .collect();
        let others = program.unreached.iter().map(|own| (&own.name, &own.mentions));
        let all = functions().map(|own| (&own.0.name, &own.0.mentions)).chain(others);
        self.touching.extend(
            all.filter(|own| own.1.iter().any(|name| ring.contains(name))).map(|own| own.0.clone()),
        );
        self.ran.extend(functions().filter(|own| *own.1).map(|own| own.0.name.clone()));
    }

    pub fn unchecked(&self) -> Vec<String> {
        let is_special = |name: &&String| {
            ["ringside_", "operator", "~"].iter().any(|start| name.starts_with(start))
        };
        self.touching.difference(&self.ran).filter(|name| !is_special(name)).cloned().collect()
    }
}
