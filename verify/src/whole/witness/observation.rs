//! What a run puts out, and what it leaves for the program to go on with.

use super::probe::Probe;
use super::trial::Run;
use crate::explain::{list, number_shown, value_in};
use crate::model::{Event, Fork, What};
use crate::program::Named;
use crate::report::ThreeRuns;
use crate::run::{Cell, Thread, Value};
use crate::whole::inventory::{Inventory, Place};
use crate::whole::machine::{Machine, State};
use crate::whole::rules::Kind;
use ringside_scheduler::{Actor, Tag};
use std::collections::BTreeMap;
use std::ops::Range;

const MOST_READINGS_SHOWN: usize = 3;

pub struct Observation {
    probe: Probe,
    /// The context whose window it is.
    owner: Actor,
    /// By the name's number.
    outputs: BTreeMap<Actor, Vec<(usize, u64)>>,
    /// The first that the side which suffers has read at each address of what the window is about.
    readings: BTreeMap<u64, u8>,
    /// The last that has been stored in each register.
    registers: BTreeMap<u64, u8>,
    after_the_window: Option<State>,
    /// It has come to the end of its turns, or would only repeat itself.
    pub is_complete: bool,
    /// Where main was when nothing had changed for a power of two of steps, and how many steps that is by now.
    circle: (Option<(Thread, Fork)>, usize),
}

/// One thing in which runs may differ: what it is, and what it comes to with the interrupt earlier, later and here.
type Facet = (String, [String; 3]);

impl Observation {
    pub fn new(anchor: &State, probe: Probe) -> Self {
        let (outputs, readings, registers) = Default::default();
        Self {
            probe,
            owner: probe.lead.map_or(anchor.running(), |lead| anchor.world.chip.actor_of(lead)),
            outputs,
            readings,
            registers,
            after_the_window: None,
            is_complete: false,
            circle: (None, 0),
        }
    }

    pub fn take_in(
        &mut self,
        machine: &Machine,
        actor: Actor,
        is_the_intruder: bool,
        events: &[Event],
    ) {
        let watched = machine.harness.watched[self.probe.number];
        let suffers = if watched.are_stores[0] {
            is_the_intruder
        } else {
            actor == self.owner && !is_the_intruder
        };
        for event in events {
            match event.what {
                What::Output(name, value) => {
                    self.outputs.entry(actor).or_default().push((name, value.bits))
                }
                What::Register { address, is_store: true, value } => {
                    self.registers.extend([(address, value.byte())])
                }
                What::Access { address, size, is_store: false, value, .. }
                    if suffers && self.after_the_window.is_none() =>
                {
                    for at in 0..size.min(8) {
                        self.readings.entry(address + at as u64).or_insert(value.cell(at).byte());
                    }
                }
                _ => {}
            }
            if event.changes() || matches!(event.what, What::Output(..) | What::Turn) {
                self.circle = (None, 0);
            }
        }
    }

    pub fn window_has_ended(&mut self, state: &State) {
        self.after_the_window.get_or_insert_with(|| state.clone());
    }

    /// Whether main has been here before, with nothing changed since.
    pub fn goes_in_a_circle(&mut self, state: &State) -> bool {
        let (mark, steps) = &mut self.circle;
        if !state.world.splits.is_empty() {
            return false;
        }
        if mark
            .as_ref()
            .is_some_and(|(thread, fork)| *thread == state.main && *fork == state.fork())
        {
            return true;
        }
        *steps += 1;
        if steps.is_power_of_two() {
            *mark = Some((state.main.clone(), state.fork()));
        }
        false
    }
}

/// The bits of a variable's byte that the program goes on to use. Those that are only tested show in what it does, unless they last.
fn used_bits(inventory: &Inventory, object: usize, offset: usize) -> u8 {
    let place = Place::Global(object);
    if inventory.shared.contains(&place) && inventory.is_only_counted(place) {
        return u8::MAX;
    }
    let loads = inventory.accesses_to(place).filter(|(_, access)| !access.is_store);
    let used = loads.map(|(id, load)| {
        let demand = inventory.flow.demand(id);
        let is_its_own = |store: &usize| inventory.accesses[*store].place() == place;
        let lasts =
            inventory.shared.contains(&place) || inventory.spread(id).stores.iter().any(is_its_own);
        let bits = if lasts { demand.bits() } else { demand.data };
        match load.bytes.offset().map(|start| offset as i64 - start) {
            Some(at) if !(0..load.bytes.size).contains(&at) => 0,
            Some(at @ ..8) if load.bytes.size <= 8 => (bits >> (8 * at)) as u8,
            _ => u8::MAX * u8::from(bits != 0),
        }
    });
    used.fold(0, |all, bits| all | bits)
}

