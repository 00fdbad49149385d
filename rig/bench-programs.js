// usage: node rig/bench-programs.js [SKETCH OR FOLDER...]
// Times `ringside verify` on whole programs: the ones named, or else the reference cases.
import { spawnSync } from "node:child_process";
import { referencePrograms } from "./cases.js";
import { inRoot, run } from "./tools.js";

run("cargo", ["build", "--release", "--locked", "-p", "ringside-cli"]);

/** @param {string} path @returns {{ verdict: string, seconds: number, megabytes: number }} */
function measured(path) {
  const { stdout, stderr } = spawnSync("/usr/bin/time", ["-f", "%e %M", inRoot("target/release/ringside"), "verify", path, "--json"], { encoding: "utf8", maxBuffer: 1 << 28 });
  const [seconds, kilobytes] = stderr.trim().split("\n").at(-1).split(" ").map(Number);
  return { verdict: JSON.parse(stdout).verdict, seconds, megabytes: kilobytes / 1000 };
}

const paths = process.argv.length > 2 ? process.argv.slice(2) : referencePrograms().map((own) => own.path);
const runs = paths.map(measured).toSorted((a, b) => a.seconds - b.seconds);
const within = (/** @type {number} */ share) => `${runs[Math.ceil(runs.length * share) - 1].seconds} s`;
const counts = [...new Set(runs.map((own) => own.verdict))].sort().map((verdict) => `${runs.filter((own) => own.verdict === verdict).length} ${verdict}`);
console.log(`${runs.length} programs: ${counts.join(", ")}`);
console.log(`half within ${within(0.5)}, nine in ten within ${within(0.9)}, all within ${within(1)} and ${Math.max(...runs.map((own) => own.megabytes)).toFixed(0)} MB`);
