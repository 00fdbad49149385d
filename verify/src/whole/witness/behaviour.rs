//! What a program does while its interrupts keep out of its way. A repair must not change that.

use super::Hunter;
use super::walk::{Walk, carrying_on, starting};
use crate::model::{Fork, What};
use crate::whole::machine::Asked;
use ringside_scheduler::Choice;

/// For each run: what every pin and library gives, how far the clocks move at each reading, and how often each handler comes at a time.
const RUNS: [(u32, u32, usize); 4] =
    [(0, 1, 1), (1, 1_100, 3), (u32::MAX, 70_000, 40), (300, 20, 300)];
const MOST_OUTPUTS: usize = 60;
const MOST_PAUSES: usize = 12;
/// Main is taken to be waiting for an interrupt once it has made this many steps with no pause.
const STEPS_OF_A_WAIT: usize = 4_000;

/// The handlers come only at the end of a turn, or where main has been waiting for long.
pub fn outputs_of_calm_runs(hunter: &mut Hunter) -> Vec<String> {
    RUNS.into_iter().map(|run| hunter.calm_run(run).join(", ")).collect()
}

impl Hunter {
    fn calm_run(&mut self, (input, pause, firings): (u32, u32, usize)) -> Vec<String> {
        let (mut walk, mut outputs) = (Walk::from(&self.start), Vec::new());
        let (mut due, mut steps, mut pauses) = (Vec::<u8>::new(), 0, 0);
        while walk.stop.is_none() && outputs.len() < MOST_OUTPUTS && pauses < MOST_PAUSES {
            let (state, machine) = (&walk.state, &mut self.machine);
            let turns = state.world.notes.real.turns;
            let may_start = state.handlers.is_empty() && state.world.splits.is_empty();
            due.retain(|&handler| state.world.chip.cpu.is_enabled(handler));
            let start = due
                .last()
                .and_then(|&handler| starting(machine, state, handler))
                .filter(|_| may_start);
            let choice = match (start, state.fork()) {
                (Some(start), _) => due.pop().map_or(start, |_| start),
                (_, Fork::Input(_)) if matches!(state.world.notes.real.asked.0, Asked::Time(_)) => {
                    Choice::Input(pause)
                }
                (_, Fork::Input(bits)) => Choice::Input(input & bits),
                _ => carrying_on(state),
            };
            if !machine.allows(state, choice) {
                break;
            }
            machine.log = Some(Vec::new());
            walk.make(machine, choice);
            for event in machine.log.take().unwrap_or_default() {
                if let What::Output(name, value) = event.what {
                    // An address changes with the layout, which an edit may move.
                    let target = machine.layout().name(value.bits).filter(|_| {
                        value.bits > u64::from(u8::MAX) && machine.harness.facts.avr.is_none()
                    });
                    let function =
                        machine.program.functions.get(machine.layout().function_at(value.bits));
                    let symbol = function.map(|function| function.symbol.clone());
                    let shown = symbol.or(target.map(|named| named.name));
                    let shown = shown.unwrap_or(value.bits.to_string());
                    outputs.push(format!("{} {shown}", machine.harness.names[name]));
                }
            }
            steps += 1;
            if walk.state.world.notes.real.turns > turns || steps > STEPS_OF_A_WAIT {
                let handlers = 0..machine.harness.handlers.all.len() as u8;
                due = handlers.flat_map(|handler| std::iter::repeat_n(handler, firings)).collect();
                (steps, pauses) = (0, pauses + 1);
            }
        }
        outputs.truncate(MOST_OUTPUTS);
        outputs
    }
}
