//! Our firmware's trace. Checksums and sequence numbers tell damage from divergence.

mod parse;
mod replay;

pub use parse::Config;
pub(super) use parse::{Parsed, scan, version_of};

use super::finding::STALE_ENABLE;
use super::{Format, Kind, Mark, Report};
use replay::Replay;
use ringside_core::trace::{Event, Record};
use ringside_timing::history::{Phase, Sample};

/// The firmware repeats its configuration more often than this.
const MAX_HELD: usize = 32;

#[derive(Default)]
pub(super) struct Judge {
    /// Records that came before any configuration.
    held: Vec<(u32, Record)>,
    /// Absent until a record or a boot line gives the whole state.
    replay: Option<Replay>,
    previous: Option<Record>,
    next_sequence: Option<u16>,
    /// Records whose absence has already been reported.
    explained: u32,
    /// The number of the item at `head`, once a record has shown it.
    next_item: Option<u32>,
    is_stalled: bool,
}

impl Judge {
    /// `None` if the line has nothing of this format in it.
    pub fn read(
        &mut self,
        text: &str,
        line: u32,
        is_cut: bool,
        report: &mut Report,
    ) -> Option<Mark> {
        let mut mark = None;
        for parsed in scan(text).map(|line| line.map(|signed| signed.parsed)) {
            mark = Some(if parsed.is_ok() { Mark::Read } else { mark.unwrap_or(Mark::SetAside) });
            match parsed {
                Ok(Parsed::Boot(config)) => {
                    self.finish(report);
                    report.note_reset(line);
                    report.booted_at = Some(report.last_tick());
                    *self = Self {
                        replay: Some(Replay::at_boot(&config)),
                        next_sequence: Some(0),
                        ..Self::default()
                    };
                    report.config = Some(config);
                }
                Ok(Parsed::Config(config)) => {
                    if report.config.as_ref() != Some(&config) {
                        (self.replay, report.booted_at) = (None, None);
                    }
                    report.config = Some(config);
                    self.finish(report);
                }
                Ok(Parsed::Lost(count)) => {
                    report.lost = report.lost.saturating_add(count.into());
                    self.explained = self.explained.saturating_add(count.into());
                    let message = format!(
                        "The firmware could not send {count} of its records here: they came faster than the serial line."
                    );
                    report.find(Kind::LostRecords, line, message);
                }
                Ok(Parsed::Record(record)) => {
                    self.held.push((line, record));
                    if report.config.is_some() || self.held.len() > MAX_HELD {
                        self.finish(report);
                    }
                }
                Err(parse::CUT_SHORT) if is_cut => {}
                Err(reason) => {
                    self.explained = self.explained.saturating_add(1);
                    report.find(Kind::DamagedLine, line, format!("{reason} It was set aside."));
                }
            }
        }
        mark
    }

    /// Judges the records that are held, by the firmware's usual configuration if none has come.
    pub fn finish(&mut self, report: &mut Report) {
        let mut held = std::mem::take(&mut self.held);
        if let (Some(&(line, _)), None) = (held.first(), &report.config) {
            let message = "No configuration line was found, so the firmware's defaults are assumed: 16 MHz, 128 slots, add one.";
            report.find(Kind::Assumed, line, message.into());
            report.config = Some(Config::default());
        }
        held.drain(..).for_each(|(line, record)| self.judge(line, record, report));
        self.held = held;
    }

    fn judge(&mut self, line: u32, record: Record, report: &mut Report) {
        if self.previous == Some(record) {
            return report.find(
                Kind::RepeatedLine,
                line,
                "The same record again. It was counted once.".into(),
            );
        }
        let elapsed = self.follow_sequence(line, &record, report);
        let Some(config) = &report.config else { return };
        let slots = config.slots;
        let was_rebuffering = self.replay.as_ref().is_some_and(Replay::is_rebuffering);
        let checked = match &mut self.replay {
            Some(replay) => replay.check(&record, config),
            None => Replay::check_alone(&record, config),
        };
        if checked.is_err() {
            self.replay = None;
        } else if self.replay.is_none() {
            self.replay = Replay::after(&record, config);
        }
        let fill = record.tail.wrapping_sub(record.head) & (slots - 1) as u8;
        self.follow_items(&record, checked.is_ok());
        match checked {
            Err(mismatch) => report.diverge(line, mismatch),
            Ok(()) if record.event == Event::Play && u16::from(fill) < slots - 1 => {
                let message = format!(
                    "Playing restarted with {fill} waiting, not a full ring. {STALE_ENABLE}"
                );
                report.find(Kind::SkippedRebuffer, line, message);
            }
            Ok(()) => {}
        }
        let phase = match record.event {
            Event::Take(_) => Phase::Took,
            Event::Empty => Phase::Underrun,
            Event::Fill => Phase::Rebuffering,
            Event::Modifier | Event::Stall | Event::Resume if was_rebuffering => Phase::Rebuffering,
            _ => Phase::Counting,
        };
        report.format = Some(Format::Ringside);
        report.records += 1;
        report.consumed += u32::from(phase == Phase::Took);
        report.underruns += u32::from(phase == Phase::Underrun);
        let Record { head, consume_every, modifier, .. } = record;
        let (tick, consumed) = (report.last_tick().saturating_add(elapsed.into()), report.consumed);
        let next_item = self.next_item.unwrap_or(head.into());
        let sample = Sample {
            tick,
            consumed,
            next_item,
            made: next_item + u32::from(fill),
            head,
            fill,
            capacity: (slots - 1) as u8,
            consume_every,
            modifier,
            cycle: 0,
            phase,
            is_stalled: self.is_stalled,
        };
        report.add_sample(line, sample);
    }

    /// A wrong item says nothing of those that wait behind it.
    fn follow_items(&mut self, record: &Record, is_right: bool) {
        match record.event {
            Event::Take(colour) if is_right => self.next_item = Some(colour.number() + 1),
            Event::Take(_) => self.next_item = self.next_item.map(|item| item + 1),
            Event::Stall => self.is_stalled = true,
            Event::Resume => self.is_stalled = false,
            _ => {}
        }
    }

    /// Reports a break in the sequence numbers, and gives the ticks since the record before.
    fn follow_sequence(&mut self, line: u32, record: &Record, report: &mut Report) -> u16 {
        let expected =
            self.next_sequence.replace(record.sequence.wrapping_add(1)).unwrap_or(record.sequence);
        let last_tick = self.previous.replace(*record).map_or(0, |previous| previous.tick);
        let explained = std::mem::take(&mut self.explained);
        let (missing, seen) = (record.sequence.wrapping_sub(expected), record.sequence);
        if missing != 0 {
            self.replay = None;
        }
        if missing.cast_signed() < 0 {
            let message = format!(
                "Record {seen} stands where {expected} should: lines are out of order, or the board was reset and its first lines are missing."
            );
            report.find(Kind::MissingLines, line, message);
            report.booted_at = None;
            return 1;
        }
        if u32::from(missing) > explained {
            let last = seen.wrapping_sub(1);
            let which = if missing == 1 {
                format!("Record {last} is")
            } else {
                format!("Records {expected} to {last} are")
            };
            report.find(
                Kind::MissingLines,
                line,
                format!("{which} missing before this line. Checking goes on from here."),
            );
        }
        record.tick.wrapping_sub(last_tick)
    }
}
