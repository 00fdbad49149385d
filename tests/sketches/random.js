// Seeded choices: the same seed gives the same sketch on every machine.
import { createHash } from "node:crypto";

export class Random {
  #seed;
  #draws = 0;

  /** @param {number} seed */
  constructor(seed) {
    this.#seed = seed;
  }

  /** @returns {number} from 0 up to 1 */
  #next() {
    const digest = createHash("sha256").update(`${this.#seed} ${this.#draws++}`).digest();
    return digest.readUInt32LE() / 2 ** 32;
  }

  /** @param {number} share @returns {boolean} */
  chance(share) {
    return this.#next() < share;
  }

  /** @template T @param {T[]} items @returns {T} */
  pick(items) {
    return items[Math.floor(this.#next() * items.length)];
  }

  /** @param {object} table @returns {string} */
  keyOf(table) {
    return this.pick(Object.keys(table));
  }
}
