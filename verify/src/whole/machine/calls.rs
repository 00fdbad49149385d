//! Functions with no body, and the heap.

use super::{Asked, Bus, dead_end};
use crate::board::Cpu;
use crate::program::{Builtin, Returned, Shape};
use crate::run::{Absent, Answer, Cause, Cell, Site, Value, merged};
use crate::whole::chip::{Source, Switchboard, spl, switch, wrong_pin};
use crate::whole::inventory::Place;
use crate::whole::known::{Call, HalCall, Resource, may_hold_off, may_let_in};
use ringside_scheduler::Tag;
use std::ops::Range;

/// Where the watch takes the core's own state to lie.
const CORE_STATE: u64 = 0xF100_0000;
const WIRE_BUFFER: u8 = 32;
const MOST_NESTING: u8 = 15;
/// After this many, a block from `malloc` is not followed.
const MOST_BLOCKS: u8 = 24;

/// One value that stands for many bytes, with their tags.
pub(super) fn digest(cells: impl Iterator<Item = Cell>) -> Value {
    let add = |(hash, tag): (u64, Tag), cell: Cell| {
        (hash.wrapping_mul(257).wrapping_add(cell.byte().into()), merged(tag, cell.tag()))
    };
    let (bits, tag) = cells.fold((0, Tag::NONE), add);
    Value { bits, unknown: 0, tags: [tag; 8] }
}

