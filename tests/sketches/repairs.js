// Holds the repairs of generated sketches against their machine code: each must build, be safe, and do the same.
import { execFile } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { filesOf, planOf } from "./grammar.js";
import { compile, Machine } from "./machine.js";
import { cachedHarm } from "./oracle.js";

/**
 * @typedef {import("./grammar.js").Files} Files
 * @typedef {{ seed: number, fails: boolean, isRepaired: boolean, flaw: string | null }} Result
 */

/** How many interrupts come before each turn. They pass a byte's carry, and fill and empty a ring. */
const INTERRUPTS_BEFORE_TURNS = [0, 1, 2, 0, 0, 5, 250, 1, 3, 20, 0, 0, 0, 1, 1, 300, 0, 2];
/** How many more instructions a repair may run with the interrupt held off. */
const BRIEF = 120;

/**
 * What a sketch does when interrupts come only between turns.
 * @param {Files} files @returns {{ outputs: string, heldOutputs: number, longestHold: number }}
 */
function behaviour(files) {
  const machine = new Machine(compile(files));
  let [heldOutputs, longestHold] = [0, 0];
  for (const interrupts of INTERRUPTS_BEFORE_TURNS) {
    for (let count = 0; count < interrupts; count++) machine.interrupt();
    for (let [turn, held] = [machine.turns, 0]; machine.turns === turn; ) {
      const before = machine.outputs[0];
      machine.step();
      held = machine.canBeInterrupted ? 0 : held + 1;
      longestHold = Math.max(longestHold, held);
      if (held && machine.outputs[0] !== before) heldOutputs++;
    }
  }
  return { outputs: machine.outputs.join(), heldOutputs, longestHold };
}

/** @param {Files} files @param {Files} repaired @returns {string | null} */
export function flawOf(files, repaired) {
  const before = behaviour(files);
  let after;
  try {
    after = behaviour(repaired);
  } catch (error) {
    return `it does not build or run: ${error}`;
  }
  if (after.outputs !== before.outputs) return "it puts out something else";
  if (after.heldOutputs > before.heldOutputs) return "it puts something out with the interrupt held off";
  if (after.longestHold > before.longestHold + BRIEF) return `it holds the interrupt off for ${after.longestHold} instructions`;
  return cachedHarm(repaired) ? "the machine still shows harm" : null;
}

/** @param {number} seed @param {string} binary @param {string} folder @returns {Promise<Result>} */
export async function tryRepair(seed, binary, folder) {
  const [files, sketch] = [filesOf(planOf(seed)), join(folder, `${seed}`, "Sketch")];
  rmSync(sketch, { recursive: true, force: true });
  mkdirSync(sketch, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(sketch, name), text);
  const json = await new Promise((resolve) => execFile(binary, ["verify", sketch, "--json"], { maxBuffer: 1 << 28 }, (_, stdout) => resolve(stdout)));
  const { verdict, repair } = JSON.parse(json);
  const isRepaired = repair !== null && repair.left.length === 0;
  const changes = isRepaired ? [repair, ...repair.further].map(({ file, text }) => [basename(file), text]) : [];
  const flaw = isRepaired ? flawOf(files, { ...files, ...Object.fromEntries(changes) }) : null;
  return { seed, fails: verdict === "fails", isRepaired, flaw };
}
