//! Runs with real values, in which chance picks the inputs and the moments of the interrupts.
//!
//! Chance leans toward what breaks things: the program's own constants, a count that is about to
//! carry, and the moment after the watched variable has been touched. The seed is fixed.

use super::world::Asked;
use super::{Machine, State};
use crate::model::Fork;
use crate::program::{Binary, Op, Operand, Program, signed};
use crate::run::Stop;
use ringside_sim::interleaving::scheduler::{Actor, Choice};
use rustc_hash::FxHashMap;

/// Two bytes' worth of counting, and a little more.
const MOST_FIRINGS: u32 = 66_000;
const USUAL_FIRINGS: u32 = 5_000;
/// A handler that has not changed the variable in this many runs is not counting in it.
const MOST_IDLE_FIRINGS: u32 = 1_100;
const CARRIES: [u32; 8] = [0, 1, 2, 255, 256, 257, 65_535, 65_536];
/// Main is taken to be waiting if it has gone on this long.
const MOST_POLITE_STEPS: usize = 3_000;

/// For one run.
const MOST_WORK: usize = 20_000;
/// About this many ops take as long as the rest of a step does.
const OPS_IN_A_STEP: usize = 40;

/// What a run came to.
pub struct Walk {
    pub schedule: Vec<Choice>,
    pub state: State,
    pub stop: Option<Stop>,
}

pub struct Walker {
    random: fastrand::Rng,
    /// Each with the function that it is in.
    constants: Vec<(usize, u32)>,
    /// How many slots the watched array has.
    pub slots: u32,
}

/// The leanings of one run.
struct Temper {
    fires: f32,
    fires_when_hot: f32,
    bursts: f32,
    repeats_inputs: f32,
    inputs: FxHashMap<u32, u32>,
    /// The handler that is to fire, and how often yet.
    volley: (Choice, u32),
    /// A count is about to carry, so nothing fires until the variable is next touched.
    is_aiming: bool,
    steps_since_rest: usize,
}

fn constants(program: &Program) -> Vec<(usize, u32)> {
    let of = |op: &Op| match *op {
        Op::Binary {
            op: Binary::Compare { is_float: true, .. },
            b: Operand::Constant(value),
            bits: 32,
            ..
        } => Some(f32::from_bits(value as u32) as u32),
        Op::Binary {
            op: Binary::Compare { is_float: false, .. },
            b: Operand::Constant(value),
            bits,
            ..
        } => u32::try_from(signed(value, bits)).ok().or((bits == 8).then_some(value as u32)),
        _ => None,
    };
    let own = program.functions.iter().enumerate().filter(|own| own.1.is_users);
    let mut found: Vec<_> = own
        .flat_map(|(number, function)| {
            function.ops.iter().filter_map(of).map(move |value| (number, value))
        })
        .collect();
    found.sort_unstable();
    found.dedup();
    found
}

/// The step that lets whoever is running go on.
pub fn carrying_on(state: &State) -> Choice {
    match (state.fork(), state.running()) {
        (Fork::Input(_), _) => Choice::Input(0),
        (_, Actor::Handler(handler)) => Choice::Run(handler),
        _ => Choice::Main,
    }
}

impl Walker {
    pub fn new(program: &Program) -> Self {
        Self { random: fastrand::Rng::with_seed(1), constants: constants(program), slots: 0 }
    }

    fn pick<T: Copy>(&mut self, among: &[T]) -> T {
        among[self.random.usize(..among.len())]
    }

    fn chance(&mut self, share: f32) -> bool {
        self.random.f32() < share
    }

