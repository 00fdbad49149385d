//! The user's functions that nothing in the sources calls. Absent code may call one by its name.

use super::points_to::Place;
use crate::program::{Storage, Unreached};
use crate::whole::chip::{Facts, is_a_handle};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// How the names end of a Cortex-M's exceptions that return, and of what ST's USB code calls.
const INTERRUPTS: [&str; 4] = ["NMI_Handler", "PendSV_Handler", "_FS", "_HS"];
/// The C library prints and reads through these.
const STREAM_HOOKS: [&str; 6] =
    ["_write", "_read", "__io_putchar", "__io_getchar", "fputc", "fgetc"];

/// A function that absent code is likely to call, and the variables that it and its callees name.
pub struct Hook {
    pub name: String,
    pub used: BTreeSet<Place>,
    pub changed: BTreeSet<Place>,
    pub attaches_a_handler: bool,
    /// It runs in an interrupt, and so may harm main too.
    pub interrupts: bool,
}

/// A guess, which only ever makes a verdict more careful.
fn is_a_hook(facts: &Facts, function: &Unreached) -> bool {
    const WORDS: [&str; 3] = ["callback", "event", "hook"];
    let name = &function.name;
    let overrides = |class: &String| {
        function.symbol.contains(&format!("{}{class}{}{name}", class.len(), name.len()))
    };
    name.strip_prefix("on").is_some_and(|rest| rest.starts_with(|c: char| !c.is_lowercase()))
        || WORDS.iter().any(|word| name.to_ascii_lowercase().contains(word))
        || INTERRUPTS.iter().any(|ending| name.ends_with(ending))
        || STREAM_HOOKS.contains(&name.as_str()) && uses_streams(facts)
        || facts.heirs.iter().any(overrides)
        || name == "operator()"
}

fn uses_streams(facts: &Facts) -> bool {
    const CALLS: [&str; 7] =
        ["printf", "vprintf", "fprintf", "puts", "putchar", "getchar", "scanf"];
    facts.program.functions.iter().any(|function| CALLS.contains(&function.name.as_str()))
}

fn described(facts: &Facts, function: &Unreached) -> Hook {
    let program = &facts.program;
    let unreached =
        program.unreached.iter().map(|other| (&other.symbol, &other.mentions, &other.effects));
    let reached =
        program.functions.iter().map(|other| (&other.symbol, &other.mentions, &other.effects));
    let mut others: Vec<_> = unreached.chain(reached).collect();
    let mut unread = vec![(&function.symbol, &function.mentions, &function.effects)];
    let (mut mentioned, mut affected) = (FxHashSet::default(), FxHashSet::default());
    while let Some((_, mentions, effects)) = unread.pop() {
        mentioned.extend(mentions);
        affected.extend(effects);
        unread.extend(others.extract_if(.., |(symbol, ..)| effects.contains(symbol)));
    }
    let variables = |symbols: &FxHashSet<&String>| {
        let objects = program.layout.objects.iter().enumerate();
        let named = objects.filter(|(_, object)| {
            // One of the HAL's handles is made to be used from both sides.
            object.storage == Storage::Variable
                && symbols.contains(&object.symbol)
                && !is_a_handle(facts, object.address)
        });
        named.map(|(number, _)| Place::Global(number)).collect()
    };
    Hook {
        name: function.name.clone(),
        interrupts: INTERRUPTS.iter().any(|ending| function.name.ends_with(ending)),
        used: variables(&mentioned),
        changed: variables(&affected),
        attaches_a_handler: affected.iter().any(|symbol| symbol.contains("ttachInterrupt")),
    }
}

pub fn hooks(facts: &Facts) -> Vec<Hook> {
    let unreached = facts
        .program
        .unreached
        .iter()
        .filter(|function| facts.is_partial && is_a_hook(facts, function));
    unreached.map(|function| described(facts, function)).collect()
}

/// Each with whether it is a likely hook that changes it. Any other function is more likely unused.
pub(super) fn changed_by_unreached_code(facts: &Facts) -> Vec<(Place, bool)> {
    let changed = |function: &Unreached| {
        let is_likely = is_a_hook(facts, function);
        described(facts, function).changed.into_iter().map(move |place| (place, is_likely))
    };
    facts.program.unreached.iter().filter(|_| facts.is_partial).flat_map(changed).collect()
}
