//! The text of a glue.

use super::bodies::{Body, FLUSH, GET, PUT, Ways};
use super::declarations::Declarations;
use super::subject::Subject;
use crate::board::Board;

pub const SIGNATURES: [&str; 3] = [
    "bool ringside_put(uint8_t item)",
    "bool ringside_get(uint8_t *item)",
    "void ringside_flush(void)",
];
pub const WAY: &str = "ringside_way";

pub fn function(signature: &str, statements: &[String]) -> String {
    format!(
        "{signature} {{\n{}}}\n",
        statements.iter().map(|line| format!("    {line}\n")).collect::<String>()
    )
}

/// The subject's variables and set-up, and then these functions.
pub fn around(subject: &Subject, functions: impl IntoIterator<Item = String>) -> String {
    let setup = subject.setup.clone().map(|setup| function("void ringside_setup(void)", &[setup]));
    let variables = Some(subject.variables.clone()).filter(|variables| !variables.is_empty());
    variables.into_iter().chain(setup).chain(functions).collect::<Vec<_>>().join("\n")
}

pub fn written(subject: &Subject, bodies: [Option<&Body>; 3]) -> String {
    around(
        subject,
        SIGNATURES
            .iter()
            .zip(bodies)
            .filter_map(|(signature, body)| Some(function(signature, &body?.statements))),
    )
}

/// One compilation holds every candidate, and three bytes choose among them.
pub fn with_every_way(subject: &Subject, ways: &Ways) -> String {
    let of_call = |call: usize| {
        let way = |(number, body): (usize, &Body)| {
            format!("if ({WAY}[{call}] == {number}) {{ {} }}", body.statements.join(" "))
        };
        let statements: Vec<_> = ways.0[call]
            .iter()
            .enumerate()
            .map(way)
            .chain((call != FLUSH).then(|| "return false;".into()))
            .collect();
        function(SIGNATURES[call], &statements)
    };
    format!("volatile uint8_t {WAY}[3];\n{}", around(subject, [PUT, GET, FLUSH].map(of_call)))
}

/// Switches on the USART whose vectors the code defines.
pub fn uart_setup(board: Board, defines: impl Fn(&str) -> bool) -> String {
    let chip = board.avr();
    let is_used = |usart: &crate::board::Usart| {
        [usart.received, usart.empty].iter().any(|vector| defines(&format!("__vector_{vector}")))
    };
    let control = chip.and_then(|chip| {
        let usart = chip.usarts().find(is_used)?;
        chip.registers().find(|register| register.0 == usart.control).map(|register| register.2)
    });
    let control = control.unwrap_or("UCSR0B");
    let unit: String = control.chars().filter(char::is_ascii_digit).collect();
    format!("{control} = _BV(TXEN{unit}) | _BV(RXEN{unit}) | _BV(RXCIE{unit});")
}

/// Starts for the user to finish, the most complete first. The last compiles with any code.
pub fn starters(all: &Declarations, best: Option<&(Ways, Subject)>) -> Vec<String> {
    const MOST_NAMED: usize = 8;
    let methods = all.records.iter().flat_map(|record| &record.methods);
    let names = all
        .functions
        .iter()
        .chain(methods)
        .map(|own| own.name.as_str())
        .filter(|name| !name.starts_with("__") && !["main", "setup", "loop"].contains(name));
    let names: Vec<_> = names.take(MOST_NAMED).map(|name| format!("{name}()")).collect();
    let offer = if names.is_empty() {
        String::new()
    } else {
        format!("// Your code has {}.\n", crate::explain::list(&names))
    };
    let blank = |call: usize| {
        let advice = [
            "// Put the item in. Return false if there is no room.",
            "// Take an item out into *item. Return false if there is none.",
        ][call];
        function(SIGNATURES[call], &[advice.into(), "return false;".into()])
    };
    let filled = best.into_iter().flat_map(|(ways, subject)| {
        let named = |call: usize| ways.0[call].first().filter(|body| body.is_named);
        let of_call = |call: usize| {
            named(call).map_or(blank(call), |body| function(SIGNATURES[call], &body.statements))
        };
        [around(subject, [PUT, GET].map(of_call)), around(subject, [PUT, GET].map(blank))]
    });
    filled.chain([[PUT, GET].map(blank).join("\n")]).map(|text| format!("{offer}{text}")).collect()
}
