//! An AVR's registers, bits and vectors, from the tables that `tools/chips.js` writes.

use super::Board;

#[derive(Clone, Copy)]
pub struct Avr {
    pub name: &'static str,
    table: &'static str,
}

/// Bits of a register, of which one must be set for an interrupt to fire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gate {
    pub address: u64,
    pub bits: u8,
    /// The Arduino core or a library may have set them, so they count as set until the code clears them.
    pub is_open_at_first: bool,
    /// The hardware clears these as the handler starts.
    pub spent: u8,
}

/// The addresses of one USART's registers, and its vectors' numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Usart {
    pub status: u64,
    pub control: u64,
    pub data: u64,
    pub received: u32,
    pub empty: u32,
}

/// A vector, the bit that enables it, and the registers in which chips have that bit. `#` is a unit's number.
const ENABLES: &[(&str, &str, &str)] = &[
    ("INT#", "INT#", "EIMSK GICR GIMSK"),
    ("PCINT#", "PCIE# PCIE", "PCICR GIMSK"),
    ("TIMER#_OVF", "TOIE#", "TIMSK# TIMSK"),
    ("TIMER#_COMP", "OCIE#", "TIMSK"),
    ("TIMER#_COMPA", "OCIE#A", "TIMSK# TIMSK"),
    ("TIMER#_COMPB", "OCIE#B", "TIMSK# TIMSK"),
    ("TIMER#_COMPC", "OCIE#C", "TIMSK#"),
    ("TIMER#_CAPT", "ICIE# TICIE#", "TIMSK# TIMSK"),
    ("USART#_RX", "RXCIE# RXCIE0", "UCSR#B UCSR0B"),
    ("USART#_UDRE", "UDRIE# UDRIE0", "UCSR#B UCSR0B"),
    ("USART#_TX", "TXCIE# TXCIE0", "UCSR#B UCSR0B"),
    ("USART_RXC", "RXCIE", "UCSRB"),
    ("USART_TXC", "TXCIE", "UCSRB"),
    ("ADC", "ADIE", "ADCSRA"),
    ("ANALOG_COMP", "ACIE", "ACSR"),
    ("ANA_COMP", "ACIE", "ACSR"),
    ("SPI_STC", "SPIE", "SPCR"),
    ("TWI", "TWIE", "TWCR"),
    ("WDT", "WDIE", "WDTCSR WDTCR"),
    ("EE_READY", "EERIE", "EECR"),
    ("EE_RDY", "EERIE", "EECR"),
    ("USI_OVF", "USIOIE", "USICR"),
    ("USI_START", "USISIE", "USICR"),
];

/// How the names of the registers that the hardware changes start.
const INPUTS: &str = "PIN ADC TCNT ICR UDR SPDR SPSR TWDR TWSR TWCR TIFR EIFR GIFR PCIFR ACSR EECR EEDR USIDR USIBR USISR MCUSR ASSR";

impl Board {
    pub(crate) fn avr(self) -> Option<Avr> {
        macro_rules! chip {
            ($name:literal) => {
                Some(Avr {
                    name: $name,
                    table: include_str!(concat!("../../chips/", $name, ".txt")),
                })
            };
        }
        match self {
            Self::Uno => chip!("atmega328p"),
            Self::Mega => chip!("atmega2560"),
            Self::Leonardo => chip!("atmega32u4"),
            Self::Attiny85 => chip!("attiny85"),
            Self::Atmega32 => chip!("atmega32"),
            Self::Atmega8 => chip!("atmega8"),
            Self::Stm32 | Self::Stm32M0 | Self::Esp32 | Self::Arduino32 => None,
        }
    }
}

