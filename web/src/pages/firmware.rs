//! The prebuilt firmware that the site carries.

use crate::browser::files;
use ringside_board::flash::read_hex;

#[derive(Clone, Copy, PartialEq)]
pub struct Build {
    name: &'static str,
    pub hz: u32,
}

pub const BUILDS: [(Build, &str); 2] = [
    (Build { name: "ringside-16mhz", hz: 16_000_000 }, "16 MHz (Uno, Nano)"),
    (Build { name: "ringside-18432khz", hz: 18_432_000 }, "18.432 MHz"),
];

/// The one that the course hands out.
pub const SKETCH: Build = Build { name: "colours", hz: 16_000_000 };

impl Build {
    pub async fn file(self, extension: &str) -> Result<Vec<u8>, String> {
        files::fetch(&format!("firmware/{}.{extension}", self.name)).await
    }

    pub async fn image(self) -> Result<Vec<u8>, String> {
        read_hex(&self.file("hex").await?)
            .map_err(|error| format!("The firmware did not arrive whole. {error}"))
    }
}

/// What the firmware takes on its serial input.
pub fn modifier_command(value: u8) -> String {
    format!("m{value}\n")
}
