//! What a program does while its interrupts keep out of its way. A repair must not change that.

use super::Hunter;
use super::walk::{Walk, carrying_on, starting};
use crate::model::{Fork, What};
use crate::whole::machine::{Asked, Machine};
use ringside_scheduler::Choice;

/// For each run: what every pin and library gives, how far the clocks move at each reading, and how often each handler comes at a time.
const RUNS: [(u32, u32, usize); 4] =
    [(0, 1, 1), (1, 1_100, 3), (u32::MAX, 70_000, 40), (300, 20, 300)];
const MOST_OUTPUTS: usize = 60;
const MOST_PAUSES: usize = 12;
/// Main is taken to be waiting for an interrupt once it has made this many steps with no pause.
const STEPS_OF_A_WAIT: usize = 4_000;

/// What a program puts out in each of the runs.
#[derive(PartialEq)]
pub struct Behaviour(Vec<Vec<Output>>);

struct Output {
    recipient: String,
    value: u64,
    /// The function or the variable that it is the address of, if it is an address.
    pointee: Option<String>,
}

impl PartialEq for Output {
    /// An edit may move things, so an address may change, and a plain number may come to look like another address.
    fn eq(&self, other: &Self) -> bool {
        let has_moved = self.pointee.is_some() && self.pointee == other.pointee;
        self.recipient == other.recipient && (self.value == other.value || has_moved)
    }
}

fn pointee(machine: &Machine, address: u64) -> Option<String> {
    let layout = machine.layout();
    if let Some(function) = machine.program.functions.get(layout.function_at(address)) {
        return Some(function.symbol.clone());
    }
    let object = &layout.objects[layout.object_at(address)?];
    Some(format!("{}+{}", object.symbol, address - object.address))
}

impl Hunter {
    /// The handlers come only at the end of a turn, or where main has been waiting for long.
    pub fn behaviour(&mut self) -> Behaviour {
        Behaviour(RUNS.into_iter().map(|run| self.calm_run(run)).collect())
    }

    fn calm_run(&mut self, (input, pause, firings): (u32, u32, usize)) -> Vec<Output> {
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
                    let recipient = machine.harness.names[name].clone();
                    outputs.push(Output {
                        recipient,
                        value: value.bits,
                        pointee: pointee(machine, value.bits),
                    });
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
