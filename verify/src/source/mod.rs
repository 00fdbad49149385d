//! The user's files, made ready for clang: decoded, with every `#include` resolved.

mod headers;
mod language;
mod pasted;
mod prototypes;
mod scan;
mod text;
mod tree;

pub use language::{Language, project_files};
pub(crate) use language::{is_a_program, is_header};
pub(crate) use pasted::{swallowing_comments, unwrapped};
pub(crate) use prototypes::expected_of;
pub(crate) use scan::{
    bare_code, code_and_directives, defines_function, included_headers, is_in_a_word, items,
    occurrences, unconditional_code, words,
};
pub(crate) use text::cleaned;
pub use text::{MOST_SOURCE_BYTES, decode};
pub(crate) use tree::{MISSING, Tree, base_name};

/// Every file of Ringside's own has a name that starts with this.
pub(crate) const OURS: &str = "<ringside>/";

pub(crate) fn is_ours(file: &str) -> bool {
    file.contains(OURS)
}
