// Builds the firmware in its several forms.
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, inRoot, run, scratch } from "./tools.js";

/** @typedef {{ name: string, hz: number, flags: string[] }} Build */

/** @type {Build[]} */
export const SHIPPED = [
  { name: "ringside-16mhz", hz: 16_000_000, flags: [] },
  { name: "ringside-18432khz", hz: 18_432_000, flags: ["--features", "clock-18432khz"] },
];

/** @param {Build} build @param {string} extension @returns {string} */
export const prebuilt = (build, extension) => inRoot("firmware/prebuilt", `${build.name}.${extension}`);

/**
 * @param {Pick<Build, "name" | "flags">} build @param {string} [tree] another copy of the sources
 * @returns {string} the ELF's path
 */
export function buildElf({ name, flags }, tree = ROOT) {
  const env = { ...process.env, RUSTC_BOOTSTRAP: "1", CARGO_TARGET_DIR: inRoot("firmware/target") };
  const args = ["build", "--release", "--locked", "--message-format=json-render-diagnostics", ...flags];
  const messages = run("cargo", args, { cwd: join(tree, "firmware"), env }).trim().split("\n").map((line) => JSON.parse(line));
  copyFileSync(messages.findLast((message) => message.executable).executable, scratch(`${name}.elf`));
  return scratch(`${name}.elf`);
}

/** @param {string} elf @returns {string} the HEX's path */
export function toHex(elf) {
  run("avr-objcopy", ["-O", "ihex", "-R", ".eeprom", elf, `${elf}.hex`]);
  return `${elf}.hex`;
}

/** @param {string} hex @returns {Uint8Array} the flash's contents */
export function imageOf(hex) {
  const binary = scratch(`image-${process.pid}.bin`);
  run("avr-objcopy", ["-I", "ihex", "-O", "binary", hex, binary]);
  return readFileSync(binary);
}

/** A C program that prints as the tutorial's example does. @returns {string} the HEX's path */
export function buildPrintingExample() {
  const elf = scratch("printing.elf");
  const source = [inRoot("rig/printing.c"), "-I", inRoot("sim/src/listing")];
  run("avr-gcc", ["-mmcu=atmega328p", "-std=gnu11", "-O3", "-Wall", "-Werror", "-o", elf, ...source]);
  return toHex(elf);
}
