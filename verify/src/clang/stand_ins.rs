//! Declares what a missing header would have declared, going by clang's errors and by how the code
//! uses each name.

use crate::source::{bare_code, code_and_directives, is_in_a_word, items, occurrences};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

/// What a made-up constant is worth if it looks like a size. The others are only told apart.
const USUAL_SIZE: usize = 16;
const SIZE_WORDS: [&str; 7] = ["SIZE", "LEN", "NUM", "MAX", "COUNT", "WIDTH", "HEIGHT"];
const TYPE_WORDS: [&str; 10] =
    ["void", "int", "bool", "char", "long", "static", "volatile", "unsigned", "float", "const"];
pub const CORE_CLASSES: [&str; 4] = ["String", "Print", "Stream", "HardwareSerial"];
/// An absent library's header often includes theirs.
const CORE_OBJECTS: [&str; 2] = ["Wire", "SPI"];
const MOST_IRQS: usize = 239;
/// Each file makes up its own members. This much room lets one use an object that another defines.
const HANDLE_BYTES: usize = 256;
/// Where made-up peripherals lie, well above any real one.
const PERIPHERALS: usize = 0x5800_0000;

/// How the code uses a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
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
}

#[derive(Clone, Default, PartialEq)]
pub struct StandIns {
    names: BTreeMap<String, Kind>,
    /// Each with the type that it is a member of. In C++ every absent class has them all.
    members: BTreeMap<(String, String), Kind>,
    /// Those that are named with `::`.
    scoped: BTreeMap<(String, String), Kind>,
    /// The C types that have turned out to be structs.
    structs: BTreeSet<String>,
    /// Of the C functions that are called before they are defined, which gcc lets pass.
    prototypes: BTreeSet<String>,
}

/// The names in quotes in one of clang's messages.
fn quoted(message: &str) -> Vec<&str> {
    message.split('\'').skip(1).step_by(2).collect()
}

fn bare_type(name: &str) -> String {
    let words = name.split(['<', '*']).next().unwrap_or_default().split(' ');
    words
        .filter(|word| !["struct", "const", "volatile", ""].contains(word))
        .collect::<String>()
        .trim_start_matches("ringside_")
        .into()
}

/// The HAL's settings, such as `UART_WORDLENGTH_8B`, end in something else.
fn is_a_size(name: &str) -> bool {
    let name = name.to_ascii_uppercase();
    SIZE_WORDS
        .iter()
        .any(|word| name.ends_with(word) || name.starts_with(word) || name.ends_with("LENGTH"))
}

fn is_shouted(name: &str) -> bool {
    !name.contains(char::is_lowercase)
}

fn is_a_member(before: &str) -> bool {
    before.ends_with('.') || before.ends_with("->") || before.ends_with("template")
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

/// The classes that the code derives from, and does not define.
fn absent_bases(codes: &[String]) -> impl Iterator<Item = &str> {
    let after = |keyword: &'static str| {
        codes.iter().flat_map(move |code| {
            let rests =
                occurrences(code, keyword).map(move |at| code[at + keyword.len()..].trim_start());
            rests
                .filter_map(|rest| rest.split(|c| !is_in_a_word(c)).next())
                .filter(|name| !name.is_empty())
        })
    };
    after("public").filter(move |base| {
        !CORE_CLASSES.contains(base)
            && !after("class").chain(after("struct")).any(|own| own == *base)
    })
}

/// `is_wanted` is asked about the code before each occurrence.
fn usages(name: &str, codes: &[String], is_wanted: impl Fn(&str) -> bool) -> BTreeSet<Kind> {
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
            Some(')') if is_a_cast(before, after) => Kind::Type,
            Some(';') if starts_a_string(before) => Kind::Text,
            _ if is_assigned || before.ends_with('&') && !is_shouted(name) => Kind::Variable,
            _ => Kind::Constant,
        })
    };
    codes.iter().flat_map(|code| occurrences(code, name).filter_map(|at| of(code, at))).collect()
}

