use super::clean::clean;
use super::lines::{Lines, MAX_LINE};
use super::unreadable::Clues;
use super::{Kind, Mark, Report, native, tutorial};

pub const MAX_BYTES: u64 = 64 << 20;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "That is more than the limit of 64 MB, which is about two million lines. Cut out the part that matters: any 25 lines can be checked alone."
)]
pub struct TooLarge;

pub fn check_size(bytes: u64) -> Result<(), TooLarge> {
    if bytes > MAX_BYTES { Err(TooLarge) } else { Ok(()) }
}

/// Takes a log in pieces of any size.
#[derive(Default)]
pub struct Reader {
    lines: Lines,
    judges: Judges,
}

#[derive(Default)]
struct Judges {
    report: Report,
    native: native::Judge,
    tutorial: tutorial::Judge,
    clues: Clues,
    window: Option<usize>,
}

impl Reader {
    /// For a stream with no end: only about the newest `lines` lines and samples are kept.
    pub fn with_window(lines: usize) -> Self {
        Self { judges: Judges { window: Some(lines), ..Judges::default() }, ..Self::default() }
    }

    pub fn read_all(bytes: &[u8]) -> Report {
        let mut reader = Self::default();
        reader.push(bytes);
        reader.finish();
        reader.judges.report
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.lines.push(bytes, &mut |line, is_cut| self.judges.read(line, is_cut));
    }

    /// The input has ended, so a last line with no line end counts too.
    pub fn finish(&mut self) {
        self.lines.finish(&mut |line, is_cut| self.judges.read(line, is_cut));
        let Judges { report, native, clues, .. } = &mut self.judges;
        native.finish(report);
        if report.records == 0 {
            report.find(Kind::Unreadable, 1, clues.likely_cause());
        }
    }

    pub fn report(&self) -> &Report {
        &self.judges.report
    }

    /// Why there are no records, for use while the input is still arriving.
    pub fn likely_cause(&self) -> String {
        self.judges.clues.likely_cause()
    }
}

impl Judges {
    fn read(&mut self, bytes: &[u8], is_cut: bool) {
        let report = &mut self.report;
        let line = report.log.numbers().end;
        let text = clean(bytes);
        let mark = if text.trim().is_empty() {
            Mark::Blank
        } else {
            let native = self.native.read(&text, line, is_cut, report);
            native.unwrap_or_else(|| self.tutorial.read(&text, line, is_cut, report))
        };
        if bytes.len() == MAX_LINE {
            report.find(
                Kind::DamagedLine,
                line,
                "The line is over 1 MB long. The rest of it was not read.".into(),
            );
        }
        if report.records == 0 {
            self.clues.note(&text, mark);
        }
        report.log.push(&text, mark);
        if let Some(window) = self.window {
            forget_beyond(window, report);
        }
    }
}

/// Cuts back only at twice the window, so the cost for each line stays constant.
fn forget_beyond(window: usize, report: &mut Report) {
    if report.log.numbers().len() > 2 * window {
        report.log.forget_all_but(window);
    }
    if report.samples.len() > 2 * window {
        let dropped = report.samples.len() - window;
        report.samples.drain(..dropped);
        report.sample_lines.drain(..dropped);
    }
}
