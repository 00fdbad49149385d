use crate::report::{Diagnostic, Refusal};
use crate::source::{MISSING, is_ours};

const DEFINED_TWICE: &str = " Two files define the same name. If this folder holds several programs, give only one of them.";

fn errors(messages: &str) -> Vec<Diagnostic> {
    let error = |line: &str| {
        let (place, message) =
            line.split_once(": error: ").or_else(|| line.split_once(": fatal error: "))?;
        let mut parts = place.rsplitn(3, ':');
        let (column, line) = (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?);
        Some(Diagnostic {
            file: parts.next().filter(|file| !is_ours(file))?.into(),
            line,
            column,
            message: message.into(),
        })
    };
    messages.lines().filter_map(error).collect()
}

/// An `#include MACRO` that clang could not follow, and the header that the macro names.
pub fn unresolved_include(messages: &str) -> Option<(Diagnostic, String)> {
    errors(messages).into_iter().find_map(|error| {
        let header = error.message.split_once("' file not found")?.0.strip_prefix('\'')?.to_owned();
        Some((error, header))
    })
}

pub fn refusal(messages: &str) -> Refusal {
    const MOST_ERRORS: usize = 8;
    let mut errors = errors(messages);
    errors.truncate(MOST_ERRORS);
    let words = for_the_user(messages);
    let end = words
        .match_indices("error: ")
        .nth(MOST_ERRORS)
        .and_then(|found| words[..found.0].rfind('\n'));
    let first = errors
        .first()
        .map(|error| format!(" Line {}: {}", error.line, in_plain_words(&error.message)))
        .or_else(|| messages.contains("symbol multiply defined").then(|| DEFINED_TWICE.into()))
        .unwrap_or_default();
    Refusal {
        kind: "compile-error",
        message: format!("It does not compile.{first}\n{}", &words[..end.unwrap_or(words.len())]),
        location: None,
        errors,
    }
}

/// What a beginner can do about the commonest errors.
fn in_plain_words(message: &str) -> String {
    let name = message.split('\'').nth(1).unwrap_or_default();
    match message {
        _ if message.starts_with("use of undeclared identifier") => {
            format!("“{name}” has not been declared. Check its spelling and its capitals, and that it is declared above this line.")
        }
        _ if message.starts_with("unknown type name") => format!("“{name}” is not a known type. Check its spelling, or include the header that declares it."),
        _ if message.starts_with("expected ';'") => "A semicolon is missing here, or at the end of the line before.".into(),
        _ if message.starts_with("expected '}'") || message.starts_with("function definition is not allowed here") => {
            "A closing brace is missing somewhere before this. Each { needs its own }.".into()
        }
        _ if message.starts_with("extraneous closing brace") => "This closing brace has no opening one.".into(),
        _ if message.starts_with("expected ')'") => "A closing parenthesis is missing. Each ( needs its own ).".into(),
        _ if message.starts_with("redefinition of") => format!("“{name}” is defined twice. Remove one, or rename it."),
        _ if message.starts_with("no member named") => format!("That object has nothing called “{name}”. Check its spelling and its capitals."),
        _ if message.starts_with("no matching function") || message.starts_with("too ") => "This call has the wrong number or kind of arguments.".into(),
        _ if message.starts_with("unexpected character") || message.contains("not allowed in an identifier") => {
            "There is a character here that C does not allow, such as a curly quotation mark from a web page.".into()
        }
        _ => format!("The compiler says: {message}."),
    }
}

pub fn missing_headers(messages: &str) -> impl Iterator<Item = &str> {
    let said = messages.lines().filter_map(|line| line.split_once(&format!("warning: {MISSING}")));
    said.map(|parts| parts.1.trim_end_matches(" [-W#pragma-messages]"))
}

/// What clang said, less the parts that are about Ringside's own files.
fn for_the_user(messages: &str) -> String {
    let mut is_kept = true;
    let keeps = |line: &&str| {
        if !line.starts_with(' ') {
            let is_about_us = line.starts_with("In file included") || line.contains(MISSING);
            is_kept = !is_about_us && !line.ends_with(" generated.");
        }
        is_kept
    };
    messages.lines().filter(keeps).collect::<Vec<_>>().join("\n")
}
