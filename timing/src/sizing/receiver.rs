//! A receiving program's settings, as the page's form, its links and the command line write them.

use crate::numbers::{BAUD, Measure, WAIT, in_milliseconds};
use std::fmt;

/// Such as 8N1: data bits, parity and stop bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Frame([u8; 3]);

impl Frame {
    fn read(text: &str) -> Result<Self, String> {
        let text =
            text.to_ascii_uppercase().replace("SERIAL_", "").replace(['-', ' ', ',', '/'], "");
        match *text.as_bytes() {
            [data @ b'5'..=b'9', parity @ (b'N' | b'E' | b'O'), stop @ (b'1' | b'2')] => Ok(Self([data, parity, stop])),
            _ => Err("Give the data bits (5 to 9), the parity (N, E or O) and the stop bits (1 or 2), such as 8N1.".into()),
        }
    }

    /// With the start bit.
    pub(super) fn bits(self) -> u64 {
        let [data, parity, stop] = self.0;
        (1 + (data - b'0') + u8::from(parity != b'N') + (stop - b'0')).into()
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_utf8_lossy(&self.0))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Receiver {
    pub(super) baud: u32,
    pub(super) frame: Frame,
    /// 0 for steady traffic.
    pub(super) burst_bytes: u32,
    pub(super) burst_every_us: u32,
    pub(super) read_every_us: u32,
    /// `None` takes all that there is.
    pub(super) bytes_per_read: Option<u32>,
    pub(super) stall_us: u32,
    /// The ring that is plotted.
    pub slots: u32,
}

/// Links leave these out, so they must not change.
impl Default for Receiver {
    fn default() -> Self {
        Self {
            baud: 115_200,
            frame: Frame(*b"8N1"),
            burst_bytes: 0,
            burst_every_us: 1_000_000,
            read_every_us: 1_000,
            bytes_per_read: None,
            stall_us: 10_000,
            slots: 64,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Baud,
    Frame,
    Burst,
    BurstEvery,
    ReadEvery,
    BytesPerRead,
    Stall,
    Slots,
}

impl Setting {
    pub const ALL: [Self; 8] = [
        Self::Baud,
        Self::Frame,
        Self::Burst,
        Self::BurstEvery,
        Self::ReadEvery,
        Self::BytesPerRead,
        Self::Stall,
        Self::Slots,
    ];

    pub fn key(self) -> &'static str {
        [
            "baud",
            "frame",
            "burst",
            "burst-every-ms",
            "read-every-ms",
            "bytes-per-read",
            "stall-ms",
            "slots",
        ][self as usize]
    }
}

/// Each preset's id, and how it differs from the default.
pub const PRESETS: [(&str, &[(Setting, &str)]); 4] = [
    ("fast", &[]),
    ("slow", &[(Setting::Baud, "9600")]),
    (
        "one-each",
        &[(Setting::Baud, "9600"), (Setting::ReadEvery, "10"), (Setting::BytesPerRead, "1")],
    ),
    (
        "bursts",
        &[
            (Setting::Baud, "9600"),
            (Setting::Burst, "200"),
            (Setting::ReadEvery, "2"),
            (Setting::BytesPerRead, "1"),
            (Setting::Stall, "50"),
        ],
    ),
];

const BYTES: Measure = Measure::count(0..=1_000_000);

impl Receiver {
    pub fn with(mut self, setting: Setting, text: &str) -> Result<Self, String> {
        let text = text.trim();
        let period = || {
            WAIT.read(text)
                .and_then(|us| if us == 0 { Err("Use a time above 0.".into()) } else { Ok(us) })
        };
        match setting {
            Setting::Baud => self.baud = BAUD.read(text)?,
            Setting::Frame => self.frame = Frame::read(text)?,
            Setting::Burst => self.burst_bytes = BYTES.read(text)?,
            Setting::BurstEvery => self.burst_every_us = period()?,
            Setting::ReadEvery => self.read_every_us = period()?,
            Setting::BytesPerRead if text.eq_ignore_ascii_case("all") => self.bytes_per_read = None,
            Setting::BytesPerRead => {
                let bytes = Measure::count(1..=1_000_000)
                    .read(text)
                    .map_err(|cause| format!("{cause} You can also say “all”."))?;
                self.bytes_per_read = Some(bytes);
            }
            Setting::Stall => self.stall_us = WAIT.read(text)?,
            Setting::Slots => self.slots = Measure::count(2..=1 << 31).read(text)?,
        }
        Ok(self)
    }

    pub fn preset(changes: &[(Setting, &str)]) -> Self {
        changes.iter().fold(Self::default(), |receiver, &(setting, text)| {
            receiver.with(setting, text).unwrap_or(receiver)
        })
    }

    pub fn get(&self, setting: Setting) -> String {
        match setting {
            Setting::Baud => self.baud.to_string(),
            Setting::Frame => self.frame.to_string(),
            Setting::Burst => self.burst_bytes.to_string(),
            Setting::BurstEvery => in_milliseconds(self.burst_every_us),
            Setting::ReadEvery => in_milliseconds(self.read_every_us),
            Setting::BytesPerRead => {
                self.bytes_per_read.map_or("all".into(), |bytes| bytes.to_string())
            }
            Setting::Stall => in_milliseconds(self.stall_us),
            Setting::Slots => self.slots.to_string(),
        }
    }
}