impl Avr {
    /// Each name with its kind and its value. What follows a register on its line is a number.
    fn entries(self) -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
        self.table.lines().flat_map(|line| {
            let (kind, rest) = line.split_once(' ').unwrap_or_default();
            let pairs = rest.split(' ').filter_map(|pair| pair.split_once('='));
            pairs.enumerate().map(move |(at, (name, value))| {
                (if at == 0 { kind } else { "numbers" }, name, value)
            })
        })
    }

    pub fn names(self) -> impl Iterator<Item = &'static str> {
        self.entries().map(|entry| entry.1)
    }

    pub fn header(self) -> String {
        let define = |(kind, name, value): (&str, &str, &str)| match kind {
            "register8" => format!("#define {name} _SFR_MEM8({value})\n"),
            "register16" => format!("#define {name} _SFR_MEM16({value})\n"),
            "vector" => format!("#define {name} __vector_{value}\n#define {name}_num {value}\n"),
            _ => format!("#define {name} {value}\n"),
        };
        ["#pragma once\n#define _AVR_IO_H_\n#include <avr/sfr_defs.h>\n".into()]
            .into_iter()
            .chain(self.entries().map(define))
            .collect()
    }

    /// The value of the first of these names that the chip has.
    pub fn value(self, names: &str) -> Option<u64> {
        names
            .split(' ')
            .find_map(|name| self.entries().find(|entry| entry.1 == name)?.2.parse().ok())
    }

    /// Each register's address, width in bytes and name.
    pub fn registers(self) -> impl Iterator<Item = (u64, usize, &'static str)> {
        self.entries().filter_map(|(kind, name, value)| {
            Some((
                value.parse().ok()?,
                kind.strip_prefix("register")?.parse::<usize>().ok()? / 8,
                name,
            ))
        })
    }

    pub fn is_input(name: &str) -> bool {
        INPUTS.split(' ').any(|start| name.starts_with(start))
            || name.starts_with("UCSR") && name.ends_with('A')
    }

    /// As in `ISR(…)`.
    pub fn vector_name(self, number: u32) -> Option<&'static str> {
        let own =
            self.entries().filter(|entry| entry.0 == "vector" && entry.2.parse() == Ok(number));
        own.map(|entry| entry.1)
            .filter(|name| name.ends_with("_vect"))
            .max_by_key(|name| name.len())
    }

    /// All of them must be open for the vector to fire.
    pub fn gates(self, vector: u32) -> Vec<Gate> {
        let name = self.vector_name(vector).unwrap_or_default().trim_end_matches("_vect");
        let unit: String = name.chars().filter(char::is_ascii_digit).collect();
        let numbered = |names: &str| self.value(&names.replace('#', &unit));
        let gate = |registers: &str, bits: u8, is_open_at_first: bool| {
            Some(Gate { address: numbered(registers)?, bits, is_open_at_first, spent: 0 })
        };
        let enable = ENABLES.iter().find(|entry| entry.0.replace('#', &unit) == name);
        let enable =
            enable.and_then(|(_, bit, registers)| gate(registers, 1 << numbered(bit)?, false));
        const CLOCK_SELECT: u8 = 0x0F;
        const START: u8 = 0x40;
        const AUTO_TRIGGER: u8 = 0x20;
        let second = match name {
            // A timer with no clock stands still, but its pin still captures.
            _ if name.starts_with("TIMER") && !name.ends_with("CAPT") => {
                let has_four_bits = numbered("CS#3").is_some();
                gate("TCCR#B TCCR#", CLOCK_SELECT >> u8::from(!has_four_bits), true)
            }
            _ if name.starts_with("PCINT") => gate("PCMSK# PCMSK", 0xFF, true),
            // Each conversion has to be started, unless they start by themselves.
            "ADC" => gate("ADCSRA", START | AUTO_TRIGGER, false)
                .map(|gate| Gate { spent: START, ..gate }),
            _ => None,
        };
        enable.into_iter().chain(second).collect()
    }

    /// The bit that `attachInterrupt` sets for its first argument. The Arduino core numbers them its own way.
    pub fn pin_gate(self, number: u64) -> Option<Gate> {
        let line = match self.name {
            "atmega2560" => [4, 5, 0, 1, 2, 3, 6, 7].get(number as usize).copied()?,
            "atmega32u4" => [0, 1, 2, 3, 6].get(number as usize).copied()?,
            _ => number,
        };
        self.gates(self.value(&format!("INT{line}_vect"))? as u32).first().copied()
    }

    pub fn usarts(self) -> impl Iterator<Item = Usart> {
        ["", "0", "1", "2", "3"].into_iter().filter_map(move |unit| {
            let vector = |kind: &str| {
                self.value(&format!(
                    "USART{unit}_{kind}_vect USART{unit}_{kind}C_vect USART_{kind}_vect"
                ))
            };
            Some(Usart {
                status: self.value(&format!("UCSR{unit}A"))?,
                control: self.value(&format!("UCSR{unit}B"))?,
                data: self.value(&format!("UDR{unit}"))?,
                received: vector("RX")? as u32,
                empty: vector("UDRE")? as u32,
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_vector_that_a_program_can_use_has_its_enable_bit() {
        for chip in Board::ALL.into_iter().filter_map(Board::avr) {
            for (vector, name) in
                (1..60).filter_map(|vector| Some((vector, chip.vector_name(vector)?)))
            {
                let is_rare = ["SPM_", "USB_", "TIMER4_COMPD", "TIMER4_FPF"]
                    .iter()
                    .any(|start| name.starts_with(start));
                assert!(
                    is_rare || chip.gates(vector).iter().any(|gate| !gate.is_open_at_first),
                    "{} {name}",
                    chip.name
                );
            }
        }
    }

    #[test]
    fn gates_and_usarts_are_where_the_datasheets_have_them() {
        let [uno, mega] = [Board::Uno, Board::Mega].map(|board| board.avr().unwrap());
        let places = |gates: Vec<Gate>| {
            gates.iter().map(|gate| (gate.address, gate.bits)).collect::<Vec<_>>()
        };
        assert_eq!(places(uno.gates(11)), [(0x6F, 0x02), (0x81, 0x07)]);
        assert_eq!(places(mega.pin_gate(0).into_iter().collect()), [(0x3D, 0x10)]);
        assert_eq!(
            uno.usarts().collect::<Vec<_>>(),
            [Usart { status: 0xC0, control: 0xC1, data: 0xC6, received: 18, empty: 19 }]
        );
        assert_eq!(mega.usarts().map(|usart| usart.received).collect::<Vec<_>>(), [25, 36, 51, 54]);
    }
}
