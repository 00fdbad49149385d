// Cycle counts and sizes of the compiled firmware, on avr8js.
import { Chip } from "../web/emulator/chip.js";
import { sizeOf, symbolsOf } from "../tools/avr/elf.js";
import { buildElf, imageOf, toHex } from "../tools/avr/firmware.js";

const TIMER0_VECTOR = 0x40;

/**
 * Runs from `entry` until it has returned.
 * @param {Chip} chip @param {number} entry @returns {{ cycles: number, masked: number }}
 */
function timeCall(chip, entry) {
  const { cpu } = chip;
  if (!chip.runTo([entry], chip.hz)) throw new Error(`never reached ${entry}`);
  const [started, stack] = [cpu.cycles, cpu.SP];
  let masked = 0;
  while (cpu.SP <= stack) {
    const [before, wasMasked] = [cpu.cycles, !cpu.interruptsEnabled];
    chip.step();
    if (wasMasked) masked += cpu.cycles - before;
  }
  return { cycles: cpu.cycles - started, masked };
}

function timerHandler() {
  const elf = buildElf({ name: "bare", flags: ["--no-default-features"] });
  const { RING, CONTROLS, PACER } = symbolsOf(elf);
  const chip = new Chip(imageOf(toHex(elf)), 16e6);
  const { data } = chip.cpu;
  /** @type {Record<string, number>} */
  const worst = {};
  for (let tick = 0; tick < 1000; tick++) {
    const [head, every] = [data[RING], data[PACER + 1]];
    const { cycles } = timeCall(chip, TIMER0_VECTOR);
    const idle = data[CONTROLS] && data[PACER] ? "counting" : "disabled";
    const path = data[RING] !== head ? "taking an item" : data[PACER + 1] !== every ? "on an underrun" : idle;
    worst[path] = Math.max(worst[path] ?? 0, cycles);
  }
  for (const [path, cycles] of Object.entries(worst)) console.log(`ISR ${path}: ${cycles} cycles`);
  const { flash, ram } = sizeOf(elf);
  console.log(`firmware without tracing: ${flash} bytes of flash, ${ram} of static RAM`);
}

function queues() {
  const elf = buildElf({ name: "queues", flags: ["--example", "queues"] });
  const symbols = symbolsOf(elf);
  for (const name of ["ringside_enqueue", "heapless_enqueue", "ringside_dequeue", "heapless_dequeue"]) {
    const chip = new Chip(imageOf(toHex(elf)), 16e6);
    const calls = Array.from({ length: 512 }, () => timeCall(chip, symbols[name]));
    const [cycles, masked] = [calls.map((call) => call.cycles), calls.map((call) => call.masked)];
    console.log(`${name}: ${Math.min(...cycles)} to ${Math.max(...cycles)} cycles, ${Math.max(...masked)} with interrupts off`);
  }
}

timerHandler();
queues();
