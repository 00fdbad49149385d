// The emulated board in simavr-board.c.
import { inRoot, once, run, scratch } from "../workspace.js";

/** @returns {string} the program's path */
export function simavrBoard() {
  return once("simavr-board", () => {
    const program = scratch("simavr-board");
    run("cc", ["-O2", "-Wall", "-Werror", "-o", program, inRoot("tools/emulator/simavr-board.c"), "-lsimavr", "-lelf"]);
    return program;
  });
}

/** @param {string} text @returns {string} without the line that was being sent at the end */
export const wholeLines = (text) => text.slice(0, text.lastIndexOf("\n") + 1);

/** @param {string} hex @param {number} hz @param {number} seconds @returns {string} the serial output */
export function traceOnSimavr(hex, hz, seconds) {
  return wholeLines(run(simavrBoard(), ["run", hex, String(hz), String(seconds)]));
}
