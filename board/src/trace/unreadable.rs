//! Why an input with no records has none.

use super::Mark;
use super::native::version_of;
use ringside_core::trace::VERSION;

#[derive(Default)]
pub(super) struct Clues {
    characters: usize,
    noise: usize,
    lines: usize,
    hex_lines: usize,
    read_lines: usize,
    version: Option<u32>,
    container: Option<&'static str>,
}

impl Clues {
    pub fn note(&mut self, text: &str, mark: Mark) {
        if mark == Mark::Blank {
            return;
        }
        if self.lines == 0 {
            let kinds = [
                ("\u{FFFD}ELF", "a compiled program (ELF)"),
                ("PK\u{FFFD}", "a ZIP archive or an office document"),
                ("\u{FFFD}PNG", "a picture"),
                ("%PDF", "a PDF"),
            ];
            self.container =
                kinds.iter().find(|(start, _)| text.starts_with(start)).map(|kind| kind.1);
        }
        self.lines += 1;
        self.read_lines += usize::from(mark == Mark::Read);
        self.characters += text.chars().count();
        self.noise += text.chars().filter(|c| !c.is_ascii()).count();
        let digits = text.trim().strip_prefix(':').unwrap_or_default();
        self.hex_lines +=
            usize::from(digits.len() >= 10 && digits.bytes().all(|b| b.is_ascii_hexdigit()));
        self.version = self.version.max(version_of(text));
    }

    pub fn likely_cause(&self) -> String {
        let cause = match self.version {
            Some(version) if version > VERSION.into() => {
                return format!(
                    "This is trace format {version}, and this Ringside reads formats up to {VERSION}. Use a newer Ringside."
                );
            }
            _ if self.lines == 0 => {
                "There is no text at all. Check that the serial monitor was open while the board ran."
            }
            _ if self.read_lines > 0 => {
                "The program started, but the capture ends before its first record. Capture a few seconds more."
            }
            Some(_) => {
                "These look like Ringside's lines, but none is whole. Copy them again as plain text."
            }
            None if self.hex_lines * 2 > self.lines => {
                "This is an Intel HEX file: the program itself, not what it prints. Flash it, then capture the serial output."
            }
            None if self.container.is_none() && self.noise * 5 > self.characters => {
                "This is mostly not text, which usually means the wrong baud rate. Set the serial monitor to 115200 baud, \
                 and check that the firmware is the one for your board's clock."
            }
            None => match self.container {
                Some(kind) => {
                    return format!(
                        "This is {kind}, not a serial log. Save or paste the output as plain text."
                    );
                }
                None => {
                    "This is text from another program: no line is from Ringside's firmware or the tutorial's example."
                }
            },
        };
        cause.to_owned()
    }
}