fn usage(name: &str, codes: &[String], is_wanted: impl Fn(&str) -> bool) -> Kind {
    usages(name, codes, is_wanted).pop_last().unwrap_or(Kind::Constant)
}

impl StandIns {
    /// `false` if the errors name nothing new.
    pub fn learn(&mut self, messages: &str, texts: &[&str], is_cpp: bool) -> bool {
        let codes: Vec<_> = texts.iter().map(|text| code_and_directives(text)).collect();
        let before = self.clone();
        if is_cpp {
            self.learn_from_lines(messages);
        }
        let errors: Vec<_> = messages
            .lines()
            .filter_map(|line| line.split_once("error: "))
            .map(|parts| parts.1)
            .collect();
        // A declaration with an unknown type declares nothing, so other errors may only follow from that.
        let lacks_a_type = |message: &&str| {
            message.starts_with("unknown type name")
                || message.starts_with("no template named") && quoted(message).len() == 1
        };
        let is_new = |message: &&str| {
            quoted(message).first().is_some_and(|name| !self.names.contains_key(*name))
        };
        let has_new_types =
            errors.iter().copied().filter(lacks_a_type).any(|message| is_new(&message));
        for message in errors {
            let free = |name: &str| {
                usage(name, &codes, |before| !is_a_member(before) && !before.ends_with("::"))
            };
            match quoted(message)[..] {
                [] if message.starts_with("expected class name") => {
                    self.names.extend(absent_bases(&codes).map(|base| (base.into(), Kind::Type)));
                }
                [member, owner]
                    if message.starts_with("no template named")
                        || message.starts_with("no type named") =>
                {
                    let kind = usage(member, &codes, |before| before.ends_with("::"));
                    self.scoped.insert((bare_type(owner), member.into()), kind.max(Kind::Type));
                }
                [name, ..] if lacks_a_type(&message) => {
                    // With its arguments undeclared, `Panel panel(WIDE);` reads as a prototype.
                    let is_a_constant = is_shouted(name)
                        && free(name) == Kind::Constant
                        && !self.names.contains_key(name)
                        && is_cpp;
                    self.names.insert(
                        name.into(),
                        if is_a_constant { Kind::Constant } else { free(name).max(Kind::Type) },
                    );
                }
                [name]
                    if is_cpp
                        && message.contains("has incomplete")
                        && name.starts_with("struct ") =>
                {
                    self.names.insert(bare_type(name), Kind::Type);
                }
                [name, ..] if message.starts_with("conflicting types") && !is_cpp => {
                    let defined = texts
                        .iter()
                        .filter(|text| text.contains(name))
                        .flat_map(|text| items(&bare_code(text)));
                    self.prototypes.extend(
                        defined
                            .filter(|item| item.function_name() == Some(name))
                            .filter_map(|item| item.header),
                    );
                }
                [name, ..] if message.starts_with("use of undeclared identifier") => {
                    let kind = free(name);
                    if kind >= Kind::Function || !has_new_types {
                        self.names.entry(name.into()).or_insert(kind);
                    }
                }
                [member, owner, ..]
                    if message.starts_with("no member named")
                        || message.starts_with("field designator") =>
                {
                    let owner = bare_type(owner);
                    let scope = format!("{owner}::");
                    if codes.iter().any(|code| {
                        occurrences(code, member).any(|at| code[..at].trim_end().ends_with(&scope))
                    }) {
                        self.scoped.insert(
                            (owner, member.into()),
                            usage(member, &codes, |before| before.ends_with("::")),
                        );
                    } else if !is_cpp
                        || self.names.contains_key(&owner)
                        || owner == "any"
                        || self.is_derived(&owner, &codes)
                    {
                        let owner = if is_cpp { String::new() } else { owner };
                        self.members
                            .insert((owner, member.into()), usage(member, &codes, is_a_member));
                    }
                }
                [owner, ..]
                    if message.starts_with("member reference base type")
                        || message.contains("non-aggregate type")
                        || message.contains("cannot initialize a non-struct") =>
                {
                    self.structs.extend(
                        Some(bare_type(owner)).filter(|owner| self.names.contains_key(owner)),
                    );
                }
                _ => {}
            }
        }
        before != *self
    }

