use super::finding::Mismatch;
use super::{Config, Finding, Kind, Log, Severity};
use ringside_timing::history::Sample;

/// For each severity. Findings beyond it are still counted.
const MAX_FINDINGS: u32 = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Ringside,
    Tutorial,
}

impl Format {
    pub fn key(self) -> &'static str {
        if self == Self::Ringside { "ringside" } else { "tutorial" }
    }

    /// What a verdict on this format covers.
    pub fn coverage(self) -> &'static str {
        match self {
            Self::Ringside => {
                "Ringside's trace. Each record was replayed through the core: its tick, event, indices, \
                 interval and item."
            }
            Self::Tutorial => {
                "The original tutorial's output. Checked: colours count up, the interval changes only at \
                 an underrun and by one, and a ringful comes out between underruns. Not checked: timing, \
                 indices and fill level, which its lines do not carry."
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Matches,
    Diverges { first_line: u32 },
    Unreadable,
}

impl Verdict {
    pub fn key(self) -> &'static str {
        match self {
            Self::Matches => "matches",
            Self::Diverges { .. } => "diverges",
            Self::Unreadable => "unreadable",
        }
    }
}

/// The comparison so far.
#[derive(Debug, Default)]
pub struct Report {
    /// The format of the latest record.
    pub format: Option<Format>,
    pub config: Option<Config>,
    pub records: u32,
    pub consumed: u32,
    pub underruns: u32,
    pub skipped_rebuffers: u32,
    /// Records that the firmware says it could not send.
    pub lost: u32,
    pub findings: Vec<Finding>,
    /// Ticks keep rising across a reset. In the tutorial's format they count lines instead.
    pub samples: Vec<Sample>,
    /// The line of each sample.
    pub sample_lines: Vec<u32>,
    /// The tick at which the board last started, if the trace shows that.
    pub booted_at: Option<u32>,
    pub log: Log,
    counts: [u32; 3],
    first_divergence: Option<u32>,
}

impl Report {
    pub fn verdict(&self) -> Verdict {
        match self.first_divergence {
            Some(first_line) => Verdict::Diverges { first_line },
            None if self.records == 0 => Verdict::Unreadable,
            None => Verdict::Matches,
        }
    }

    /// Listed or not.
    pub fn count(&self, severity: Severity) -> u32 {
        self.counts[severity as usize]
    }

    pub fn unlisted_findings(&self) -> u32 {
        self.counts.iter().map(|count| count.saturating_sub(MAX_FINDINGS)).sum()
    }

    pub fn headline(&self) -> String {
        let records = self.records;
        match (self.verdict(), self.count(Severity::Damage)) {
            (Verdict::Unreadable, _) => "Unreadable: no records found".to_owned(),
            (Verdict::Diverges { first_line }, _) => {
                format!("Differs from the model at line {first_line}")
            }
            (Verdict::Matches, 0) if records == 1 => "The one record matches the model".to_owned(),
            (Verdict::Matches, 0) => format!("All {records} records match the model"),
            (Verdict::Matches, places) => {
                let plural = if places == 1 { "" } else { "s" };
                format!(
                    "Every readable record matches, but the capture is damaged in {places} place{plural}"
                )
            }
        }
    }

    /// The position of the sample made by this line, or by the nearest one before it.
    pub fn sample_of_line(&self, line: u32) -> usize {
        self.sample_lines.partition_point(|&other| other <= line).saturating_sub(1)
    }

    pub(super) fn last_tick(&self) -> u32 {
        self.samples.last().map_or(0, |sample| sample.tick)
    }

    pub(super) fn add_sample(&mut self, line: u32, sample: Sample) {
        self.samples.push(sample);
        self.sample_lines.push(line);
    }

    pub(super) fn find(&mut self, kind: Kind, line: u32, message: String) {
        let count = &mut self.counts[kind.severity() as usize];
        *count += 1;
        self.skipped_rebuffers += u32::from(kind == Kind::SkippedRebuffer);
        if *count <= MAX_FINDINGS {
            let position = self.findings.partition_point(|earlier| earlier.line <= line);
            self.findings.insert(position, Finding { kind, line, message });
        }
    }

    pub(super) fn diverge(&mut self, line: u32, mismatch: Mismatch) {
        let Mismatch { kind, expected, seen, cause } = mismatch;
        self.first_divergence.get_or_insert(line);
        self.find(kind, line, format!("Expected {expected}; saw {seen}. Likely cause: {cause}."));
    }

    pub(super) fn note_reset(&mut self, line: u32) {
        // A reset cuts off the line that was being sent. That is no fault of the capture.
        let was_cut_off =
            |last: &mut Finding| last.kind == Kind::DamagedLine && last.line + 2 >= line;
        if self.findings.pop_if(was_cut_off).is_some() {
            self.counts[Severity::Damage as usize] -= 1;
        }
        if self.records > 0 {
            self.find(Kind::Reset, line, "The board started again here.".into());
        }
    }
}
