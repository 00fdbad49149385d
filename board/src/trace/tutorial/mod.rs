//! The output of the tutorial's C example. Its lines have no checksum and no number, so a gap counts
//! as damage only where the capture shows a scar.

mod parse;

pub(super) use parse::{Parsed, scan};

use super::finding::Mismatch;
use super::finding::STALE_ENABLE;
use super::{Format, Kind, Mark, Report};
use ringside_core::demo::{Rgb, SLOTS};
use ringside_core::pacing::Backoff;
use ringside_timing::history::{Phase, Sample};

const RINGFUL: u32 = SLOTS as u32 - 1;

/// Each field is `None` until the log has shown it.
#[derive(Default)]
pub(super) struct Judge {
    next_item: Option<u32>,
    next_produced: Option<u32>,
    consume_every: Option<u8>,
    /// `consume_every` plus the modifier.
    interval: Option<u16>,
    since_underrun: Option<u32>,
    /// Whether something unreadable stands between the last item and here.
    is_scarred: bool,
}

impl Judge {
    pub fn read(&mut self, text: &str, line: u32, is_cut: bool, report: &mut Report) -> Mark {
        let mut mark = Mark::SetAside;
        let mut is_broken = false;
        for (parsed, reaches_end) in parse::scan(text) {
            match parsed.filter(|&parsed| !(is_cut && reaches_end && self.lacks_digits(parsed))) {
                Some(parsed) => {
                    mark = Mark::Read;
                    // What comes before the banner was cut off by the reset.
                    is_broken &= !matches!(parsed, Parsed::Banner);
                    self.judge(parsed, line, report);
                }
                None => {
                    (is_broken, self.is_scarred) = (true, true);
                    self.next_produced = None;
                }
            }
        }
        if is_broken && !is_cut {
            report.find(
                Kind::DamagedLine,
                line,
                "The line is cut short or garbled. It was set aside.".into(),
            );
        }
        if mark == Mark::SetAside {
            self.is_scarred |= parse::hides_lines(text);
            self.next_produced = None;
        }
        mark
    }

    /// Whether the number that ends a cut line is the start of the number that is due.
    fn lacks_digits(&self, parsed: Parsed) -> bool {
        let (seen, due) = match parsed {
            Parsed::Consumed { interval, .. } => (interval, self.interval),
            Parsed::Underrun { consume_every } => {
                (consume_every.into(), self.raised().map(u16::from))
            }
            _ => return false,
        };
        due.is_some_and(|due| due / 10 == seen || due / 100 == seen)
    }

    fn raised(&self) -> Option<u8> {
        self.consume_every.map(|every| Backoff::AddOne.raise(every)).filter(|&every| every < 255)
    }

    fn restart(&mut self, line: u32, report: &mut Report) {
        report.note_reset(line);
        *self = Self { next_item: Some(0), ..Self::default() };
    }

    fn judge(&mut self, parsed: Parsed, line: u32, report: &mut Report) {
        let phase = match parsed {
            Parsed::Banner => return self.restart(line, report),
            Parsed::Produced { item } => {
                self.produced(item, line, report);
                None
            }
            Parsed::Consumed { item, interval } => {
                self.consumed(item, interval, line, report);
                Some(Phase::Took)
            }
            Parsed::Underrun { consume_every } => {
                self.underran(consume_every, line, report);
                Some(Phase::Underrun)
            }
        };
        report.format = Some(Format::Tutorial);
        report.records += 1;
        let Some(phase) = phase else { return };
        let consume_every = self
            .interval
            .map_or(self.consume_every.unwrap_or(0), |interval| interval.min(255) as u8);
        let (tick, consumed) = (report.last_tick().saturating_add(1), report.consumed);
        report.add_sample(
            line,
            Sample {
                tick,
                consumed,
                next_item: self.next_item.unwrap_or(0),
                made: 0,
                head: 0,
                fill: 0,
                capacity: 0,
                consume_every,
                modifier: 0,
                cycle: 0,
                phase,
                is_stalled: false,
            },
        );
    }

    fn produced(&mut self, item: u32, line: u32, report: &mut Report) {
        match self.next_produced {
            Some(2..) if item == 0 => self.restart(line, report),
            Some(expected) if expected != item => {
                let message =
                    "The Produced lines do not count up here, so some are missing or out of order.";
                report.find(Kind::MissingLines, line, message.into());
            }
            _ => {}
        }
        self.next_produced = Some(Rgb::nth(item).next().number());
    }

    fn consumed(&mut self, item: u32, interval: u16, line: u32, report: &mut Report) {
        let is_scarred = std::mem::take(&mut self.is_scarred);
        let mut mismatch = None;
        match self.next_item.filter(|&expected| expected != item) {
            None => {}
            // Black again after a scar: the noise of a reset has eaten the banner.
            Some(_) if item == 0 && is_scarred => self.restart(line, report),
            Some(expected) if is_scarred => {
                let message = match item.checked_sub(expected) {
                    Some(count) => format!(
                        "The damage before this line hides {count} of the items. Checking goes on from here."
                    ),
                    None => "The count starts again after the damage before this line.".to_owned(),
                };
                report.find(Kind::MissingLines, line, message);
                *self = Self::default();
            }
            Some(expected) => {
                let mut wrong = Mismatch::of_items(expected, item);
                if (expected..expected + 256).contains(&item) {
                    wrong.cause = "items were lost or changed places, unless the capture dropped whole lines, which this format cannot show";
                }
                mismatch = Some(wrong);
                self.since_underrun = None;
            }
        }
        match self.interval.replace(interval).filter(|&expected| expected != interval) {
            None => {}
            Some(_) if is_scarred => (self.consume_every, self.since_underrun) = (None, None),
            Some(expected) => {
                let cause =
                    "the program changes the modifier as it runs, or an underrun's line is missing";
                let wrong = Mismatch::new(
                    Kind::WrongInterval,
                    format!("an interval of {expected}"),
                    interval.to_string(),
                    cause,
                );
                mismatch = mismatch.or(Some(wrong));
                self.consume_every = None;
            }
        }
        if let Some(mismatch) = mismatch {
            report.diverge(line, mismatch);
        }
        self.next_item = Some(Rgb::nth(item).next().number());
        self.since_underrun = self.since_underrun.map(|count| count + 1);
        report.consumed += 1;
    }

    fn underran(&mut self, consume_every: u8, line: u32, report: &mut Report) {
        let allowed = match (self.raised(), self.interval) {
            (Some(raised), _) => u16::from(raised)..=raised.into(),
            (None, Some(interval)) => 0..=interval.saturating_add(1),
            (None, None) => 0..=255,
        };
        // The original's byte wraps at 255, and the interval with it.
        self.interval =
            self.interval.map(|interval| interval.saturating_add(1)).filter(|_| consume_every > 0);
        if self.is_scarred {
            (self.interval, self.since_underrun) = (None, None);
        } else if !allowed.contains(&consume_every.into()) {
            let expected = format!("consume_every to rise to {}", allowed.end());
            let cause = "the program backs off by another rule than adding one";
            report.diverge(
                line,
                Mismatch::new(Kind::WrongInterval, expected, consume_every.to_string(), cause),
            );
            self.interval = None;
        }
        if let Some(count) = self.since_underrun.replace(0).filter(|&count| count < RINGFUL) {
            let message = format!(
                "Only {count} of a full ring's {RINGFUL} items came out since the last underrun, so a rebuffer was skipped. \
                 {STALE_ENABLE}"
            );
            report.find(Kind::SkippedRebuffer, line, message);
        }
        self.consume_every = Some(consume_every);
        report.underruns += 1;
    }
}
