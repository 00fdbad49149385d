// The machine view's listing: symbols and disassembly from the ELF, and each ring access found by
// watching the program run.
import { readFileSync } from "node:fs";
import { Chip } from "../../web/emulator/chip.js";
import { disassemble, symbolsOf } from "./elf.js";
import { SKETCH, imageOf, toHex } from "./firmware.js";

export const SLOTS = 128;
export const TIMER0_OVF = "__vector_16";

/**
 * @typedef {import("./elf.js").Instruction & { access?: string }} Line
 * @typedef {{ version: 1, ring: number, controls: number, pacer: number, slots: number, produce: Line[], isr: Line[] }} Listing
 */

/** @param {string} elf @param {number} hz @returns {Listing} */
export function listingOf(elf, hz) {
  const { RING: ring, CONTROLS: controls, PACER: pacer } = symbolsOf(elf);
  const accesses = watchRing(new Chip(imageOf(toHex(elf)), hz), ring);
  const functions = disassemble(elf);
  /** @param {string} name @returns {Line[]} */
  const lines = (name) => functions.get(name).map((line) => ({ ...line, access: accesses.get(line.address) }));
  return { version: 1, ring, controls, pacer, slots: SLOTS, produce: lines("produce"), isr: lines(TIMER0_OVF) };
}

/** @param {string} elf @returns {{ head: number, tail: number, items: number, slots: number }} where the sketch's ring is in SRAM */
export function sketchRingOf(elf) {
  const { head, tail, slots: items } = symbolsOf(elf);
  const slots = Number(readFileSync(SKETCH.source, "utf8").match(/#define SLOTS (\d+)/)[1]);
  return { head, tail, items, slots };
}

/**
 * Runs past the first underrun, then changes the modifier and holds the button, so that every path is taken.
 * @param {Chip} chip @param {number} ring @returns {Map<number, string>} by instruction address
 */
function watchRing(chip, ring) {
  const accesses = new Map();
  let address = 0;
  for (let offset = 0; offset < 2 + 3 * SLOTS; offset++) {
    const name = ["head", "tail"][offset] ?? "rgb"[(offset - 2) % 3];
    chip.cpu.readHooks[ring + offset] = (at) => (accesses.set(address, `loads ${name}`), chip.cpu.data[at]);
    chip.cpu.writeHooks[ring + offset] = () => void accesses.set(address, `stores ${name}`);
  }
  for (const seconds of [2.5, 2.6]) {
    while (chip.cpu.cycles < seconds * chip.hz) {
      address = chip.address;
      chip.step();
    }
    chip.receive(Buffer.from("m1\n"));
    chip.pins.holdButton(true);
  }
  return accesses;
}
