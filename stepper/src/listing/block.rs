use super::Language;
use crate::BYTE_NAMES;
use crate::{Access, Place, Source};
use std::panic::Location;

const INCLUDES: &str = "includes";
pub(super) const SIZE: &str = "size";
const ITEM: &str = "item";
const OUTCOMES: &str = "outcomes";
const PACING_VARIABLES: &str = "pacing variables";
const VARIABLES: &str = "variables";
pub(super) const TRANSMIT_ISR: &str = "on_data_register_empty";

/// Each kind of C declaration, and a word that only that kind holds.
const DECLARATIONS: [(&str, &str); 6] = [
    (INCLUDES, "#include"),
    (SIZE, "#define SLOTS"),
    (ITEM, " Item;"),
    (OUTCOMES, "} Tick;"),
    (PACING_VARIABLES, "consume_every"),
    (VARIABLES, ""),
];

/// The order of a C file, in which nothing is used before it is declared. Wrappers come last.
const ORDER: [&str; 13] = [
    INCLUDES,
    SIZE,
    ITEM,
    OUTCOMES,
    VARIABLES,
    PACING_VARIABLES,
    "after",
    "saturating_add",
    "enqueue",
    "dequeue",
    "offer",
    "tick",
    "send",
];

/// A top-level function, or a paragraph of C declarations.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub name: &'static str,
    pub lines: Vec<String>,
    language: Language,
    path: &'static str,
    /// Counted from 1, as the compiler does.
    first_line: usize,
}

impl Block {
    /// Relies on formatted source: a function opens and closes in the first column.
    pub(super) fn cut(source: &Source, language: Language) -> Vec<Self> {
        let text = if language == Language::Rust { source.rust } else { source.c }.text();
        let mut blocks = Vec::new();
        let mut rest = (1..).zip(text.lines());
        while let Some((first_line, line)) = rest.next() {
            let is_function = match language {
                Language::Rust if !line.starts_with("pub fn ") => continue,
                Language::C if line.is_empty() => continue,
                Language::Rust => true,
                Language::C => line.ends_with(") {"),
            };
            let end = if is_function { "}" } else { "" };
            let body = rest.by_ref().map(|(_, line)| line).take_while(|&line| line != end);
            let lines = [line].into_iter().chain(body).chain(is_function.then_some(end));
            let lines: Vec<_> = lines.map(str::to_owned).collect();
            let name = if is_function { function_name(line) } else { declaration_name(&lines) };
            blocks.push(Self { name, lines, language, path: source.path, first_line });
        }
        blocks
    }

    /// Whether it is the function of this name, which C may spell `TIM3_IRQHandler` and Rust `tim3_irq_handler`.
    pub(super) fn is_named(&self, name: &str) -> bool {
        let letters = |name: &str| name.replace('_', "").to_ascii_lowercase();
        letters(self.name) == letters(name)
    }

    /// A function, and then all that it calls.
    pub fn reached_from<'a>(blocks: &'a [Self], entry: &str) -> Vec<&'a Self> {
        let mut reached: Vec<_> = blocks.iter().filter(|block| block.is_named(entry)).collect();
        for next in 0..blocks.len() {
            let Some(&caller) = reached.get(next) else { break };
            let calls = |block: &&Self| {
                caller.lines[1..].iter().any(|line| line.contains(&format!("{}(", block.name)))
            };
            let callees: Vec<_> =
                blocks.iter().filter(calls).filter(|block| !reached.contains(block)).collect();
            reached.extend(callees);
        }
        reached
    }

    /// Whether one side runs it. The rest, small helpers included, is what the two sides share.
    pub fn is_operation(&self) -> bool {
        self.rank() >= rank_of("enqueue")
    }

    pub fn is_producers(&self) -> bool {
        matches!(self.name, "offer" | "set_colour" | "send")
            || self.is_named("usart_rx_vect")
            || self.name.ends_with("enqueue")
    }

    /// The declarations of what the two sides share.
    pub fn is_variables(&self) -> bool {
        matches!(self.name, VARIABLES | PACING_VARIABLES)
    }

    pub(super) fn is_pacing(&self) -> bool {
        matches!(self.name, "offer" | "tick" | "saturating_add" | OUTCOMES | PACING_VARIABLES)
    }

    pub fn is_helper(&self) -> bool {
        matches!(self.name, "after" | "saturating_add")
    }

    pub(super) fn rank(&self) -> usize {
        rank_of(self.name)
    }

    pub(super) fn line_of(&self, location: &Location<'_>) -> Option<usize> {
        let line = (location.line() as usize).checked_sub(self.first_line)?;
        (line < self.lines.len() && location.file().replace('\\', "/").ends_with(self.path))
            .then_some(line)
    }

    /// The lines that load or store the same byte as `access` does.
    pub(super) fn lines_making(&self, access: &Access) -> impl Iterator<Item = usize> {
        (1..self.lines.len()).filter(|&line| {
            let code = self.lines[line].split("//").next().unwrap_or_default().trim_end();
            match self.language {
                Language::Rust => rust_makes(code, access),
                Language::C => c_makes(code, access),
            }
        })
    }
}

pub(super) fn rank_of(name: &str) -> usize {
    ORDER.iter().position(|&known| known == name).unwrap_or(ORDER.len())
}

fn function_name(signature: &'static str) -> &'static str {
    match signature {
        "ISR(USART_UDRE_vect) {" => TRANSMIT_ISR,
        _ if signature.starts_with("ISR(") => signature[4..].split([')', ',']).next().unwrap_or(""),
        _ => signature
            .split(['(', '<'])
            .next()
            .and_then(|start| start.rsplit(' ').next())
            .unwrap_or(""),
    }
}

fn declaration_name(lines: &[String]) -> &'static str {
    let holds = |word: &str| lines.iter().any(|line| line.contains(word));
    DECLARATIONS.iter().find(|(_, word)| holds(word)).map_or(VARIABLES, |found| found.0)
}

fn rust_makes(code: &str, access: &Access) -> bool {
    let verb = match access.place {
        Place::INTERRUPTS_OFF | Place::SLEEP => "",
        Place::UDRIE => "store",
        _ if access.kind.is_store() => "store",
        _ => "load",
    };
    let names =
        |variable: &str| code.contains(&format!("{verb}_{}", variable.to_ascii_lowercase()));
    names(access.place.variable()) || access.place.is_slot() && names("colour")
}

fn c_makes(code: &str, access: &Access) -> bool {
    let (target, value) = match code.contains("__atomic_store_n") {
        true => (code, ""),
        false => code.split_once(" = ").unwrap_or(("", code)),
    };
    let updates = code.ends_with("++;") || code.ends_with("--;") || code.contains(" ^= ");
    let side = if access.kind.is_store() && !updates { target } else { value };
    match access.place {
        Place::INTERRUPTS_OFF => ["cli()", "sei()", "SREG =", "nterrupts()", "_irq()"]
            .iter()
            .any(|way| code.contains(way)),
        Place::SLEEP => code.contains("sleep_cpu()"),
        Place::UDRIE => code.contains("UDRIE0"),
        Place::Slot { byte: Place::WHOLE_ITEM, .. } => side.contains("slots["),
        Place::Slot { byte, .. } => {
            let field = BYTE_NAMES[usize::from(byte)];
            side.contains(&format!("].{field}")) || side.contains(&format!("colour.{field}"))
        }
        place => side.contains(place.variable()),
    }
}
