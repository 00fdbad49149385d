//! Gives an address to everything that the entry points can reach, and reads it.

use super::module::{Module, Symbol, symbol_name};
use super::tokens::{Cursor, split};
use super::types::Type;
use super::{Read, body, runtime};
use crate::board::Cpu;
use crate::program::{
    Builtin, Function, Layout, Object, Op, Operand, Program, Shape, Storage, Straddle, Unreached,
    demangled,
};
use rustc_hash::FxHashSet;

const CONSTRUCTORS: &str = "llvm.global_ctors";

/// Where a program can be entered from outside.
#[derive(Clone, Copy)]
pub struct Entries {
    pub is_entry: fn(&str) -> bool,
    /// The first of these that is there runs after the constructors.
    pub starts: &'static [&'static str],
}

pub fn read(text: &str, cpu: Cpu, entries: Entries, straddle: Option<Straddle>) -> Read<Program> {
    let runtime = runtime::text();
    let mut module = Module::new(text.lines().chain(runtime.lines()), cpu);
    let aliases = aliases(&module);
    let names = reachable(&module, entries);

    let mut layout = Layout::new(cpu, straddle);
    let (mut functions, mut variables) = (Vec::new(), Vec::new());
    for name in names.iter().filter(|name| aliases.iter().all(|alias| alias.0 != **name)) {
        let address = match &module.symbols[name] {
            Symbol::Function { .. } => {
                functions.push(name);
                layout.function_address(functions.len() - 1)?
            }
            Symbol::Variable(tokens) => {
                let (object, of, initialiser) = declared(&module, name, tokens)?;
                let align = Cursor::new(tokens).find("align").and_then(|align| align.parse().ok());
                let address =
                    layout.place(object, align.unwrap_or(of.align), of.largest_array().0)?;
                variables.extend(initialiser.map(|cursor| (address, of, cursor)));
                address
            }
        };
        module.addresses.insert(name.clone(), address);
    }
    for (name, target) in &aliases {
        module
            .addresses
            .extend(module.addresses.get(target).map(|&address| (name.clone(), address)));
    }

    let mut image = vec![0; layout.cells()];
    for (address, of, mut cursor) in variables {
        let mut bytes = vec![0; of.size as usize];
        module.write_constant(&mut cursor, &of, &mut bytes)?;
        layout.initialise(address, &bytes, &mut image);
    }
    let mut functions =
        functions.into_iter().map(|name| function(&module, name)).collect::<Read<Vec<_>>>()?;
    // A second name for a handler is a handler too.
    for (name, target) in aliases.iter().filter(|alias| (entries.is_entry)(&alias.0)) {
        functions.extend(
            module
                .addresses
                .get(target)
                .map(|&address| Function { symbol: name.clone(), ..calling([address]) }),
        );
    }
    let start = entries
        .starts
        .iter()
        .find(|name| module.has_body(name))
        .map(|&name| module.addresses[name]);
    functions.push(calling(constructors(&module).into_iter().chain(start)));
    let (enumerators, unreached) = (module.enumerators(), unreached(&module, &names));
    Ok(Program {
        cpu,
        start: functions.len() - 1,
        functions,
        layout,
        image,
        enumerators,
        unreached,
    })
}

/// A function that only calls these, in turn.
fn calling(addresses: impl IntoIterator<Item = u64>) -> Function {
    let calls =
        addresses.into_iter().map(|address| Op::call(Operand::Constant(address), Vec::new()));
    let ops: Vec<_> = calls.chain([Op::Return(Vec::new())]).collect();
    Function {
        locations: vec![None; ops.len()],
        live: vec![Vec::new(); ops.len() + 1],
        ops,
        ..Function::default()
    }
}

fn unreached(module: &Module<'_>, reached: &[String]) -> Vec<Unreached> {
    let defined = module.symbols.iter().filter(|entry| !reached.contains(entry.0)).filter_map(
        |(symbol, own)| {
            let Symbol::Function { header, .. } = own else { return None };
            let (name, is_users) =
                module.function_name(Cursor::new(&split(header)).find("!dbg")?)?;
            (is_users && module.has_body(symbol)).then(|| Unreached {
                name,
                symbol: symbol.clone(),
                mentions: module.data_mentions(symbol),
                effects: module.effects(symbol),
            })
        },
    );
    let types_of = |class: &str| {
        let stem = class.split('<').next().unwrap_or_default();
        module
            .types
            .keys()
            .filter(|name| name.split(['.', ':', '"', '<']).any(|part| part == stem))
            .map(|&name| name.to_owned())
            .collect()
    };
    let declared = module.methods_without_bodies().into_iter().map(|(name, class)| Unreached {
        name,
        mentions: types_of(&class),
        ..Unreached::default()
    });
    defined.chain(declared).collect()
}