    /// In a polite run, a handler starts only while main is between two turns or waiting. The run
    /// ends early at a state for which `is_enough` holds.
    pub fn walk(
        &mut self,
        machine: &mut Machine,
        start: &State,
        is_polite: bool,
        is_enough: &mut dyn FnMut(&mut Machine, &State) -> bool,
    ) -> Walk {
        let mut temper = Temper {
            fires: self.pick(&[0.0, 0.02, 0.1, 0.3, 0.6]),
            fires_when_hot: self.pick(&[0.1, 0.3, 0.7]),
            bursts: self.pick(&[0.0, 0.05, 0.3]),
            repeats_inputs: self.pick(&[0.0, 0.5, 0.9]),
            inputs: FxHashMap::default(),
            volley: (Choice::Main, 0),
            is_aiming: false,
            steps_since_rest: 0,
        };
        let steps = self.pick(&[40, 120, 400, 1_200])
            + self.random.usize(..=12 * self.slots as usize)
            + if is_polite { 200 } else { 0 };
        let (mut walk, mut open, mut accesses) =
            (Walk { schedule: Vec::new(), state: start.clone(), stop: None }, Vec::new(), 0);
        // A long set-up does not count against the run's length.
        let (mut left, end) = (steps, machine.work() + MOST_WORK);
        while left > 0
            && walk.schedule.len() < steps + MOST_POLITE_STEPS
            && walk.stop.is_none()
            && machine.work() < end
            && !is_enough(machine, &walk.state)
        {
            let (state, watch) = (&walk.state, &walk.state.world.notes.watch);
            let is_hot = std::mem::replace(&mut accesses, watch.accesses) != watch.accesses
                || state.world.splits.iter().any(|split| machine.is_watched(split.first));
            open.clear();
            machine.choices(state, &mut open);
            let choice = match state.fork() {
                Fork::Input(bits) if machine.allows(state, Choice::Input(0)) => {
                    Choice::Input(self.input(&mut temper, state, bits))
                }
                _ if open.is_empty() => break,
                _ if is_polite => self.polite_choice(&mut temper, state, &open),
                _ => self.choice(&mut temper, machine, state, &open, is_hot),
            };
            if state.world.chip.actor_of(choice) == Actor::Main {
                walk.state.world.notes.real.is_at_rest = false;
            }

            left -= usize::from(walk.state.world.notes.begun != 0);
            machine.harness.steps += 1;
            walk.schedule.push(choice);
            walk.stop = machine.make(&mut walk.state, choice).err();
        }
        walk
    }

    fn constant(&mut self, function: usize) -> u32 {
        let own = self.constants.partition_point(|own| own.0 < function)
            ..self.constants.partition_point(|own| own.0 <= function);
        let among = if own.is_empty() || self.chance(0.4) { 0..self.constants.len() } else { own };
        if among.is_empty() { 1 } else { self.constants[self.random.usize(among)].1 }
    }

    fn input(&mut self, temper: &mut Temper, state: &State, bits: u32) -> u32 {
        let (asked, site) = state.world.notes.real.asked;
        if let Some(&earlier) =
            temper.inputs.get(&site).filter(|_| self.chance(temper.repeats_inputs))
        {
            return earlier & bits;
        }
        let value = match self.random.u8(..11) {
            0..4 if asked == Asked::Time => self.constant(site as usize >> 16).saturating_add(1),
            0..3 => self.constant(site as usize >> 16),
            3 => self.constant(site as usize >> 16).wrapping_add(self.pick(&[1, u32::MAX])),
            4 | 5 => self.random.u32(..2),
            6 | 7 => self.pick(&CARRIES),
            8 if asked == Asked::Time => 100_000,
            8 => self.random.u32(..),
            // A tear between these two lands on the far side of the constant.
            9 => (self.constant(site as usize >> 16) | 0xFF).wrapping_add(self.random.u32(..2)),
            _ => self.random.u32(..1_024),
        };
        let value = if asked == Asked::Time { value.min(1 << 28) } else { value } & bits;
        temper.inputs.insert(site, value);
        value
    }

    fn polite_choice(&mut self, temper: &mut Temper, state: &State, open: &[Choice]) -> Choice {
        let goes_on = carrying_on(state);
        let starts: Vec<_> = open
            .iter()
            .copied()
            .filter(|&choice| {
                matches!(choice, Choice::Run(_) | Choice::Device(_)) && choice != goes_on
            })
            .collect();
        if !open.contains(&goes_on) {
            return self.pick(open);
        }
        temper.steps_since_rest += 1;
        if goes_on != Choice::Main
            || starts.is_empty()
            || !state.world.notes.real.is_at_rest && temper.steps_since_rest < MOST_POLITE_STEPS / 3
        {
            return goes_on;
        }
        if temper.volley.1 == 0 && self.chance(temper.fires.max(0.05)) {
            temper.volley = (
                self.pick(&starts),
                self.pick(&[1, 1, 1, 2, 3, self.slots / 2 + 1, self.slots + 2]),
            );
        }
        temper.volley.1 =
            temper.volley.1.saturating_sub(1) * u32::from(starts.contains(&temper.volley.0));
        if std::mem::replace(&mut temper.is_aiming, temper.volley.1 > 0)
            || temper.volley.1 > 0
            || self.chance(temper.fires)
        {
            return if starts.contains(&temper.volley.0) && self.chance(0.9) {
                temper.volley.0
            } else {
                self.pick(&starts)
            };
        }
        temper.steps_since_rest = 0;
        goes_on
    }