    /// Some errors name nothing, but clang shows the line of each below it.
    fn learn_from_lines(&mut self, messages: &str) {
        for (message, shown) in messages.lines().zip(messages.lines().skip(1)) {
            let (Some((_, message)), Some((_, line))) =
                (message.split_once("error: "), shown.split_once("| "))
            else {
                continue;
            };
            if message.contains("member function") || message.contains("overloaded function") {
                // One name may be a method of one class and a field of another. A made-up variable can be called too.
                for ((_, name), kind) in
                    self.members.iter_mut().filter(|own| *own.1 == Kind::Function)
                {
                    if usages(name, &[line.into()], is_a_member)
                        .iter()
                        .any(|&own| own != Kind::Function)
                    {
                        *kind = Kind::Variable;
                    }
                }
            } else if message.starts_with("a type specifier is required") {
                let called = line.split_once('(').map(|parts| parts.0.trim());
                let called = called.filter(|name| {
                    !name.is_empty() && is_shouted(name) && name.chars().all(is_in_a_word)
                });
                self.names.extend(called.map(|name| (name.into(), Kind::Declarer)));
            }
        }
    }

    /// Whether one of the user's classes has an absent one as its base.
    fn is_derived(&self, class: &str, codes: &[String]) -> bool {
        let bases = codes.iter().flat_map(|code| {
            occurrences(code, class).filter_map(|at| {
                code[at + class.len()..].trim_start().strip_prefix(':')?.split('{').next()
            })
        });
        bases
            .into_iter()
            .any(|bases| self.names.keys().any(|name| occurrences(bases, name).next().is_some()))
    }

    pub fn has_sizes(&self) -> bool {
        self.names.iter().any(|(name, kind)| *kind == Kind::Constant && is_a_size(name))
    }

    pub fn text(&self, is_cpp: bool) -> String {
        match is_cpp {
            true if self.names.is_empty() => String::new(),
            true => self.cpp(),
            false => self.c(),
        }
    }

    fn constant(name: &str, number: usize) -> String {
        let value = match name {
            _ if is_a_size(name) => USUAL_SIZE,
            // Every file must give an interrupt the same number.
            _ if name.ends_with("_IRQn") => {
                name.bytes().fold(0, |hash, byte| (hash * 31 + usize::from(byte)) % MOST_IRQS)
            }
            _ => number + 2,
        };
        format!("enum {{ {name} = {value} }};\n")
    }

    fn cpp(&self) -> String {
        let (mut symbols, mut count) = (String::new(), 0);
        let mut function = |prefix: &str, name: &str, symbol: &str, this: &str| {
            count += 1;
            let _ = writeln!(
                symbols,
                "long ringside_absent_{count}(...) RINGSIDE_NAMED(\"{symbol}\");"
            );
            let (qualifier, body) = (
                if this.is_empty() { "" } else { " const volatile" },
                format!("{{ return ringside_absent_{count}({this}ringside_pass(values)...); }}"),
            );
            ["auto... N", "class T, auto... N"].map(|first| format!("template <{first}, class... A> {prefix}ringside_any {name}(A... values){qualifier} {body}\n")).concat()
        };
        let members: String = self
            .members
            .iter()
            .map(|((_, name), kind)| match kind {
                Kind::Function => function("", name, &format!(".{name}"), "this, "),
                _ => format!("static ringside_any {name};\n"),
            })
            .collect();
        let mut declarations = String::new();
        for (number, (name, kind)) in self.names.iter().enumerate() {
            let scoped = self.scoped.iter().enumerate().filter(|own| own.1.0.0 == *name).map(
                |(number, ((_, member), kind))| match kind {
                    Kind::Function => function("static ", member, &format!("{name}::{member}"), ""),
                    Kind::Type => format!("using {member} = ringside_any;\n"),
                    Kind::Template { types } => format!(
                        "template <{}auto...> using {member} = ringside_any;\n",
                        "class, ".repeat((*types).into())
                    ),
                    _ => Self::constant(member, number),
                },
            );
            let body = format!(
                "struct {name} : ringside_any {{ using ringside_any::ringside_any; {name}() {{}} {name}(const ringside_any &any) : ringside_any(any) {{}} {} }};\n",
                scoped.collect::<String>()
            );
            declarations += &match kind {
                Kind::Constant => Self::constant(name, number),
                Kind::Variable => format!("extern volatile long {name};\n"),
                Kind::Array => format!("extern long {name}[];\n"),
                Kind::Text => format!("#define {name} \"text\"\n"),
                Kind::Declarer => format!("#define {name}(...)\n"),
                _ if CORE_OBJECTS.contains(&name.as_str()) => format!("#include <{name}.h>\n"),
                Kind::Object | Kind::Pointer => format!("extern ringside_any {name};\n"),
                Kind::Function => function("", name, name, ""),
                Kind::Type => body,
                Kind::Template { types } => {
                    format!("template <{}auto...> {body}", "class, ".repeat((*types).into()))
                }
                Kind::Blank => format!("#define {name}\n"),
            };
        }
        format!(
            "#include <ringside/absent.h>\n{symbols}struct ringside_any {{\nRINGSIDE_ANY\n{members}}};\n{declarations}#define override\n"
        )
    }

