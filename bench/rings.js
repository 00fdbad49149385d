// Times `ringside verify` from real C, beside spin on a model of the same ring.
import assert from "node:assert/strict";
import { copyFileSync, mkdirSync } from "node:fs";
import { serialArguments } from "../tools/avr/arduino.js";
import { inRoot, run, scratch } from "../tools/workspace.js";

run("cargo", ["build", "--release", "--locked", "-p", "ringside-cli"]);

/** @template T @param {() => T} action @returns {[string, T]} the median time of three, and what it gave */
function timed(action) {
  const runs = [0, 1, 2].map(() => {
    const started = performance.now();
    const result = action();
    return { ms: performance.now() - started, result };
  });
  const { ms, result } = runs.toSorted((a, b) => a.ms - b.ms)[1];
  return [`${(ms / 1000).toFixed(2)} s`, result];
}

/** @param {string} name @param {string[]} args @returns {void} */
function verify(name, args) {
  const measured = ["-o", scratch("peak"), "-f", "%M", inRoot("target/release/ringside"), ...args, "--json"];
  const [time, { verdict, states }] = timed(() => JSON.parse(run("/usr/bin/time", measured)));
  assert.equal(verdict, "safe");
  console.log(`ringside verify, ${name}: ${states} states in ${time}, ${(run("cat", [scratch("peak")]) / 1000).toFixed(0)} MB`);
}

/** @param {number} slots @returns {void} */
function spin(slots) {
  const cwd = scratch("spin");
  mkdirSync(cwd, { recursive: true });
  copyFileSync(inRoot("bench/ring.pml"), `${cwd}/ring.pml`);
  const [building] = timed(() => run("sh", ["-c", `spin -DSLOTS=${slots} -a ring.pml && cc -O2 -DSAFETY -w -o pan pan.c`], { cwd }));
  const [searching, output] = timed(() => run(`${cwd}/pan`, ["-m1000000"], { cwd }));
  assert.match(output, /errors: 0/);
  assert.doesNotMatch(output, /too small/);
  console.log(`spin, ${slots} slots: ${output.match(/(\d+) states, stored/)[1]} states, ${building} to build and ${searching} to search`);
}

for (const slots of [64, 256]) {
  verify(`${slots} slots`, ["verify", inRoot("cli/tests/cases/plain.c"), `-DSIZE=${slots}`, "--producer", "main"]);
  spin(slots);
}
for (const direction of ["tx", "rx"]) verify(`HardwareSerial, 64 bytes, ${direction}`, serialArguments(direction, 64));
