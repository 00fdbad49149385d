// A generated sketch as avr-gcc's machine code on avr8js, moved on by an instruction, a turn of loop() or an interrupt.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { avrInstruction, CPU } from "avr8js";
import { symbolsOf } from "../../tools/avr/elf.js";
import { inRoot, run, scratch } from "../../tools/workspace.js";

/**
 * @typedef {{ image: Uint8Array, staticsEnd: number }} Program
 * @typedef {{ memory: Buffer, pc: number, turns: number, interrupts: number, outputs: string[], isAfterSei: boolean }} Snapshot
 */

// Little memory makes a snapshot cheap.
const [RAM_START, RAM_END] = [0x100, 0x23f];
const [INPUT_PORT, OUTPUT_PORT, TURN_PORT, OCR1B, SREG] = [0xf0, 0xf4, 0xf8, 0x8a, 0x5f];
const [SEI, I_FLAG] = [0x9478, 0x80];
const [MAIN, HANDLER] = [0, 1];
const MOST_INSTRUCTIONS = 100_000;

const VECTORS = [
  { number: 1, register: 0x3d, bit: 0 }, // INT0
  { number: 2, register: 0x3d, bit: 1 }, // INT1
  { number: 3, register: 0x68, bit: 0 }, // PCINT0
  { number: 7, register: 0x70, bit: 1 }, // TIMER2_COMPA
  { number: 11, register: 0x6f, bit: 1 }, // TIMER1_COMPA
];

/** @param {import("./grammar.js").Files} files @returns {Program} */
export function compile(files) {
  const cwd = mkdtempSync(scratch("sketch-"));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
    const sources = Object.keys(files).filter((name) => !name.endsWith(".h"));
    writeFileSync(join(cwd, "all.cpp"), ["Arduino.h", ...sources].map((name) => `#include "${name}"\n`).join(""));
    const flags = ["-mmcu=atmega328p", "-Os", "-std=gnu++11", "-pipe", `-Wl,--defsym=__stack=${RAM_END}`, "-I", inRoot("tests/sketches")];
    run("avr-g++", [...flags, "all.cpp", "-o", "all.elf"], { cwd });
    run("avr-objcopy", ["-Obinary", "-j.text", "-j.data", "all.elf", "all.bin"], { cwd });
    return { image: readFileSync(join(cwd, "all.bin")), staticsEnd: symbolsOf(join(cwd, "all.elf"))._end };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** Every byte differs from one count to the next. @param {number} count @returns {number} */
const inputFor = (count) => Math.imul(count + 1, 0x9e3779b5);

export class Machine {
  turns = 0;
  interrupts = 0;
  /** What main and the handler have each put out. */
  outputs = ["", ""];
  #side = MAIN;
  #isAfterSei = false;
  #cpu;
  #memory;
  #staticsEnd;

  /** Runs up to the first turn. @param {Program} program */
  constructor({ image, staticsEnd }) {
    const flash = new Uint16Array(0x4000);
    new Uint8Array(flash.buffer).set(image);
    this.#cpu = new CPU(flash, RAM_END + 1 - RAM_START);
    this.#memory = Buffer.from(this.#cpu.data.buffer);
    this.#staticsEnd = staticsEnd;
    // A side's input depends only on how often it has run, so the order of the two sides does not change it.
    const input = () => inputFor(this.#side === MAIN ? this.turns : this.interrupts);
    for (const byte of [0, 1, 2, 3]) this.#cpu.readHooks[INPUT_PORT + byte] = () => (input() >>> (8 * byte)) & 0xff;
    for (const address of [OUTPUT_PORT, OUTPUT_PORT + 1, OUTPUT_PORT + 2, OUTPUT_PORT + 3, OCR1B, OCR1B + 1]) {
      this.#cpu.writeHooks[address] = (value) => {
        this.outputs[this.#side] += value.toString(16).padStart(2, "0");
        return true;
      };
    }
    this.#cpu.writeHooks[TURN_PORT] = () => {
      this.turns++;
      return true;
    };
    this.finishTurn();
  }

  /** @returns {number} the address of the next instruction */
  get address() {
    return 2 * this.#cpu.pc;
  }

  get cycles() {
    return this.#cpu.cycles;
  }

  /** @returns {string} a character for each byte of the variables */
  get statics() {
    return this.#memory.toString("latin1", RAM_START, this.#staticsEnd);
  }

  /** Equal for two moments from which the same will happen. @returns {string} */
  get key() {
    const stack = this.#memory.toString("latin1", this.#cpu.SP + 1);
    return `${this.#cpu.pc} ${this.interrupts} ${this.outputs} ${this.#memory.toString("latin1", 0, this.#staticsEnd)}${stack}`;
  }

  get canBeInterrupted() {
    return this.#cpu.interruptsEnabled && !this.#isAfterSei && this.#enabledVector() !== undefined;
  }

  #enabledVector() {
    return VECTORS.find(({ register, bit }) => (this.#memory[register] >> bit) & 1);
  }

  step() {
    this.#isAfterSei = this.#cpu.progMem[this.#cpu.pc] === SEI;
    avrInstruction(this.#cpu);
  }

  /** @param {() => boolean} isDone */
  #runUntil(isDone) {
    for (let count = 0; !isDone(); count++) {
      if (count === MOST_INSTRUCTIONS) throw new Error(`The sketch is stuck near address 0x${this.address.toString(16)}.`);
      this.step();
    }
  }

  finishTurn() {
    const turn = this.turns;
    this.#runUntil(() => this.turns > turn);
  }

  /** Runs the handler to its end. */
  interrupt() {
    if (!this.canBeInterrupted) throw new Error("The sketch's interrupt is off between two turns.");
    const cpu = this.#cpu;
    const top = cpu.SP;
    this.#memory.writeUInt16BE(cpu.pc, top - 1);
    cpu.SP = top - 2;
    cpu.data[SREG] &= ~I_FLAG;
    cpu.pc = 2 * this.#enabledVector().number;
    this.interrupts++;
    this.#side = HANDLER;
    this.#runUntil(() => cpu.SP === top);
    this.#side = MAIN;
  }

  /** @returns {Snapshot} */
  save() {
    const { turns, interrupts, outputs } = this;
    return { memory: Buffer.from(this.#memory), pc: this.#cpu.pc, turns, interrupts, outputs: [...outputs], isAfterSei: this.#isAfterSei };
  }

  /** @param {Snapshot} snapshot */
  restore({ memory, pc, turns, interrupts, outputs, isAfterSei }) {
    this.#memory.set(memory);
    this.#cpu.pc = pc;
    this.#isAfterSei = isAfterSei;
    Object.assign(this, { turns, interrupts, outputs: [...outputs] });
  }
}
