//! What surrounds a ring: the driver's port, the UART, and a refusal for anything else.

use super::items::{Design, Items};
use super::{Bus, Machine, State};
use crate::board::{Avr, Board, Cpu, Usart};
use crate::ir::Entries;
use crate::job::{Deadline, Role};
use crate::model::{Harness, Numbering, Pace, Span, What};
use crate::program::{Builtin, Function, Program, Region};
use crate::run::{
    Absent, Answer, Cause, Cell, Ended, Site, Stop, Thread, Transfer, Use, Value, is_item,
};
use ringside_scheduler::device::{Action, Line, Receiver, Timer, Transmitter};
use ringside_scheduler::{Core, Fault, Ledger, Tag};
use std::rc::Rc;

pub(super) const OFFER: &str = "ringside_offer";
pub(super) const TAKE: &str = "ringside_take";
pub(super) const FLUSH: &str = "ringside_flush";
pub const ENTRIES: Entries = Entries {
    is_entry: |symbol| symbol.starts_with("ringside_") || symbol.starts_with("__vector_"),
    starts: &["ringside_setup"],
};
/// An interrupt may come at any moment anyway, so waiting changes nothing.
const WAITS: [&str; 7] = [
    "delay",
    "delayMicroseconds",
    "yield",
    "_delay_ms",
    "_delay_us",
    "_delay_loop_1",
    "_delay_loop_2",
];
const SREG: u64 = 0x5F;
const CORTEX_PERIPHERALS: u64 = 0x4000_0000;

/// What an earlier use has left in each byte of a block.
pub type Junk = fn(usize) -> u8;

pub struct Ring {
    pub role: Role,
    pub design: Design,
    pub capacity: usize,
    pub items: Items,
    pub avr: Option<Avr>,
    pub usart: Option<Usart>,
    /// The address of the driver's `ringside_port`.
    pub(super) port: u64,
    handler: usize,
    cpu: Cpu,
    lines: Rc<[Line]>,
    /// Without it, what comes out is only listed.
    pub(super) judges: bool,
    /// A transmitter that is polled finishes its byte.
    pub(super) is_patient: bool,
    pub(super) tally: Tally,
    /// The bytes that the code has been seen to compare an item with.
    pub(super) special_values: Vec<u8>,
    pub(super) leaves_a_byte_unread: bool,
    /// Once it has passed, no more calls are made, and what was found since means nothing.
    pub deadline: Option<Deadline>,
    /// Without it, what `malloc` gives is unknown, and any use of that is refused.
    junk: Option<Junk>,
}

/// What has happened since it was last emptied.
#[derive(Default)]
pub(super) struct Tally {
    pub accepted: Option<Tag>,
    pub delivered: usize,
    pub listed: Vec<Cell>,
}

#[derive(Clone, Default)]
pub struct Notes {
    pub ledger: Ledger,
    /// The ring was full when main's present call began, so that call may drop one item.
    pub was_full: bool,
    /// Main has done nothing that the ISR could see since its last item.
    pub is_at_rest: bool,
    /// UCSR0B, less UDRIE0.
    pub uart_control: u8,
    /// The item of a producing ISR that has interrupted itself. It keeps its place in line meanwhile.
    pub reserved: Option<Tag>,
    /// How many more items may go in, and come out, where the search is cut short.
    pub budget: Option<[u16; 2]>,
}

fn vector(
    program_has: &impl Fn(&str) -> bool,
    board: Board,
    role: Role,
) -> Option<(Usart, String)> {
    let symbol = |usart: Usart| {
        format!("__vector_{}", if role == Role::Tx { usart.empty } else { usart.received })
    };
    board.avr()?.usarts().map(|usart| (usart, symbol(usart))).find(|own| program_has(&own.1))
}

/// A driver is told by its vectors. Any other ring could be used either way round.
pub fn roles(asked: Option<Role>, board: Board, defines: impl Fn(&str) -> bool) -> Vec<Role> {
    let directions = [(Role::Tx, "ringside_put"), (Role::Rx, "ringside_get")];
    let is_there =
        |&(role, call): &(Role, &str)| vector(&defines, board, role).is_some() && defines(call);
    let uart: Vec<_> =
        directions.into_iter().filter(is_there).map(|direction| direction.0).collect();
    asked
        .map_or(if uart.is_empty() { vec![Role::Main, Role::Isr] } else { uart }, |role| vec![role])
}

