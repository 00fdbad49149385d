//! Code that clang cannot read, and that can be left out with no harm to the verdict.

use super::diagnostics::Message;
use crate::source::{Edit, Tree, bare_code};

/// For each error that can be mended so, its file and its edit.
pub fn edits(
    tree: &Tree,
    messages: &[Message<'_>],
    lacks_a_header: bool,
) -> Vec<(usize, Vec<Edit>)> {
    let mend = |error: &Message<'_>| {
        let is_keils = error.text.starts_with("expected '(' after 'asm'");
        let is_a_namespace = lacks_a_header && error.text.starts_with("expected namespace name");
        let file = tree.number_of(error.file).filter(|_| is_keils || is_a_namespace)?;
        let code = bare_code(&tree.originals[file].text);
        let line = tree.offset(file, error.line, 1)?;
        let edit =
            if is_keils { keils_function(&code, line) } else { absent_namespace(&code, line) };
        Some((file, vec![edit?]))
    };
    messages.iter().filter_map(mend).collect()
}

/// Keil's `__asm void f(void) { … }` is left with no body, and so is taken at its worst. A handler would go unseen.
fn keils_function(code: &str, line: usize) -> Option<Edit> {
    let rest = &code[line..];
    let (head, _) = rest.split_once('{')?;
    let declaration = head.trim().strip_prefix("__asm").or(head.trim().strip_prefix("__ASM"))?;
    let end = line + rest.find('}')? + 1;
    (!declaration.contains("Handler"))
        .then(|| Edit { span: line..end, text: format!("{declaration};") })
}

/// What would have been in it is made up outside it.
fn absent_namespace(code: &str, line: usize) -> Option<Edit> {
    let (statement, _) = code[line..].split_once(';')?;
    let span = line..line + statement.len();
    statement
        .trim_start()
        .starts_with("using namespace")
        .then(|| Edit { span, text: String::new() })
}
