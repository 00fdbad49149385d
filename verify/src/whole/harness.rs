//! What surrounds a whole program. Each of the interpreter's questions is passed to the file that answers it.

use super::atlas::Atlas;
use super::usage::{SiteNumber, Touch, Usages};
use super::watch::Focus;
use super::world::{Facts, Handlers, Notice};
use super::{Bus, Machine, Notes, State};
use crate::board::Cpu;
use crate::model::{Harness, Numbering, Span, What};
use crate::program::{Builtin, Function, Program};
use crate::run::{Absent, Answer, Cause, Cell, Site, Stop, TAINT, Transfer, Use, Value};
use ringside_sim::interleaving::scheduler::device::{Action, Line};
use ringside_sim::interleaving::scheduler::{Actor, Core, Fault, Tag};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;
use std::rc::Rc;

pub struct Whole {
    pub facts: Facts,
    pub atlas: Atlas,
    pub handlers: Handlers,
    pub focus: Option<Focus>,
    /// While it is set, every access is added to `usages`.
    pub is_surveying: bool,
    pub usages: Usages,
    /// For each object.
    pub is_shared: Vec<bool>,
    /// The cells that may hold anything, since something that is not followed writes them.
    pub wild: FxHashSet<usize>,
    /// The same, for what a function that was not run may write. For a pointer, that is what it points to.
    pub left_to_callbacks: FxHashSet<usize>,
    /// Goes up whenever a search learns something that it should have assumed from its start.
    pub lessons: usize,
    /// How many steps have been made, in searches and in runs.
    pub steps: usize,
    pub notices: BTreeSet<(Notice, SiteNumber)>,
    /// The names that events give by number.
    pub names: Vec<String>,
}

/// Ends a run that does no harm of the kind that is being looked for.
pub fn dead_end() -> Cause {
    Fault::Assertion("The program stops here.".into()).into()
}

impl Whole {
    pub fn machine(program: Rc<Program>, facts: Facts, reduces: bool) -> (Machine, State) {
        let mut atlas = Atlas::default();
        atlas.extend(&program.layout);
        let whole = Self {
            handlers: Handlers::of(&program, &facts),
            facts,
            atlas,
            focus: None,
            is_surveying: false,
            usages: Usages::new(),
            is_shared: Vec::new(),
            wild: FxHashSet::default(),
            left_to_callbacks: FxHashSet::default(),
            lessons: 0,
            steps: 0,
            notices: BTreeSet::new(),
            names: Vec::new(),
        };
        let (machine, mut state) = Machine::new(program, whole, reduces);
        // The Arduino core turns interrupts on before it calls `setup()`.
        state.world.chip.cpu.is_masked =
            machine.program.cpu == Cpu::Avr && machine.program.defined("ringside_sketch").is_none();
        (machine, state)
    }

    pub fn name_number(&mut self, name: &str) -> usize {
        self.names.iter().position(|own| own == name).unwrap_or_else(|| {
            self.names.push(name.into());
            self.names.len() - 1
        })
    }

    pub fn shares(&self, object: usize) -> bool {
        self.is_shared.get(object) == Some(&true)
    }
}

impl Machine {
    /// Main, up to its first step.
    pub(super) fn started(&mut self, reset: &State) -> Result<State, Stop> {
        let mut state = reset.clone();
        self.setting.widening.apply(&mut state.world.memory);
        self.harness.handlers.refresh(&mut state.world);
        self.start_main(&mut state, self.program.start).map(|()| state)
    }
}

