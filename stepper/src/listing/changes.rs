use super::{Block, Language, Listing};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Same,
    Removed,
    Added,
}

/// A line diff of each block that differs. Rust's signatures are left out of the comparison, since
/// core's are generic and a lesson's are not.
pub fn changes<'a>(
    from: &'a Listing,
    to: &'a Listing,
    language: Language,
) -> Vec<Vec<(Change, &'a str)>> {
    let diff_of = |new: &'a Block| {
        let Some(old) = from.blocks(language).iter().find(|old| old.name == new.name) else {
            return new.lines.iter().map(|line| (Change::Added, line.as_str())).collect();
        };
        let (signature, new_body) = split_signature(new, language);
        let body = diff::slice(split_signature(old, language).1, new_body);
        let body = body.into_iter().map(|line| match line {
            diff::Result::Left(line) => (Change::Removed, line.as_str()),
            diff::Result::Both(line, _) => (Change::Same, line.as_str()),
            diff::Result::Right(line) => (Change::Added, line.as_str()),
        });
        signature.iter().map(|line| (Change::Same, line.as_str())).chain(body).collect::<Vec<_>>()
    };
    let diffs = to.blocks(language).iter().map(diff_of);
    diffs.filter(|lines| lines.iter().any(is_changed)).map(|lines| abridged(&lines)).collect()
}

fn is_changed(line: &(Change, &str)) -> bool {
    line.0 != Change::Same
}

/// Keeps the first line, and two on each side of a change.
fn abridged<'a>(lines: &[(Change, &'a str)]) -> Vec<(Change, &'a str)> {
    const GAP: (Change, &str) = (Change::Same, "    …");
    let is_kept = |at: usize| {
        at == 0 || lines[at.saturating_sub(2)..lines.len().min(at + 3)].iter().any(is_changed)
    };
    let mut kept: Vec<_> =
        (0..lines.len()).map(|at| if is_kept(at) { lines[at] } else { GAP }).collect();
    kept.dedup_by(|a, b| (*a, *b) == (GAP, GAP));
    kept
}

fn split_signature(block: &Block, language: Language) -> (&[String], &[String]) {
    let opens = block.lines.iter().position(|line| line.ends_with('{'));
    block.lines.split_at(opens.filter(|_| language == Language::Rust).map_or(0, |at| at + 1))
}
