// Reads an ELF through binutils.
import { run } from "../workspace.js";

/** @typedef {{ address: number, text: string }} Instruction */

const DATA_SPACE = 0x800000;

/** @param {string} elf @returns {Record<string, number>} addresses, in flash or in SRAM */
export function symbolsOf(elf) {
  const rows = [...run("avr-nm", [elf]).matchAll(/^([0-9a-f]+) \w (\S+)$/gm)];
  return Object.fromEntries(rows.map(([, address, name]) => [name, parseInt(address, 16) % DATA_SPACE]));
}

/** @param {string} elf @returns {Map<string, Instruction[]>} by function */
export function disassemble(elf) {
  const functions = run("avr-objdump", ["-d", elf]).matchAll(/^[0-9a-f]+ <(.+)>:\n((?:.+\n)+)/gm);
  return new Map([...functions].map(([, name, body]) => [name, instructionsIn(body)]));
}

/** @param {string} body @returns {Instruction[]} */
function instructionsIn(body) {
  return [...body.matchAll(/^ *([0-9a-f]+):\t[^\t]+\t(\S+)\t?([^;\n]*)(?:; (\S+))?/gm)].map(
    ([, address, mnemonic, operands, remark]) => ({
      address: parseInt(address, 16),
      // A relative jump is easier to follow by its target.
      text: `${mnemonic} ${operands.startsWith(".") ? remark : operands}`.trim(),
    }),
  );
}

/** @param {string} elf @returns {{ flash: number, ram: number }} */
export function sizeOf(elf) {
  const [text, data, bss] = run("avr-size", [elf]).split("\n")[1].trim().split(/\s+/).map(Number);
  return { flash: text + data, ram: data + bss };
}
