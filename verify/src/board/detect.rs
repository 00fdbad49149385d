//! Tells the chip from a project's settings, or else from the names that its code uses.

use super::Board;
use super::chip::{Chip, Family};
use super::clues::Clues;
use super::settings::named_chip;
use super::signs::{CERTAIN_SIGNS, LIKELY_SIGNS, Sign};
use crate::job::File;
use crate::source::{
    Libraries, Purpose, base_name, defines_function, included_headers, is_header,
    unconditional_code, words,
};
use std::collections::BTreeSet;

/// Each line is an AVR that is not modelled, and then its vectors. `tools/chips.js` writes it.
const OTHER_AVRS: &str = include_str!("../../chips/others.txt");

const AVR_MACROS: [&str; 3] = ["__AVR__", "ARDUINO_ARCH_AVR", "__AVR_ATmega328P__"];

/// The chip, and in words what shows it.
type Told = (Chip, String);

fn told(files: &[File]) -> Option<Told> {
    if let Some(named) = named_chip(files) {
        return Some(named);
    }
    let libraries = Libraries::of(files);
    let code = files.iter().filter(|file| Purpose::of(&file.name).is_none_or(Purpose::is_code));
    let (users, mut of_libraries): (Vec<_>, Vec<_>) =
        code.partition(|file| libraries.holding(&file.name).is_none());
    // A library has headers for every chip that it knows.
    of_libraries.retain(|file| !is_header(&file.name));
    let (chip, sign) = of_code(&Clues::of(&users))
        .or_else(|| of_avr(&Clues::of(&of_libraries)))
        .or_else(|| of_code(&Clues::of(&certain_libraries(files, &libraries, &users))))?;
    // The plain 32-bit model knows only the Arduino core's ways to attach a handler.
    let is_a_sketch = users.iter().any(|file| defines_function(&file.text, "loop"));
    let chip = match chip {
        Chip::Arduino32(family) if !is_a_sketch => {
            Chip::Other(format!("{} without the Arduino core", family.words()))
        }
        chip => chip,
    };
    Some((chip, format!("the code uses {sign}")))
}

/// The files of the libraries that the program includes outside any `#if`, and that have no branch for an AVR.
fn certain_libraries<'a>(
    files: &'a [File],
    libraries: &Libraries,
    users: &[&File],
) -> Vec<&'a File> {
    let codes: Vec<_> = users.iter().map(|file| unconditional_code(&file.text)).collect();
    let included: Vec<_> = codes.iter().flat_map(|code| included_headers(code)).collect();
    let headers = files.iter().filter(|file| included.contains(&base_name(&file.name)));
    let mut numbers: Vec<_> = headers.filter_map(|file| libraries.holding(&file.name)).collect();
    let chooses = |file: &&File| words(&file.text).any(|word| AVR_MACROS.contains(&word));
    for file in files.iter().filter(chooses) {
        numbers.retain(|&number| libraries.holding(&file.name) != Some(number));
    }
    let is_theirs = |file: &&File| {
        Purpose::of(&file.name).is_some_and(Purpose::is_code)
            && libraries.holding(&file.name).is_some_and(|number| numbers.contains(&number))
    };
    files.iter().filter(is_theirs).collect()
}

fn of_code(clues: &Clues) -> Option<Told> {
    let first_of = |signs: &[Sign]| {
        signs.iter().find_map(|sign| {
            let found = clues.header(sign.headers).or_else(|| clues.word(sign.words))?;
            Some(((sign.chip)(), found.to_owned()))
        })
    };
    // An Uno's WiFi shield has a header of the same name, but is reached over SPI.
    let wifi = clues.header("wifi.h").filter(|_| clues.header("spi.h").is_none());
    let either_esp = clues.word("WiFi").filter(|_| clues.may_include("ESP8266WiFi.h"));
    // No classic Arduino has such names for its pins.
    let pin = ["D1", "D2", "D3", "D4", "D5", "D6", "D7", "D8"]
        .into_iter()
        .find(|pin| clues.takes_for_granted(pin));
    let second_core = clues.is_only_defined("loop1").then_some("loop1");
    first_of(CERTAIN_SIGNS)
        .or_else(|| Some((Chip::Arduino32(Family::Rp2040), second_core?.into())))
        .or_else(|| Some((Chip::Modelled(Board::Esp32), wifi?.into())))
        .or_else(|| of_avr_names(clues))
        .or_else(|| first_of(LIKELY_SIGNS))
        .or_else(|| Some((Chip::Arduino32(Family::Esp8266), either_esp?.into())))
        .or_else(|| Some((Chip::Modelled(Board::Arduino32), pin?.into())))
        .or_else(|| of_avr(clues))
}