    fn choice(
        &mut self,
        temper: &mut Temper,
        machine: &mut Machine,
        state: &State,
        open: &[Choice],
        is_hot: bool,
    ) -> Choice {
        let goes_on = carrying_on(state);
        let starts: Vec<_> = open
            .iter()
            .copied()
            .filter(|&choice| choice != goes_on && choice != Choice::OtherWay)
            .collect();
        if !open.contains(&goes_on) {
            return self.pick(open);
        }
        let is_before_a_split = state.fork() == Fork::HighFirst;
        if let Some(start) = self.random.choice(&starts).copied() {
            let may_burst = state.handlers.is_empty()
                && !temper.is_aiming
                && self.chance(if is_before_a_split {
                    temper.bursts
                } else {
                    temper.bursts / 20.0
                });
            if let (Choice::Run(handler), true) = (start, may_burst) {
                let carry = self
                    .chance(0.7)
                    .then(|| self.firings_before_a_carry(machine, state, handler))
                    .flatten();
                temper.is_aiming = carry.is_some();
                let constant = self
                    .constant(machine.harness.handlers.all[usize::from(handler)].function)
                    .min(USUAL_FIRINGS);
                let times = carry.unwrap_or_else(|| {
                    self.pick(&[
                        constant.saturating_sub(1),
                        constant,
                        self.slots,
                        self.slots.saturating_sub(1),
                        3,
                    ])
                });
                if times > 0
                    && (carry.is_some()
                        || times <= self.slots
                        || machine.is_quick(state, handler, times))
                {
                    return if times == 1 { start } else { Choice::Burst { handler, times } };
                }
            }
            let share = match (is_hot, temper.is_aiming) {
                (true, true) => 0.7,
                (true, false) => temper.fires_when_hot,
                (false, true) => 0.01,
                (false, false) => {
                    temper.fires.max(if state.world.notes.watch.is_main_busy { 0.05 } else { 0.0 })
                }
            };
            if self.chance(share) {
                temper.is_aiming = false;
                return start;
            }
        }
        if open.contains(&Choice::OtherWay) && self.chance(0.25) {
            Choice::OtherWay
        } else {
            goes_on
        }
    }

    /// How often the handler can run before it changes two parts of one of the watched numbers at once.
    fn firings_before_a_carry(
        &mut self,
        machine: &mut Machine,
        state: &State,
        handler: u8,
    ) -> Option<u32> {
        let unit = machine.program.cpu.word_bytes();
        let pieces = machine.harness.atlas.pieces_in(machine.harness.focus.as_ref()?.cells.clone());
        let wide: Vec<_> = pieces
            .iter()
            .map(|piece| piece.cells.clone())
            .filter(|cells| cells.len() > unit)
            .take(8)
            .collect();
        let most = if wide.is_empty() {
            0
        } else if self.chance(0.02) {
            MOST_FIRINGS
        } else {
            USUAL_FIRINGS
        };
        let (mut state, mut last_change) = (state.clone(), 0);
        let end = machine.work() + 2 * most as usize;
        for firings in 0..most {
            let before: Vec<_> =
                wide.iter().map(|cells| state.world.memory.read(cells.clone()).bits).collect();

            machine
                .make(&mut state, Choice::Burst { handler, times: 1 })
                .ok()
                .filter(|()| state.handlers.is_empty())?;
            for (cells, before) in wide.iter().zip(before) {
                let changes = (before ^ state.world.memory.read(cells.clone()).bits).to_le_bytes();
                match changes.chunks(unit).filter(|part| part.iter().any(|&byte| byte != 0)).count()
                {
                    0 => {}
                    1 => last_change = firings,
                    _ => return Some(firings),
                }
            }
            if machine.work() > end
                || firings
                    > last_change
                        + if most == MOST_FIRINGS {
                            MOST_IDLE_FIRINGS
                        } else {
                            MOST_IDLE_FIRINGS / 10
                        }
            {
                break;
            }
        }
        None
    }
}

pub fn cost(choice: Choice) -> usize {
    if let Choice::Burst { times, .. } = choice { times as usize } else { 1 }
}

impl Machine {
    /// How much has been run so far, in units of about one short step.
    pub(super) fn work(&self) -> usize {
        self.harness.steps + self.interpreter.spent / OPS_IN_A_STEP
    }

    /// Whether that many runs of the handler would fit in one walk.
    fn is_quick(&mut self, state: &State, handler: u8, times: u32) -> bool {
        let before = self.work();
        self.make(&mut state.clone(), Choice::Burst { handler, times: 1 }).is_ok()
            && (self.work() - before) * (times as usize) < MOST_WORK
    }

    fn is_watched(&self, cell: usize) -> bool {
        self.harness.focus.as_ref().is_some_and(|focus| focus.cells.contains(&cell))
    }
}
