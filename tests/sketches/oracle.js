// The truth about a generated sketch, from its machine code. It shares nothing with `ringside verify`.
// There is harm if interrupts inside a turn of loop() make the sketch put out something that it never puts out when
// as many come before and after that turn.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inRoot, scratch } from "../../tools/workspace.js";
import { compile, Machine } from "./machine.js";

/**
 * @typedef {import("./machine.js").Snapshot} Snapshot
 * @typedef {{ turns: number, interrupts: number, addresses: number[] }} Harm how far the sketch had run, and where it was then interrupted
 * @typedef {"interrupt" | "finishTurn"} Move
 */

const MOST_INTERRUPTS_IN_A_TURN = 3;

/** @param {number} count @param {Move[]} moves @returns {Move[]} */
const repeated = (count, moves) => Array(count).fill(moves).flat();

/** Ways to run on from reset. They pass a byte's carry, and take a ring round both full and empty. */
const LEAD_INS = [
  repeated(300, ["interrupt"]),
  repeated(24, ["finishTurn"]),
  repeated(40, ["interrupt", "interrupt", "finishTurn"]),
  repeated(40, ["finishTurn", "finishTurn", "interrupt"]),
];

/** Long enough to bring out whatever is still in the largest ring. */
const LEAD_OUT = [...repeated(18, ["finishTurn"]), ...repeated(18, ["interrupt"]), ...repeated(18, ["finishTurn"])];

/**
 * The moments worth a search: those before a move that takes a new path or changes a new number of bytes, as a carry does.
 * @param {Machine} machine @returns {Snapshot[]}
 */
function startingPoints(machine) {
  const reset = machine.save();
  const starts = new Map();
  for (const moves of LEAD_INS) {
    machine.restore(reset);
    let previous = "";
    for (const move of moves) {
      machine.outputs = ["", ""];
      const [start, { statics, cycles }] = [machine.save(), machine];
      machine[move]();
      const changed = [...machine.statics].filter((byte, at) => byte !== statics[at]).length;
      const effect = `${move} ${machine.cycles - cycles} ${changed}`;
      const kind = `${previous}, ${effect}`;
      if (!starts.has(kind)) starts.set(kind, start);
      previous = effect;
    }
  }
  return [...starts.values()];
}

/**
 * Every way for one turn to end, with the interrupt tried before each instruction.
 * @param {Machine} machine @param {Snapshot} start @returns {{ end: Snapshot, addresses: number[] }[]}
 */
function interruptedTurns(machine, start) {
  const [ends, seen] = [[], new Set()];
  const pending = [{ from: start, addresses: [] }];
  for (const { from, addresses } of pending) {
    machine.restore(from);
    for (let key = machine.key; !seen.has(key); key = machine.key) {
      seen.add(key);
      if (machine.turns > start.turns) {
        ends.push({ end: machine.save(), addresses });
        break;
      }
      if (addresses.length < MOST_INTERRUPTS_IN_A_TURN && machine.canBeInterrupted) {
        const here = machine.save();
        machine.interrupt();
        pending.push({ from: machine.save(), addresses: [...addresses, machine.address] });
        machine.restore(here);
      }
      machine.step();
    }
  }
  return ends;
}

/** Every way for it to end with interrupts only before and after it. @param {Machine} machine @param {Snapshot} start @returns {Snapshot[]} */
function wholeTurns(machine, start) {
  const ends = [];
  for (let before = 0; before <= MOST_INTERRUPTS_IN_A_TURN; before++) {
    machine.restore(start);
    for (const move of [...repeated(before, ["interrupt"]), "finishTurn"]) machine[move]();
    ends.push(machine.save());
    for (let count = before; count < MOST_INTERRUPTS_IN_A_TURN; count++) {
      machine.interrupt();
      ends.push(machine.save());
    }
  }
  return ends;
}

/** @param {Machine} machine @param {Snapshot} start @returns {Harm | null} */
function harmFrom(machine, start) {
  const stateAt = (/** @type {Snapshot} */ end) => {
    machine.restore(end);
    return `${machine.interrupts} ${machine.outputs} ${machine.statics}`;
  };
  const outputsAfter = (/** @type {Snapshot} */ end) => {
    machine.restore(end);
    for (const move of LEAD_OUT) machine[move]();
    return `${machine.interrupts} ${machine.outputs}`;
  };
  const whole = wholeTurns(machine, start);
  const harmless = new Set(whole.map(stateAt));
  for (const { end, addresses } of interruptedTurns(machine, start)) {
    const state = stateAt(end);
    if (harmless.has(state)) continue;
    if (!whole.map(outputsAfter).includes(outputsAfter(end))) return { turns: start.turns - 1, interrupts: start.interrupts, addresses };
    harmless.add(state);
  }
  return null;
}

/** @param {import("./grammar.js").Files} files @returns {Harm | null} */
export function findHarm(files) {
  const machine = new Machine(compile(files));
  for (const start of startingPoints(machine)) {
    const harm = harmFrom(machine, start);
    if (harm) return harm;
  }
  return null;
}

const OWN_SOURCE = ["oracle.js", "machine.js", "Arduino.h"].map((name) => readFileSync(inRoot("tests/sketches", name), "utf8"));

/** The same, kept on disk until the sketch or the oracle changes. @param {import("./grammar.js").Files} files @returns {Harm | null} */
export function cachedHarm(files) {
  const folder = scratch("sketch-truths");
  const path = join(folder, createHash("sha256").update(JSON.stringify([OWN_SOURCE, files])).digest("hex"));
  if (!existsSync(path)) {
    mkdirSync(folder, { recursive: true });
    // Another run may be reading the same folder.
    const unfinished = `${path}.${process.pid}`;
    writeFileSync(unfinished, JSON.stringify(findHarm(files)));
    renameSync(unfinished, path);
  }
  return JSON.parse(readFileSync(path, "utf8"));
}