impl Ring {
    /// With the state that the constructors and `ringside_setup` leave.
    pub fn machine(
        program: Rc<Program>,
        board: Board,
        role: Role,
        reduces: bool,
        junk: Option<Junk>,
    ) -> Result<(Machine, State), Stop> {
        let uart = vector(&|symbol| program.defined(symbol).is_some(), board, role)
            .filter(|_| matches!(role, Role::Tx | Role::Rx));
        let (handler, line, needed): (_, _, &[&str]) = match (role, &uart) {
            (Role::Main, _) => (TAKE, Timer::TICK, &["ringside_put", "ringside_get"]),
            (Role::Isr, _) => (OFFER, Timer::TICK, &["ringside_put", "ringside_get"]),
            (Role::Tx, Some((_, vector))) => (vector, Transmitter::EMPTY, &["ringside_put"]),
            (Role::Rx, Some((_, vector))) => (vector, Receiver::BYTE, &["ringside_get"]),
            (Role::Tx, None) => {
                return Err(Stop::refusal(
                    "A transmitter needs an ISR(USART_UDRE_vect) on the AVR, and there is none.",
                ));
            }
            (Role::Rx, None) => {
                return Err(Stop::refusal(
                    "A receiver needs an ISR(USART_RX_vect) on the AVR, and there is none.",
                ));
            }
        };
        if let Some(missing) = needed.iter().find(|symbol| program.defined(symbol).is_none()) {
            return Err(Stop::refusal(format!("The glue does not define {missing}().")));
        }
        let ring = Self {
            role,
            design: Design::Refuses,
            capacity: 0,
            items: Items::Tagged,
            avr: board.avr(),
            port: program
                .layout
                .objects
                .iter()
                .find(|object| object.name == "ringside_port")
                .map_or(0, |port| port.address),
            handler: program
                .defined(handler)
                .ok_or_else(|| Stop::refusal("The driver is missing from the compiled program."))?,
            usart: uart.map(|own| own.0),
            cpu: program.cpu,
            lines: [line].into(),
            judges: false,
            is_patient: false,
            tally: Tally::default(),
            special_values: Vec::new(),
            leaves_a_byte_unread: false,
            deadline: None,
            junk,
        };
        let (mut machine, mut state) = Machine::new(program.clone(), ring, reduces);
        let mut thread = Thread::calling(&program, program.start, 0, &[]);
        if machine.run_on(&mut thread, &mut state, Pace { is_setup: true, ..Pace::WHOLE })?
            != Ended::Returned
        {
            return Err(Stop {
                location: thread.location(&program),
                ..Stop::refusal("The set-up waits for ever.")
            });
        }
        state.world.chip.cpu.is_masked = false;
        if role == Role::Rx && !super::uart::receives(state.world.notes.uart_control) {
            return Err(Stop::refusal(
                "The receive interrupt is off after set-up. Call the driver's init function in ringside_setup.",
            ));
        }
        Ok((machine, state))
    }
}

pub const NEVER_SET: &str =
    "It uses memory from malloc that it has never set, and that may hold anything.";

fn never_set() -> Cause {
    Cause::Refused(NEVER_SET.into())
}

impl Harness for Ring {
    type Notes = Notes;

    fn core(&self) -> Core {
        if self.cpu == Cpu::Avr { Core::Avr } else { Core::Prioritised }
    }

    fn lines(&self) -> &Rc<[Line]> {
        &self.lines
    }

    fn numbering(&self, notes: &Notes) -> Numbering {
        if self.items == Items::Tagged {
            Numbering::After(notes.ledger.delivered[0])
        } else {
            Numbering::Ignored
        }
    }

    fn write_key(&self, notes: &Notes, key: &mut Vec<u8>) {
        let Notes { ledger, was_full, is_at_rest, uart_control, reserved, budget } = notes;
        let flags = [*was_full, *is_at_rest, reserved.is_some()];
        key.extend([
            flags.into_iter().fold(0, |all, flag| all << 1 | u8::from(flag)),
            *uart_control,
        ]);
        key.extend(ledger.accepted[0].wrapping_sub(ledger.delivered[0]).to_le_bytes());
        key.extend(budget.iter().flatten().flat_map(|left| left.to_le_bytes()));
        if self.items != Items::Tagged {
            key.push(self.items.cell(ledger.due(0)).byte());
        }
    }

