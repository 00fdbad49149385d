//! What the virtual board runs: the shipped firmware with its listing, the course's sketch, or a learner's own HEX.

use super::emulator::Snapshot;
use super::sketch::SketchRing;
use crate::browser::files;
use crate::pages::firmware::{Build, SKETCH};
use ringside_board::flash::{HexError, MAX_HEX_BYTES, read_hex};
use serde::Deserialize;
use web_sys::File;

/// Emulated seconds without output, after which a program is called silent.
const PATIENCE: f64 = 3.0;

#[derive(PartialEq, Deserialize)]
pub struct Instruction {
    pub address: u32,
    pub text: String,
    /// Such as "loads head", if it touches the ring.
    pub access: Option<String>,
}

impl Instruction {
    pub fn publishes(&self) -> bool {
        self.access.as_deref() == Some("stores tail")
    }
}

/// As `tools/avr/listing.js` writes it. The first three are addresses in SRAM.
#[derive(PartialEq, Deserialize)]
pub struct Listing {
    pub ring: usize,
    pub controls: usize,
    pub pacer: usize,
    pub slots: u16,
    pub produce: Vec<Instruction>,
    pub isr: Vec<Instruction>,
}

impl Listing {
    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.produce.iter().chain(&self.isr)
    }

    /// `head`, `tail`, and how many items wait between them.
    pub fn indices(&self, chip: &Snapshot) -> (u16, u16, u16) {
        let [head, tail] =
            [0, 1].map(|offset| u16::from(chip.data[self.ring + offset]) % self.slots);
        (head, tail, tail.wrapping_sub(head) % self.slots)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Firmware,
    Sketch,
    Own,
}

impl Kind {
    /// The key of the text that introduces it.
    pub fn words(self) -> &'static str {
        ["virtual", "virtual sketch", "virtual own"][self as usize]
    }
}

#[derive(PartialEq)]
pub struct Program {
    pub name: String,
    pub image: Vec<u8>,
    pub listing: Option<Listing>,
    pub sketch_ring: Option<SketchRing>,
}

impl Program {
    pub async fn shipped(build: Build) -> Result<Self, String> {
        const CUT_OFF: &str = "The firmware's listing did not arrive whole. Reload the page.";
        let (image, json) = (build.image().await?, build.file("json").await?);
        Ok(if build == SKETCH {
            let sketch_ring = Some(serde_json::from_slice(&json).map_err(|_| CUT_OFF)?);
            Self { name: "Colours.ino".into(), image, listing: None, sketch_ring }
        } else {
            let listing = Some(serde_json::from_slice(&json).map_err(|_| CUT_OFF)?);
            Self { name: "Ringside's firmware".into(), image, listing, sketch_ring: None }
        })
    }

    pub fn kind(&self) -> Kind {
        match (&self.listing, &self.sketch_ring) {
            (Some(_), _) => Kind::Firmware,
            (_, Some(_)) => Kind::Sketch,
            _ => Kind::Own,
        }
    }

    pub async fn own(file: File) -> Result<Self, String> {
        let image = if file.size() > MAX_HEX_BYTES as f64 {
            Err(HexError::TooLarge)
        } else {
            read_hex(&files::read(&file).await?)
        };
        let image = image.map_err(|error| format!("{}: {error}", file.name()))?;
        Ok(Self { name: file.name(), image, listing: None, sketch_ring: None })
    }

    /// What seems to be wrong, if anything does.
    pub fn hint(&self, chip: &Snapshot, hz: u32, has_printed: bool) -> Option<String> {
        let address = chip.address;
        if chip.is_spinning && address as usize >= self.image.len() {
            Some(format!(
                "The program crashed: it jumped to 0x{address:04X}, past its own end. Look for a stack overflow or a bad pointer, and check that it was built for the ATmega328P."
            ))
        } else if chip.is_spinning && !chip.takes_interrupts() {
            Some(format!(
                "The program has stopped at 0x{address:04X} with interrupts off. That is what happens when main() returns."
            ))
        } else {
            let should_print = self.kind() != Kind::Sketch;
            (should_print && !has_printed && chip.cycles > PATIENCE * f64::from(hz)).then(|| {
                "The program has printed nothing. Check that it enables the serial transmitter and interrupts. Only the ports, the timers and the serial port are emulated, so waiting for anything else never ends.".into()
            })
        }
    }
}
