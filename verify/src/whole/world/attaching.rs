//! Functions with no body that attach a handler, or switch one on or off.

use super::{Handler, Naming, Notice, Source};
use crate::board::Cpu;
use crate::run::{Answer, Cause, Site, Value};
use crate::whole::Bus;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

impl Bus<'_> {
    pub(super) fn function_at(&self, value: Value, site: Site<'_>) -> Option<usize> {
        let number = self.setting.layout.function_at(value.bits);
        site.program
            .functions
            .get(number)
            .filter(|function| value.unknown == 0 && !function.ops.is_empty())
            .map(|_| number)
    }

    pub(super) fn attach(&mut self, handler: Handler) -> Result<(), Cause> {
        let (number, is_new) = self.harness.handlers.add(handler, &self.harness.facts)?;
        self.harness.lessons += usize::from(is_new);
        self.world.notes.attached |= 1 << number;
        self.world.notes.stopped &= !(1 << number);
        self.world.notes.real.unsettled &= !(1 << number);
        Ok(())
    }

    pub(super) fn detach(&mut self, source: Source) {
        self.world.notes.attached &=
            !self.harness.handlers.those(|handler| handler.source == source);
    }

    /// With no function, it detaches.
    pub(super) fn attach_to_pin(&mut self, arguments: &[Value], site: Site<'_>) -> Answer<Value> {
        if !self.may_make() {
            return Ok(None);
        }
        self.acts();
        let pin = arguments.first().filter(|pin| pin.unknown == 0).map(|pin| pin.bits);
        let function = arguments.get(1).and_then(|&function| self.function_at(function, site));
        if function.is_none() && arguments.get(1).is_some_and(|function| function.unknown != 0) {
            return Err(Cause::Doubt("a handler that is chosen by a value that is not known"));
        }
        let gate = pin.and_then(|pin| *self.harness.facts.pin_gates.get(pin as usize)?);
        pin.into_iter().for_each(|pin| self.detach(Source::Pin(pin)));
        if let Some(function) = function {
            let handler = Handler::new(
                &site.program.functions[function].name,
                function,
                Source::Pin(pin.unwrap_or(u64::MAX)),
                gate.into_iter().collect(),
            );
            self.attach(Handler {
                arguments: arguments
                    .get(2)
                    .copied()
                    .filter(|_| arguments.len() > 3)
                    .into_iter()
                    .collect(),
                ..handler
            })?;
        }
        gate.into_iter()
            .for_each(|gate| self.switch_bits(gate.address, gate.bits, function.is_some()));
        self.refresh(site);
        Ok(Some(Value::default()))
    }

    /// `None` unless the function's name says that it attaches, stops or resumes a handler.
    pub(super) fn call_about_handlers(
        &mut self,
        name: &str,
        naming: Naming,
        arguments: &[Value],
        site: Site<'_>,
    ) -> Option<Answer<Value>> {
        let function = arguments.iter().find_map(|&argument| self.function_at(argument, site));
        if function.is_none()
            && naming.hints_at_switching.is_none()
            && (self.world.notes.stopped == 0 || naming.is_core)
        {
            return None;
        }
        let owner = owner(name, arguments);
        let source = Source::Library(owner.unwrap_or(u64::MAX));
        let own =
            self.harness.handlers.those(|handler| handler.source == source && owner.is_some());
        let registered = function
            .filter(|&own| naming.registers || self.harness.facts.namings[own].is_about_interrupts);
        if let Some(function) = function.filter(|_| registered.is_none()) {
            let is_task = self.setting.cpu != Cpu::Avr && naming.starts_a_task;
            self.notice(
                if is_task { Notice::Task(function) } else { Notice::Callback(function) },
                site,
            );
        }
        // With a further argument, it may mean only one of its object's handlers.
        let picks_one = own.count_ones() > 1 && arguments.len() > usize::from(!name.contains("::"));
        let switches = naming.switches.filter(|_| own != 0 && !picks_one);
        if switches.is_none() {
            let is_handed = |handler: &Handler| {
                arguments.iter().any(|argument| handler.source == Source::Library(argument.bits))
            };
            let handed = self.harness.handlers.those(is_handed);
            let perhaps = self.perhaps_switched(name, naming, own | handed, owner);
            if self.unsettle(perhaps, name, site).is_none() {
                return Some(Ok(None));
            }
            registered?;
        }
        if !self.may_make() {
            return Some(Ok(None));
        }
        self.acts();
        let notes = &mut self.world.notes;
        match registered {
            Some(function) => {
                // One object may look after several pins, so an earlier handler is taken to stay.
                let callee = &site.program.functions[function];
                let any = |at: usize| {
                    if callee.is_pointer[at] { self.foreign_pointer() } else { Value::any(0x1F) }
                };
                let handler = Handler {
                    arguments: (0..callee.parameters).map(any).collect(),
                    ..Handler::new(&callee.name, function, source, Vec::new())
                };
                if let Err(cause) = self.attach(handler) {
                    return Some(Err(cause));
                }
                self.notice_name(Notice::Registers, name);
            }
            None => {
                notes.stopped =
                    notes.stopped & !own | if switches == Some(false) { own } else { 0 };
                notes.real.unsettled &= !own;
            }
        }
        self.refresh(site);
        Some(Ok(Some(1.into())))
    }

    /// The handlers that a call may switch, although its name does not plainly say so. `own` are those of the objects that it is given.
    fn perhaps_switched(&self, name: &str, naming: Naming, own: u32, owner: Option<u64>) -> u32 {
        let stopped = self.world.notes.stopped;
        let is_a_variable = owner.and_then(|at| self.setting.layout.object_at(at)).is_some();
        let could_be_anyones = match name {
            ".constructor" => false,
            // A method that shares its name with a field is called through this.
            ".operator" => true,
            _ => name.starts_with('.') && !is_a_variable,
        };
        match naming.hints_at_switching {
            Some(false) => own & !stopped,
            _ if own != 0 => own & stopped,
            Some(true) => stopped,
            None if could_be_anyones => stopped,
            None => 0,
        }
    }

    /// They are searched as on, but a run in which one of them fires proves no harm. `None` pauses the thread.
    pub(super) fn unsettle(&mut self, handlers: u32, name: &str, site: Site<'_>) -> Option<()> {
        if self.world.notes.stopped & handlers != 0 {
            self.may_make().then_some(())?;
            self.world.notes.stopped &= !handlers;
            self.refresh(site);
        }
        if handlers != 0 && !self.setting.is_abstract {
            self.world.notes.real.unsettled |= handlers;
            self.world.notes.real.unsettled_by = self.harness.name_number(name);
        }
        Some(())
    }
}

/// What tells one library object from another: its class, or its address.
fn owner(name: &str, arguments: &[Value]) -> Option<u64> {
    match name.rsplit_once("::") {
        Some((class, _)) => Some(FxBuildHasher.hash_one(class)),
        None if name.starts_with("Wire.") => Some(FxBuildHasher.hash_one(name)),
        None => arguments.first().filter(|first| first.unknown == 0).map(|first| first.bits),
    }
}
