//! What surrounds a whole program. Each of the interpreter's questions is passed to the file that answers it.

use super::watch::Touch;
use super::{Bus, Machine, Notes, State, Watched, WatchedQueue};
use crate::board::Cpu;
use crate::model::{Harness, Numbering, Part, Span, What};
use crate::program::{Builtin, Function};
use crate::run::{Absent, Answer, Cause, Site, Stop, Transfer, Use, Value};
use crate::whole::chip::stm32::PRIORITY_BITS;
use crate::whole::chip::{Atlas, Facts, Handlers, SiteNumber, Switchboard};
use crate::whole::inventory::{Inventory, Place};
use ringside_scheduler::device::{Action, Line};
use ringside_scheduler::{Actor, Core, Fault};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;
use std::rc::Rc;

/// About this many ops take as long as the rest of a step does.
const OPS_IN_A_STEP: usize = 40;

pub struct Whole {
    pub inventory: Rc<Inventory>,
    /// The inventory's, unless the program has been scaled down.
    pub facts: Rc<Facts>,
    /// With the blocks from `malloc`.
    pub atlas: Atlas,
    pub handlers: Handlers,
    /// Each access to these is a step of its own.
    pub stepped: BTreeSet<Place>,
    /// The calls whose results go nowhere.
    pub ignored_results: FxHashSet<SiteNumber>,
    pub watched: Vec<Watched>,
    pub queue: Option<Rc<WatchedQueue>>,
    /// For each object, whether a search leaves it out.
    pub free: Vec<bool>,
    /// The cells that may hold anything in a search, since something that is not followed writes them.
    pub wild: FxHashSet<usize>,
    /// Goes up whenever a search learns something that it should have assumed from its start.
    pub discoveries: usize,
    /// How many steps have been made.
    pub steps: usize,
    /// The names that events give by number.
    pub names: Vec<String>,
}

/// Ends a run that does no harm of the kind that is being looked for.
pub fn dead_end() -> Cause {
    Fault::Assertion("The program stops here.".into()).into()
}

impl Whole {
    /// Without `reduces`, every byte counts as shared in a search.
    pub fn machine(inventory: &Rc<Inventory>, facts: Rc<Facts>, reduces: bool) -> (Machine, State) {
        let whole = Self {
            inventory: inventory.clone(),
            atlas: facts.atlas.clone(),
            handlers: inventory.handlers.clone(),
            facts: facts.clone(),
            stepped: inventory.shared.clone(),
            ignored_results: FxHashSet::default(),
            watched: Vec::new(),
            queue: None,
            free: Vec::new(),
            wild: FxHashSet::default(),
            discoveries: 0,
            steps: 0,
            names: Vec::new(),
        };
        let (machine, mut state) = Machine::new(facts.program.clone(), whole, reduces);
        // The Arduino core turns interrupts on before it calls `setup()`.
        state.world.chip.cpu.is_masked =
            facts.avr.is_some() && facts.program.defined("ringside_sketch").is_none();
        (machine, state)
    }

    pub fn name_number(&mut self, name: &str) -> usize {
        self.names.iter().position(|known| known == name).unwrap_or_else(|| {
            self.names.push(name.into());
            self.names.len() - 1
        })
    }

    /// Whether an object is one of these places. Blocks from `malloc` are not told apart.
    pub fn is_among(&self, object: usize, places: &BTreeSet<Place>) -> bool {
        match object < self.facts.program.layout.objects.len() {
            true => places.contains(&Place::Global(object)),
            false => places.range(Place::Heap(0)..Place::Register(0)).next().is_some(),
        }
    }
}

impl Machine {
    /// How much has been run so far, in units of about one short step.
    pub fn work(&self) -> usize {
        self.harness.steps + self.interpreter.spent / OPS_IN_A_STEP
    }
}