impl Bus<'_> {
    /// The handlers that could start now, as bits.
    pub(super) fn open_to(&self) -> u32 {
        let (cpu, core) = (&self.world.chip.cpu, self.harness.core());
        let handlers = 0..self.harness.handlers.all.len() as u8;
        handlers
            .filter(|&handler| cpu.admits(core, handler))
            .fold(0, |all, handler| all | 1 << handler)
    }

    pub(super) fn touch(&mut self, object: usize, is_store: bool, site: Site<'_>) {
        let (cpu, notes) = (&self.world.chip.cpu, &mut self.world.notes);
        notes.begun |= if cpu.is_masked { 0 } else { self.harness.handlers.switched_on(cpu) };
        let begun = notes.begun;
        if self.harness.is_surveying && begun != 0 {
            let touch = Touch {
                actor: cpu.running(),
                site: site.number(),
                is_store,
                open_to: self.open_to(),
                is_masked: cpu.is_masked,
                begun,
            };
            self.harness.usages.entry(object).or_default().touches.insert(touch);
        }
    }

    pub(super) fn notice(&mut self, notice: Notice, site: Site<'_>) {
        self.harness.notices.insert((notice, site.number()));
    }

    /// The code has looked at something that only another context can change.
    pub(super) fn looks(&mut self, is_shared: bool, site: Site<'_>) {
        let (number, is_alone) = (
            site.number(),
            self.world.notes.begun != 0
                && (self.world.chip.cpu.is_masked || !self.is_main())
                && self.open_to() == 0,
        );
        let (is_main, notes) = (self.is_main(), &mut self.world.notes);
        if !self.setting.is_abstract && is_main {
            let real = &mut notes.real;
            real.deeds += 1;
            real.masked_looks = if self.world.chip.cpu.is_masked {
                real.masked_looks.saturating_add(is_shared.into())
            } else {
                0
            };
            real.is_at_rest |= is_shared && real.looks.contains(&number);
            real.looks.extend(
                (is_shared && real.looks.len() < real.looks.inline_size()).then_some(number),
            );
        }
        if std::mem::replace(&mut notes.last_look, if is_alone { number } else { 0 }) == number
            && number != 0
        {
            self.notice(Notice::Waits, site);
        }
    }

    /// The code has done something other than look.
    pub(super) fn acts(&mut self) {
        self.world.notes.last_look = 0;
        if self.is_main() {
            self.world.notes.real.deeds += 1;
            self.world.notes.real.looks.clear();
            self.world.notes.real.last_shared = None;
        }
    }

    /// From here on, an interrupt that nothing is seen to switch on is taken to be on.
    pub(super) fn settle(&mut self) {
        if self.is_main() && !self.world.notes.has_settled && self.harness.handlers.assumed != 0 {
            self.world.notes.has_settled = true;
            self.harness.handlers.refresh(self.world);
        }
    }

    fn allocate_block(
        &mut self,
        builtin: Builtin,
        arguments: &[Value],
        site: Site<'_>,
    ) -> Result<Value, Cause> {
        let is_known = arguments.iter().all(|size| size.unknown == 0);
        if !is_known || self.world.notes.has_turned || !self.is_main() {
            self.notice(Notice::LateAllocation, site);
            return Ok(self.foreign_pointer());
        }
        let size = arguments.iter().map(|factor| factor.bits).fold(1, u64::saturating_mul);
        let is_junk = builtin == Builtin::Allocate && self.setting.is_abstract;
        let address =
            self.allocate(size, |_| if is_junk { Cell::UNKNOWN } else { Cell::default() })?;
        let before = self.setting.widening.rules.len();
        self.harness.atlas.extend(&self.setting.layout);
        self.harness.lessons +=
            usize::from(self.setting.is_abstract && before < self.setting.layout.cells());
        Ok(address)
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
        let flags = [notes.has_settled, notes.has_turned];
        key.push(flags.into_iter().fold(notes.nesting, |all, flag| all << 1 | u8::from(flag)));
        for number in
            [notes.begun, notes.attached, notes.stopped, notes.last_look, notes.dma_start as u32]
        {
            crate::run::write_number(number.into(), key);
        }
        notes.registers.write_key(key);
        notes.watch.write_key(key);
    }

    fn begins(
        machine: &mut Machine,
        state: &mut State,
        handler: u8,
    ) -> Result<(usize, Vec<Value>), Stop> {
        state.world.notes.begun |= 1 << handler;
        state.world.notes.last_look = 0;
        let real = &mut state.world.notes.real;
        (real.is_input_stale, real.has_read_the_clock) = (false, false);
        if real.unsettled >> handler & 1 == 1 {
            real.doubtful_firing = Some((handler, real.unsettled_by));
        }
        machine.start_handler(state, handler)
    }

    fn ends(machine: &mut Machine, state: &mut State) -> Result<(), Stop> {
        state.world.notes.last_look = 0;
        state.world.notes.real.has_read_the_clock = false;
        state.world.notes.watch.end_of(state.handlers.len() as u8 + 1);
        machine.pace_dma(&mut state.world);
        Ok(())
    }

    fn observes(machine: &mut Machine, state: &mut State, action: Action) -> Result<(), Stop> {
        if let Action::Writes(slot) = action {
            machine.receive(
                state,
                state.world.notes.dma_start + usize::from(slot),
                Actor::Device,
            )?;
            machine.pace_dma(&mut state.world);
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
        self.focus.as_ref().is_some_and(|focus| focus.cells.contains(&cell))
    }

    fn loaded(
        bus: &mut Bus<'_>,
        span: Span,
        mut value: Value,
        site: Site<'_>,
    ) -> Result<Value, Cause> {
        let object = bus.harness.atlas.at(span.start).object;
        let is_shared = bus.harness.shares(object);
        bus.touch(object, false, site);
        if bus.setting.layout.objects[object].is_volatile {
            bus.settle();
        }
        bus.world.notes.real.shared_reads += u32::from(is_shared && bus.is_main());
        if is_shared && bus.harness.atlas.at(span.start).array.is_none() {
            bus.looks(true, site);
            if bus.is_main() {
                let real = &mut bus.world.notes.real;
                real.last_shared = Some((object, site.number()));
                if real.looks.iter().filter(|&&own| own == site.number()).count() > 1 {
                    bus.notice(Notice::Polls(object), site);
                }
            }
        } else if bus.harness.atlas.at(span.start).array.is_some() {
            bus.acts();
        } else {
            bus.world.notes.last_look = 0;
        }
        if bus.setting.is_abstract && bus.may_hold_anything(&span, value) {
            value = Value { tags: value.tags, ..Value::any(u64::MAX) };
        }
        if bus.harness.watches(span.start) { bus.watch_load(span, value, site) } else { Ok(value) }
    }

    fn stored(
        bus: &mut Bus<'_>,
        span: Span,
        previous: Value,
        value: Value,
        site: Site<'_>,
    ) -> Result<(), Cause> {
        let object = bus.harness.atlas.at(span.start).object;
        bus.touch(object, true, site);
        bus.acts();
        if bus.harness.watches(span.start) {
            return bus.watch_store(span, previous, value, site);
        }
        bus.world.notes.watch.has_tagged_memory |= value.has_tags();
        if bus.harness.shares(object) { bus.judge_use(value, None, site) } else { Ok(()) }
    }

    fn unmasked(notes: &mut Notes) {
        (notes.last_look, notes.real.masked_looks, notes.real.has_read_the_clock) = (0, 0, false);
    }

    fn builtin(
        bus: &mut Bus<'_>,
        builtin: Builtin,
        arguments: &[Value],
        site: Site<'_>,
    ) -> Answer<Value> {
        let level = bus.world.chip.cpu.base_priority;
        match builtin {
            Builtin::Allocate | Builtin::AllocateZeroed => {
                bus.allocate_block(builtin, arguments, site).map(Some)
            }
            Builtin::Sleep => Ok(bus.wait()),
            Builtin::ReadBasePriority => Ok(Some(u64::from(level).into())),
            Builtin::WriteBasePriority | Builtin::RaiseBasePriority => {
                let asked = arguments.first().copied().unwrap_or_default();
                // A level that is not known holds off nothing for certain.
                let new = if asked.unknown == 0 { asked.bits as u8 } else { 0 };
                let is_raised = new != 0 && (level == 0 || new < level);
                if builtin == Builtin::WriteBasePriority || is_raised {
                    if !bus.may_make() {
                        return Ok(None);
                    }
                    bus.world.chip.cpu.base_priority = new;
                    bus.note(What::HoldsOff(new), true, site);
                }
                Ok(Some(asked))
            }
            _ => Err(dead_end()),
        }
    }

    fn absent(bus: &mut Bus<'_>, call: Absent<'_>, site: Site<'_>) -> Answer<Value> {
        bus.call_absent(call, site)
    }

    fn returns(_: &mut Bus<'_>, _: &Function, _: Option<Value>, _: Site<'_>) {}

    fn uses(bus: &mut Bus<'_>, value: Value, how: Use, site: Site<'_>) -> Result<(), Cause> {
        bus.judge_use(value, Some(how), site)
    }

    fn compares(&mut self, a: Value, b: Value) -> bool {
        let origin = |value: Value| Tag(value.tag().0 & !TAINT);
        (a.is_tainted() || b.is_tainted())
            && origin(a) == origin(b)
            && ![Tag::NONE, Tag::MIXED].contains(&origin(a))
    }

    fn enumerates(&self, address: u64) -> bool {
        let is_watched = self
            .focus
            .as_ref()
            .is_some_and(|focus| focus.addresses.contains(&address) && focus.is_enumerated);
        is_watched || self.facts.tables.iter().any(|table| table.contains(&address))
    }

    fn overruns(bus: &mut Bus<'_>, array: u64, index: Value, site: Site<'_>) -> Result<(), Cause> {
        match bus.setting.layout.cell(array).is_some_and(|cell| bus.harness.watches(cell)) {
            true => Err(bus.out_of_range(array, Some(index.bits as i64), site)),
            false
                if bus.setting.is_abstract
                    && (index.unknown != 0 || !bus.harness.enumerates(array)) =>
            {
                Ok(())
            }
            false => Err(dead_end()),
        }
    }

    /// An AVR gives all ones. Other chips differ, and a check of sharing does not hang on which.
    fn divides_by_zero(&mut self) -> Result<Value, Cause> {
        Ok(0xFF.into())
    }

    fn loops(bus: &mut Bus<'_>, is_turn: bool, site: Site<'_>) -> bool {
        let is_turn = is_turn && bus.is_main();
        if is_turn {
            bus.settle();
            let notes = &mut bus.world.notes;
            notes.has_turned |= bus.harness.facts.allocates;
            notes.real.is_at_rest = true;
            notes.watch.end_of_turn(&mut bus.world.memory);
            bus.note(What::Turn, false, site);
        }
        is_turn && bus.pace.pauses
    }
}