/// The cells in which two states differ in a way that matters.
fn differences(machine: &Machine, a: &State, b: &State) -> impl Iterator<Item = usize> {
    let (whole, layout) = (&machine.harness, machine.layout());
    let statics = machine.program.layout.cells();
    let cells =
        if a.world.allocations == b.world.allocations { 0..layout.cells() } else { 0..statics };
    cells.filter(move |&cell| {
        let (changes, object) = (
            a.world.memory.get(cell).byte() ^ b.world.memory.get(cell).byte(),
            whole.atlas.at(cell).object,
        );
        changes != 0
            && (cell >= statics
                || changes
                    & used_bits(&whole.inventory, object, cell - layout.cells_of(object).start)
                    != 0)
    })
}

impl Run {
    fn has_ended(&self) -> bool {
        self.observation.is_complete || self.walk.stop.is_some()
    }

    pub fn differs_from(&self, other: &Self, machine: &Machine) -> bool {
        let (own, others, have_ended) =
            (&self.observation, &other.observation, self.has_ended() && other.has_ended());
        let differ = |actor: &Actor| {
            let [a, b] = [own, others]
                .map(|observation| observation.outputs.get(actor).map_or(&[][..], Vec::as_slice));
            if have_ended { a != b } else { a.iter().zip(b).any(|(a, b)| a != b) }
        };
        let stops = [self, other].map(|run| run.walk.stop.as_ref().map(|stop| &stop.location));
        let is_hung = [self, other].map(|run| run.walk.state.is_stuck);
        own.outputs.keys().chain(others.outputs.keys()).any(differ)
            || have_ended && (stops[0] != stops[1] || is_hung[0] != is_hung[1])
            || have_ended
                && stops[0].is_none()
                && differences(machine, &self.walk.state, &other.walk.state).next().is_some()
    }

    /// What tells this run from the other two, as plainly as it can be said.
    pub fn three_runs(&self, earlier: &Self, later: &Self, machine: &Machine) -> Option<ThreeRuns> {
        let runs = [earlier, later, self];
        let mut facets =
            [readings(runs, machine), leavings(runs, machine), stops(runs), outputs(runs, machine)];
        if self.observation.probe.kind == Kind::LostUpdate {
            facets.swap(0, 1);
        }
        let facets = facets.concat();
        let differs = |(_, values): &&Facet, from: usize| values[2] != values[from];
        let (subject, [earlier, later, here]) = facets
            .iter()
            .find(|facet| differs(facet, 0) && differs(facet, 1))
            .cloned()
            .or_else(|| {
                let (first, second) = (
                    facets.iter().find(|facet| differs(facet, 0))?,
                    facets.iter().find(|facet| differs(facet, 1))?,
                );
                let both =
                    |run: usize| format!("{}, and {} {}", first.1[run], second.0, second.1[run]);
                Some((first.0.clone(), [0, 1, 2].map(both)))
            })?;
        Some(ThreeRuns { subject, earlier, later, here })
    }
}

/// The numbers of the things that the window is about.
fn numbers(probe: Probe, machine: &Machine) -> impl Iterator<Item = Named> {
    let (whole, layout) = (&machine.harness, machine.layout());
    let touched = whole.watched[probe.number]
        .sites
        .into_iter()
        .flat_map(|site| whole.inventory.touched_at(site));
    let places =
        touched.map(|&(place, _)| place).filter(|place| whole.stepped.contains(place)).collect();
    let objects = (0..layout.objects.len()).filter(move |&object| whole.is_among(object, &places));
    objects
        .flat_map(|object| whole.atlas.pieces_in(layout.cells_of(object)))
        .filter_map(|piece| layout.name(layout.address_of(piece.cells.start)))
}