impl Bus<'_> {
    /// From here on, an interrupt that nothing is seen to switch on is taken to be on.
    pub(super) fn settle(&mut self) {
        if self.is_main()
            && !self.world.notes.has_settled
            && self.harness.handlers.all.iter().any(|handler| handler.is_assumed)
        {
            self.world.notes.has_settled = true;
            self.harness.refresh(self.world);
        }
    }

    /// Main waits, or has come to the end of a turn.
    pub(super) fn rest(&mut self, site: Site<'_>) {
        self.settle();
        self.world.notes.watch.rest(&self.harness.watched);
        if !self.setting.is_abstract {
            self.board(site).rests();
        }
    }

    /// The code has looked at something that only a handler can change.
    pub(super) fn looks(&mut self) {
        let counts = self.is_main() && self.world.chip.cpu.is_masked;
        let real = &mut self.world.notes.real;
        real.masked_looks = real.masked_looks.saturating_add(counts.into());
    }

    fn end_of_access(&mut self, site: Site<'_>) {
        if site.is_in_users_code() {
            self.world.notes.watch.end_of_access(self.pace.depth as u8, &self.harness.watched);
        }
    }

    fn set_base_priority(
        &mut self,
        asked: Value,
        only_raises: bool,
        site: Site<'_>,
    ) -> Option<Value> {
        let level = self.world.chip.cpu.base_priority;
        // A level that is not known holds off nothing for certain.
        let new = if asked.unknown == 0 { asked.bits as u8 & PRIORITY_BITS } else { 0 };
        if !only_raises || new != 0 && (level == 0 || new < level) {
            self.may_make().then_some(())?;
            self.world.chip.cpu.base_priority = new;
            self.note(What::HoldsOff(new), true, site);
        }
        Some(asked)
    }
}

impl Harness for Whole {
    type Notes = Notes;

    fn core(&self) -> Core {
        if self.facts.board.cpu() == Cpu::Avr { Core::Avr } else { Core::Prioritised }
    }

    fn lines(&self) -> &Rc<[Line]> {
        &self.handlers.lines
    }

    fn numbering(&self, _: &Notes) -> Numbering {
        Numbering::After(0)
    }

    fn write_key(&self, notes: &Notes, key: &mut Vec<u8>) {
        notes.write_key(key);
    }

    fn begins(
        machine: &mut Machine,
        state: &mut State,
        handler: u8,
    ) -> Result<(usize, Vec<Value>), Stop> {
        Ok(machine.start_handler(state, handler))
    }

    fn ends(machine: &mut Machine, state: &mut State) -> Result<(), Stop> {
        state.world.notes.real.has_read_the_clock = false;
        state.world.notes.watch.end_of(state.handlers.len() as u8 + 1, &machine.harness.watched);
        machine.pace_dma(state);
        Ok(())
    }

    fn observes(machine: &mut Machine, state: &mut State, action: Action) -> Result<(), Stop> {
        if let Action::Writes(slot) = action {
            machine.receive(state, state.world.notes.dma_start + usize::from(slot), Actor::Device);
            machine.pace_dma(state);
        }
        Ok(())
    }

    fn is_outside(&self, address: u64) -> bool {
        self.facts.is_register(address)
    }

    fn outside(
        bus: &mut Bus<'_>,
        transfer: Transfer,
        stored: Option<Value>,
        site: Site<'_>,
    ) -> Answer<Value> {
        bus.register(transfer, stored, site)
    }

    fn stray(
        bus: &mut Bus<'_>,
        transfer: Transfer,
        stored: Option<Value>,
        site: Site<'_>,
    ) -> Answer<Value> {
        bus.stray(transfer, stored, site)
    }

    fn watches(&self, cell: usize) -> bool {
        self.is_among(self.atlas.at(cell).object, &self.stepped)
    }

    fn is_free(&self, cell: usize) -> bool {
        self.free.get(self.atlas.at(cell).object) == Some(&true)
    }

    fn moved(bus: &mut Bus<'_>, Part { cells, stored }: Part, site: Site<'_>) {
        if !bus.harness.watched.is_empty() && bus.harness.watches(cells.start) {
            let differs = |at: &usize| {
                let is_wild = bus.harness.wild.contains(&(cells.start + at));
                stored.is_some_and(|(old, new)| is_wild || old.cell(*at).may_differ(new.cell(*at)))
            };
            let changes = (0..cells.len()).filter(differs).fold(0, |all, at| all | 1 << at);
            // The linker decides in which bytes two pointers differ.
            let is_relocated = bus.setting.is_abstract
                && stored.is_some()
                && bus.harness.atlas.at(cells.start).is_pointer;
            let start = bus.setting.layout.address_of(cells.start);
            let touch = Touch::of_all(start..start + cells.len() as u64, stored.is_some());
            bus.touch(&if is_relocated { touch } else { Touch { changes, ..touch } }, site);
        }
    }

