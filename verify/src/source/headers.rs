//! Ringside's own versions of the usual headers.

use crate::board::{Board, Cpu};
use std::borrow::Cow;

macro_rules! headers {
    ($($file:literal: $names:literal,)*) => {
        // Each header's text, and the names that it answers to.
        &[$((include_str!(concat!("../../include/", $file)), $names)),*]
    };
}

const STANDARD: &[(&str, &str)] = headers! {
    "stdint.h": "stdint.h inttypes.h stddef.h limits.h float.h stdarg.h stdalign.h stdnoreturn.h iso646.h sys/types.h sys/cdefs.h",
    "stdbool.h": "stdbool.h",
    "stdlib.h": "stdlib.h string.h strings.h stdio.h ctype.h alloca.h malloc.h memory.h unistd.h",
    "time.h": "time.h sys/time.h ctime",
    "math.h": "math.h cmath",
    "errno.h": "errno.h cerrno sys/errno.h",
    "sys_stat.h": "sys/stat.h",
    "assert.h": "assert.h cassert",
    "stdatomic.h": "stdatomic.h",
    "atomic.hpp": "atomic",
    "library.hpp": "cstdint cstddef climits cstdlib cstring cstdio cstdbool cstdarg cctype cinttypes array utility algorithm type_traits limits new new.h optional span iterator initializer_list memory",
    "functional.hpp": "functional",
    "avr_sfr.h": "avr/sfr_defs.h avr/common.h avr/portpins.h avr/version.h",
    "avr_interrupt.h": "avr/interrupt.h avr/signal.h util/atomic.h avr/cpufunc.h",
    "avr_pgmspace.h": "avr/pgmspace.h pgmspace.h",
    "avr_libc.h": "util/delay.h util/delay_basic.h avr/delay.h avr/sleep.h avr/wdt.h avr/power.h avr/eeprom.h avr/boot.h avr/fuse.h avr/lock.h avr/builtins.h util/crc16.h util/parity.h util/twi.h compat/twi.h compat/deprecated.h",
    "avr_setbaud.h": "util/setbaud.h",
    "cmsis.h": "cmsis_gcc.h cmsis_compiler.h cmsis.h core_cmFunc.h core_cmInstr.h",
};

const PLATFORMS: &[(&str, &str)] = headers! {
    "arduino.h": "Arduino.h WProgram.h WConstants.h pins_arduino.h binary.h WString.h Print.h Printable.h Stream.h HardwareSerial.h",
    "arduino_private.h": "wiring_private.h",
    "arduino_classes.hpp": "ringside/classes.hpp",
    "arduino_libraries.hpp": "Wire.h SPI.h SoftwareSerial.h",
    "arduino_eeprom.hpp": "EEPROM.h",
    "blynk_timer.hpp": "ringside/blynk_timer.hpp",
    "absent.h": "ringside/absent.h",
    "esp32.h": "ringside/esp32.h esp_timer.h",
    "arduino32.h": "ringside/arduino32.h",
    "functional_interrupt.hpp": "FunctionalInterrupt.h",
    "stm32.h": "ringside/stm32.h",
    "stm32_spl.h": "ringside/spl.h",
};

/// How the names of the usual device headers start. Each brings CMSIS's intrinsics with it.
const DEVICES: &str =
    "core_cm stm32 nrf sam lpc em_device em_core fsl_device msp432 tm4c rp2040 armcm gd32 mbed";

