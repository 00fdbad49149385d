// The real Arduino core: builds a sketch with it as the IDE does for an Uno, and checks its serial driver.
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { ARDUINO_AVR, inRoot, ringside, run, scratch } from "../workspace.js";

const CORE = join(ARDUINO_AVR, "cores/arduino");
const UNO = ["-mmcu=atmega328p", "-DF_CPU=16000000L", "-DARDUINO=10819", "-DDECIMAL_DIG=17", "-Os", "-flto", "-I", CORE, "-I", join(ARDUINO_AVR, "variants/standard")];
const CPP = ["-std=gnu++11", "-fno-exceptions", "-fno-threadsafe-statics"];

/** @param {string} source @param {string[]} flags @returns {string} the object file's path */
function compile(source, flags) {
  const object = scratch(`arduino-${process.pid}-${basename(source)}.o`);
  run("avr-gcc", [...UNO, ...flags, "-c", source, "-o", object]);
  return object;
}

/** @param {string} sketch @param {string[]} [flags] for the sketch alone @returns {string} the ELF's path */
export function buildSketch(sketch, flags = []) {
  const wanted = /^(wiring(|_analog|_digital)\.c|hooks\.c|(main|abi|new|WMath|WString|Print|Stream|HardwareSerial0?)\.cpp)$/;
  const core = readdirSync(CORE).filter((name) => wanted.test(name));
  const archive = scratch(`arduino-${process.pid}.a`);
  run("avr-gcc-ar", ["rcs", archive, ...core.map((name) => compile(join(CORE, name), name.endsWith(".c") ? [] : CPP))]);
  const own = compile(sketch, [...CPP, ...flags, "-Wall", "-Werror", "-include", "Arduino.h", "-xc++"]);
  const elf = scratch(`${basename(sketch)}.elf`);
  run("avr-gcc", [...UNO, "-fuse-linker-plugin", "-o", elf, own, archive]);
  return elf;
}

export const HARDWARE_SERIAL = join(CORE, "HardwareSerial.cpp");

/** @param {"tx" | "rx"} direction @param {number} bytes @param {string} [driver] @returns {string[]} */
export function serialArguments(direction, bytes, driver = HARDWARE_SERIAL) {
  const sizes = [`-DSERIAL_TX_BUFFER_SIZE=${bytes}`, `-DSERIAL_RX_BUFFER_SIZE=${bytes}`];
  const files = [driver, join(CORE, "HardwareSerial0.cpp"), "--glue", inRoot("tools/avr/serial-glue.cpp")];
  return ["verify", ...files, "--uart", direction, "-I", join(ARDUINO_AVR, "variants/standard"), ...sizes];
}

/** @param {Parameters<typeof serialArguments>} parts @returns {any} the report */
export const verifySerial = (...parts) => ringside(serialArguments(...parts));
