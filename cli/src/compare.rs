use crate::Answer;
use anyhow::Context;
use ringside_board::trace::{
    Finding, Kind, MAX_BYTES, Reader, Report, Verdict, check_size, predict,
};
use serde_json::{Value, json};
use std::fs::File;
use std::io::Read;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// A log from Ringside's firmware or the original tutorial's example; - is standard input
    file: PathBuf,
}

impl Arguments {
    pub fn run(self) -> Answer {
        match self.read().with_context(|| format!("Cannot read {}", self.file.display())) {
            Ok(bytes) => answer(&Reader::read_all(&bytes)),
            Err(error) => {
                let mut report = Report::default();
                report.findings.push(Finding {
                    kind: Kind::Unreadable,
                    line: 1,
                    message: format!("{error:#}"),
                });
                answer(&report)
            }
        }
    }

    fn read(&self) -> anyhow::Result<Vec<u8>> {
        let source: Box<dyn Read> = if self.file.as_os_str() == "-" {
            Box::new(std::io::stdin())
        } else {
            let file = File::open(&self.file)?;
            check_size(file.metadata()?.len())?;
            Box::new(file)
        };
        let mut bytes = Vec::new();
        check_size(source.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64)?;
        Ok(bytes)
    }
}

fn answer(report: &Report) -> Answer {
    let exit_code = match report.verdict() {
        Verdict::Matches => 0,
        Verdict::Diverges { .. } => 1,
        Verdict::Unreadable => 2,
    };
    Answer { text: text(report), json: object(report), exit_code }
}

fn text(report: &Report) -> Vec<String> {
    let mut text = vec![format!("{}.", report.headline())];
    if let Some(format) = report.format {
        text.push(format!("Items out: {}. Underruns: {}.", report.consumed, report.underruns));
        text.push(format.coverage().into());
        text.extend(predict(report).map(|prediction| prediction.distance()));
    }
    for Finding { kind, line, message } in &report.findings {
        let see = kind.lesson().map(|id| format!(" See: ringside check {id}")).unwrap_or_default();
        text.push(match kind {
            Kind::Unreadable => message.clone(),
            _ => format!("line {line}: {}: {message}{see}", kind.key()),
        });
    }
    if report.unlisted_findings() > 0 {
        text.push(format!("{} more findings are not listed.", report.unlisted_findings()));
    }
    let stretch =
        |(first, last)| if first == last { format!("{first}") } else { format!("{first}-{last}") };
    let set_aside: Vec<_> = report.log.set_aside().map(stretch).collect();
    if !set_aside.is_empty() {
        text.push(format!("Lines set aside: {}", set_aside.join(", ")));
    }
    text
}

fn object(report: &Report) -> Value {
    let finding = |found: &Finding| json!({ "kind": found.kind.key(), "line": found.line, "message": found.message });
    let mut object = json!({
        "verdict": report.verdict().key(),
        "format": report.format.map(|format| format.key()),
        "consumed": report.consumed,
        "underruns": report.underruns,
        "skipped_rebuffers": report.skipped_rebuffers,
        "lost": report.lost,
        "findings": report.findings.iter().map(finding).collect::<Value>(),
        "unlisted_findings": report.unlisted_findings(),
        "set_aside": report.log.set_aside().map(|(first, last)| json!({ "first": first, "last": last })).collect::<Value>(),
    });
    if let Verdict::Diverges { first_line } = report.verdict() {
        object["first_line"] = first_line.into();
    }
    object
}