    fn c(&self) -> String {
        let mut text: String =
            self.prototypes.iter().map(|header| format!("{header};\n")).collect();
        for (number, (name, kind)) in self.names.iter().enumerate() {
            text += &match kind {
                Kind::Type if self.structs.contains(name) => {
                    format!("typedef {} {name};\n", self.c_struct(name))
                }
                Kind::Type | Kind::Template { .. } => format!("typedef long {name};\n"),
                Kind::Constant => Self::constant(name, number),
                Kind::Variable => format!("extern volatile long {name};\n"),
                Kind::Array => format!("extern long {name}[];\n"),
                Kind::Object => format!("extern {} {name};\n", self.c_struct(name)),
                Kind::Pointer => format!(
                    "{};\n#define {name} ((volatile struct ringside_{name} *){:#X})\n",
                    self.c_struct(name),
                    PERIPHERALS + 0x400 * number
                ),
                Kind::Function => format!("long {name}();\n"),
                Kind::Declarer => format!("#define {name}(...)\n"),
                Kind::Text => format!("#define {name} \"text\"\n"),
                Kind::Blank => format!("#define {name}\n"),
            };
        }
        text
    }

    fn c_struct(&self, name: &str) -> String {
        let peripheral = match name {
            "UART_HandleTypeDef" => Some("USART_TypeDef"),
            "DMA_HandleTypeDef" => Some("DMA_Stream_TypeDef"),
            "TIM_HandleTypeDef" => Some("TIM_TypeDef"),
            _ => None,
        };
        let member = |((_, member), kind): (&(String, String), &Kind)| match (kind, peripheral) {
            (_, Some(_)) if member == "Instance" => String::new(),
            (Kind::Object, _) => {
                format!("{} {member}; ", self.c_struct(&format!("{name}_{member}")))
            }
            (Kind::Pointer, _) => {
                format!("{} *{member}; ", self.c_struct(&format!("{name}_{member}")))
            }
            (Kind::Array, _) => format!("long {member}[{USUAL_SIZE}]; "),
            (Kind::Function, _) => format!("long (*{member})(); "),
            _ => format!("long {member}; "),
        };
        let members: String =
            self.members.iter().filter(|own| own.0.0 == name).map(member).collect();
        let first = peripheral
            .map_or("long ringside_first".into(), |peripheral| format!("{peripheral} *Instance"));
        let room = if name.ends_with("HandleTypeDef") {
            format!(" __attribute__((aligned({HANDLE_BYTES})))")
        } else {
            String::new()
        };
        format!("struct ringside_{name} {{ {first}{room}; {members} }}")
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
