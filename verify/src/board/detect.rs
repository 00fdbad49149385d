//! Tells the board from the names that the code uses.

use super::Board;
use crate::job::File;
use crate::source::{included_headers, is_in_a_word, unconditional_code, words};
use rustc_hash::FxHashSet;

const ESP32_WORDS: &str = "IRAM_ATTR ARDUINO_ISR_ATTR hw_timer_t portMUX_TYPE portENTER_CRITICAL_ISR xTaskCreatePinnedToCore ledcSetup ledcAttach ledcWrite touchRead touchAttachInterrupt RTC_DATA_ATTR timerBegin dacWrite";
const ESP32_HEADERS: &str =
    "esp_ esp32 driver/ freertos/ soc/ bluetoothserial.h bledevice.h preferences.h";
const CORTEX_M0_FAMILIES: &str = "stm32f0 stm32g0 stm32l0 stm32c0 stm32u0";

/// How a header or a name starts, and the chip that it gives away.
const OTHER_CHIPS: &[(&str, &str)] = &[
    ("esp8266 user_interface.h ICACHE_RAM_ATTR", "an ESP8266"),
    ("pico/ hardware/", "an RP2040"),
    ("nrf.h nrf5 nrf_gpio nrf_delay nrf_drv NRF_TIMER NRF_GPIO NRF_RTC", "an nRF"),
    ("msp430", "an MSP430"),
    ("xc.h pic1 p18f p24f p33f", "a PIC"),
    ("reg51 reg52 8051.h at89", "an 8051"),
    ("sam.h samd sam3 asf.h TC_Configure pmc_enable_periph_clk GCLK", "a SAM or SAMD"),
    ("IntervalTimer kinetis.h imxrt", "a Teensy"),
    ("lpc", "an LPC"),
    ("tm4c driverlib/", "a TM4C"),
    ("stm8", "an STM8"),
    ("mbed.h", "an Mbed board"),
];

/// What stands outside any `#if`, since code for several boards shows none of them.
struct Clues {
    words: FxHashSet<String>,
    headers: Vec<String>,
}

impl Clues {
    fn of(files: &[File]) -> Self {
        let texts: Vec<_> = files.iter().map(|file| unconditional_code(&file.text)).collect();
        let declared: FxHashSet<_> = texts.iter().flat_map(|text| own_constants(text)).collect();
        Self {
            words: texts
                .iter()
                .flat_map(|text| words(text))
                .filter(|word| !declared.contains(word))
                .map(str::to_owned)
                .collect(),
            headers: texts
                .iter()
                .flat_map(|text| included_headers(text))
                .map(str::to_ascii_lowercase)
                .collect(),
        }
    }

    fn includes(&self, starts: &str) -> bool {
        starts.split(' ').any(|start| self.headers.iter().any(|header| header.starts_with(start)))
    }
}

/// The names that the code gives values of its own. A chip may happen to have one of them too.
fn own_constants(code: &str) -> impl Iterator<Item = &str> {
    code.lines().filter_map(|line| {
        let declaration = line.split_once('=').map(|parts| parts.0).filter(|start| {
            start.chars().all(|c| is_in_a_word(c) || c.is_whitespace())
                && words(start).filter(|word| !["else", "do"].contains(word)).count() > 1
        });
        declaration.map_or_else(
            || words(line.trim_start().strip_prefix("#define")?).next(),
            |start| words(start).last(),
        )
    })
}

/// `None` if nothing in the code shows it.
pub fn detect(files: &[File]) -> Option<Board> {
    let clues = Clues::of(files);
    let is_named = |start: &str| {
        files.iter().any(|file| {
            file.name.rsplit(['/', '\\']).next().is_some_and(|name| name.starts_with(start))
        })
    };
    let uses = |test: &dyn Fn(&str) -> bool| clues.words.iter().any(|word| test(word));
    if ESP32_WORDS.split(' ').any(|word| clues.words.contains(word))
        || clues.includes(ESP32_HEADERS)
        // An Uno's WiFi shield has a header of the same name, but is reached over SPI.
        || clues.includes("wifi.h") && !clues.includes("spi.h")
    {
        return Some(Board::Esp32);
    }
    if clues.includes(CORTEX_M0_FAMILIES) || CORTEX_M0_FAMILIES.split(' ').any(is_named) {
        return Some(Board::Stm32M0);
    }
    if clues.includes("stm32")
        || uses(&|word| {
            word == "HAL_Init" || word.ends_with("_IRQHandler") || word == "SysTick_Handler"
        })
    {
        return Some(Board::Stm32);
    }
    of_avr(&clues)
}

/// The chip that has most of the AVR names in the code, and the commonest of those that tie.
fn of_avr(clues: &Clues) -> Option<Board> {
    let score = |board: Board| {
        let names = board
            .avr()
            .into_iter()
            .flat_map(|chip| chip.names())
            .filter(|name| clues.words.contains(*name));
        let serials =
            ["Serial1", "Serial2", "Serial3", "A8", "A9", "A10", "A11", "A12", "A13", "A14", "A15"];
        let only_on_a_mega = serials
            .iter()
            .filter(|name| board == Board::Mega && clues.words.contains(**name))
            .count();
        let has_usb = board == Board::Leonardo && clues.includes("keyboard.h mouse.h hid");
        names.collect::<FxHashSet<_>>().len() + only_on_a_mega + 2 * usize::from(has_usb)
    };
    let best = Board::ALL
        .into_iter()
        .rev()
        .map(|board| (score(board), board))
        .max_by_key(|scored| scored.0)?;
    (best.0 > 0).then_some(best.1)
}

/// Such as "an ESP8266".
pub fn unmodelled_chip(files: &[File]) -> Option<&'static str> {
    let clues = Clues::of(files);
    let shows = |start: &str| match start.starts_with(char::is_uppercase) {
        true => clues.words.iter().any(|word| word.starts_with(start)),
        false => clues.includes(start),
    };
    OTHER_CHIPS.iter().find(|chip| chip.0.split(' ').any(shows)).map(|chip| chip.1)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn files(text: &str) -> [File; 1] {
        [File { name: "a.ino".into(), text: text.into() }]
    }

    #[test]
    fn the_board_shows_in_names_that_every_build_uses() {
        let cases = [
            ("void loop() { digitalWrite(13, 1); } // TIMSK5", None),
            ("ISR(TIMER1_OVF_vect) { TCNT1 = 0; }", Some(Board::Uno)),
            ("ISR(USART0_RX_vect) { UDR0; }", Some(Board::Mega)),
            ("ISR(PCINT0_vect) {} void setup() { GIMSK = 32; PCMSK = 1; }", Some(Board::Attiny85)),
            ("const int VBUS = 3;\n#define FRZCLK 4\nint f() { return VBUS + FRZCLK; }", None),
            ("#define LEDS PORTK", Some(Board::Mega)),
            ("void IRAM_ATTR f() {}", Some(Board::Esp32)),
            ("#include <WiFi.h>", Some(Board::Esp32)),
            ("#ifdef ESP32\nvoid IRAM_ATTR f() {}\n#endif", None),
            ("#include \"stm32g0xx_hal.h\"", Some(Board::Stm32M0)),
        ];
        for (text, board) in cases {
            assert_eq!(detect(&files(text)), board, "{text}");
        }
        assert_eq!(unmodelled_chip(&files("#include <ESP8266WiFi.h>")), Some("an ESP8266"));
    }
}