    fn begins(
        machine: &mut Machine,
        state: &mut State,
        _: u8,
    ) -> Result<(usize, Vec<Value>), Stop> {
        let notes = &mut state.world.notes;
        match state.handlers.len() {
            0 => {}
            1 => {
                notes.reserved = notes
                    .reserved
                    .or_else(|| (machine.harness.role == Role::Isr).then(|| notes.ledger.accept(0)))
            }
            _ => {
                let words = "The ISR turns interrupts on while its own interrupt is still waiting, so it starts again and again until the stack runs out.";
                return Err(Stop {
                    location: state.running_thread().location(&machine.program),
                    cause: Fault::Stray(words.into()).into(),
                });
            }
        }
        Ok((machine.harness.handler, Vec::new()))
    }

    fn ends(machine: &mut Machine, state: &mut State) -> Result<(), Stop> {
        machine.harness.leaves_a_byte_unread |= state.world.chip.devices.receiver.has_byte;
        let notes = &mut state.world.notes;
        if let Some(refused) = notes.reserved.take_if(|_| state.handlers.is_empty()) {
            notes.ledger.strike(refused);
        }
        Ok(())
    }

    fn observes(machine: &mut Machine, _: &mut State, action: Action) -> Result<(), Stop> {
        if let Action::Sent(item) = action {
            machine.note(What::Sent(item));
        }
        Ok(())
    }

    fn is_outside(&self, address: u64) -> bool {
        let is_register = match self.cpu {
            Cpu::Avr => (0x20..0x200).contains(&address),
            Cpu::CortexM => address >= CORTEX_PERIPHERALS,
        };
        is_register || self.is_port(address)
    }

    fn outside(
        bus: &mut Bus<'_>,
        transfer: Transfer,
        stored: Option<Value>,
        site: Site<'_>,
    ) -> Answer<Value> {
        let (address, byte) = (transfer.address.bits, stored.map(|value| value.cell(0)));
        let cell = match (address, stored) {
            _ if bus.harness.is_port(address) => {
                bus.port(address - bus.harness.port, byte, site)?
            }
            (SREG, None) => return Ok(Some(bus.status())),
            (SREG, Some(status)) => return Ok(bus.write_status(status, site).map(|()| status)),
            _ => bus.register(address, byte, site)?,
        };
        Ok(cell.map(Value::from))
    }

    fn stray(
        bus: &mut Bus<'_>,
        transfer: Transfer,
        stored: Option<Value>,
        _: Site<'_>,
    ) -> Answer<Value> {
        let (layout, address) = (&bus.setting.layout, transfer.address.bits);
        let verb = if stored.is_some() { "writes" } else { "reads" };
        let message = match (layout.region(address), layout.nearest(address)) {
            _ if transfer.address.unknown != 0 => return Err(never_set()),
            (Region::Elsewhere(object), _) => {
                let name = &layout.objects[usize::from(object)].name;
                return Err(Cause::Refused(format!(
                    "The code uses {name}, which is declared but defined in none of these files. Add its file, or define it in the glue."
                )));
            }
            _ if layout.is_in_a_stack(address) => {
                return Err(Cause::not_modelled(
                    "a local variable of the other side, or of a function that has returned",
                ));
            }
            _ if address < 0x20 || bus.setting.cpu == Cpu::CortexM && address < 0x1000 => {
                format!(
                    "It {verb} through a null pointer. Does the ring need setting up in ringside_setup?"
                )
            }
            (Region::Constant(_), Some(object)) if stored.is_some() => {
                format!("It writes to {}, which is constant.", object.name)
            }
            (_, Some(object)) => format!("It {verb} outside {}.", object.name),
            (_, None) => format!("It {verb} at {address:#06X}, where there is no variable."),
        };
        Err(Fault::Stray(message).into())
    }

