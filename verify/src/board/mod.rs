//! The chips that code can be checked for, and which of them a piece of code is written for.

mod avr;
mod chip;
mod clues;
mod detect;
mod project;
mod settings;
mod signs;

pub use avr::{Avr, Gate, Usart};
pub use detect::{architecture, chip_defines, detect, evidence, unmodelled_chip};
pub use project::{device_headers, project_defines};
pub use settings::build_defines;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Cpu {
    #[default]
    Avr,
    CortexM,
}

impl Cpu {
    /// How many bytes it moves at once.
    pub(crate) fn word_bytes(self) -> usize {
        if self == Self::Avr { 1 } else { 4 }
    }

    pub(crate) fn pointer_bits(self) -> u8 {
        if self == Self::Avr { 16 } else { 32 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Board {
    Uno,
    Mega,
    Leonardo,
    Attiny85,
    Atmega32,
    Atmega8,
    Stm32,
    /// A Cortex-M0, which has no BASEPRI and no exclusive access.
    Stm32M0,
    Esp32,
    /// An ESP8266, an RP2040, a SAMD, an Uno R4, or a Teensy 3 or later.
    Arduino32,
}

impl Board {
    pub const ALL: [Self; 10] = [
        Self::Uno,
        Self::Mega,
        Self::Leonardo,
        Self::Attiny85,
        Self::Atmega32,
        Self::Atmega8,
        Self::Stm32,
        Self::Stm32M0,
        Self::Esp32,
        Self::Arduino32,
    ];

    /// Its name on the command line.
    pub fn key(self) -> &'static str {
        [
            "uno",
            "mega",
            "leonardo",
            "attiny85",
            "atmega32",
            "atmega8",
            "stm32",
            "stm32-m0",
            "esp32",
            "arduino32",
        ][self as usize]
    }

    /// With its article.
    pub fn words(self) -> &'static str {
        [
            "an Uno",
            "a Mega",
            "a Leonardo",
            "an ATtiny85",
            "an ATmega32",
            "an ATmega8",
            "an STM32",
            "a Cortex-M0 STM32",
            "an ESP32",
            "a 32-bit Arduino",
        ][self as usize]
    }

    /// An ESP32 is no Cortex-M, but its words and its types are as wide.
    pub fn cpu(self) -> Cpu {
        if self.avr().is_some() { Cpu::Avr } else { Cpu::CortexM }
    }

    pub fn is_stm32(self) -> bool {
        matches!(self, Self::Stm32 | Self::Stm32M0)
    }

    /// What clang needs to be told.
    pub(crate) fn flags(self) -> String {
        match (self, self.avr()) {
            (_, Some(chip)) => format!("--target=avr -mmcu={} -nostdlib", chip.name),
            // arm-none-eabi-gcc makes an enum as small as its values allow.
            (Self::Stm32, _) => "--target=thumbv7m-none-eabi -fshort-enums".into(),
            (Self::Stm32M0, _) => "--target=thumbv6m-none-eabi -fshort-enums".into(),
            (Self::Arduino32, _) => "--target=thumbv7m-none-eabi -DRINGSIDE_ARDUINO32".into(),
            _ => "--target=thumbv7m-none-eabi -U__arm__ -U__thumb__ -U__ARM_ARCH -D__XTENSA__ -DESP32 -DESP_PLATFORM".into(),
        }
    }

    /// What the Arduino IDE defines for it.
    pub(crate) fn arduino_defines(self) -> &'static [&'static str] {
        match self {
            Self::Uno => &["ARDUINO=10819", "ARDUINO_ARCH_AVR", "ARDUINO_AVR_UNO"],
            Self::Mega => &["ARDUINO=10819", "ARDUINO_ARCH_AVR", "ARDUINO_AVR_MEGA2560"],
            Self::Leonardo => &["ARDUINO=10819", "ARDUINO_ARCH_AVR", "ARDUINO_AVR_LEONARDO"],
            Self::Esp32 => &["ARDUINO=10819", "ARDUINO_ARCH_ESP32"],
            Self::Stm32 | Self::Stm32M0 | Self::Arduino32 => &["ARDUINO=10819"],
            _ => &["ARDUINO=10819", "ARDUINO_ARCH_AVR"],
        }
    }
}