fn are_alike(values: &[String; 3]) -> bool {
    values[0] == values[1] && values[1] == values[2]
}

fn readings(runs: [&Run; 3], machine: &Machine) -> Vec<Facet> {
    let read = |run: &Run, addresses: Range<u64>| {
        let bytes: Option<Vec<_>> =
            addresses.take(8).map(|address| run.observation.readings.get(&address)).collect();
        bytes
            .map(|bytes| Value::of_cells(bytes.into_iter().map(|&byte| Cell::new(byte, Tag::NONE))))
    };
    let facet = |named: Named| {
        let shown = runs.map(|run| {
            read(run, named.addresses.clone())
                .map(|value| number_shown(machine.layout(), &named, value))
        });
        let [Some(earlier), Some(later), Some(here)] = shown else { return None };
        Some((format!("`{}`", named.name), [earlier, later, here]))
            .filter(|(_, values)| !are_alike(values))
    };
    let mut all: Vec<Facet> =
        numbers(runs[2].observation.probe, machine).filter_map(facet).collect();
    if all.len() > MOST_READINGS_SHOWN {
        let turn = all
            .windows(2)
            .position(|pair| (pair[0].1[2] == pair[0].1[0]) != (pair[1].1[2] == pair[1].1[0]))
            .unwrap_or(0);
        all = all[turn..turn + 2].to_vec();
    }
    let names: Vec<_> = all.iter().map(|(name, _)| name.clone()).collect();
    let values = [0, 1, 2]
        .map(|run| list(&all.iter().map(|(_, values)| values[run].clone()).collect::<Vec<_>>()));
    let subject =
        format!("{} {} as", list(&names), if names.len() == 1 { "reads" } else { "read" });
    if names.is_empty() { Vec::new() } else { vec![(subject, values)] }
}

fn leavings(runs: [&Run; 3], machine: &Machine) -> Vec<Facet> {
    let states =
        runs.map(|run| run.observation.after_the_window.as_ref().unwrap_or(&run.walk.state));
    let variable = |named: Named| {
        let values = states
            .map(|state| number_shown(machine.layout(), &named, value_in(machine, &named, state)));
        (format!("`{}` is left at", named.name), values)
    };
    let register = |&address: &u64| {
        let [Some(earlier), Some(later), Some(here)] =
            runs.map(|run| run.observation.registers.get(&address))
        else {
            return None;
        };
        let is_shared = machine.harness.stepped.contains(&Place::Register(address));
        is_shared.then(|| {
            (
                format!("`{}` is left at", machine.harness.facts.register_name(address)),
                [earlier, later, here].map(|byte| format!("{byte:#010b}")),
            )
        })
    };
    let registers = runs[2].observation.registers.keys().filter_map(register);
    numbers(runs[2].observation.probe, machine)
        .map(variable)
        .chain(registers)
        .filter(|(_, values)| !are_alike(values))
        .collect()
}

fn stops(runs: [&Run; 3]) -> Vec<Facet> {
    let ending = |run: &Run| match run.walk.stop.as_ref().map(|stop| &stop.location) {
        Some(Some(place)) => format!("goes wrong at line {}", place.line),
        Some(None) => "goes wrong".into(),
        None => "goes on".into(),
    };
    vec![("the program".into(), runs.map(ending))]
}

fn outputs(runs: [&Run; 3], machine: &Machine) -> Vec<Facet> {
    let mut facets = Vec::new();
    for actor in runs.iter().flat_map(|run| run.observation.outputs.keys()) {
        let lists =
            runs.map(|run| run.observation.outputs.get(actor).map_or(&[][..], Vec::as_slice));
        for at in 0..lists.iter().map(|list| list.len()).max().unwrap_or(0) {
            let Some(&(name, _)) = lists.iter().rev().find_map(|list| list.get(at)) else {
                continue;
            };
            let given = |list: &[(usize, u64)]| {
                list.get(at)
                    .filter(|output| output.0 == name)
                    .map_or("nothing".into(), |output| output.1.to_string())
            };
            facets
                .push((format!("{} is given", machine.harness.recipient(name)), lists.map(given)));
        }
    }
    facets
}
