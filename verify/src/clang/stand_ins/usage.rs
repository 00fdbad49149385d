//! Tells what a name is from the code around it.

use crate::source::{call_arguments, is_in_a_word, occurrences};
use std::collections::BTreeSet;

const TYPE_WORDS: [&str; 10] =
    ["void", "int", "bool", "char", "long", "static", "volatile", "unsigned", "float", "const"];

/// How the code uses a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Constant,
    /// A constant that a string starts from, such as a password.
    Text,
    Variable,
    Array,
    /// It is followed by a dot.
    Object,
    /// It is followed by an arrow.
    Pointer,
    Function,
    Type,
    Template {
        /// How many of its arguments are types. They come first.
        types: u8,
    },
    /// A macro that stands for an attribute, or for nothing.
    Blank,
    /// A macro that is called outside any function, and so declares something.
    Declarer,
    /// The same, with a body after it. That makes a function for the library to call.
    Definer,
}

/// Which of those two a macro is.
pub fn macro_outside_functions(name: &str, codes: &[String]) -> Kind {
    let has_a_body = |(_, after): (&str, &str)| {
        call_arguments(after, 0).is_some_and(|(_, end)| after[end..].trim_start().starts_with('{'))
    };
    if surroundings(name, codes).any(has_a_body) { Kind::Definer } else { Kind::Declarer }
}

pub fn is_shouted(name: &str) -> bool {
    !name.contains(char::is_lowercase)
}

pub fn is_a_member(before: &str) -> bool {
    before.ends_with('.') || before.ends_with("->") || before.ends_with("template")
}

/// The code before and after each occurrence of a name, without the space beside it.
pub fn surroundings<'a>(
    name: &'a str,
    codes: &'a [String],
) -> impl Iterator<Item = (&'a str, &'a str)> {
    codes.iter().flat_map(move |code| {
        occurrences(code, name)
            .map(move |at| (code[..at].trim_end(), code[at + name.len()..].trim_start()))
    })
}

fn follows_a_type(code: &str) -> bool {
    let line = code.rsplit('\n').next().unwrap_or_default().trim();
    !line.is_empty() && line.chars().all(is_in_a_word) && !["return", "else", "do"].contains(&line)
}

/// Whether the code ends as `const char *name =` does.
fn starts_a_string(code: &str) -> bool {
    let declaration = code.rsplit([';', '{', '}', '\n']).next().unwrap_or_default();
    declaration.ends_with('=')
        && occurrences(declaration, "char").next().is_some()
        && declaration.contains(['*', '['])
}

/// Whether a name stands between these as the type does in `= (type) value`.
fn is_a_cast(before: &str, after: &str) -> bool {
    before.strip_suffix('(').is_some_and(|before| before.trim_end().ends_with(['=', '(', ',']))
        && after[1..].trim_start_matches(' ').starts_with(is_in_a_word)
}

/// Whether a name stands between these as the type does in `; type *pointer`. No statement starts with a product.
fn declares_a_pointer(before: &str, after: &str) -> bool {
    let rest = after.trim_start_matches(['*', ' ']).trim_start_matches(is_in_a_word).trim_start();
    before.ends_with([';', '{', '}']) && rest.starts_with(['=', ';'])
}

/// Whether the code compares a name with a number, or branches on it alone, and nowhere needs it to be constant.
/// A made-up value would then shut one of the ways on.
fn decides_a_branch(name: &str, codes: &[String]) -> bool {
    let is_compared = |after: &str| {
        let number =
            ["==", "!=", "<=", ">=", "<", ">"].iter().find_map(|sign| after.strip_prefix(sign));
        number.is_some_and(|number| number.trim_start().starts_with(|c: char| c.is_ascii_digit()))
    };
    let is_alone = |before: &str, after: &str| {
        let opens = before.strip_suffix('(').map(str::trim_end);
        (opens.is_some_and(|word| word.ends_with("if") || word.ends_with("while"))
            || ["!", "&&", "||"].iter().any(|sign| before.ends_with(sign)))
            && [")", "&&", "||"].iter().any(|sign| after.starts_with(sign))
    };
    let needs_a_constant = |before: &str| {
        let line = before.rsplit('\n').next().unwrap_or_default().trim_start();
        line.starts_with('#')
            || line.contains("assert")
            || line.contains("const")
            || before.ends_with("case")
            || before.ends_with(['[', '<'])
    };
    surroundings(name, codes).any(|(before, after)| is_compared(after) || is_alone(before, after))
        && !surroundings(name, codes).any(|(before, _)| needs_a_constant(before))
}

