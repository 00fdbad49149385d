//! One build of the user's code, with everything in it that the chip or the HAL can start.

use super::chip::Facts;
use super::inventory::Inventory;
use super::known::{Call, call_named, msp_hook};
use crate::board::Board;
use crate::clang::{Build, Compilation};
use crate::ir::Entries;
use crate::job::{Deadline, File};
use crate::program::{Function, Op, Operand, Program};
use crate::report::Refusal;
use crate::source::{defines_function, unconditional_code, words};
use std::rc::Rc;

const HAS_AN_RTOS: &str = "The program starts an RTOS, and tasks are not modelled.";
const ENTRIES: Entries = Entries { is_entry, starts: &["ringside_sketch", "main", "app_main"] };

fn is_entry(symbol: &str) -> bool {
    let is_the_hals = symbol.starts_with("HAL_")
        && ["Callback", "MspInit", "IncTick"].iter().any(|end| symbol.ends_with(end));
    symbol.starts_with("__vector_")
        || is_the_hals
        || symbol.ends_with("_IRQHandler")
        || symbol == "SysTick_Handler"
}

/// The 32-bit Arduino cores name their vectors in two more ways. The CPU's own exceptions are no interrupts.
fn is_an_arduinos_entry(symbol: &str) -> bool {
    const EXCEPTIONS: [&str; 7] =
        ["Fault", "NMI", "PendSV", "SVC", "MemManage", "DebugMon", "Reset"];
    let is_a_vector = symbol.ends_with("_Handler") || symbol.ends_with("_isr");
    is_entry(symbol) || is_a_vector && !EXCEPTIONS.iter().any(|word| symbol.contains(word))
}

/// Its port for the chip seldom compiles here, and that is not what the user needs to hear.
fn starts_an_rtos(compilation: &Compilation<'_>) -> bool {
    let files = compilation.tree.originals.iter();
    let mut mains = files.filter(|file| defines_function(&file.text, "main"));
    mains.any(|file| {
        let code = unconditional_code(&file.text);
        words(&code).any(|word| call_named(word, None) == Call::StartsScheduler)
    })
}

pub fn inventory_of(
    compilation: &mut Compilation<'_>,
    build: Build,
    deadline: Deadline,
) -> Result<Rc<Inventory>, Refusal> {
    let ir = compilation.ir(&File { name: "glue".into(), text: String::new() }, build);
    let ir = ir.map_err(|refusal| match starts_an_rtos(compilation) {
        true => HAS_AN_RTOS.to_owned().into(),
        false => refusal,
    })?;
    let entries = if compilation.board == Board::Arduino32 {
        Entries { is_entry: is_an_arduinos_entry, ..ENTRIES }
    } else {
        ENTRIES
    };
    let mut program = compilation.read(&ir, entries, None)?;
    call_msp_hooks(Rc::make_mut(&mut program))?;
    Ok(Inventory::of(Facts::of(program, compilation, deadline).into()).into())
}

/// Each of the HAL's `Init` functions gets a body: it does what its row says, and then calls the user's hook.
fn call_msp_hooks(program: &mut Program) -> Result<(), String> {
    for number in 0..program.functions.len() {
        let absent = program.functions[number].clone();
        let hook = msp_hook(&absent.name).filter(|_| absent.ops.is_empty());
        let has_that_name =
            |function: &Function| Some(&function.name) == hook.as_ref() && !function.ops.is_empty();
        let Some(hook) = program.functions.iter().position(has_that_name) else { continue };
        let parameters = program.functions[hook].parameters;
        let handle: Vec<_> = (0..parameters as _).collect();
        let call = |callee: usize| {
            let (callee, arguments) = (
                Operand::Constant(program.layout.function_address(callee)?),
                handle.iter().copied().map(Operand::Register).collect(),
            );
            Ok::<_, String>(Op::Call {
                to: Vec::new(),
                callee,
                arguments,
                returned: None,
                pointers: parameters.min(1) as u64,
            })
        };
        let callees = [program.functions.len(), hook];
        let ops =
            vec![call(callees[0])?, call(callees[1])?, Op::Return(vec![Operand::Constant(0)])];
        let addresses = callees
            .into_iter()
            .map(|callee| program.layout.function_address(callee))
            .collect::<Result<_, _>>()?;
        let (locations, live, is_pointer) =
            (vec![None; ops.len()], vec![handle; ops.len()], vec![true; parameters]);
        program.functions[number] = Function {
            ops,
            locations,
            live,
            parameters,
            registers: parameters,
            is_pointer,
            addresses,
            ..absent.clone()
        };
        program.functions.push(absent);
    }
    Ok(())
}
