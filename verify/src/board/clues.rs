//! The names and headers in a program that may show its chip.

use crate::job::File;
use crate::source::{
    base_name, code_and_directives, defines_function, included_headers, is_in_a_word, occurrences,
    unconditional_code, words,
};
use std::collections::BTreeSet;

/// What stands outside any `#if`, since code for several boards shows none of them.
pub struct Clues {
    pub words: BTreeSet<String>,
    /// Those that are included, and the names of the files themselves, in lower case.
    headers: Vec<String>,
    texts: Vec<String>,
    all_branches: Vec<String>,
}

impl Clues {
    pub fn of(files: &[&File]) -> Self {
        let texts: Vec<_> = files.iter().map(|file| unconditional_code(&file.text)).collect();
        // A name that the code defines for some boards shows none of them.
        let all_branches: Vec<_> =
            files.iter().map(|file| code_and_directives(&file.text)).collect();
        let declared: BTreeSet<_> =
            all_branches.iter().flat_map(|text| own_constants(text)).collect();
        let used: BTreeSet<_> = texts.iter().flat_map(|text| words(text)).collect();
        let names: Vec<_> = files.iter().map(|file| base_name(&file.name)).collect();
        // A header of the user's own says nothing by its name, but for those of ST's.
        let included = texts.iter().flat_map(|text| included_headers(text));
        let foreign = included.filter(|header| !names.contains(&base_name(header)));
        let generated = names
            .iter()
            .copied()
            .filter(|name| name.starts_with("stm32") || name.starts_with("stm8"));
        Self {
            words: used.difference(&declared).map(|&word| word.to_owned()).collect(),
            headers: foreign.chain(generated).map(str::to_ascii_lowercase).collect(),
            texts,
            all_branches,
        }
    }

    /// Whether the code defines the function and never calls it, as it does where a core calls it.
    pub fn is_only_defined(&self, function: &str) -> bool {
        let mentions = self.texts.iter().flat_map(|text| occurrences(text, function));
        mentions.count() == 1 && self.texts.iter().any(|text| defines_function(text, function))
    }

    /// Whether any branch of an `#if` includes it.
    pub fn may_include(&self, header: &str) -> bool {
        self.all_branches
            .iter()
            .any(|text| included_headers(text).any(|included| included == header))
    }

    /// Whether the code takes a value from a name before anything could have declared it.
    pub fn takes_for_granted(&self, name: &str) -> bool {
        let is_a_use = |before: &str| {
            let line = before.rsplit('\n').next().unwrap_or_default().trim();
            line.ends_with(['(', '=']) || line.starts_with("#define") && words(line).count() == 2
        };
        let mut first_mentions = self
            .all_branches
            .iter()
            .filter_map(|text| Some(&text[..occurrences(text, name).next()?]));
        self.words.contains(name) && first_mentions.all(is_a_use)
    }

    /// The first header whose name starts in one of these ways.
    pub fn header(&self, starts: &str) -> Option<&str> {
        let has_a_start =
            |header: &&String| starts.split_whitespace().any(|start| header.starts_with(start));
        self.headers.iter().find(has_a_start).map(String::as_str)
    }

    /// The first word that is one of these. A `*` stands for any start, or for any end.
    pub fn word(&self, patterns: &str) -> Option<&str> {
        let found = patterns.split_whitespace().find_map(|pattern| match pattern.split_once('*') {
            Some((start, end)) => {
                self.words.iter().find(|word| word.starts_with(start) && word.ends_with(end))
            }
            None => self.words.get(pattern),
        });
        found.map(String::as_str)
    }
}

/// The names that the code gives values of its own. A chip may happen to have one of them too.
fn own_constants(code: &str) -> impl Iterator<Item = &str> {
    code.lines().filter_map(|line| {
        let declaration = line.split_once('=').map(|parts| parts.0).filter(|start| {
            start.chars().all(|c| is_in_a_word(c) || c.is_whitespace())
                && words(start).filter(|word| !["else", "do"].contains(word)).count() > 1
        });
        declaration.map_or_else(
            || words(line.trim_start().strip_prefix("#define")?).next(),
            |start| words(start).last(),
        )
    })
}