    fn loaded(bus: &mut Bus<'_>, span: Span, value: Value, _: Site<'_>) -> Result<Value, Cause> {
        let delivered = bus.world.notes.ledger.delivered[0];
        for (cell, tag) in span.zip(value.tags) {
            if tag.0 <= delivered || !is_item(tag) {
                bus.setting.sharing.note_dead_load(cell);
            }
        }
        Ok(value)
    }

    fn stored(
        bus: &mut Bus<'_>,
        span: Span,
        _: Value,
        value: Value,
        _: Site<'_>,
    ) -> Result<(), Cause> {
        span.zip(value.tags)
            .filter(|own| own.1 != Tag::NONE)
            .for_each(|own| bus.setting.sharing.note_item(own.0));
        Ok(())
    }

    fn builtin(
        bus: &mut Bus<'_>,
        builtin: Builtin,
        arguments: &[Value],
        site: Site<'_>,
    ) -> Answer<Value> {
        match builtin {
            Builtin::Allocate | Builtin::AllocateZeroed if bus.pace.is_setup => {
                let size = arguments.iter().map(|factor| factor.bits).fold(1, u64::saturating_mul);
                let junk = if builtin == Builtin::Allocate {
                    bus.harness.junk
                } else {
                    Some((|_| 0) as Junk)
                };
                bus.allocate(size, None, |at| {
                    junk.map_or(Cell::UNKNOWN, |junk| Cell::new(junk(at), Tag::NONE))
                })
                .map(Some)
            }
            Builtin::Allocate | Builtin::AllocateZeroed => {
                Err(Cause::not_modelled("malloc or new after set-up"))
            }
            Builtin::Assertion => Err(Fault::Assertion("An assertion fails.".into()).into()),
            Builtin::Mixed => bus
                .deliver(Cell::UNKNOWN.with_tag(Tag::MIXED), site)
                .map(|()| Some(Value::default())),
            Builtin::Sleep => Err(Cause::not_modelled("the assembly “sleep” or “wfi”")),
            _ => Err(Cause::not_modelled("BASEPRI")),
        }
    }

    fn absent(_: &mut Bus<'_>, call: Absent<'_>, _: Site<'_>) -> Answer<Value> {
        let name = &call.function.name;
        if WAITS.contains(&name.as_str()) || name == "output" {
            return Ok(Some(Value::default()));
        }
        Err(Cause::Refused(format!(
            "The code calls {name}(), which has no body in these files. It may be what turns interrupts off, so it cannot be skipped. \
             Add the file that defines it, or define it in the glue."
        )))
    }

    fn returns(bus: &mut Bus<'_>, from: &Function, value: Option<Value>, site: Site<'_>) {
        if bus.log.is_some()
            && value.is_some_and(|value| value.bits == 0)
            && ["ringside_put", "ringside_get"].contains(&from.symbol.as_str())
        {
            bus.note(What::Refused, false, site);
        }
    }

    fn uses(bus: &mut Bus<'_>, value: Value, _: Use, _: Site<'_>) -> Result<(), Cause> {
        match value.tag() {
            _ if value.unknown != 0 && bus.setting.widening.growth == 0 => Err(never_set()),
            Tag::MIXED if bus.harness.items == Items::Tagged => {
                Err(Cause::Doubt("a decision that depends on two items"))
            }
            _ => Ok(()),
        }
    }

    fn compares(&mut self, a: Value, b: Value) {
        let constant = [a, b].into_iter().find(Value::is_plain).map(|own| own.bits as u8);
        let is_news =
            |byte: &u8| ![0, u8::MAX].contains(byte) && !self.special_values.contains(byte);
        self.special_values.extend(constant.filter(is_news));
    }

    fn overruns(bus: &mut Bus<'_>, array: u64, index: Value, _: Site<'_>) -> Result<(), Cause> {
        let name = bus
            .setting
            .layout
            .name(array)
            .and_then(|named| named.array)
            .map_or("an array".into(), |array| array.name);
        Err(Fault::Stray(format!("It uses index {}, which is outside {name}.", index.bits as i64))
            .into())
    }

    fn divides_by_zero(&mut self) -> Result<Value, Cause> {
        Err(Fault::Assertion("It divides by zero.".into()).into())
    }
}
