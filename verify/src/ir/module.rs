//! Sorts a module's lines by what they define. Each is read only when something needs it.

use super::tokens::{split, text_of};
use super::types::Type;
use crate::board::Cpu;
use rustc_hash::FxHashMap;
use std::cell::RefCell;

pub struct Module<'a> {
    pub cpu: Cpu,
    pub types: FxHashMap<&'a str, &'a str>,
    pub read_types: RefCell<FxHashMap<&'a str, Type>>,
    pub symbols: FxHashMap<String, Symbol<'a>>,
    pub metadata: FxHashMap<&'a str, &'a str>,
    /// Filled in once everything has been given a place.
    pub addresses: FxHashMap<String, u64>,
}

pub enum Symbol<'a> {
    /// The tokens after its `=`.
    Variable(Vec<&'a str>),
    /// The body is empty where it is only declared.
    Function { header: &'a str, body: Vec<&'a str> },
}

/// `@name` or `@"name"`, without the marks.
pub fn symbol_name(token: &str) -> Option<String> {
    let name = token.strip_prefix('@')?;
    Some(if name.starts_with('"') {
        text_of(name).trim_start_matches('\u{1}').to_owned()
    } else {
        name.to_owned()
    })
}

impl<'a> Module<'a> {
    pub fn new(mut lines: impl Iterator<Item = &'a str>, cpu: Cpu) -> Self {
        let (mut types, mut symbols, mut metadata) =
            (FxHashMap::default(), FxHashMap::default(), FxHashMap::default());
        while let Some(line) = lines.next() {
            if line.starts_with("define ") || line.starts_with("declare ") {
                let is_defined = line.starts_with("define ");
                let body = if is_defined {
                    lines.by_ref().take_while(|&line| line != "}").collect()
                } else {
                    Vec::new()
                };
                let name = split(line).into_iter().find_map(symbol_name).unwrap_or_default();
                symbols.insert(name, Symbol::Function { header: line, body });
            } else if let Some((name, rest)) = line.split_once(" = ") {
                if let Some(name) = symbol_name(name) {
                    symbols.insert(name, Symbol::Variable(split(rest)));
                } else if let Some(definition) = rest.strip_prefix("type ") {
                    types.insert(name, definition);
                } else if name.starts_with('!') {
                    metadata.insert(name, rest);
                }
            }
        }
        Self {
            cpu,
            types,
            read_types: RefCell::default(),
            symbols,
            metadata,
            addresses: FxHashMap::default(),
        }
    }

    pub fn has_body(&self, name: &str) -> bool {
        matches!(self.symbols.get(name), Some(Symbol::Function { body, .. }) if !body.is_empty())
    }

    /// The variables and the struct types that a function's body names.
    pub fn data_mentions(&self, name: &str) -> Vec<String> {
        let Some(Symbol::Function { body, .. }) = self.symbols.get(name) else { return Vec::new() };
        let lines = body.iter().filter(|line| line.contains("getelementptr") && line.contains("%"));
        let types = lines
            .flat_map(|line| split(line))
            .filter(|token| self.types.contains_key(token))
            .map(str::to_owned);
        let mut names = self.mentions(name);
        names.retain(|name| matches!(self.symbols.get(name), Some(Symbol::Variable(_))));
        names.extend(types);
        names.sort();
        names.dedup();
        names
    }

    /// The functions that a function's body names, and the variables that it does more than load.
    pub fn effects(&self, name: &str) -> Vec<String> {
        let Some(Symbol::Function { body, .. }) = self.symbols.get(name) else { return Vec::new() };
        let lines = body.iter().filter(|line| {
            line.contains('@') && !line.trim_start().starts_with('#') && !line.contains(" = load ")
        });
        lines.flat_map(|line| split(line)).filter_map(symbol_name).collect()
    }

    /// The names that a symbol's definition mentions.
    pub fn mentions(&self, name: &str) -> Vec<String> {
        match self.symbols.get(name) {
            Some(Symbol::Variable(tokens)) => {
                tokens.iter().copied().filter_map(symbol_name).collect()
            }
            Some(Symbol::Function { body, .. }) => {
                let lines = body
                    .iter()
                    .filter(|line| line.contains('@') && !line.trim_start().starts_with('#'));
                lines.flat_map(|line| split(line)).filter_map(symbol_name).collect()
            }
            None => Vec::new(),
        }
    }
}
