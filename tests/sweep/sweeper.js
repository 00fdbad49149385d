// Forces the timer interrupt at each instruction of the compiled produce path.
import { Chip } from "../../web/emulator/chip.js";

/** @typedef {import("../../tools/avr/listing.js").Listing} Listing */
/** @typedef {{ name: string, head: number, waiting: number }} Scene */

const TCCR0B = 0x45;
const TIMER0_VECTOR = 0x40;
/** The PWM registers for red, green and blue. Each holds its byte inverted. */
const LED = [0xb4, 0x48, 0x47];
const MOST_CYCLES = 2_000_000;
/** No item in a scene has this in any byte. */
const POISON = 0xee;

/** @param {number} slots @returns {Scene[]} */
function scenes(slots) {
  const fills = [["empty", 0], ["one item", 1], ["one short of full", slots - 2], ["full", slots - 1]];
  return fills.flatMap(([name, waiting]) => [
    { name, head: 5, waiting },
    { name: `${name}, tail at the wrap`, head: slots - 1 - waiting, waiting },
    { name: `${name}, head at the wrap`, head: slots - 1, waiting },
  ]);
}

/** One run: main's first item is black, and is offered to a ring that has been set up in SRAM. */
class Trial {
  /** @param {Uint8Array} image @param {Listing} listing @param {Scene} scene */
  constructor(image, listing, { head, waiting }) {
    this.listing = listing;
    this.chip = new Chip(image, 16e6);
    this.entry = listing.produce[0].address;
    this.runTo(this.entry);
    const { cpu } = this.chip;
    // The timer stops, so that the only interrupts are the forced ones.
    cpu.writeData(TCCR0B, 0);
    const { ring, slots } = listing;
    cpu.data.fill(POISON, ring + 2, ring + 2 + 3 * slots).set([head, (head + waiting) % slots], ring);
    const older = Array.from({ length: waiting }, (_, n) => [n + 1, n + 2, n + 3]);
    older.forEach((item, n) => cpu.data.set(item, ring + 2 + 3 * ((head + n) % slots)));
    /** @param {number} n @returns {string} the nth item to come out */
    this.expected = (n) => String(older[n] ?? [0, 0, n - waiting]);
    this.needed = waiting + 2;
    /** @type {string[]} */
    this.seen = [];
  }

  /** @param {number} address */
  runTo(address) {
    if (!this.chip.runTo([address], MOST_CYCLES)) throw new Error(`never reached ${address.toString(16)}`);
  }

  get isProducing() {
    return this.listing.produce.some((line) => line.address === this.chip.address);
  }

  /**
   * Runs the ISR once, with an item due. Straight after another, main gets one instruction first.
   * @returns {boolean} whether it took one
   */
  interrupt() {
    const { chip, listing } = this;
    const { data } = chip.cpu;
    data[listing.controls] = 1;
    data.set([0, 1], listing.pacer);
    const head = data[listing.ring];
    chip.raiseTimer();
    if (chip.owesInstruction) chip.step();
    if (chip.address !== TIMER0_VECTOR) throw new Error("interrupts are off");
    this.runTo(2 * chip.cpu.dataView.getUint16(chip.cpu.SP + 1));
    if (data[listing.ring] === head) return false;
    this.seen.push(String(LED.map((register) => data[register] ^ 0xff)));
    return true;
  }

  /** Lets main go on, draining between its calls, until the next item is through as well. */
  finish() {
    for (let calls = 0; calls < 4 && this.seen.length < this.needed; calls++) {
      this.runTo(this.entry);
      while (this.seen.length <= this.needed && this.interrupt());
    }
    for (let n = 0; n < Math.max(this.needed, this.seen.length); n++) {
      if (this.seen[n] !== this.expected(n)) throw new Error(`expected (${this.expected(n)}), saw (${this.seen[n]})`);
    }
  }
}

/**
 * @param {Uint8Array} image @param {Listing} listing
 * @returns {{ points: number, missed: number[], failures: string[] }} `missed` is instructions never interrupted
 */
export function sweep(image, listing) {
  const missed = new Set(listing.produce.map((line) => line.address));
  const failures = [];
  let points = 0;
  for (const scene of scenes(listing.slots)) {
    for (const times of [1, 2, 3, listing.slots + 1]) {
      // The last boundary is the one just after the return.
      for (let boundary = 0, isInside = true; isInside; boundary++, points++) {
        const trial = new Trial(image, listing, scene);
        for (let steps = 0; steps < boundary; steps++) trial.chip.step();
        const { address } = trial.chip;
        isInside = trial.isProducing;
        missed.delete(address);
        try {
          for (let fired = 0; fired < times; fired++) trial.interrupt();
          trial.finish();
        } catch (error) {
          failures.push(`${scene.name}, ${times}× before 0x${address.toString(16)}: ${error.message}`);
        }
      }
    }
  }
  return { points, missed: [...missed], failures };
}
