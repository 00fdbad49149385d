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
    "stdlib.h": "stdlib.h string.h strings.h stdio.h ctype.h alloca.h malloc.h memory.h unistd.h time.h",
    "math.h": "math.h cmath",
    "errno.h": "errno.h cerrno sys/errno.h",
    "sys_stat.h": "sys/stat.h",
    "assert.h": "assert.h cassert",
    "stdatomic.h": "stdatomic.h",
    "atomic.hpp": "atomic",
    "library.hpp": "cstdint cstddef climits cstdlib cstring cstdio cstdbool cstdarg cctype cinttypes array utility algorithm type_traits limits new new.h optional span iterator initializer_list memory",
    "avr_sfr.h": "avr/sfr_defs.h avr/common.h avr/portpins.h avr/version.h",
    "avr_interrupt.h": "avr/interrupt.h avr/signal.h util/atomic.h avr/cpufunc.h",
    "avr_pgmspace.h": "avr/pgmspace.h pgmspace.h",
    "avr_libc.h": "util/delay.h util/delay_basic.h avr/delay.h avr/sleep.h avr/wdt.h avr/power.h avr/eeprom.h avr/boot.h avr/fuse.h avr/lock.h avr/builtins.h util/crc16.h util/parity.h util/twi.h compat/twi.h compat/deprecated.h",
    "avr_setbaud.h": "util/setbaud.h",
    "cmsis.h": "cmsis_gcc.h cmsis_compiler.h cmsis.h core_cmFunc.h core_cmInstr.h",
};

const PLATFORMS: &[(&str, &str)] = headers! {
    "arduino.h": "Arduino.h WProgram.h WConstants.h pins_arduino.h wiring_private.h binary.h WString.h Print.h Printable.h Stream.h HardwareSerial.h",
    "arduino_classes.hpp": "ringside/classes.hpp",
    "arduino_libraries.hpp": "Wire.h SPI.h SoftwareSerial.h",
    "arduino_eeprom.hpp": "EEPROM.h",
    "absent.h": "ringside/absent.h",
    "esp32.h": "ringside/esp32.h",
    "stm32.h": "ringside/stm32.h",
};

/// How the names of the usual device headers start. Each brings CMSIS's intrinsics with it.
const DEVICES: &str =
    "core_cm stm32 nrf sam lpc em_device em_core fsl_device msp432 tm4c rp2040 armcm gd32 mbed";

fn answers(header: &(&str, &str), name: &str) -> bool {
    header.1.split(' ').any(|own| own.eq_ignore_ascii_case(name))
}

pub fn is_standard(name: &str) -> bool {
    name == "avr/io.h" || STANDARD.iter().any(|header| answers(header, name))
}

/// A header that is made to order, or else one of the files.
pub fn find(name: &str, board: Board, is_program: bool) -> Option<Cow<'static, str>> {
    let name = name.replace('\\', "/");
    let starts = |start: &str| name.to_ascii_lowercase().starts_with(start);
    let name = match name.as_str() {
        "avr/io.h" => return Some(board.avr().or(Board::Uno.avr())?.header().into()),
        "ringside/binary.h" => return Some(binary_constants().into()),
        _ if is_program && board.is_stm32() && starts("stm32") => "ringside/stm32.h",
        _ if board.cpu() == Cpu::CortexM && DEVICES.split(' ').any(starts) => "cmsis.h",
        other => other,
    };
    STANDARD
        .iter()
        .chain(PLATFORMS)
        .find(|header| answers(header, name))
        .map(|header| header.0.into())
}

/// Arduino's `B101`, with and without leading zeroes.
fn binary_constants() -> String {
    let of_width = |width: usize| {
        (0..1 << width).map(move |value| format!("#define B{value:0width$b} {value}\n"))
    };
    (1..=8).flat_map(of_width).collect()
}
