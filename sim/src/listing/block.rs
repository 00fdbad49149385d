use super::Language;
use crate::stepper::{Access, Place, Source};
use std::panic::Location;

const VARIABLES: &str = "variables";

/// A top-level function, or a C file's variables.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub name: &'static str,
    pub lines: Vec<&'static str>,
    language: Language,
    path: &'static str,
    /// Counted from 1, as the compiler does.
    first_line: usize,
}

impl Block {
    /// Relies on formatted source: a function opens and closes in the first column.
    pub(super) fn cut(source: &Source, language: Language) -> Vec<Self> {
        let text = if language == Language::Rust { source.rust } else { source.c };
        let mut blocks = Vec::new();
        let mut lines = (1..).zip(text.lines());
        while let Some((first_line, line)) = lines.next() {
            let opens = match language {
                Language::Rust => line.starts_with("pub fn "),
                Language::C => !line.is_empty(),
            };
            if !opens {
                continue;
            }
            let function =
                line.split_once(['(', '<']).and_then(|(start, _)| start.rsplit(' ').next());
            let end = if function.is_some() { "}" } else { "" };
            let mut block = vec![line];
            block.extend(lines.by_ref().map(|(_, line)| line).take_while(|&line| line != end));
            block.extend(function.map(|_| end));
            let name = function.unwrap_or(VARIABLES);
            blocks.push(Self { name, lines: block, language, path: source.path, first_line });
        }
        blocks
    }

    pub fn is_function(&self) -> bool {
        self.name != VARIABLES
    }

    pub fn is_producers(&self) -> bool {
        self.name == "offer" || self.name.ends_with("enqueue")
    }

    pub(super) fn is_pacing(&self) -> bool {
        matches!(self.name, "offer" | "tick")
    }

    pub(super) fn depth(&self) -> u8 {
        match self.name {
            VARIABLES => 0,
            "offer" | "tick" => 2,
            "enqueue" => 3,
            "dequeue" => 4,
            _ => 1,
        }
    }

    pub(super) fn line_of(&self, location: &Location<'_>) -> Option<usize> {
        let line = (location.line() as usize).checked_sub(self.first_line)?;
        (line < self.lines.len() && location.file().replace('\\', "/").ends_with(self.path))
            .then_some(line)
    }

    /// The lines that load or store the same variable as `access` does.
    pub(super) fn lines_making(&self, access: &Access) -> impl Iterator<Item = usize> {
        (0..self.lines.len()).filter(|&line| {
            let code = self.lines[line].split("//").next().unwrap_or_default();
            match self.language {
                Language::Rust => rust_makes(code, access),
                Language::C => c_makes(code, access),
            }
        })
    }
}

fn rust_makes(code: &str, access: &Access) -> bool {
    let verb = match access.place {
        Place::InterruptsOff => "",
        _ if access.kind.is_store() => "store",
        _ => "load",
    };
    code.contains(&format!("{verb}_{}", access.place.variable()))
}

fn c_makes(code: &str, access: &Access) -> bool {
    if access.place == Place::InterruptsOff {
        return code.contains("cli()") || code.contains("SREG =");
    }
    let variable = access.place.variable();
    let (target, value) = code.split_once(" = ").unwrap_or(("", code));
    let updates = code.ends_with("++;") || code.ends_with("--;");
    let side = if access.kind.is_store() && !updates { target } else { value };
    side.contains(variable)
}