/// The names by which a fragment shows that it needs a header that it does not include.
const TELLTALES: &[(&str, &str)] = &[
    (
        "stdint.h",
        "int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t uint_fast8_t uint_fast16_t uint_fast32_t uintptr_t size_t ssize_t ptrdiff_t NULL UINT8_MAX UINT16_MAX UINT32_MAX SIZE_MAX INT_MAX",
    ),
    ("stdbool.h", "bool true false"),
    ("string.h", "memcpy memmove memset memcmp strlen strcmp strcpy malloc calloc free printf EOF"),
    ("assert.h", "assert static_assert"),
    ("errno.h", "errno EINVAL ENOMEM EAGAIN ENOSPC"),
    (
        "atomic",
        "std::atomic std::atomic_flag std::atomic_size_t std::atomic_signal_fence std::atomic_thread_fence",
    ),
    ("functional", "std::function std::bind"),
    ("cstddef", "std"),
    (
        "stdatomic.h",
        "atomic_int atomic_uint atomic_size_t atomic_bool atomic_uchar atomic_uint_fast8_t atomic_load atomic_store atomic_load_explicit atomic_store_explicit atomic_signal_fence atomic_thread_fence",
    ),
];
const AVR_TELLTALES: &str = "cli sei SREG ATOMIC_BLOCK _BV PORTB DDRB PINB UDR0 UCSR0B";
const CMSIS_TELLTALES: &str =
    "__disable_irq __enable_irq __get_PRIMASK __set_PRIMASK __DMB __DSB __IO";

/// The standard header that declares a name, if the name is well known.
pub fn header_declaring(name: &str, board: Board) -> Option<&'static str> {
    let of_the_chip = match board.cpu() {
        Cpu::Avr => ("avr/interrupt.h", AVR_TELLTALES),
        Cpu::CortexM => ("cmsis.h", CMSIS_TELLTALES),
    };
    let mut all = TELLTALES.iter().copied().chain([of_the_chip]);
    let listed = all.find(|(_, names)| names.split(' ').any(|known| known == name));
    listed.map(|(header, _)| header).or(name.starts_with("std::").then_some("cstddef"))
}

/// Whether it comes with the compiler or the Arduino core, and so is not to be looked for in a library.
pub fn has_our_own(name: &str) -> bool {
    is_standard(name) || PLATFORMS.iter().any(|header| answers(header, name))
}

fn answers(header: &(&str, &str), name: &str) -> bool {
    header.1.split(' ').any(|own| own.eq_ignore_ascii_case(name))
}

pub fn is_standard(name: &str) -> bool {
    is_an_avrs_registers(name) || STANDARD.iter().any(|header| answers(header, name))
}

/// A header that is made to order, or else one of the files.
pub fn find(name: &str, board: Board, is_program: bool) -> Option<Cow<'static, str>> {
    let name = name.replace('\\', "/");
    let starts = |start: &str| name.to_ascii_lowercase().starts_with(start);
    let name = match name.as_str() {
        "avr/io.h" | "avr/interrupt.h" | "util/atomic.h" if board == Board::Arduino32 => {
            "Arduino.h"
        }
        _ if is_an_avrs_registers(&name) => {
            return Some(board.avr().or(Board::Uno.avr())?.header().into());
        }
        "ringside/binary.h" => return Some(binary_constants().into()),
        _ if is_program && board.is_stm32() && is_an_stm32_device(&name) => "ringside/stm32.h",
        // A program is told of a library that is missing, however its name starts.
        _ if is_program && !starts("core_cm") => &name,
        _ if board.cpu() == Cpu::CortexM && DEVICES.split(' ').any(starts) => "cmsis.h",
        other => other,
    };
    STANDARD
        .iter()
        .chain(PLATFORMS)
        .find(|header| answers(header, name))
        .map(|header| header.0.into())
}

/// `avr/io.h`, or the header of one chip that it includes, such as `avr/iom328p.h`.
fn is_an_avrs_registers(header: &str) -> bool {
    header.starts_with("avr/io") && header.ends_with(".h")
}

/// Such as `stm32f4xx_hal.h`, but not `STM32TimerInterrupt.h`.
fn is_an_stm32_device(header: &str) -> bool {
    let header = header.to_ascii_lowercase();
    header.strip_prefix("stm32").is_some_and(|rest| {
        rest.chars().take(3).any(|c| c.is_ascii_digit())
            || rest.contains("xx")
            || rest.starts_with(['_', '.'])
    })
}

/// Arduino's `B101`, with and without leading zeroes.
fn binary_constants() -> String {
    let of_width = |width: usize| {
        (0..1 << width).map(move |value| format!("#define B{value:0width$b} {value}\n"))
    };
    (1..=8).flat_map(of_width).collect()
}