impl Bus<'_> {
    pub(super) fn call_absent(&mut self, mut absent: Absent<'_>, site: Site<'_>) -> Answer<Value> {
        let (name, arguments) = (absent.function.name.as_str(), absent.arguments);
        let known: Vec<_> = arguments
            .iter()
            .map(|argument| (argument.unknown == 0).then_some(argument.bits))
            .collect();
        let call =
            self.harness.facts.call(absent.number, arguments.first().map(|first| first.bits));
        let shared = self.shared_arguments(call, &absent);
        if self
            .use_resource(self.harness.facts.resource(call), name, site)
            .and_then(|()| self.work_on(&shared, name, site))
            .is_none()
        {
            return Ok(None);
        }
        let value = match call {
            Call::Halt => return Err(dead_end()),
            Call::Clock(clock) => self.clock(name, clock, site),
            Call::Critical(enters) => self.critical_section(enters, site),
            Call::Wait | Call::Delay => self.wait(site),
            Call::Hal(HalCall::Counter) if self.world.chip.devices.dma.size > 0 => {
                self.dma_counter(site)
            }
            Call::WritePin | Call::PinMode => {
                self.write_pin(arguments, call == Call::WritePin, site).map(|()| Value::default())
            }
            _ if self.switches(call) && self.must_pause() => None,
            _ if self.switches(call) => return self.switch_handlers(call, absent, &known, site),
            _ => self.result(name, call, absent.result, site),
        };
        if value.is_some() {
            self.board(site).perform(call, name, &known);
            self.finish_call(call, &mut absent, site)?;
        }
        Ok(value)
    }

    /// Whether the call may switch a handler on or off, and so is a step of its own.
    fn switches(&self, call: Call) -> bool {
        match call {
            Call::AttachPin | Call::DetachPin | Call::Attach | Call::Switch(..) => true,
            Call::Hal(call) => {
                !matches!(call, HalCall::Dispatch | HalCall::Counter)
                    && self.harness.facts.board.is_stm32()
            }
            Call::Unknown => self.has_stopped_handlers(),
            _ => false,
        }
    }

    pub(super) fn has_stopped_handlers(&self) -> bool {
        let is_stopped = |number: usize| {
            let byte =
                self.harness.register_byte(&self.world.notes, switch::address(number)).byte();
            byte & (switch::RUNNING | switch::ARMED) != switch::RUNNING | switch::ARMED
        };
        let mut handlers = self.harness.handlers.all.iter().enumerate();
        handlers.any(|(number, handler)| {
            matches!(handler.source, Source::Library(_)) && is_stopped(number)
        })
    }

    fn switch_handlers(
        &mut self,
        call: Call,
        mut absent: Absent<'_>,
        known: &[Option<u64>],
        site: Site<'_>,
    ) -> Answer<Value> {
        let (name, facts) = (absent.function.name.as_str(), self.harness.facts.clone());
        let has_a_function =
            known.iter().flatten().any(|&address| facts.function_at(address).is_some());
        if matches!(call, Call::AttachPin | Call::Attach)
            && !has_a_function
            && known.contains(&None)
        {
            return Err(Cause::Doubt("a handler that is chosen by a value that is not known"));
        }
        if let Some(stoppage) = known
            .first()
            .copied()
            .flatten()
            .filter(|_| call == Call::AttachPin)
            .and_then(|pin| wrong_pin(&facts, pin))
        {
            self.board(site).stops(stoppage);
            return Ok(Some(Value::default()));
        }
        let (before, was_on) =
            (self.harness.handlers.all.len(), self.harness.switched_on(self.world));
        let mut board = self.board(site);
        let result = board.perform(call, name, known);
        board.trouble.map_or(Ok(()), Err)?;
        self.harness.discoveries += self.harness.handlers.all.len() - before;
        self.refresh(site);
        if call == Call::Unknown && self.harness.switched_on(self.world) != was_on {
            self.world.notes.real.possible_lock = Some(absent.number);
        }
        // Making the call again, after a pause for its result, changes nothing more.
        let value =
            result.map(Value::from).or_else(|| self.result(name, call, absent.result, site));
        self.pace.has_made |= self.harness.switched_on(self.world) != was_on;
        if value.is_some() {
            self.finish_call(call, &mut absent, site)?;
        }
        Ok(value)
    }

    fn result(
        &mut self,
        name: &str,
        call: Call,
        returned: Option<Returned>,
        site: Site<'_>,
    ) -> Option<Value> {
        let Some(returned) = returned else { return Some(Value::default()) };
        let all = u64::MAX >> (64 - returned.bits.max(1));
        let (bits, asked) = match call {
            _ if returned.is_pointer => return Some(self.foreign_pointer()),
            // A run that is shown needs no step for a result that nothing looks at.
            _ if !self.setting.is_abstract
                && self.harness.ignored_results.contains(&site.number()) =>
            {
                return Some(Value::default());
            }
            Call::ReadPin => (1, Asked::Pin),
            Call::ReadAnalog => {
                (if self.setting.cpu == Cpu::Avr { 0x3FF } else { 0xFFF }, Asked::Pin)
            }
            _ if self.setting.is_abstract => (all, Asked::Library),
            Call::Available => (0x3F, Asked::Pin),
            Call::ReadByte | Call::WireRead => (0xFF, Asked::Pin),
            Call::WireAvailable if self.world.notes.real.wire_bytes >= WIRE_BUFFER => {
                (0, Asked::Pin)
            }
            // How long a message is depends on the other device.
            Call::WireAvailable => (u64::from(WIRE_BUFFER) - 1, Asked::Library),
            _ => (all & 0x7FFF, Asked::Library),
        };
        let value = self.input(name, bits, asked, site)?;
        let wire_bytes = &mut self.world.notes.real.wire_bytes;
        match call {
            Call::WireRead => *wire_bytes = wire_bytes.saturating_add(1),
            Call::WireAvailable if value.bits == 0 => *wire_bytes = 0,
            _ => {}
        }
        Some(match returned.bits {
            _ if !returned.is_float || self.setting.is_abstract => value,
            32 => u64::from((value.bits as f32).to_bits()).into(),
            _ => (value.bits as f64).to_bits().into(),
        })
    }

    /// The shared variables that the call works on, from each pointer to its variable's end, and whether it changes them.
    fn shared_arguments(&self, call: Call, absent: &Absent<'_>) -> Vec<(Range<u64>, bool)> {
        let layout = &self.setting.layout;
        let is_method = absent.function.name.contains(['.', ':']);
        let arguments = absent
            .arguments
            .iter()
            .enumerate()
            .filter(|&(at, _)| absent.is_pointer(at) && call.looks_at(at, is_method));
        let shared = |(at, pointer): (usize, &Value)| {
            let object = layout
                .object_at(pointer.bits)
                .filter(|&object| self.harness.is_among(object, &self.harness.stepped))?;
            let (object, is_a_string) =
                (&layout.objects[object], matches!(call, Call::Text { .. }));
            let start = if pointer.unknown == 0 { pointer.bits } else { object.address };
            let end = if is_a_string && pointer.unknown == 0 {
                start + 1
            } else {
                object.address + u64::from(object.size)
            };
            Some((start..end, call.writes(at)))
        };
        arguments.filter_map(shared).collect()
    }

    /// `None` pauses the thread.
    pub(super) fn use_resource(
        &mut self,
        resource: Option<Resource>,
        name: &str,
        site: Site<'_>,
    ) -> Option<()> {
        let shared =
            self.harness.stepped.iter().position(|&place| Some(place) == resource.map(Place::Core));
        let addresses = shared
            .map(|number| CORE_STATE + 2 * number as u64)
            .map(|start| (start..start + 2, true));
        self.work_on(addresses.as_slice(), name, site)
    }

    /// What the call was handed goes out, and what it may write is no longer known.
    fn finish_call(
        &mut self,
        call: Call,
        absent: &mut Absent<'_>,
        site: Site<'_>,
    ) -> Result<(), Cause> {
        let name = absent.function.name.as_str();
        self.end_of_call();
        for (at, &argument) in absent.arguments.iter().enumerate() {
            self.put_out(argument, name, site)?;
            let is_pointer = absent.is_pointer(at);
            if let Some(cells) = absent.locals.rest_of(argument.bits).filter(|_| is_pointer) {
                let contents = digest(cells.iter().copied());
                if self.setting.is_abstract && call.writes(at) {
                    cells.fill(Cell::UNKNOWN);
                }
                self.put_out(contents, name, site)?;
            } else if let Some(object) =
                self.setting.layout.object_at(argument.bits).filter(|_| is_pointer)
            {
                if call.writes(at) {
                    self.make_wild(self.setting.layout.cells_of(object));
                }
                if !self.harness.is_among(object, &self.harness.stepped) && self.log.is_some() {
                    self.put_out(
                        digest(
                            self.setting
                                .layout
                                .cells_of(object)
                                .map(|cell| self.world.memory.get(cell)),
                        ),
                        name,
                        site,
                    )?;
                }
            }
        }
        self.doubt_a_lock_with_no_gate(call, absent);
        if call == Call::Unknown
            && !self.setting.is_abstract
            && self.harness.switched_on(self.world) != 0
        {
            let owns = |source: Source| {
                absent
                    .arguments
                    .iter()
                    .any(|argument| source == Source::Library(Some(argument.bits)))
            };
            let is_given_an_owner =
                self.harness.handlers.all.iter().any(|handler| owns(handler.source));
            if may_let_in(name) {
                self.world.notes.real.possible_lock = None;
            } else if may_hold_off(name, is_given_an_owner) {
                self.world.notes.real.possible_lock = Some(absent.number);
            }
        }
        Ok(())
    }

    /// Not every peripheral's enable bits are followed, so clearing some may hold a handler off unseen.
    fn doubt_a_lock_with_no_gate(&mut self, call: Call, absent: &Absent<'_>) {
        let (Call::Hal(call), [peripheral, _, state]) = (call, absent.arguments) else { return };
        let register = spl::enable_register(&self.harness.facts, call, Some(peripheral.bits));
        if register.is_some_and(|address| self.harness.handlers.deciding(address).bits == 0) {
            self.world.notes.real.possible_lock = (state.bits == 0).then_some(absent.number);
        }
    }

    /// FreeRTOS counts them, and turns interrupts on again at the last one's end.
    fn critical_section(&mut self, enters: bool, site: Site<'_>) -> Option<Value> {
        let before = self.world.notes.nesting;
        let nesting = if enters { MOST_NESTING.min(before + 1) } else { before.saturating_sub(1) };
        self.mask(nesting > 0, site)?;
        self.world.notes.nesting = nesting;
        Some(Value::default())
    }

    pub(super) fn allocate_block(
        &mut self,
        builtin: Builtin,
        arguments: &[Value],
        site: Site<'_>,
    ) -> Answer<Value> {
        if self
            .use_resource(self.harness.facts.resource(Call::Uses(Resource::Heap)), "malloc", site)
            .is_none()
        {
            return Ok(None);
        }
        self.end_of_call();
        let is_late = self.world.notes.has_turned || !self.is_main();
        let size = arguments.iter().map(|factor| factor.bits).fold(1, u64::saturating_mul);
        let is_unknown = arguments.iter().any(|size| size.unknown != 0);
        if is_unknown
            || is_late && self.setting.is_abstract
            || self.world.allocations >= MOST_BLOCKS
        {
            return Ok(Some(self.foreign_pointer()));
        }
        let inventory = self.harness.inventory.clone();
        let is_made_here = |place: &&Place| matches!(place, Place::Heap(node) if inventory.graph.site(*node) == site.number());
        let named = inventory
            .shared
            .iter()
            .find(is_made_here)
            .and_then(|&block| inventory.heap_name(block));
        let is_a_struct = |shape: &Shape| matches!(shape, Shape::Struct(fields) if fields.iter().any(|field| u64::from(field.1.end) * 2 > size));
        let known_as =
            named.and_then(|(name, shape)| Some((format!("*{name}"), shape.filter(is_a_struct)?)));
        let is_junk = builtin == Builtin::Allocate && self.setting.is_abstract;
        let address = self
            .allocate(size, known_as, |_| if is_junk { Cell::UNKNOWN } else { Cell::default() })?;
        self.harness.atlas.extend(&self.setting.layout);
        self.harness.discoveries += usize::from(
            self.setting.is_abstract
                && self.setting.widening.rules.len() < self.setting.layout.cells(),
        );
        Ok(Some(address))
    }
}
