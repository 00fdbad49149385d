//! Entering and leaving functions, and the registers that a paused thread keeps.

use super::interpreter::{Flow, Interpreter, MOST_TURNS};
use super::thread::{Frame, live_registers};
use super::{Absent, Cause, Ended, Host, Locals, Site, Thread, Use, Value};
use crate::program::{Function, Op, Operand, Program, Register};
use ringside_scheduler::Fault;

const MOST_CALL_DEPTH: usize = 64;

impl Interpreter {
    pub(super) fn call(
        &mut self,
        op: &Op,
        program: &Program,
        thread: &mut Thread,
        host: &mut impl Host,
    ) -> Result<Flow, Cause> {
        let Op::Call { to, callee, arguments, returned, pointers } = op else {
            return Ok(Flow::Next);
        };
        let callee = self.get(*callee);
        let number = program.layout.function_at(callee.bits);
        let function = match program.functions.get(number) {
            _ if callee.unknown != 0 => {
                return Err(Cause::Doubt("a call through a pointer whose value is not known"));
            }
            Some(function) => function,
            None => {
                return Err(Fault::Stray(
                    "It calls through a pointer that points at no function.".into(),
                )
                .into());
            }
        };
        if let Some(builtin) = function.builtin {
            return self.builtin(
                to.first().copied(),
                builtin,
                arguments,
                thread.site(program),
                host,
            );
        }
        self.gather(arguments.iter().copied());
        if function.ops.is_empty() {
            let frame = thread.frames[thread.frames.len() - 1];
            let live =
                &program.functions[usize::from(frame.function)].live[usize::from(frame.at) + 1];
            let start = program.layout.stack(thread.depth.into()).start;
            let locals = Locals { start, cells: &mut thread.stack, starts: &thread.locals };
            let result = returned.filter(|_| to.iter().any(|register| live.contains(register)));
            let call = Absent {
                function,
                number,
                arguments: &self.passed,
                pointers: *pointers,
                result,
                locals,
            };
            let value = host.absent(call, Site { program, frames: &thread.frames })?;
            return Ok(Flow::after(
                value.map(|value| to.iter().for_each(|&register| self.set(register, value))),
            ));
        }
        // What follows the `...` is not passed on, so it counts as put out.
        for &extra in self.passed.iter().skip(function.parameters).filter(|extra| extra.has_tags())
        {
            host.uses(extra, Use::Output, thread.site(program))?;
        }
        host.calls(number);
        if thread.frames.len() >= MOST_CALL_DEPTH {
            let name = &function.name;
            return Err(Cause::Refused(format!(
                "Calls to {name}() nest deeper than the limit of {MOST_CALL_DEPTH}."
            )));
        }
        // A recursion with no loop in it can run long too.
        self.turns += 1;
        if self.turns > 1_000 * MOST_TURNS {
            return Ok(Flow::Ended(Ended::Looping));
        }
        to.iter().for_each(|&register| self.set(register, Value::default()));
        let depth = thread.frames.len();
        thread.frames[depth - 1].at += 1;
        self.base += program.functions[usize::from(thread.frames[depth - 1].function)].registers;
        self.make_room(function);
        for parameter in 0..function.parameters {
            self.set(
                parameter as Register,
                self.passed.get(parameter).copied().unwrap_or_default(),
            );
        }
        thread.frames.push(Frame {
            function: number as u16,
            at: 0,
            stack: thread.stack.len() as u16,
        });
        Ok(Flow::Jumped)
    }

    pub(super) fn leave(
        &mut self,
        values: &[Operand],
        program: &Program,
        thread: &mut Thread,
        host: &mut impl Host,
    ) -> Flow {
        self.gather(values.iter().copied());
        let left = thread.frames[thread.frames.len() - 1];
        host.returns(
            &program.functions[usize::from(left.function)],
            self.passed.first().copied(),
            thread.site(program),
        );
        thread.frames.pop();
        thread.drop_locals_from(left.stack.into());
        let Some(frame) = thread.frames.last() else { return Flow::Ended(Ended::Returned) };
        let caller = &program.functions[usize::from(frame.function)];
        self.base -= caller.registers;
        if let Op::Call { to, .. } = &caller.ops[usize::from(frame.at) - 1] {
            (0..to.len().min(self.passed.len())).for_each(|at| self.set(to[at], self.passed[at]));
        }
        Flow::Jumped
    }

    pub(super) fn make_room(&mut self, function: &Function) {
        let needed = self.base + function.registers;
        if self.registers.len() < needed {
            self.registers.resize(needed, Value::default());
        }
    }

    pub(super) fn restore(&mut self, program: &Program, thread: &Thread) {
        let function = |frame: &Frame| &program.functions[usize::from(frame.function)];
        let (innermost, callers) =
            thread.frames.split_last().expect("a thread that has returned is not run");
        self.base = callers.iter().map(|frame| function(frame).registers).sum();
        self.make_room(function(innermost));
        live_registers(program, &thread.frames)
            .zip(&thread.live)
            .for_each(|(at, &value)| self.registers[at] = value);
    }
}