/// The same as `of_avr`, if the code has a vector or a register. The name of a bit or a pin may be another chip's too.
fn of_avr_names(clues: &Clues) -> Option<Told> {
    let chips = Board::ALL.into_iter().filter_map(Board::avr);
    let mut registers = chips.flat_map(|chip| chip.registers()).map(|(_, _, name)| name);
    let is_an_avr = clues.word("*_vect").is_some()
        || registers.any(|name| name.len() > 3 && clues.words.contains(name));
    of_avr(clues).filter(|_| is_an_avr)
}

/// The chip that has most of the code's registers, then of its vectors, then of its other names, and is the commonest.
fn of_avr(clues: &Clues) -> Option<Told> {
    let names_on = |board: Board| -> BTreeSet<&str> {
        let registers = board.avr().into_iter().flat_map(|chip| chip.names());
        let extras = match board {
            Board::Mega => "Serial1 Serial2 Serial3 A8 A9 A10 A11 A12 A13 A14 A15",
            _ => "",
        };
        registers
            .chain(extras.split_whitespace())
            .filter(|name| clues.words.contains(*name))
            .collect()
    };
    let is_a_vector = |name: &&str| name.ends_with("_vect");
    let usb = clues.header("keyboard.h mouse.h hid");
    let score = |board: &Board| {
        let names = names_on(*board);
        let for_usb = if *board == Board::Leonardo && usb.is_some() { 2 } else { 0 };
        let registers = board.avr().into_iter().flat_map(|chip| chip.registers());
        let register_count = registers.filter(|(_, _, name)| names.contains(name)).count();
        (register_count, names.iter().copied().filter(is_a_vector).count(), names.len() + for_usb)
    };
    let best = Board::ALL.into_iter().rev().max_by_key(score)?;
    let names = names_on(best);
    if let Some(other) = of_other_avr(clues, &names) {
        return Some(other);
    }
    let telling = names.difference(&names_on(Board::Uno)).next().or(names.first()).copied();
    Some((Chip::Modelled(best), usb.filter(|_| best == Board::Leonardo).or(telling)?.into()))
}

/// A chip that has every vector in the code, if the best of ours lacks one. A vector that no chip has is misspelt.
fn of_other_avr(clues: &Clues, known: &BTreeSet<&str>) -> Option<Told> {
    let vectors: Vec<_> = clues
        .words
        .iter()
        .filter(|word| word.ends_with("_vect") && *word != "BADISR_vect")
        .collect();
    let lacking = vectors.iter().find(|vector| !known.contains(vector.as_str()))?;
    let mut chips = OTHER_AVRS.lines().filter_map(|line| line.split_once(' '));
    let has_all =
        |names: &str| vectors.iter().all(|vector| names.split(' ').any(|name| name == *vector));
    let (name, _) = chips.find(|(_, names)| has_all(names))?;
    Some((Chip::Other(format!("an AVR such as the {name}")), lacking.to_string()))
}

/// `None` if nothing shows it, or if it is not modelled.
pub fn detect(files: &[File]) -> Option<Board> {
    told(files)?.0.board()
}

/// Why a chip that is not modelled was taken to be the one, and what to do about it.
pub fn unmodelled_chip(files: &[File]) -> Option<String> {
    let (Chip::Other(chip), sign) = told(files)? else { return None };
    Some(format!(
        "This code is for {chip}, which Ringside does not model: {sign}. It knows the classic Arduinos, the STM32, the ESP32, \
         and sketches for the ESP8266, RP2040, SAMD, Uno R4 and Teensy. If your board is one of those, choose it, as with --board uno."
    ))
}

/// What shows that the code is for this board, as a sentence.
pub fn evidence(files: &[File], board: Board) -> Option<String> {
    let (chip, sign) = told(files).filter(|(chip, _)| chip.board() == Some(board))?;
    let model = match chip {
        Chip::Arduino32(family) => format!("{}, as a plain 32-bit Arduino", family.words()),
        _ => board.words().into(),
    };
    Some(format!("It was checked for {model}, because {sign}."))
}

