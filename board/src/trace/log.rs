/// The longest line that is kept for display, in bytes.
const SHOWN: usize = 400;

/// What became of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Blank,
    Read,
    /// Not part of a trace, or too damaged to read.
    SetAside,
}

/// The lines read so far, packed for a view that shows a few at a time.
#[derive(Debug, Default)]
pub struct Log {
    text: String,
    /// Where each line ends in `text`.
    ends: Vec<(u32, Mark)>,
    forgotten: u32,
}

impl Log {
    /// The numbers of the lines that are held.
    pub fn numbers(&self) -> std::ops::Range<u32> {
        self.forgotten + 1..self.forgotten + 1 + self.ends.len() as u32
    }

    pub fn line(&self, number: u32) -> Option<(&str, Mark)> {
        let position = number.checked_sub(self.forgotten + 1)? as usize;
        let &(end, mark) = self.ends.get(position)?;
        let start = position.checked_sub(1).map_or(0, |before| self.ends[before].0);
        Some((&self.text[start as usize..end as usize], mark))
    }

    /// Each stretch of lines set aside, as its first and last number.
    pub fn set_aside(&self) -> impl Iterator<Item = (u32, u32)> {
        let mut next = self.forgotten + 1;
        self.ends.chunk_by(|a, b| a.1 == b.1).filter_map(move |stretch| {
            let first = next;
            next += stretch.len() as u32;
            (stretch[0].1 == Mark::SetAside).then_some((first, next - 1))
        })
    }

    pub(super) fn push(&mut self, line: &str, mark: Mark) {
        let end = (0..=line.len().min(SHOWN)).rfind(|&end| line.is_char_boundary(end)).unwrap_or(0);
        self.text.push_str(&line[..end]);
        self.ends.push((self.text.len() as u32, mark));
    }

    /// Keeps only the newest `kept` lines.
    pub(super) fn forget_all_but(&mut self, kept: usize) {
        let dropped = self.ends.len().saturating_sub(kept);
        let cut = self.ends.drain(..dropped).next_back().map_or(0, |(end, _)| end);
        self.text.drain(..cut as usize);
        self.ends.iter_mut().for_each(|(end, _)| *end -= cut);
        self.forgotten += dropped as u32;
    }
}