/// Each second name for a function, with its first.
fn aliases(module: &Module<'_>) -> Vec<(String, String)> {
    let alias = |(name, symbol): (&String, &Symbol<'_>)| match symbol {
        Symbol::Variable(tokens) if tokens.contains(&"alias") => {
            Some((name.clone(), module.mentions(name).pop()?))
        }
        _ => None,
    };
    module.symbols.iter().filter_map(alias).collect()
}

fn reachable(module: &Module<'_>, entries: Entries) -> Vec<String> {
    let is_entry =
        |name: &&String| (entries.is_entry)(name) || entries.starts.contains(&name.as_str());
    let mut unread: Vec<_> = module.symbols.keys().filter(is_entry).cloned().collect();
    unread.sort();
    unread.extend(runtime::names());
    unread.extend(module.mentions(CONSTRUCTORS));
    let (mut names, mut known) = (Vec::new(), FxHashSet::default());
    while let Some(name) = unread.pop() {
        if !name.starts_with("llvm.")
            && module.symbols.contains_key(&name)
            && known.insert(name.clone())
        {
            unread.extend(module.mentions(&name));
            names.push(name);
        }
    }
    names
}

fn declared<'t, 'a>(
    module: &Module<'a>,
    name: &str,
    tokens: &'t [&'a str],
) -> Read<(Object, Type, Option<Cursor<'t, 'a>>)> {
    let mut cursor = Cursor::new(tokens);
    let is_defined = !["external", "extern_weak"].contains(&cursor.peek());
    while !["global", "constant"].contains(&cursor.peek()) {
        cursor.skip()?;
    }
    let storage = match cursor.next()? {
        _ if !is_defined => Storage::Elsewhere,
        "constant" => Storage::Constant,
        _ => Storage::Variable,
    };
    let blank =
        Object { symbol: name.into(), storage, ..Object::blank(demangled(name), Shape::Number, 0) };
    let object =
        cursor.find("!dbg").and_then(|id| module.variable(id, blank.clone())).unwrap_or(blank);
    let of = module.read_type(&mut cursor).map_err(|cause| format!("{}: {cause}", object.name))?;
    // An array that is declared with no length may have any.
    let size = if of.size == 0 && !is_defined { 256 } else { of.size };
    Ok((Object { size, ..object }, of, is_defined.then_some(cursor)))
}

/// In the order of their priorities.
fn constructors(module: &Module<'_>) -> Vec<u64> {
    let Some(Symbol::Variable(tokens)) = module.symbols.get(CONSTRUCTORS) else {
        return Vec::new();
    };
    let (mut priority, mut found) = (0u32, Vec::new());
    for pair in tokens.windows(2) {
        priority = pair[1].parse().ok().filter(|_| pair[0] == "i32").unwrap_or(priority);
        found.extend(
            symbol_name(pair[1])
                .and_then(|name| module.addresses.get(&name))
                .map(|&address| (priority, address)),
        );
    }
    found.sort_by_key(|entry| entry.0);
    found.into_iter().map(|entry| entry.1).collect()
}

fn function(module: &Module<'_>, symbol: &str) -> Read<Function> {
    let Some(Symbol::Function { header, body }) = module.symbols.get(symbol) else {
        return Err("no such function".into());
    };
    let header = split(header);
    let name = Cursor::new(&header).find("!dbg").and_then(|id| module.function_name(id));
    let (name, is_users) = name.filter(|_| !body.is_empty()).unwrap_or((demangled(symbol), false));
    let mut function = Function {
        symbol: symbol.into(),
        name,
        is_users,
        builtin: Builtin::of_function(symbol).filter(|_| body.is_empty()),
        mentions: if is_users { module.data_mentions(symbol) } else { Vec::new() },
        effects: module.effects(symbol),
        ..Function::default()
    };
    if !body.is_empty() {
        body::read(module, &header, body, &mut function)
            .map_err(|cause| format!("{}: {cause}", function.name))?;
    }
    Ok(function)
}
