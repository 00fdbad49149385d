//! Lets a function be called before it is defined, as the Arduino IDE does for a sketch.

use super::scan::{Item, bare_code, code_and_directives, directive, items, occurrences};

/// What the headers that are missing would have declared: the standard types, and whatever macros
/// and plain functions the glue defines in their place.
pub fn expected_of(glue: &str) -> String {
    const PLAIN: [&str; 10] =
        ["void", "bool", "char", "short", "int", "long", "unsigned", "const", "static", "inline"];
    let is_plain = |part: &str| {
        let words: Vec<_> = part.split([' ', '*']).filter(|word| !word.is_empty()).collect();
        let is_type = |word: &&str| {
            PLAIN.contains(word)
                || word.ends_with("_t") && (word.contains("int") || *word == "size_t")
        };
        words.iter().take(words.len().saturating_sub(1).max(1)).all(is_type)
    };
    let functions = items(&bare_code(glue)).into_iter().filter_map(|item| item.header);
    let functions = functions.filter(|header| {
        !header.contains("ringside_") && header.split(['(', ',', ')']).all(is_plain)
    });
    let macros = glue
        .lines()
        .filter(|line| line.starts_with("#define") && !line.ends_with('\\'))
        .map(str::to_owned);
    let types = ["#include <stdint.h>", "#include <stdbool.h>"].map(str::to_owned);
    types
        .into_iter()
        .chain(macros)
        .chain(functions.map(|header| header + ";"))
        .collect::<Vec<_>>()
        .join("\n")
}

/// The directives that must be repeated to get to where `text` ends, one list for each open `#if`.
fn open_conditions(text: &str) -> Vec<Vec<&str>> {
    let mut open = Vec::<Vec<&str>>::new();
    for line in text.lines() {
        match directive(line).map(|own| own.0) {
            Some("if" | "ifdef" | "ifndef") => open.push(vec![line]),
            Some("elif" | "else") => open.last_mut().into_iter().for_each(|lines| lines.push(line)),
            Some("endif") => drop(open.pop()),
            _ => {}
        }
    }
    open
}

/// A sketch's tabs, in order, each with its lines still numbered. A prototype goes just before
/// whatever first needs it, so that the types in it are known, and under its function's own `#if`.
pub fn with_prototypes(tabs: &[&str]) -> Vec<String> {
    let bare: Vec<_> = tabs.iter().map(|tab| bare_code(tab)).collect();
    let directives: Vec<_> = tabs.iter().map(|tab| code_and_directives(tab)).collect();
    let all: Vec<(usize, Item)> = bare
        .iter()
        .enumerate()
        .flat_map(|(tab, code)| items(code).into_iter().map(move |item| (tab, item)))
        .collect();
    let mut added = vec![String::new(); all.len()];
    for (at, (tab, function)) in all.iter().enumerate() {
        let (Some(name), Some(header)) = (function.function_name(), &function.header) else {
            continue;
        };
        let conditions = open_conditions(&directives[*tab][..function.span.start]);
        let opening: String = conditions.iter().flatten().map(|line| format!("{line}\n")).collect();
        let prototype = format!(
            "{opening}{};\n{}",
            without_defaults(header),
            "#endif\n".repeat(conditions.len())
        );
        for (earlier, (tab, item)) in all[..at].iter().enumerate() {
            let code = &bare[*tab][item.span.clone()];
            let is_own_prototype = !code.contains(['{', '='])
                && code.split('(').next().is_some_and(|start| start.trim_end().ends_with(name));
            let is_certain = || open_conditions(&directives[*tab][..item.span.start]).is_empty();
            // A macro may make the call, and its body is not in the bare code.
            let may_call =
                occurrences(code, name).nth((item.function_name() == Some(name)).into()).is_some()
                    || item.header.is_some()
                        && item.function_name() != Some(name)
                        && is_in_a_macro(&directives, name);
            if may_call && !is_own_prototype {
                added[earlier] += &prototype;
                if is_certain() {
                    break;
                }
            }
        }
    }
    let mut texts: Vec<_> = tabs.iter().map(|&tab| tab.to_owned()).collect();
    for ((tab, item), prototypes) in all.iter().zip(added).rev().filter(|entry| !entry.1.is_empty())
    {
        let before = &tabs[*tab][..item.span.start];
        let (line, indent) =
            (before.matches('\n').count() + 1, before.rsplit('\n').next().map_or(0, str::len));
        texts[*tab].insert_str(
            item.span.start,
            &format!("\n{prototypes}#line {line}\n{}", " ".repeat(indent)),
        );
    }
    texts
}

fn is_in_a_macro(tabs: &[String], name: &str) -> bool {
    let macros = tabs
        .iter()
        .flat_map(|tab| tab.lines())
        .filter_map(directive)
        .filter(|own| own.0 == "define");
    macros.into_iter().any(|own| occurrences(own.1, name).next().is_some())
}

/// A default may be given only once, and the definition has it.
fn without_defaults(header: &str) -> String {
    let (mut kept, mut depth, mut is_skipping) = (String::new(), 0, false);
    for c in header.chars() {
        depth -= i32::from(c == ')');
        is_skipping =
            (is_skipping || c == '=') && !(c == ',' && depth == 1 || c == ')' && depth == 0);
        depth += i32::from(c == '(');
        kept.extend((!is_skipping).then_some(c));
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_prototype_goes_before_its_first_use_under_its_own_condition() {
        let tabs = [
            "int n;\nvoid loop() { later(1); }\n",
            "#ifdef A\n#else\nvoid later(int x = f(1, 2)) {}\n#endif\n",
        ];
        let expected = "int n;\n\n#ifdef A\n#else\nvoid later(int x );\n#endif\n#line 2\nvoid loop() { later(1); }\n";
        assert_eq!(with_prototypes(&tabs), [expected, tabs[1]]);
    }
}
