//! Takes out of a line what a terminal or a web page put into it.

use std::borrow::Cow;

const ESCAPE: char = '\u{1B}';

/// Drops colour codes and invisible characters, and makes each run of spaces one space. Bytes that
/// are not text become U+FFFD.
pub(super) fn clean(line: &[u8]) -> Cow<'_, str> {
    let text = String::from_utf8_lossy(line);
    let is_plain = line.iter().all(|byte| (b' '..=b'~').contains(byte));
    if is_plain && !line.windows(2).any(|pair| pair == b"  ") {
        return text;
    }
    let mut cleaned = String::with_capacity(text.len());
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            // Some monitors show the escape character by its picture.
            ESCAPE | '␛' if chars.next_if_eq(&'[').is_some() => {
                chars.find(|c| ('@'..='~').contains(c));
            }
            ESCAPE if chars.next_if_eq(&']').is_some() => {
                chars.find(|&c| c == '\u{7}' || c == '\\');
            }
            ESCAPE if chars.next_if_eq(&'(').is_some() => drop(chars.next()),
            '\0' | '\u{FEFF}' | '\u{200B}'..='\u{200F}' | '\u{AD}' => {}
            _ if c.is_whitespace() => cleaned.extend((!cleaned.ends_with(' ')).then_some(' ')),
            _ if c.is_control() => cleaned.push(char::REPLACEMENT_CHARACTER),
            _ => cleaned.push(c),
        }
    }
    cleaned.into()
}
