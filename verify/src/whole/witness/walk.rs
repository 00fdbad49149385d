//! Runs with real values, in which chance picks the inputs and the moments of the interrupts.
//!
//! Chance leans toward what breaks things: the program's own constants, and numbers that are about to carry.
//! The seed is fixed.

use crate::model::Fork;
use crate::program::{Binary, Op, Operand, Program, signed};
use crate::run::Stop;
use crate::whole::chip::{SiteNumber, site_parts};
use crate::whole::machine::{Asked, Machine, State};
use ringside_scheduler::{Actor, Choice};
use rustc_hash::FxHashMap;

const CARRIES: [u32; 8] = [0, 1, 2, 255, 256, 257, 65_535, 65_536];
const LONGEST_BURST: u32 = 5_000;
/// About three days, in milliseconds.
const LONGEST_PAUSE: u32 = 1 << 28;
/// What one burst may cost.
const WORK_OF_A_BURST: usize = 20_000;

/// A run so far.
#[derive(Clone)]
pub struct Walk {
    pub schedule: Vec<Choice>,
    pub state: State,
    pub stop: Option<Stop>,
}

pub struct Walker {
    pub random: fastrand::Rng,
    /// What the program compares with, each with the function that does.
    constants: Vec<(usize, u32)>,
    /// How many slots the watched queue has.
    pub slots: u32,
}

/// The leanings of one run, as shares of its steps.
#[derive(Clone, Default)]
pub struct Temper {
    fires: f32,
    bursts: f32,
    repeats_inputs: f32,
    /// The latest input at each site.
    pub inputs: FxHashMap<SiteNumber, u32>,
}

impl From<&State> for Walk {
    fn from(start: &State) -> Self {
        Self { schedule: Vec::new(), state: start.clone(), stop: None }
    }
}

impl Walk {
    /// Makes a choice that is allowed.
    pub fn make(&mut self, machine: &mut Machine, choice: Choice) {
        machine.harness.steps += 1;
        self.schedule.push(choice);
        self.stop = machine.make(&mut self.state, choice).err();
    }
}

fn compared_constant(op: &Op) -> Option<u32> {
    let Op::Binary {
        op: Binary::Compare { is_float, .. }, b: Operand::Constant(value), bits, ..
    } = *op
    else {
        return None;
    };
    match (is_float, bits) {
        (true, 32) => Some(f32::from_bits(value as u32) as u32),
        (true, _) => Some(f64::from_bits(value) as u32),
        (false, 8) => Some(value as u32),
        (false, _) => u32::try_from(signed(value, bits)).ok(),
    }
}

/// The step that lets whoever is running go on.
pub fn carrying_on(state: &State) -> Choice {
    match (state.fork(), state.running()) {
        (Fork::Input(_), _) => Choice::Input(0),
        (_, Actor::Handler(handler)) => Choice::Run(handler),
        _ => Choice::Main,
    }
}

/// The choice that starts a handler here, if it can start.
pub fn starting(machine: &Machine, state: &State, handler: u8) -> Option<Choice> {
    let starts_it = |&choice: &Choice| {
        state.world.chip.starts(choice).is_some() && machine.allows(state, choice)
    };
    [Choice::Run(handler), Choice::Reenter(handler)].into_iter().find(starts_it)
}

impl Walker {
    pub fn new(program: &Program) -> Self {
        let users = program.functions.iter().enumerate().filter(|(_, function)| function.is_users);
        let mut constants: Vec<_> = users
            .flat_map(|(number, function)| {
                function.ops.iter().filter_map(compared_constant).map(move |value| (number, value))
            })
            .collect();
        constants.sort_unstable();
        constants.dedup();
        Self { random: fastrand::Rng::with_seed(1), constants, slots: 0 }
    }

    pub fn pick<T: Copy>(&mut self, among: &[T]) -> T {
        among[self.random.usize(..among.len())]
    }

    pub fn chance(&mut self, share: f32) -> bool {
        self.random.f32() < share
    }