    fn loaded(
        bus: &mut Bus<'_>,
        span: Span,
        mut value: Value,
        site: Site<'_>,
    ) -> Result<Value, Cause> {
        if bus.setting.layout.objects[bus.harness.atlas.at(span.start).object].is_volatile {
            bus.settle();
        }
        if bus.setting.is_abstract && span.clone().any(|cell| bus.harness.wild.contains(&cell)) {
            value = Value { tags: value.tags, ..Value::any(u64::MAX) };
        }
        if bus.harness.watches(span.start) {
            bus.looks();
            bus.end_of_access(site);
            bus.take_item(&span, &mut value, site)?;
        }
        Ok(value)
    }

    fn stored(
        bus: &mut Bus<'_>,
        span: Span,
        _: Value,
        value: Value,
        site: Site<'_>,
    ) -> Result<(), Cause> {
        let place = Place::Global(bus.harness.atlas.at(span.start).object);
        if bus.log.is_some() && bus.harness.inventory.memory.escaped.contains(&place) {
            bus.put_out(value, "a library", site)?;
        }
        bus.end_of_access(site);
        bus.judge_use(value, false)?;
        bus.put_item(&span, site)
    }

    fn masked(notes: &mut Notes, site: Site<'_>) {
        (notes.real.masked_at, notes.real.masked_looks, notes.real.has_read_the_clock) =
            (site.number(), 0, false);
    }

    fn builtin(
        bus: &mut Bus<'_>,
        builtin: Builtin,
        arguments: &[Value],
        site: Site<'_>,
    ) -> Answer<Value> {
        let first = arguments.first().copied().unwrap_or_default();
        match builtin {
            Builtin::Allocate | Builtin::AllocateZeroed => {
                bus.allocate_block(builtin, arguments, site)
            }
            Builtin::Sleep => bus.sleep(site),
            Builtin::ReadBasePriority => {
                Ok(Some(u64::from(bus.world.chip.cpu.base_priority).into()))
            }
            Builtin::WriteBasePriority => Ok(bus.set_base_priority(first, false, site)),
            Builtin::RaiseBasePriority => Ok(bus.set_base_priority(first, true, site)),
            _ => Err(dead_end()),
        }
    }

    fn absent(bus: &mut Bus<'_>, call: Absent<'_>, site: Site<'_>) -> Answer<Value> {
        bus.call_absent(call, site)
    }

    fn returns(_: &mut Bus<'_>, _: &Function, _: Option<Value>, _: Site<'_>) {}

    fn uses(bus: &mut Bus<'_>, value: Value, how: Use, site: Site<'_>) -> Result<(), Cause> {
        if how == Use::Output {
            bus.put_out(value, "output", site)
        } else {
            bus.judge_use(value, false)
        }
    }

    fn enumerates(&self, address: u64) -> bool {
        self.is_worth_enumerating(address)
    }

    fn overruns(bus: &mut Bus<'_>, array: u64, index: Value, site: Site<'_>) -> Result<(), Cause> {
        match bus.setting.is_abstract {
            true => Ok(()),
            false => Err(bus.out_of_range(array, Some(index.bits as i64), site)),
        }
    }

    /// An AVR gives all ones. Other chips differ, and a check of sharing does not hang on which.
    fn divides_by_zero(&mut self) -> Result<Value, Cause> {
        Ok(0xFF.into())
    }

    fn loops(bus: &mut Bus<'_>, is_turn: bool, site: Site<'_>) -> bool {
        let is_turn = is_turn && bus.is_main();
        if is_turn {
            bus.rest(site);
            let notes = &mut bus.world.notes;
            notes.has_turned |= bus.world.allocations > 0 || !bus.setting.heap.is_empty();
            notes.real.turns += 1;
            bus.note(What::Turn, false, site);
        }
        is_turn && bus.pace.pauses
    }
}
