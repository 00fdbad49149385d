use super::{Block, Language, Listing};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Same,
    Removed,
    Added,
}

/// A line diff of each block that differs. Signatures are left out of the comparison, since
/// core's are generic and a lesson's are not.
pub fn changes(
    from: &Listing,
    to: &Listing,
    language: Language,
) -> Vec<Vec<(Change, &'static str)>> {
    let diff_of = |new: &Block| {
        let Some(old) = from.blocks(language).iter().find(|old| old.name == new.name) else {
            return new.lines.iter().map(|&line| (Change::Added, line)).collect();
        };
        let (signature, new_body) = split_signature(new);
        let body =
            diff::slice(split_signature(old).1, new_body).into_iter().map(|line| match line {
                diff::Result::Left(&line) => (Change::Removed, line),
                diff::Result::Both(&line, _) => (Change::Same, line),
                diff::Result::Right(&line) => (Change::Added, line),
            });
        signature.iter().map(|&line| (Change::Same, line)).chain(body).collect::<Vec<_>>()
    };
    let diffs = to.blocks(language).iter().map(diff_of);
    diffs.filter(|lines| lines.iter().any(is_changed)).map(|lines| abridged(&lines)).collect()
}

fn is_changed(line: &(Change, &str)) -> bool {
    line.0 != Change::Same
}

/// Keeps the first line, and two on each side of a change.
fn abridged(lines: &[(Change, &'static str)]) -> Vec<(Change, &'static str)> {
    const GAP: (Change, &str) = (Change::Same, "    …");
    let is_kept = |at: usize| {
        at == 0 || lines[at.saturating_sub(2)..lines.len().min(at + 3)].iter().any(is_changed)
    };
    let mut kept: Vec<_> =
        (0..lines.len()).map(|at| if is_kept(at) { lines[at] } else { GAP }).collect();
    kept.dedup_by(|a, b| (*a, *b) == (GAP, GAP));
    kept
}

fn split_signature(block: &Block) -> (&[&'static str], &[&'static str]) {
    block
        .lines
        .split_at(block.lines.iter().position(|line| line.ends_with('{')).map_or(0, |at| at + 1))
}
