//! Main's half of the trace: it turns records into lines and feeds them to the UART.

use super::{recorder, uart};
use crate::{BACKOFF, START_EVERY, clock};
use ringside_core::Ring;
use ringside_core::demo::{PRESCALER, SLOTS};
use ringside_core::pacing::Backoff;
use ringside_core::trace::{Config, Line, Record};

const CONFIG: Config = Config {
    clock_khz: clock::KHZ,
    prescaler: PRESCALER,
    slots: SLOTS as u16,
    start_every: START_EVERY,
    backoff: BACKOFF,
};

/// With the configuration as every 25th line, any one screenful can be checked alone.
const LINES_BETWEEN_CONFIGS: u8 = 24;
/// More than the longest line takes to format, in Timer1 counts.
const FORMATTING_TIME: u16 = clock::COUNTS_PER_MS / 3;
const LONGEST_LINE: usize = 96;

const _: () = if let Backoff::Table(steps) = BACKOFF {
    assert!(steps.len() <= 12, "a longer table would not fit in a config line");
};

/// Text on its way to the UART. Main is both its producer and its consumer.
static TEXT: Ring<u8, 128> = Ring::new();

pub struct Printer {
    next_sequence: u16,
    lines_since_config: u8,
    /// A record that waits for the `lost` line before it.
    held: Option<Record>,
}

impl Printer {
    pub fn start() -> Self {
        // A reset may have cut the line before.
        queue_byte(b'\r');
        queue_byte(b'\n');
        queue_line(&Line::Boot(CONFIG));
        Self { next_sequence: 0, lines_since_config: 0, held: None }
    }

    #[inline(always)]
    pub fn work(&mut self, spare: u16) {
        // SAFETY: only main uses `TEXT`, and this is its only consumer.
        let mut text = unsafe { TEXT.consumer() };
        uart::send_if_ready(|| text.dequeue());
        if spare > FORMATTING_TIME
            && text.waiting() < 128 - LONGEST_LINE
            && let Some(line) = self.next_line()
        {
            queue_line(&line);
        }
    }

    #[inline(always)]
    fn next_line(&mut self) -> Option<Line<'static>> {
        if self.lines_since_config == LINES_BETWEEN_CONFIGS {
            self.lines_since_config = 0;
            return Some(Line::Config(CONFIG));
        }
        let record = self.held.take().or_else(recorder::next_record)?;
        self.lines_since_config += 1;
        let lost = record.sequence.wrapping_sub(self.next_sequence);
        if lost > 0 {
            self.next_sequence = record.sequence;
            self.held = Some(record);
            return Some(Line::Lost(lost));
        }
        self.next_sequence = record.sequence.wrapping_add(1);
        Some(Line::Record(record))
    }
}

#[inline(always)]
fn queue_line(line: &Line) {
    line.write(queue_byte);
}

#[inline(always)]
fn queue_byte(byte: u8) {
    // SAFETY: only main uses `TEXT`, and this is its only producer.
    // `work` has made sure of room for a whole line.
    let _ = unsafe { TEXT.producer() }.enqueue(byte);
}
