//! Tasks are not modelled, so a program is refused if one of them shares anything.

use super::Machine;
use super::world::Notice;
use crate::program::{Op, Operand};
use std::collections::BTreeSet;

impl Machine {
    /// The user's variables that these functions name, or those that they call. A function that is only handed on
    /// is not followed, or `setup()` would share everything with each task that it starts.
    pub(super) fn named_by(&self, functions: impl IntoIterator<Item = usize>) -> BTreeSet<usize> {
        let (mut unread, mut read): (Vec<_>, _) =
            (functions.into_iter().collect(), BTreeSet::new());
        while let Some(function) =
            unread.pop().map(|number| (number, self.program.functions.get(number)))
        {
            if let (true, Some(function)) = (read.insert(function.0), function.1) {
                unread.extend(function.ops.iter().filter_map(|op| {
                    if let Op::Call { callee: Operand::Constant(address), .. } = *op {
                        Some(self.layout().function_at(address))
                    } else {
                        None
                    }
                }));
            }
        }
        let functions = read.into_iter().filter_map(|number| self.program.functions.get(number));
        self.variables(functions.flat_map(|function| &function.mentions))
    }

    /// Why tasks put the program out of reach, if they do.
    pub(super) fn task_trouble(&self) -> Option<String> {
        const RULE: &str = "Tasks and a second core are not modelled, and the rules for one core do not hold for them.";
        let tasks =
            self.noticed(
                |notice| if let Notice::Task(function) = notice { Some(function) } else { None },
            );
        let shared = tasks.iter().find_map(|&task| {
            let others = tasks
                .iter()
                .copied()
                .filter(|&other| other != task)
                .chain(self.harness.handlers.all.iter().map(|own| own.function))
                .chain([self.program.start]);
            let object = *self.named_by([task]).intersection(&self.named_by(others)).next()?;
            Some(format!(
                "`{}` is shared with {}(), which runs as a task. {RULE}",
                self.layout().objects[object].name,
                self.program.functions[task].name
            ))
        });
        shared.or_else(|| {
            self.has_noticed(Notice::StartsScheduler)
                .map(|_| format!("The program starts an RTOS. {RULE}"))
        })
    }
}