/// `is_wanted` is asked about the code before each occurrence.
pub fn usages(name: &str, codes: &[String], is_wanted: impl Fn(&str) -> bool) -> BTreeSet<Kind> {
    let of = |code: &str, at: usize| {
        let is_declared = follows_a_type(&code[..at]);
        let (before, after) =
            (code[..at].trim_end(), code[at + name.len()..].trim_start_matches([' ', '\t']));
        let next: String = after.chars().take_while(|&c| is_in_a_word(c)).collect();
        let is_assigned =
            ["=", "|=", "&=", "^=", "+=", "-=", "++"].iter().any(|op| after.starts_with(op))
                && !after.starts_with("==");
        let arguments = after
            .strip_prefix('<')
            .and_then(|rest| rest.split([';', '\n']).next()?.split_once('>'))
            .filter(|_| !after.starts_with("<<"));
        let is_an_argument = before.ends_with("::")
            && before.trim_end_matches(|c| is_in_a_word(c) || c == ':').ends_with('<')
            || before.ends_with("::")
                && after.starts_with('>')
                && after[1..].trim_start().starts_with(char::is_alphabetic)
                && before.rsplit('\n').next().is_some_and(|line| line.contains('<'));
        is_wanted(before).then(|| match after.chars().next() {
            _ if before.ends_with("new") || after.starts_with("::") => Kind::Type,
            _ if TYPE_WORDS.contains(&next.as_str()) && next != "const"
                || name.ends_with("_ATTR") =>
            {
                Kind::Blank
            }
            Some('<') if arguments.is_some_and(|own| own.1.trim_start().starts_with('(')) => {
                Kind::Function
            }
            Some('<')
                if arguments.is_some_and(|own| {
                    !own.0.contains(['&', '|', ')'])
                        && own.1.trim_start().starts_with(char::is_alphabetic)
                }) =>
            {
                let is_a_type = |argument: &&str| {
                    argument.trim_start().starts_with(char::is_alphabetic) && !is_shouted(argument)
                };
                Kind::Template {
                    types: arguments
                        .map_or(0, |own| own.0.split(',').take_while(is_a_type).count() as u8),
                }
            }
            // `Panel panel(2);` declares an object, and calls nothing.
            Some('(') if is_declared => Kind::Constant,
            Some('(') => Kind::Function,
            Some('.') => Kind::Object,
            Some('[') => Kind::Array,
            _ if after.starts_with("->") => Kind::Pointer,
            Some(c) if (c.is_alphabetic() || c == '_') && !before.ends_with("define") => Kind::Type,
            Some('>' | ',') if is_an_argument && !is_shouted(name) => Kind::Type,
            Some('*') if declares_a_pointer(before, after) => Kind::Type,
            Some(')') if is_a_cast(before, after) => Kind::Type,
            Some(';') if starts_a_string(before) => Kind::Text,
            _ if is_assigned || before.ends_with('&') && !is_shouted(name) => Kind::Variable,
            _ => Kind::Constant,
        })
    };
    codes.iter().flat_map(|code| occurrences(code, name).filter_map(|at| of(code, at))).collect()
}

pub fn usage(name: &str, codes: &[String], is_wanted: impl Fn(&str) -> bool) -> Kind {
    match usages(name, codes, is_wanted).pop_last().unwrap_or(Kind::Constant) {
        Kind::Constant if decides_a_branch(name, codes) => Kind::Variable,
        kind => kind,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_what_the_code_uses_it_as() {
        let code = ["Panel panel(WIDE); List<int> list; void FAST f() { Clock.start(); beep(1); PORT->OUT = a < LIMIT; MODE |= 1; a = (rank_t) 2; }".to_owned()];
        let kinds = ["Panel", "WIDE", "List", "Clock", "beep", "PORT", "LIMIT", "MODE", "rank_t"]
            .map(|name| usage(name, &code, |_| true));
        let expected = [
            Kind::Type,
            Kind::Constant,
            Kind::Template { types: 1 },
            Kind::Object,
            Kind::Function,
            Kind::Pointer,
            Kind::Constant,
            Kind::Variable,
            Kind::Type,
        ];
        assert_eq!(kinds, expected);
    }
}
