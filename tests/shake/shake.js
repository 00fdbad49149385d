// usage: node tests/shake/shake.js RING.c main|isr
// A second opinion on a ring with glue, which shares nothing with `verify`. It builds the ring with avr-gcc, runs it
// on an emulated AVR with interrupts at seeded random instructions, and prints "survives" or "breaks".
import { readFileSync, rmSync } from "node:fs";
import { CPU, avrInstruction, avrInterrupt } from "avr8js";
import { inRoot, run, scratch } from "../../tools/workspace.js";

const [GPIOR1, GPIOR2] = [0x4a, 0x4b];
const INT0_VECTOR = 2;
const INSTRUCTIONS = 3_000_000;
/** The odds of an interrupt change this often, so that the ring is tried full, empty and in between. */
const SPELL = 1_500;
const ODDS = [0.003, 0.01, 0.03, 0.1, 0.5];

/** @param {string} file @param {string} producer @param {string} level @returns {Uint16Array} */
function build(file, producer, level) {
  const [elf, image] = ["elf", "bin"].map((ending) => scratch(`shake-${process.pid}.${ending}`));
  run("avr-gcc", ["-mmcu=atmega328p", level, "-w", `-DMAIN_PUTS=${Number(producer === "main")}`, `-DRING="${file}"`, inRoot("tests/shake/shake.c"), "-o", elf]);
  run("avr-objcopy", ["-O", "binary", elf, image]);
  const flash = new Uint8Array(0x8000);
  flash.set(readFileSync(image));
  [elf, image].forEach((path) => rmSync(path));
  return new Uint16Array(flash.buffer);
}

/** @param {Uint16Array} flash @returns {boolean} */
function survives(flash) {
  const cpu = new CPU(flash);
  let [seed, odds, items, isHarmed] = [1, 0, 0, false];
  const random = () => (seed = (seed * 48271) % 0x7fffffff) / 0x7fffffff;
  cpu.writeHooks[GPIOR1] = () => (isHarmed = true);
  cpu.writeHooks[GPIOR2] = () => (items++, true);
  for (let count = 0; count < INSTRUCTIONS && !isHarmed; count++) {
    if (count % SPELL === 0) odds = ODDS[Math.floor(random() * ODDS.length)];
    if (count === INSTRUCTIONS * 0.9) items = 0;
    avrInstruction(cpu);
    if (cpu.interruptsEnabled && random() < odds) avrInterrupt(cpu, INT0_VECTOR);
  }
  return !isHarmed && items > 0;
}

const [file, producer] = process.argv.slice(2);
console.log(["-O0", "-Os"].every((level) => survives(build(file, producer, level))) ? "survives" : "breaks");
