//! Colours a line of C or Rust. A real grammar would be larger than the rest of the page.

use yew::prelude::*;

const KEYWORDS: &str = "as break case class const continue do else enum extern fn for if inline let loop match mut \
    private pub public return sizeof static static_assert struct switch template typedef typename unsafe use volatile while";
const TYPES: &str = "bool byte char int long short signed size_t u8 u16 u32 unsigned void";

/// Outside comments and strings, whatever is not ASCII is part of a name.
pub fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii()
}

/// Each piece of the line, and its class.
pub fn tokens(line: &str) -> Vec<(&'static str, &str)> {
    let (mut tokens, mut rest) = (Vec::new(), line);
    while let Some(first) = rest.chars().next() {
        let end_of = |ends: &dyn Fn(char) -> bool| {
            rest.char_indices().skip(1).find(|&(_, c)| ends(c)).map_or(rest.len(), |(at, _)| at)
        };
        let (class, length) = match first {
            _ if rest.starts_with("//") || rest.starts_with("/*") => ("comment", rest.len()),
            '"' => ("literal", rest.len().min(end_of(&|c| c == '"') + 1)),
            _ if is_word(first) || first == '#' => {
                let length = end_of(&|c| !is_word(c));
                (class_of(&rest[..length], &rest[length..]), length)
            }
            _ => ("", end_of(&|c| is_word(c) || c == '"' || c == '/')),
        };
        tokens.push((class, &rest[..length]));
        rest = &rest[length..];
    }
    tokens
}

fn class_of(word: &str, rest: &str) -> &'static str {
    let is_in = |list: &str| list.split(' ').any(|known| known == word);
    let is_capitalised = word.starts_with(|c: char| c.is_ascii_uppercase())
        && word.contains(|c: char| c.is_ascii_lowercase());
    if is_in(KEYWORDS) || word.starts_with('#') {
        "keyword"
    } else if word.starts_with(|c: char| c.is_ascii_digit()) || is_in("true false") {
        "literal"
    } else if is_in(TYPES) || word.ends_with("_t") || is_capitalised {
        "type"
    } else if rest.starts_with('(') {
        "call"
    } else {
        "word"
    }
}

/// A word that names one of `variables` lights it in the picture, as `load_head` does `head`.
pub fn coloured(line: &str, variables: &[String], is_focusable: bool) -> Html {
    let piece = |(class, piece): (&'static str, &str)| {
        let named = piece.strip_prefix("load_").or(piece.strip_prefix("store_")).unwrap_or(piece);
        let is_named = |name: &&String| *name == named || named == "slot" && *name == "slots";
        match variables.iter().find(is_named) {
            Some(name) => {
                html! { <span data-variable={name.clone()} tabindex={is_focusable.then_some("0")}>{piece}</span> }
            }
            // The one keyword that a beginner has not met.
            None if piece == "volatile" => {
                html! { <button type="button" class="term keyword" popovertarget="term-volatile">{piece}</button> }
            }
            None if class.is_empty() || class == "word" => piece.into(),
            None => html! { <span {class}>{piece}</span> },
        }
    };
    tokens(line).into_iter().map(piece).collect()
}

#[cfg(test)]
mod tests {
    use super::tokens;

    #[test]
    fn a_line_is_cut_into_pieces_that_add_up_to_it() {
        let line = r#"if (after(é) == 0x1F) uint8_t "a//b"; // "done"#;
        let pieces = tokens(line);
        assert_eq!(pieces.iter().map(|piece| piece.1).collect::<String>(), line);
        let classes: Vec<_> =
            pieces.iter().map(|piece| piece.0).filter(|class| !class.is_empty()).collect();
        assert_eq!(classes, ["keyword", "call", "word", "literal", "type", "literal", "comment"]);
    }
}
