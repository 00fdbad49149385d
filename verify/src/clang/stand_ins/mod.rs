//! Declares what a missing header would have declared, going by clang's errors and by how the code
//! uses each name.

mod filled;
mod text;
mod typos;
mod usage;

use crate::source::{code_and_directives, is_in_a_word, occurrences};
use std::collections::{BTreeMap, BTreeSet};
use usage::{Kind, is_a_member, is_shouted, macro_outside_functions, surroundings, usage, usages};

pub const CORE_CLASSES: [&str; 4] = ["String", "Print", "Stream", "HardwareSerial"];

#[derive(Clone, Default, PartialEq)]
pub struct StandIns {
    names: BTreeMap<String, Kind>,
    /// Each with the type that it is a member of. In C++ every absent class has them all.
    members: BTreeMap<(String, String), Kind>,
    /// Those that are named with `::`.
    scoped: BTreeMap<(String, String), Kind>,
    /// For each C++ function, the places of the arguments that it takes by reference.
    fillers: BTreeMap<String, BTreeSet<usize>>,
    /// The user's classes that have an absent one as their base.
    pub heirs: BTreeSet<String>,
    /// The C types that have turned out to be structs.
    structs: BTreeSet<String>,
    /// The C structs that the code names by their tags, and does not define.
    tags: BTreeSet<String>,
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

fn named_after<'a>(keyword: &'a str, codes: &'a [String]) -> impl Iterator<Item = &'a str> {
    let names = surroundings(keyword, codes)
        .filter_map(|(_, after)| after.split(|c| !is_in_a_word(c)).next());
    names.filter(|name| !name.is_empty())
}

/// The classes that the code derives from, and does not define.
fn absent_bases(codes: &[String]) -> impl Iterator<Item = &str> {
    let after = move |keyword| named_after(keyword, codes);
    // A base needs no `public`.
    let heads = surroundings("struct", codes).chain(surroundings("class", codes));
    let plain = heads.filter_map(|(_, rest)| {
        let (_, base) = rest.split(['{', ';']).next()?.split_once(':')?;
        Some(base.trim()).filter(|base| !base.is_empty() && base.chars().all(is_in_a_word))
    });
    after("public").chain(plain).filter(move |base| {
        !CORE_CLASSES.contains(base)
            && !after("class").chain(after("struct")).any(|own| own == *base)
    })
}

fn undefined_tags(codes: &[String]) -> impl Iterator<Item = &str> {
    const IN_OUR_HEADERS: [&str; 2] = ["tm", "timeval"];
    let is_defined = |tag: &str| surroundings(tag, codes).any(|(_, after)| after.starts_with('{'));
    named_after("struct", codes).filter(move |tag| {
        !tag.starts_with("__") && !IN_OUR_HEADERS.contains(tag) && !is_defined(tag)
    })
}

impl StandIns {
    /// `false` if the errors name nothing new.
    pub fn learn(&mut self, messages: &str, texts: &[&str], is_cpp: bool) -> bool {
        let codes: Vec<_> = texts.iter().map(|text| code_and_directives(text)).collect();
        let before = self.clone();
        if is_cpp {
            self.learn_from_lines(messages, &codes);
        }
        let mut errors: Vec<_> = messages
            .lines()
            .filter_map(|line| line.split_once("error: "))
            .map(|parts| parts.1)
            .collect();
        let mut seen = BTreeSet::new();
        errors.retain(|message| seen.insert(*message));
        // A declaration with an unknown type declares nothing, so other errors may only follow from that.
        let lacks_a_type = |message: &&str| {
            message.starts_with("unknown type name")
                || message.starts_with("no template named") && quoted(message).len() == 1
        };
        let is_new = |message: &&str| {
            quoted(message).first().is_some_and(|name| !self.names.contains_key(*name))
        };
        // In a function, `Unknown *name = …` reads as a product of two variables.
        let names_a_type = |message: &&str| {
            let is_a_type = |name: &&str| usage(name, &codes, |_| true) == Kind::Type;
            lacks_a_type(message)
                || message.starts_with("use of undeclared identifier")
                    && quoted(message).first().is_some_and(is_a_type)
        };
        let has_new_types = errors.iter().copied().filter(is_new).any(|error| names_a_type(&error));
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
                [name, ..]
                    if lacks_a_type(&message)
                        && is_cpp
                        && is_shouted(name)
                        && macro_outside_functions(name, &codes) == Kind::Definer =>
                {
                    self.names.insert(name.into(), Kind::Definer);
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
                // A tag that is first named in a prototype means another struct in each.
                _ if !is_cpp
                    && (message.starts_with("conflicting types")
                        || message.contains("incomplete")) =>
                {
                    self.tags.extend(undefined_tags(&codes).map(str::to_owned));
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
                        // A macro may be what puts the object before it.
                        let is_bare = usages(member, &codes, is_a_member).is_empty();
                        let kind = usage(member, &codes, |before| is_bare || is_a_member(before));
                        self.members.insert((owner, member.into()), kind);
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
        if is_cpp {
            self.learn_fillers(&codes);
            let classes = named_after("class", &codes).chain(named_after("struct", &codes));
            self.heirs =
                classes.filter(|class| self.is_derived(class, &codes)).map(str::to_owned).collect();
        }
        before != *self
    }

    fn learn_fillers(&mut self, codes: &[String]) {
        let members = self.members.iter().chain(&self.scoped).map(|((_, name), kind)| (name, kind));
        for (name, _) in members.chain(&self.names).filter(|own| *own.1 == Kind::Function) {
            self.fillers
                .entry(name.clone())
                .or_insert_with(|| filled::filled_arguments(name, codes));
        }
    }

    /// Some errors name nothing, but clang shows the line of each below it.
    fn learn_from_lines(&mut self, messages: &str, codes: &[String]) {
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
                self.names
                    .extend(called.map(|name| (name.into(), macro_outside_functions(name, codes))));
            }
        }
    }

    /// Whether one of the user's classes has an absent one as its base.
    fn is_derived(&self, class: &str, codes: &[String]) -> bool {
        surroundings(class, codes)
            .filter_map(|(_, after)| after.strip_prefix(':')?.split('{').next())
            .any(|bases| self.names.keys().any(|name| occurrences(bases, name).next().is_some()))
    }
}
