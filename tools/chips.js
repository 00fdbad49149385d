// usage: node tools/chips.js
// Writes verify/chips: each AVR's registers, bits and vectors, as avr-libc's preprocessor reports them.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { inRoot } from "./workspace.js";

export const CHIPS = ["atmega328p", "atmega2560", "atmega32u4", "attiny85", "atmega32", "atmega8"];
/** Not modelled. Their vectors tell code for another AVR from a misspelt name. The commonest come first. */
const OTHERS = ["attiny84", "attiny13", "attiny2313", "attiny167", "attiny861", "attiny841", "attiny1634", "atmega1284p", "atmega128", "atmega162", "at90usb1286", "at90can128", "atmega169p", "atxmega128a1"];
const IO_SPACE = 0x20;

/**
 * A line for each register, with the numbers that follow it, and a line for each vector.
 * @param {string} chip @returns {string}
 */
export function table(chip) {
  const flags = [`-mmcu=${chip}`, "-E", "-dD", "-include", "avr/io.h", "-xc", "/dev/null"];
  const definitions = execFileSync("avr-gcc", flags, { encoding: "utf8" });
  /** @type {string[]} */
  const [lines, vectors] = [["numbers"], []];
  const seen = new Set();
  let isChips = false;
  for (const line of definitions.split("\n")) {
    const file = line.match(/^# \d+ "(.*)"/)?.[1];
    if (file) isChips = /avr\/(io\w+|common|portpins)\.h$/.test(file);
    const [, name, meaning] = line.match(/^#define ([A-Z]\w*) (.+?)\s*$/) ?? [];
    if (!isChips || !name || seen.has(name)) continue;
    const [, space, bits, address] = meaning.match(/^_SFR_(IO|MEM)(8|16) ?\((0x\w+)\)$/i) ?? [];
    const vector = meaning.match(/^_VECTOR\((\d+)\)$/)?.[1];
    const value = meaning.match(/^\(?(0x[\dA-F]+|\d+|[A-Z]\w*)\)?$/i)?.[1];
    if (address) lines.push(`register${bits} ${name}=${Number(address) + (space === "IO" ? IO_SPACE : 0)}`);
    else if (vector) vectors.push(`vector ${name}=${vector}`);
    else if (value && !/^AVR_|_vect_num$/.test(name)) lines[lines.length - 1] += ` ${name}=${value}`;
    seen.add(name);
  }
  return [...lines, ...vectors, ""].join("\n");
}

/** A line for each of the other chips: its name, and its vectors. @returns {string} */
export function otherVectors() {
  const vectorsOf = (/** @type {string} */ chip) => {
    const definitions = execFileSync("avr-gcc", [`-mmcu=${chip}`, "-E", "-dM", "-include", "avr/io.h", "-xc", "/dev/null"], { encoding: "utf8" });
    return [...definitions.matchAll(/^#define (\w+_vect) /gm)].map((match) => match[1]).sort();
  };
  return OTHERS.map((chip) => `${chip} ${vectorsOf(chip).join(" ")}\n`).join("");
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const chip of CHIPS) writeFileSync(inRoot(`verify/chips/${chip}.txt`), table(chip));
  writeFileSync(inRoot("verify/chips/others.txt"), otherVectors());
}