    /// The first runs are calm, so that harm which needs little is shown in a short run.
    pub fn temper(&mut self, run: usize) -> Temper {
        let repeats_inputs = self.pick(&[0.0, 0.5, 0.9]);
        let (fires, bursts) = match run {
            0 | 1 => (0.0, 0.0),
            2..6 => (0.1, 0.0),
            _ => (self.pick(&[0.0, 0.02, 0.1, 0.3, 0.6]), self.pick(&[0.0, 0.01, 0.1])),
        };
        Temper { fires, bursts, repeats_inputs, inputs: FxHashMap::default() }
    }

    fn constant(&mut self, function: usize) -> u32 {
        let own = self.constants.partition_point(|own| own.0 < function)
            ..self.constants.partition_point(|own| own.0 <= function);
        let among = if own.is_empty() || self.chance(0.4) { 0..self.constants.len() } else { own };
        if among.is_empty() { 1 } else { self.constants[self.random.usize(among)].1 }
    }

    /// A value for an input of this kind, at this site.
    pub fn value(&mut self, asked: Asked, site: SiteNumber) -> u32 {
        let (function, _) = site_parts(site);
        let constant = self.constant(function);
        let is_time = matches!(asked, Asked::Time(_));
        let value = match self.random.u8(..11) {
            0..4 if is_time => constant.saturating_add(1),
            0..3 => constant,
            3 => constant.wrapping_add(self.pick(&[1, u32::MAX])),
            4 | 5 => self.random.u32(..2),
            6 | 7 => self.pick(&CARRIES),
            8 if is_time && self.chance(0.5) => 100_000,
            8 if is_time => self.random.u32(..LONGEST_PAUSE),
            8 => self.random.u32(..),
            // A tear between these two lands on the far side of the constant.
            9 => (constant | 0xFF).wrapping_add(self.random.u32(..2)),
            _ => self.random.u32(..1_024),
        };
        if is_time { value.min(LONGEST_PAUSE) } else { value }
    }

    fn input(&mut self, temper: &mut Temper, state: &State) -> u32 {
        let (asked, site) = state.world.notes.real.asked;
        let earlier =
            temper.inputs.get(&site).copied().filter(|_| self.chance(temper.repeats_inputs));
        let value = earlier.unwrap_or_else(|| self.value(asked, site));
        temper.inputs.insert(site, value);
        value
    }

    /// `None` if nothing can happen.
    pub fn choice(
        &mut self,
        temper: &mut Temper,
        machine: &mut Machine,
        state: &State,
    ) -> Option<Choice> {
        let goes_on = carrying_on(state);
        if let (Fork::Input(bits), true) = (state.fork(), machine.allows(state, goes_on)) {
            return Some(Choice::Input(self.input(temper, state) & bits));
        }
        let mut open = Vec::new();
        machine.choices(state, &mut open);
        if !open.contains(&goes_on) {
            return self.random.choice(open);
        }
        let starts: Vec<_> = open
            .iter()
            .copied()
            .filter(|&choice| choice != goes_on && choice != Choice::OtherWay)
            .collect();
        match self.random.choice(starts) {
            Some(Choice::Run(handler))
                if state.handlers.is_empty() && self.chance(temper.bursts) =>
            {
                Some(self.burst(machine, state, handler))
            }
            Some(start) if self.chance(temper.fires) => Some(start),
            _ if open.contains(&Choice::OtherWay) && self.chance(temper.fires) => {
                Some(Choice::OtherWay)
            }
            _ => Some(goes_on),
        }
    }

    fn burst(&mut self, machine: &mut Machine, state: &State, handler: u8) -> Choice {
        let constant = self
            .constant(machine.harness.handlers.all[usize::from(handler)].function)
            .min(LONGEST_BURST);
        let times = self.pick(&[
            constant.saturating_sub(1),
            constant,
            self.slots,
            self.slots.saturating_sub(1),
            3,
        ]);
        let before = machine.work();
        let runs = machine.make(&mut state.clone(), Choice::Burst { handler, times: 1 }).is_ok();
        let is_quick = (machine.work() - before) * (times as usize) < WORK_OF_A_BURST;
        if times > 1 && runs && is_quick {
            Choice::Burst { handler, times }
        } else {
            Choice::Run(handler)
        }
    }
}
