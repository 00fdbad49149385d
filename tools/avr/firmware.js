// Builds the firmware in its several forms.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, inRoot, run, scratch } from "../workspace.js";

/** @typedef {{ name: string, hz: number, flags: string[] }} Build */

/** @type {Build[]} */
export const SHIPPED = [
  { name: "ringside-16mhz", hz: 16_000_000, flags: [] },
  { name: "ringside-18432khz", hz: 18_432_000, flags: ["--features", "clock-18432khz"] },
];

/** The sketch that the course hands out, which the virtual board runs too. */
export const SKETCH = { name: "colours", source: inRoot("firmware/sketch/Colours/Colours.ino") };

/** @param {Pick<Build, "name">} build @param {string} extension @returns {string} */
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

/**
 * The lessons' C ring, in a program that prints as the tutorial's example does.
 * @param {{ slots?: number, edit?: (ring: string) => string, level?: string }} [options] @returns {string} the ELF's path
 */
export function buildPrintingElf({ slots = 128, edit = (ring) => ring, level = "-O3" } = {}) {
  const folder = scratch(`printing-${process.pid}`);
  mkdirSync(folder, { recursive: true });
  const ring = readFileSync(inRoot("stepper/src/listing/good.c"), "utf8").replace(/(?<=#define SLOTS )\d+/, String(slots));
  writeFileSync(join(folder, "ring.c"), edit(ring));
  const elf = join(folder, "printing.elf");
  run("avr-gcc", ["-mmcu=atmega328p", "-std=gnu11", level, "-Wall", "-Werror", "-o", elf, inRoot("tools/avr/printing.c"), "-I", folder]);
  return elf;
}

/** @returns {string} the HEX's path */
export const buildPrintingExample = () => toHex(buildPrintingElf());

/** @param {string} source a whole C program @returns {string} the ELF's path */
export function buildC(source) {
  const elf = scratch(`program-${process.pid}.elf`);
  run("avr-gcc", ["-mmcu=atmega328p", "-std=gnu11", "-Os", "-Wall", "-Werror", "-xc", "-o", elf, "-"], { input: source });
  return elf;
}
