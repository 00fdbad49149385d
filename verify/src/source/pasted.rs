//! Undoes what copying code from a page or a chat does to it. Every line keeps its number.

/// The code alone, without a Markdown fence or a number before each line.
pub fn unwrapped(text: &str) -> String {
    let mut lines: Vec<_> = text.lines().collect();
    let is_fence = |line: &str| {
        line.starts_with("```") || line.starts_with("~~~") && line.trim_end().len() < 12
    };
    let code = super::scan::code_and_directives(text);
    if code.lines().any(is_fence) || lines.first().is_some_and(|line| is_fence(line)) {
        // A paste that lost its opening fence starts inside it.
        let fences: Vec<_> = lines.iter().filter(|line| is_fence(line)).collect();
        let mut is_inside =
            matches!(fences[..], [only] if only.trim_end().len() == 3 && !is_fence(lines[0]));
        for line in &mut lines {
            is_inside ^= is_fence(line);
            if !is_inside || is_fence(line) {
                *line = "";
            }
        }
    }
    let numbers: Vec<_> =
        lines.iter().filter(|line| !line.trim().is_empty()).map(|line| numbered(line)).collect();
    let counts_up = numbers.windows(2).all(|pair| matches!(pair, [Some(a), Some(b)] if a.0 < b.0));
    if numbers.len() > 2 && counts_up {
        lines.iter_mut().for_each(|line| *line = numbered(line).map_or("", |own| own.1));
    }
    lines.join("\n") + if text.ends_with('\n') { "\n" } else { "" }
}

/// A line's number, and the rest of it.
fn numbered(line: &str) -> Option<(u32, &str)> {
    let start = line.trim_start();
    let rest = start.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = start[..start.len() - rest.len()].parse().ok()?;
    let rest = rest.strip_prefix(" |").or(rest.strip_prefix(['.', ':', '|', ')'])).unwrap_or(rest);
    (!rest.starts_with([',', 'x']))
        .then(|| (number, rest.strip_prefix([' ', '\t']).unwrap_or(rest)))
}

/// The lines whose comment ends in a two-byte character with a backslash as its second byte, as some
/// in Shift-JIS, GBK and Big5 have. A file in such a code page is read byte by byte.
pub fn swallowing_comments(text: &str) -> impl Iterator<Item = usize> {
    let swallows = |line: &str| {
        let lead = line.strip_suffix('\\').and_then(|rest| rest.chars().next_back());
        line.contains("//") && lead.is_some_and(|lead| ('\u{81}'..='\u{FE}').contains(&lead))
    };
    (1..).zip(text.lines()).filter(move |line| swallows(line.1)).map(|line| line.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fences_prose_and_numbers_go_and_the_lines_stay_where_they_were() {
        assert_eq!(unwrapped("Here's mine:\n```c\nint a;\n```\nWhy?\n"), "\n\nint a;\n\n\n");
        assert_eq!(unwrapped(" 9 | int a;\n10 |\n11 |   int b;"), "int a;\n\n  int b;");
        assert_eq!(unwrapped("1. int a;\n2. int b;\n3. int c;"), "int a;\nint b;\nint c;");
        for plain in ["1,\n2,\n3,\n", "/*\n```\nexample\n```\n*/\nint a;\n"] {
            assert_eq!(unwrapped(plain), plain);
        }
    }
}