/// What the core of its own family of 32-bit Arduinos defines.
pub fn chip_defines(files: &[File]) -> &'static [&'static str] {
    match told(files) {
        Some((Chip::Arduino32(family), _)) => family.defines(),
        _ => &[],
    }
}

pub fn architecture(files: &[File]) -> &'static str {
    told(files).map_or("avr", |(chip, _)| chip.architecture())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sketch(text: &str) -> [File; 1] {
        [File { name: "a.ino".into(), text: format!("{text}\nvoid loop() {{}}") }]
    }

    #[test]
    fn the_board_shows_in_names_that_every_build_uses() {
        let cases = [
            ("void f() { digitalWrite(13, 1); } // TIMSK5", None),
            ("ISR(TIMER1_OVF_vect) { TCNT1 = 0; }", Some(Board::Uno)),
            ("ISR(TIMER1_OVERFLOW_vect) { TCNT1 = 0; }", Some(Board::Uno)),
            ("ISR(USART0_RX_vect) { UDR0; }", Some(Board::Mega)),
            ("ISR(PCINT0_vect) {} void setup() { GIMSK = 32; PCMSK = 1; }", Some(Board::Attiny85)),
            ("const int VBUS = 3;\n#define FRZCLK 4\nint f() { return VBUS + FRZCLK; }", None),
            ("#define LEDS PORTK", Some(Board::Mega)),
            ("void IRAM_ATTR f() {}", Some(Board::Esp32)),
            ("#include <WiFi.h>\nvoid ICACHE_RAM_ATTR f() {}", Some(Board::Esp32)),
            ("#include <ESP8266WiFi.h>\nvoid IRAM_ATTR f() {}", Some(Board::Arduino32)),
            ("#ifdef ESP32\nvoid IRAM_ATTR f() {}\n#endif", None),
            ("#include \"stm32g0xx_hal.h\"", Some(Board::Stm32M0)),
            ("void f() { pinMode(PA0, INPUT); pinMode(PC13, OUTPUT); }", Some(Board::Stm32)),
            ("void f() { SerialUSB.begin(9600); TCCR3A = 0; UEINTX = 0; }", Some(Board::Leonardo)),
            ("IntervalTimer beat; void f() { PORTD = 1; }", Some(Board::Arduino32)),
            (
                "#if A\n#define PCINT_vect PCINT0_vect\n#endif\nISR(PCINT_vect) { PCICR; }",
                Some(Board::Uno),
            ),
            ("#ifndef ESP32\n#define IRAM_ATTR\n#endif\nvoid IRAM_ATTR f() {}", None),
            (
                "#ifdef ESP32\n#else\n#include <ESP8266WiFi.h>\n#endif\nvoid f() { WiFi.begin(); }",
                Some(Board::Arduino32),
            ),
            ("const int sensor = D5;", Some(Board::Arduino32)),
            (
                "int rs = 2, D5 = 3; enum { D6, D7 }; void f() { pinMode(D5, 1); pinMode(D7, 1); }",
                None,
            ),
            ("void loop1() {}", Some(Board::Arduino32)),
            ("void loop1() {} void f() { loop1(); }", None),
        ];
        for (text, board) in cases {
            assert_eq!(detect(&sketch(text)), board, "{text}");
            assert_eq!(unmodelled_chip(&sketch(text)), None, "{text}");
        }
    }

    #[test]
    fn any_other_chip_is_named() {
        let cases = [
            ("ISR(EXT_INT0_vect) { PORTA = 1; }", "attiny84"),
            ("ISR(TCB0_INT_vect) {}", "Nano Every"),
            ("void TC3_Handler() { TC_Configure(TC1, 0, 0); }", "Due"),
            ("#include <msp430.h>", "MSP430"),
        ];
        for (text, name) in cases {
            assert!(unmodelled_chip(&sketch(text)).expect(text).contains(name), "{text}");
        }
        let bare =
            File { name: "a.c".into(), text: "#include \"pico/stdlib.h\"\nint main() {}".into() };
        assert!(unmodelled_chip(&[bare]).unwrap().contains("an RP2040 without the Arduino core"));
    }
}
