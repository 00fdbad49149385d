//! `ringside`: the checker, the timing model and the trace reader from a terminal.
#![forbid(unsafe_code)]

mod check;
mod compare;
mod simulate;
mod size;
mod verify;

use clap::{Parser, Subcommand};
use std::io::{ErrorKind, Write};
use std::process::ExitCode;

/// A lock-free ring buffer between main() and an interrupt: check it, time it, compare a board with it.
#[derive(Parser)]
#[command(name = "ringside", version)]
struct Arguments {
    /// Print one JSON object instead of text
    #[arg(long, global = true)]
    json: bool,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Try every schedule of a lesson's ring. Exits with 0 if it is safe, else 1
    Check(check::Arguments),
    /// Try every schedule of your own C or C++ ring. Exits with 0 if it is safe, 2 if it is refused, else 1
    Verify(verify::Arguments),
    /// Run the adaptive consumer against a producer
    Simulate(Box<simulate::Arguments>),
    /// Say how big a UART's receive ring must be. Exits with 1 if no size is enough
    Size(size::Arguments),
    /// Compare a serial log with the model. Exits with 0 if it matches, 1 if it diverges, 2 if it is unreadable
    Compare(compare::Arguments),
}

/// A command's result, in both forms.
struct Answer {
    text: Vec<String>,
    json: serde_json::Value,
    exit_code: u8,
}

/// As for clap's own errors.
const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    run(Arguments::parse()).unwrap_or_else(|error| {
        eprintln!("ringside: {error:#}");
        BAD_INPUT.into()
    })
}

/// JSON lets DEL and the C1 controls stand as they are, and a terminal may obey those.
fn without_controls(json: &str) -> String {
    json.chars()
        .map(|c| if c.is_control() { format!("\\u{:04x}", u32::from(c)) } else { c.into() })
        .collect()
}

fn run(arguments: Arguments) -> anyhow::Result<ExitCode> {
    let answer = match arguments.command {
        Command::Check(check) => check.run()?,
        Command::Verify(verify) => verify.run()?,
        Command::Simulate(simulate) => simulate.run()?,
        Command::Size(size) => size.run()?,
        Command::Compare(compare) => compare.run(),
    };
    let output = if arguments.json {
        without_controls(&answer.json.to_string())
    } else {
        answer.text.join("\n")
    };
    match writeln!(std::io::stdout(), "{output}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(answer.exit_code.into()),
    }
}
