//! A repair as the user gets it: in words, as a diff, and with their own line ends.

use crate::explain::list;
use crate::job::File;
use crate::report::{Change, Finding, Repair, Verdict};
use crate::source::tidied;
use similar::{ChangeTag, TextDiff};

impl Repair {
    pub fn changes(&self) -> impl Iterator<Item = &Change> {
        [&self.change].into_iter().chain(&self.further)
    }

    /// What the second check found, and what is left to do.
    pub fn outcome(&self) -> String {
        let quoted = |name: &String| format!("`{name}`");
        let describe = |finding: &Finding| match (&finding.name, finding.fault.place.line) {
            (Some(name), _) => format!("the problem with {}", quoted(name)),
            (None, Some(line)) => format!("the problem on line {line}"),
            (None, None) => "the other problem".into(),
        };
        let mut left: Vec<_> = self.left.iter().map(describe).collect();
        left.dedup();
        let mended = list(&self.mended.iter().map(quoted).collect::<Vec<_>>());
        let are = if self.mended.len() == 1 { "is" } else { "are" };
        let result = match self.verdict {
            Verdict::Safe if self.conditions.is_empty() => "is safe".into(),
            Verdict::Safe => format!(
                "is safe, if {} (by the new line numbers)",
                self.conditions.join(", and if ")
            ),
            _ if left.is_empty() => format!("{mended} {are} safe. The rest could not be proved"),
            _ => format!("{mended} {are} safe. It does not mend {}", list(&left)),
        };
        format!("With this change, the program was checked again, and {result}.")
    }
}

impl Change {
    /// `edited` is the file as it was checked, with the repair in it.
    pub(crate) fn new(original: &File, edited: &str) -> Self {
        let text = carried_over(original, edited).unwrap_or_else(|| edited.to_owned());
        let diff = TextDiff::from_lines(&original.text, &text)
            .unified_diff()
            .context_radius(3)
            .to_string();
        Self { file: original.name.clone(), text, diff }
    }

    /// The same change, to the text that is really on the disk.
    pub fn made_to(&self, text: &str) -> Self {
        let edited = tidied(&File { name: self.file.clone(), text: self.text.clone() });
        Self::new(&File { name: self.file.clone(), text: text.into() }, &edited.text)
    }
}

/// The lines that stay are the original's own. `None` if that would not be the program that was checked.
fn carried_over(original: &File, edited: &str) -> Option<String> {
    let checked = tidied(original).text;
    let typed: Vec<_> = original.text.split_inclusive('\n').collect();
    let has_returns =
        2 * original.text.matches("\r\n").count() > original.text.matches('\n').count();
    let mut text = String::new();
    for change in TextDiff::from_lines(&*checked, edited).iter_all_changes() {
        match change.tag() {
            ChangeTag::Equal => text += typed.get(change.old_index()?)?,
            ChangeTag::Insert if has_returns => text += &change.value().replace('\n', "\r\n"),
            ChangeTag::Insert => text += change.value(),
            ChangeTag::Delete => {}
        }
    }
    let file = File { name: original.name.clone(), text };
    (tidied(&file).text == edited).then_some(file.text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn new_lines_end_as_the_users_do_and_the_others_are_untouched() {
        let original = File { name: "a.ino".into(), text: "\u{FEFF}int\u{A0}a;\r\nint b;".into() };
        let change = Change::new(&original, "int a;\nint c;\nint b;");
        assert_eq!(change.text, "\u{FEFF}int\u{A0}a;\r\nint c;\r\nint b;");
        assert!(change.diff.contains("+int c;\r\n int b;\n\\ No newline"), "{}", change.diff);
    }
}
